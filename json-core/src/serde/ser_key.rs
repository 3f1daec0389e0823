//! Writing a map's key, which must become a string.

use serde_core::ser::{self, Error as _, Impossible, Serialize};

use crate::{Error, Number, Output, Writer};

/// Writes a string as a key, or if `VERBATIM`, as the JSON that it holds.
pub(super) struct KeySerializer<'w, W, const VERBATIM: bool>(pub &'w mut Writer<W>);

#[cold]
fn refuse<T>(what: &str) -> Result<T, Error> {
    Err(Error::custom(format_args!(
        "a map's key must be a string, a number, a boolean or a unit variant, not {what}"
    )))
}

macro_rules! numbers {
    ($($method:ident $type:ty),*) => {$(
        fn $method(self, value: $type) -> Result<(), Error> {
            let number = Number::from(value);
            if number.is_finite() { self.serialize_str(number.as_str()) } else { refuse(number.as_str()) }
        }
    )*};
}

macro_rules! refused {
    ($($method:ident($($argument:ty),*) -> $result:ty = $what:literal;)*) => {$(
        fn $method(self, $(_: $argument),*) -> Result<$result, Error> {
            refuse($what)
        }
    )*};
}

type Name = &'static str;
type Never = Impossible<(), Error>;

impl<W: Output, const VERBATIM: bool> ser::Serializer for KeySerializer<'_, W, VERBATIM> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Never;
    type SerializeTuple = Never;
    type SerializeTupleStruct = Never;
    type SerializeTupleVariant = Never;
    type SerializeMap = Never;
    type SerializeStruct = Never;
    type SerializeStructVariant = Never;

    fn serialize_str(self, key: &str) -> Result<(), Error> {
        if VERBATIM { self.0.fragment(key) } else { self.0.key(key) }.map(drop)
    }

    fn serialize_bool(self, value: bool) -> Result<(), Error> {
        self.serialize_str(if value { "true" } else { "false" })
    }

    fn serialize_char(self, value: char) -> Result<(), Error> {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    fn serialize_unit_variant(self, _: Name, _: u32, variant: Name) -> Result<(), Error> {
        self.serialize_str(variant)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<(), Error> {
        value.serialize(self)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: Name,
        value: &T,
    ) -> Result<(), Error> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: Name,
        _: u32,
        _: Name,
        _: &T,
    ) -> Result<(), Error> {
        refuse("a variant with data")
    }

    numbers! {
        serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64,
        serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64,
        serialize_i128 i128, serialize_u128 u128, serialize_f32 f32, serialize_f64 f64
    }

    refused! {
        serialize_bytes(&[u8]) -> () = "bytes";
        serialize_none() -> () = "`None`";
        serialize_unit() -> () = "`()`";
        serialize_unit_struct(Name) -> () = "a unit struct";
        serialize_seq(Option<usize>) -> Never = "a sequence";
        serialize_tuple(usize) -> Never = "a tuple";
        serialize_tuple_struct(Name, usize) -> Never = "a tuple struct";
        serialize_tuple_variant(Name, u32, Name, usize) -> Never = "a variant with data";
        serialize_map(Option<usize>) -> Never = "a map";
        serialize_struct(Name, usize) -> Never = "a struct";
        serialize_struct_variant(Name, u32, Name, usize) -> Never = "a variant with data";
    }
}
