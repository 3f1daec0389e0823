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

// The mapping has one definition, which works on JSON text. So `capture` writes down what a format
// reads as text, and `replay` hands text to a format.
mod capture;
mod enumeration;
mod replay;

use crate::typed::binary::{read::Reader, write};
use crate::{Arena, Error, OwningMessage, Writable, json};
use alloc::vec::Vec;
use capture::{Input, Whole};
use serde_core::ser::Error as _;
use serde_core::{Deserializer, Serializer};

/// What `serde_table!` expands to. No part of the API.
#[doc(hidden)]
pub mod __private {
    pub use super::enumeration::{deserialize_enum, serialize_enum};
    pub use serde_core::{Deserialize, Deserializer, Serialize, Serializer};
}

/// Gives a generated or a dynamic message to a serializer.
///
/// # Errors
///
/// Those of the format, and the text of the error that [`json::to_string`] or
/// [`binary::to_vec`](crate::binary::to_vec) would give.
pub fn serialize<M: Writable, S: Serializer>(
    message: &M,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    // Not through the options' method, so that the code that tests options is not compiled.
    send(&json::WriteOptions::new(), message, serializer, json::append)
}

/// Takes a message from a deserializer, with the default limits.
///
/// # Errors
///
/// Those of the format, and the text of the error that [`json::from_str`] or
/// [`binary::from_slice`](crate::binary::from_slice) would give. That has the path of the field, and
/// the format adds its own place for the message.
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
    /// As for that function. `redact` is refused by a format that is not human-readable.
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
    /// As for that function.
    pub fn deserialize<'de, M: OwningMessage, D: Deserializer<'de>>(
        &self,
        deserializer: D,
    ) -> Result<M, D::Error> {
        let (limits, mut message) = (&self.settings.limits, M::__EMPTY);
        let finish = &mut |input: Input<'_>| {
            message = match input {
                Input::Json(text) => self.relaxed(true).from_str(text).map_err(Error::unplaced),
                Input::Binary(bytes) => Reader::new(bytes, &Arena::new(), limits).message(),
            }?;
            Ok(())
        };
        let whole = Whole { name: M::FULL_NAME, limits, finish };
        match deserializer.is_human_readable() {
            true => deserializer.deserialize_any(whole),
            false => deserializer.deserialize_byte_buf(whole),
        }?;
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
        let mut text = Vec::with_capacity(capture::FIRST_CAPACITY);
        print(message, &mut text).map_err(S::Error::custom)?;
        return replay::replay(&text, settings.unquoted_int64, serializer);
    }
    if settings.redact {
        return Err(S::Error::custom(
            "`redact` needs a human-readable format: binary is written whole",
        ));
    }
    serializer.serialize_bytes(&write::to_vec(message, &settings.limits).map_err(S::Error::custom)?)
}
