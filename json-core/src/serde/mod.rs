//! Reading and writing any serde type.
//!
//! The data model maps to JSON as in `serde_json`, except that a whole float has no `.0`, and that
//! NaN and the infinities are errors and not `null`. A map's key may be a string, a number, a
//! boolean, a character, a unit variant, or a newtype around one of those.
//!
//! With no `.0`, a whole float in an untagged enum comes back as an integer variant, if one is
//! listed first. `serde_json`'s `RawValue` is written as the JSON that it holds, but cannot be read.
//!
//! ```
//! use std::collections::BTreeMap;
//!
//! #[derive(serde::Serialize, serde::Deserialize, PartialEq, Eq, PartialOrd, Ord)]
//! struct UserId(u64);
//!
//! let names: BTreeMap<UserId, &str> = rs_hpp_json_core::serde::from_str(r#"{"7": "Ada"}"#)?;
//! assert_eq!(names[&UserId(7)], "Ada");
//! assert_eq!(rs_hpp_json_core::serde::to_string(&names)?, r#"{"7":"Ada"}"#);
//! # Ok::<(), rs_hpp_json_core::Error>(())
//! ```
//!
//! With options, use [`ReadOptions::deserialize_str`] and [`Writer::serialize`].

mod de;
mod de_items;
mod de_key;
mod ser;
mod ser_key;
mod value;

use alloc::{
    borrow::Cow,
    string::{String, ToString},
    vec::Vec,
};
use core::fmt::Display;

use serde_core::{Deserialize, Serialize, de::DeserializeOwned};

use crate::{
    DuplicateKeys, Error, ErrorKind, Number, Output, ReadOptions, Reader, Value, WriteOptions,
    Writer, raw::Cursor, read::after_mark,
};

/// Reads a `T`, which may borrow from `text`.
///
/// # Errors
///
/// When the input is not JSON, is over a limit, or does not fit the type.
pub fn from_str<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, Error> {
    ReadOptions::new().deserialize_str(text)
}

/// Reads a `T` from any [`Encoding`](crate::Encoding). It may borrow from UTF-8.
///
/// # Errors
///
/// When the input is not JSON, is over a limit, or does not fit the type.
pub fn from_slice<'a, T: Deserialize<'a>>(bytes: &'a [u8]) -> Result<T, Error> {
    ReadOptions::new().deserialize_slice(bytes)
}

/// Reads `input` to its end, and a `T` from that.
///
/// # Errors
///
/// When the input is not JSON, is over a limit, or does not fit the type, or reading it fails.
#[cfg(feature = "std")]
pub fn from_reader<T: DeserializeOwned>(input: impl std::io::Read) -> Result<T, Error> {
    let mut bytes = Vec::new();
    std::io::Read::read_to_end(&mut crate::read::Checked(input), &mut bytes)?;
    from_slice(&bytes)
}

/// Converts a document to a `T`, by way of its text.
///
/// # Errors
///
/// When the input is not JSON, is over a limit, or does not fit the type.
pub fn from_value<T: DeserializeOwned>(value: &Value<'_>) -> Result<T, Error> {
    from_str(&crate::to_string(value)?).map_err(Error::without_position)
}

/// `value` as compact text.
///
/// # Errors
///
/// For what JSON cannot represent, such as NaN or a list as a key, and the value's own errors.
pub fn to_string<T: Serialize + ?Sized>(value: &T) -> Result<String, Error> {
    to_vec(value).and_then(crate::write::into_string)
}

/// `value` as compact UTF-8.
///
/// # Errors
///
/// For what JSON cannot represent, such as NaN or a list as a key, and the value's own errors.
pub fn to_vec<T: Serialize + ?Sized>(value: &T) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    to_writer(&mut bytes, value)?;
    Ok(bytes)
}

