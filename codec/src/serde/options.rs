//! JSON options for the serde traits of generated types.

use crate::{OwningMessage, Writable, json};
use serde_core::{Deserializer, Serializer};

/// The JSON options that a message's serde traits use. The generator's option `serde_options` names the type.
///
/// The options of the outermost message govern all messages inside it.
///
/// ```
/// use rs_hpp::json::{ReadOptions, WriteOptions};
///
/// struct Lenient;
///
/// impl rs_hpp::serde::Options for Lenient {
///     const READ: ReadOptions<'static> = ReadOptions::new().ignore_unknown_fields(true);
///     const WRITE: WriteOptions<'static> = WriteOptions::new().schema_field_names(true);
/// }
/// ```
pub trait Options {
    /// For `Deserialize`.
    const READ: json::ReadOptions<'static> = json::ReadOptions::new();
    /// For `Serialize`.
    const WRITE: json::WriteOptions<'static> = json::WriteOptions::new();
}

/// `Serialize` with the options of `O`.
pub fn serialize_with<O: Options, M: Writable, S: Serializer>(
    message: &M,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    O::WRITE.serialize(message, serializer)
}

/// `Deserialize` with the options of `O`.
pub fn deserialize_with<'de, O: Options, M: OwningMessage, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<M, D::Error> {
    O::READ.deserialize(deserializer)
}
