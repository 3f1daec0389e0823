//! The JSON name that edition 2026 lets an enum value choose: `(pb.enumvalue.json).string`.
//!
//! The file that defines the option is not built in, so the option and its field `string` are declared
//! by hand here.

#![allow(dead_code, reason = "the tables also define getters")]
#![allow(unsafe_code, reason = "the tables implement an unsafe marker trait")]

use alloc::boxed::Box;
use alloc::string::String;

use crate::Error;
use crate::owning::UnknownFields;
use crate::owning::google::protobuf::EnumValueOptions;
use crate::typed::binary::read::from_slice;

#[derive(Clone, Debug, PartialEq)]
struct Options {
    json: Option<Json>,
    unknown_fields: UnknownFields,
}

crate::message_table! {
    owning Options = "google.protobuf.EnumValueOptions", crate::schema;
    998 json: optional message(Json) = "json";
}

#[derive(Clone, Debug, PartialEq)]
struct Json {
    string: Option<String>,
    unknown_fields: UnknownFields,
}

crate::message_table! {
    owning Json = "pb.enumvalue.JsonEnumValueOptions", crate::schema;
    1 string: optional string = "string";
}

pub(super) fn enum_json_name(options: &EnumValueOptions) -> Result<Option<Box<str>>, Error> {
    let options: Options = from_slice(options.unknown_fields.as_bytes())?;
    Ok(options.json.and_then(|json| json.string).map(Box::from))
}
