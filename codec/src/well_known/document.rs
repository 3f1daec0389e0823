//! `Value` and `Struct` to and from the documents of the JSON core.
//!
//! Both ways go through JSON text, so they have the rules and the default limits of `json`.

use crate::{Error, ErrorKind, Message, OwningMessage, borrowing, json, owning};
use rs_hpp_json_core::{self as json_core, Value};

fn to_message<M: OwningMessage>(document: &Value<'_>) -> Result<M, Error> {
    json::from_slice(&json_core::to_vec(document).map_err(unconvertible)?)
        .map_err(Error::without_position)
}

fn to_document(message: &impl Message) -> Result<Value<'static>, Error> {
    Ok(json_core::from_str(&json::to_string(message)?).map_err(unconvertible)?.into_owned())
}

#[cold]
fn unconvertible(cause: json_core::Error) -> Error {
    Error::new(ErrorKind::InvalidValue, cause.message()).inside(cause.path(), None)
}

macro_rules! conversions {
    ($($message:ident),*) => {$(
        /// Numbers become the nearest double. It fails for one that is not finite, past the default
        /// depth limit, and for a `Struct` from anything but an object.
        impl TryFrom<&Value<'_>> for owning::google::protobuf::$message {
            type Error = Error;

            fn try_from(document: &Value<'_>) -> Result<Self, Error> {
                to_message(document)
            }
        }

        conversions!(@from owning::google::protobuf::$message);
        conversions!(@from borrowing::google::protobuf::$message<'_>);
    )*};
    (@from $message:ty) => {
        /// It fails where writing the message as JSON would.
        impl TryFrom<&$message> for Value<'_> {
            type Error = Error;

            fn try_from(message: &$message) -> Result<Self, Error> {
                to_document(message)
            }
        }
    };
}

conversions!(Value, Struct);