/// Writes `value` to `output` as compact UTF-8, and flushes it. `output` needs no buffering.
///
/// # Errors
///
/// For what JSON cannot represent, such as NaN or a list as a key, and the value's own errors and the
/// output's.
pub fn to_writer<T: Serialize + ?Sized>(output: impl Output, value: &T) -> Result<(), Error> {
    let mut writer = Writer::new(output);
    writer.serialize(value)?;
    writer.finish().map(drop)
}

/// Converts `value` to a document, by way of its text.
///
/// # Errors
///
/// For what JSON cannot represent, such as NaN or a list as a key, and the value's own errors.
pub fn to_value<T: Serialize + ?Sized>(value: &T) -> Result<Value<'static>, Error> {
    let mut writer = WriteOptions::new().with_point_in_whole_floats().writer(Vec::new());
    writer.serialize(value)?;
    let text = crate::write::into_string(writer.finish()?)?;
    let mut document = ReadOptions::new().max_depth(u32::MAX).from_str(&text)?;
    if text.contains(".0") {
        restore_whole_floats(&mut document);
    }
    Ok(document.into_owned())
}

/// Makes each number that ends in `.0` what `Value::from` makes of a whole float.
fn restore_whole_floats(document: &mut Value<'_>) {
    let mut pending = alloc::vec![document];
    while let Some(value) = pending.pop() {
        match value {
            Value::Number(number) => {
                if let Some(digits) = number.as_str().strip_suffix(".0") {
                    *number = Number::whole_float(digits);
                }
            }
            Value::Array(array) => pending.extend(array),
            Value::Object(object) => pending.extend(object.iter_mut().map(|(_, value)| value)),
            _ => {}
        }
    }
}

impl ReadOptions {
    /// Reads any serde type, which may borrow from `text`.
    ///
    /// # Errors
    ///
    /// When the input is not JSON, is over a limit, or does not fit the type.
    pub fn deserialize_str<'a, T: Deserialize<'a>>(&self, text: &'a str) -> Result<T, Error> {
        self.read_text(text, after_mark(text), de::read_borrowing)
    }

    /// Reads any serde type from any [`Encoding`](crate::Encoding). It may borrow from UTF-8.
    ///
    /// # Errors
    ///
    /// When the input is not JSON, is over a limit, or does not fit the type.
    pub fn deserialize_slice<'a, T: Deserialize<'a>>(&self, bytes: &'a [u8]) -> Result<T, Error> {
        // Serde sees every member, so a repeated key is no fault here.
        let text = self.duplicate_keys(DuplicateKeys::Last).decode(bytes)?;
        let lasting = if let Cow::Borrowed(text) = text { Some(text) } else { None };
        self.read_text(&text, Cursor::new(&text), |locator, cursor, options| {
            de::read(locator, cursor, options, lasting)
        })
        .map_err(|error| error.in_source(bytes, &text))
    }
}

impl<'a> Reader<'a> {
    /// As [`next_value`](Self::next_value), for any serde type.
    ///
    /// # Errors
    ///
    /// When the input is not JSON, is over a limit, or does not fit the type.
    pub fn deserialize<T: Deserialize<'a>>(&mut self) -> Result<Option<T>, Error> {
        self.whole_value(de::read_borrowing)
    }
}

impl<W: Output> Writer<W> {
    /// Writes any serde type. If that fails part of the way, so does every later call.
    ///
    /// # Errors
    ///
    /// For what JSON cannot represent, such as NaN or a list as a key, and the value's own errors.
    pub fn serialize<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<&mut Self, Error> {
        self.whole(|writer| value.serialize(ser::Serializer(writer)))
    }
}

impl serde_core::de::Error for Error {
    #[cold]
    fn custom<T: Display>(message: T) -> Self {
        Self::new(ErrorKind::InvalidValue, message.to_string())
    }
}

impl serde_core::ser::Error for Error {
    #[cold]
    fn custom<T: Display>(message: T) -> Self {
        Self::new(ErrorKind::Write, message.to_string())
    }
}
