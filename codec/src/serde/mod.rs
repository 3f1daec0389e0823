//! Messages inside serde's data model.
//!
//! A human-readable format sees the canonical JSON mapping, and any other sees the binary encoding as
//! bytes. The generator's option `serde` implements `Serialize` and `Deserialize` this way, and the
//! runtime's own types have them. For any other message, name this module on the field:
//!
//! ```
//! use rs_hpp::owning::google::protobuf::Duration;
//!
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct Retry {
//!     #[serde(with = "rs_hpp::serde")]
//!     pause: Duration,
//! }
//!
//! let retry: Retry = serde_json::from_str(r#"{"pause": "1.5s"}"#)?;
//! assert_eq!(retry.pause.nanos, 500_000_000);
//! assert_eq!(serde_json::to_string(&retry)?, r#"{"pause":"1.500s"}"#);
//! # Ok::<(), serde_json::Error>(())
//! ```
//!
//! [`json::ReadOptions::deserialize`] and [`json::WriteOptions::serialize`] do the same with options.

// The JSON mapping has one implementation, which works on JSON text. So `capture` records what a format
// reads as text, with a `guide` to say which type to ask for, and `replay` hands text to a format.
mod capture;
mod enumeration;
mod format;
mod guide;
mod options;
mod replay;
mod whole;

pub use options::Options;

use crate::reflection::Resolver;
use crate::typed::binary::{read::BinaryReader, write};
use crate::{Arena, Error, OwningMessage, Writable, json};
use alloc::vec::Vec;
use core::cell::OnceCell;
use format::Format;
use guide::{BySchema, Guide, Unguided};
use serde_core::ser::Error as _;
use serde_core::{Deserializer, Serializer};
use whole::{Input, Whole};

/// The initial capacity of the buffer of JSON text.
const FIRST_CAPACITY: usize = 1000;

/// What `serde_table!` expands to. No part of the API.
#[doc(hidden)]
pub mod __private {
    pub use super::enumeration::{deserialize_enum, serialize_enum};
    pub use super::options::{deserialize_with, serialize_with};
    pub use serde_core::{Deserialize, Deserializer, Serialize, Serializer};
}

/// Serializes a generated or a dynamic message.
///
/// # Errors
///
/// If the serializer fails, or the message cannot be written: a required field is not set, a value has no
/// JSON form, or a limit is exceeded. The text is then that of the error from [`json::to_string`] or
/// [`binary::to_vec`](crate::binary::to_vec).
pub fn serialize<M: Writable, S: Serializer>(
    message: &M,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    // Not through the options' method, so that the code that tests options is not compiled.
    send(&json::WriteOptions::new(), message, serializer, json::append)
}

/// Deserializes a message, with the default limits.
///
/// # Errors
///
/// If the deserializer fails, or its data does not match the schema or exceeds a limit. The text is then
/// that of the error from [`json::from_str`] or [`binary::from_slice`](crate::binary::from_slice). It has
/// the path of the field, and the format adds its own position for the message.
pub fn deserialize<'de, M: OwningMessage, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<M, D::Error> {
    json::ReadOptions::new().deserialize(deserializer)
}

impl json::WriteOptions<'_> {
    /// [`serde::serialize`](serialize) with these options, for `#[serde(serialize_with)]`. The format
    /// decides the layout, so `pretty` has no effect.
    ///
    /// # Errors
    ///
    /// If the serializer fails, or the message cannot be written with these options. `redact` is refused by
    /// a format that is not human-readable.
    pub fn serialize<M: Writable, S: Serializer>(
        &self,
        message: &M,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        send(self, message, serializer, |message, text| self.pretty(false).append(message, text))
    }
}

impl json::ReadOptions<'_> {
    /// [`serde::deserialize`](deserialize) with these options, for `#[serde(deserialize_with)]`. The
    /// format decides the syntax, so `relaxed` has no effect.
    ///
    /// # Errors
    ///
    /// If the deserializer fails, or its data does not match the schema or exceeds a limit of these
    /// options.
    pub fn deserialize<'de, M: OwningMessage, D: Deserializer<'de>>(
        &self,
        deserializer: D,
    ) -> Result<M, D::Error> {
        let (name, policy, mut message) = (M::FULL_NAME, &self.settings.policy, M::__EMPTY);
        let finish = &mut |input: Input<'_>| {
            message = match input {
                Input::Json { text, memory } => {
                    let mut options = self.relaxed(true);
                    options.settings.policy.memory = memory;
                    options.from_str(text).map_err(Error::without_position)
                }
                Input::Binary(bytes) => BinaryReader::new(bytes, &Arena::new(), policy).message(),
            }?;
            Ok(())
        };
        let format = Format::of::<D>();
        if !deserializer.is_human_readable() {
            // Made on demand, so that a format that only ever gives bytes links no schema.
            let resolver = OnceCell::new();
            let guide = || {
                let resolver = resolver.get_or_init(|| Resolver::compiled::<M>(self.added));
                BySchema::new(resolver, name, Format::Typed)
            };
            deserializer.deserialize_byte_buf(Whole { name, policy, guide, finish })?;
        } else if format == Format::Json {
            deserializer.deserialize_any(Whole { name, policy, guide: || Unguided, finish })?;
        } else {
            let resolver = Resolver::compiled::<M>(self.added);
            let guide = BySchema::new(&resolver, name, format);
            capture::ask(
                deserializer,
                guide.hint(),
                Whole { name, policy, guide: || guide, finish },
            )?;
        }
        Ok(message)
    }
}

fn send<M: Writable, S: Serializer>(
    options: &json::WriteOptions<'_>,
    message: &M,
    serializer: S,
    print: impl FnOnce(&M, &mut Vec<u8>) -> Result<(), Error>,
) -> Result<S::Ok, S::Error> {
    let settings = &options.settings;
    if serializer.is_human_readable() {
        let mut text = Vec::with_capacity(FIRST_CAPACITY);
        print(message, &mut text).map_err(S::Error::custom)?;
        return replay::replay(&text, settings.unquoted_int64, serializer);
    }
    if settings.redact {
        return Err(S::Error::custom(
            "`redact` needs a human-readable format: binary is written whole",
        ));
    }
    serializer.serialize_bytes(&write::to_vec(message, &settings.policy).map_err(S::Error::custom)?)
}
