//! The serializer, on the writer.

use serde_core::ser::{self, Serialize};

use super::ser_key::KeySerializer;
use crate::{Error, Number, Output, Writer, raw};

pub(super) struct Serializer<'w, W>(pub &'w mut Writer<W>);

/// An open array or object, perhaps inside the object that names its variant.
pub(super) struct Compound<'w, W> {
    writer: &'w mut Writer<W>,
    in_variant: bool,
}

/// `serde_json` hands over JSON text as the only field of a struct with one of these names.
const VERBATIM: [&str; 2] = ["$serde_json::private::RawValue", raw::SERDE_JSON_NUMBER_KEY];

pub(super) enum Struct<'w, W> {
    Object(Compound<'w, W>),
    Verbatim(&'w mut Writer<W>),
}

impl<'w, W: Output> Serializer<'w, W> {
    fn open(self, variant: Option<&str>, object: bool) -> Result<Compound<'w, W>, Error> {
        if let Some(variant) = variant {
            self.0.begin_object()?.key(variant)?;
        }
        let writer = if object { self.0.begin_object()? } else { self.0.begin_array()? };
        Ok(Compound { writer, in_variant: variant.is_some() })
    }
}

impl<W: Output> Compound<'_, W> {
    fn item<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        value.serialize(Serializer(self.writer))
    }

    fn close(self, object: bool) -> Result<(), Error> {
        let writer = if object { self.writer.end_object()? } else { self.writer.end_array()? };
        if self.in_variant {
            writer.end_object()?;
        }
        Ok(())
    }
}

macro_rules! scalars {
    ($($write:ident: $($method:ident $type:ty),*;)*) => {$($(
        fn $method(self, value: $type) -> Result<(), Error> {
            self.0.$write(value.into()).map(drop)
        }
    )*)*};
}

type Name = &'static str;

impl<'w, W: Output> ser::Serializer for Serializer<'w, W> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Compound<'w, W>;
    type SerializeTuple = Compound<'w, W>;
    type SerializeTupleStruct = Compound<'w, W>;
    type SerializeTupleVariant = Compound<'w, W>;
    type SerializeMap = Compound<'w, W>;
    type SerializeStruct = Struct<'w, W>;
    type SerializeStructVariant = Compound<'w, W>;

    scalars! {
        bool: serialize_bool bool;
        i64: serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64;
        u64: serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64;
        f32: serialize_f32 f32;
        f64: serialize_f64 f64;
        string: serialize_str &str;
    }

    fn serialize_i128(self, value: i128) -> Result<(), Error> {
        self.0.number(&Number::from(value)).map(drop)
    }

    fn serialize_u128(self, value: u128) -> Result<(), Error> {
        self.0.number(&Number::from(value)).map(drop)
    }

    fn serialize_char(self, value: char) -> Result<(), Error> {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<(), Error> {
        self.collect_seq(bytes)
    }

    fn serialize_none(self) -> Result<(), Error> {
        self.serialize_unit()
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<(), Error> {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Result<(), Error> {
        self.0.null().map(drop)
    }

    fn serialize_unit_struct(self, _: Name) -> Result<(), Error> {
        self.serialize_unit()
    }

    fn serialize_unit_variant(self, _: Name, _: u32, variant: Name) -> Result<(), Error> {
        self.serialize_str(variant)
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
        variant: Name,
        value: &T,
    ) -> Result<(), Error> {
        self.collect_map([(variant, value)])
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Compound<'w, W>, Error> {
        self.open(None, false)
    }

    fn serialize_tuple(self, _: usize) -> Result<Compound<'w, W>, Error> {
        self.open(None, false)
    }

    fn serialize_tuple_struct(self, _: Name, _: usize) -> Result<Compound<'w, W>, Error> {
        self.open(None, false)
    }

    fn serialize_tuple_variant(
        self,
        _: Name,
        _: u32,
        variant: Name,
        _: usize,
    ) -> Result<Compound<'w, W>, Error> {
        self.open(Some(variant), false)
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Compound<'w, W>, Error> {
        self.open(None, true)
    }

    #[inline]
    fn serialize_struct(self, name: Name, _: usize) -> Result<Struct<'w, W>, Error> {
        if VERBATIM.contains(&name) {
            return Ok(Struct::Verbatim(self.0));
        }
        self.open(None, true).map(Struct::Object)
    }

    fn serialize_struct_variant(
        self,
        _: Name,
        _: u32,
        variant: Name,
        _: usize,
    ) -> Result<Compound<'w, W>, Error> {
        self.open(Some(variant), true)
    }
}

/// Implements traits whose `$method` takes one item, with a `$key` if the container is an object.
macro_rules! compounds {
    ($($name:ident::$method:ident($($key:ident)?), object: $object:literal;)*) => {$(
        impl<W: Output> ser::$name for Compound<'_, W> {
            type Ok = ();
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(&mut self, $($key: Name,)? value: &T) -> Result<(), Error> {
                $(self.writer.key($key)?;)?
                self.item(value)
            }

            fn end(self) -> Result<(), Error> {
                self.close($object)
            }
        }
    )*};
}

compounds! {
    SerializeSeq::serialize_element(), object: false;
    SerializeTuple::serialize_element(), object: false;
    SerializeTupleStruct::serialize_field(), object: false;
    SerializeTupleVariant::serialize_field(), object: false;
    SerializeStructVariant::serialize_field(key), object: true;
}

impl<W: Output> ser::SerializeStruct for Struct<'_, W> {
    type Ok = ();
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(
        &mut self,
        key: Name,
        value: &T,
    ) -> Result<(), Error> {
        match self {
            Self::Object(object) => {
                ser::SerializeStructVariant::serialize_field(object, key, value)
            }
            Self::Verbatim(writer) => value.serialize(KeySerializer::<W, true>(writer)),
        }
    }

    fn end(self) -> Result<(), Error> {
        match self {
            Self::Object(object) => object.close(true),
            Self::Verbatim(_) => Ok(()),
        }
    }
}

impl<W: Output> ser::SerializeMap for Compound<'_, W> {
    type Ok = ();
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Error> {
        key.serialize(KeySerializer::<W, false>(self.writer))
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        self.item(value)
    }

    fn end(self) -> Result<(), Error> {
        self.close(true)
    }
}
