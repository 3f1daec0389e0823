//! Decides how a field or an extension is stored.

use rs_hpp::reflect::{Cardinality, Field, Kind};

use super::build::Builder;
use super::comments::Spot;
use super::defaults::default_of;
use super::encoded::is_encoded;
use super::{Extension, Label, Shape, Value};
use crate::Error;
use crate::selector::any_matches;

impl<'a> Builder<'_, 'a> {
    pub fn extension(&self, field: Field<'a>, spot: &Spot) -> Result<Extension, Error> {
        let mut shape = self.shape(field);
        // An extension's value is copied out of the unknown fields, so `Bytes` could not share the
        // input.
        if let Value::Bytes { shared, .. } = &mut shape.value {
            *shared = false;
        }
        let name = &self.names.of_extension(field).name;
        Ok(Extension {
            header: self.header(name, spot, field.descriptor().options().deprecated()),
            full_name: field.full_name(),
            extendee: self.names.of_message(field.message()).clone(),
            message_set: field.message().is_message_set(),
            number: field.number(),
            default: default_of(field, &shape, self.names)?,
            shape,
        })
    }

    pub fn shape(&self, field: Field<'a>) -> Shape {
        let mut shape = self.decoded_shape(field);
        if let Value::Message { path, .. } = &shape.value
            && is_encoded(self.config, self.graph, field)
        {
            shape.value = Value::Encoded(path.clone());
        }
        shape
    }

    fn decoded_shape(&self, field: Field<'a>) -> Shape {
        let full_name = field.full_name();
        if let Kind::Message(entry) = field.kind()
            && entry.is_map_entry()
            && let (Some(key), Some(value)) = (entry.field_by_number(1), entry.field_by_number(2))
        {
            let label = Label::Map { key: self.value(key.kind(), &full_name, false) };
            return Shape { label, value: self.value(value.kind(), &full_name, false) };
        }
        let label = match field.cardinality() {
            Cardinality::Implicit => Label::Implicit,
            Cardinality::Optional => Label::Optional,
            Cardinality::Required => Label::Required,
            _ if field.is_packed() => Label::Packed,
            _ => Label::Repeated,
        };
        let boxed = matches!(label, Label::Optional | Label::Required)
            && !field.is_extension()
            && (self.graph.needs_box(field) || any_matches(&self.config.boxed, &full_name));
        Shape { label, value: self.value(field.kind(), &full_name, boxed) }
    }

    fn value(&self, kind: Kind<'a>, full_name: &str, boxed: bool) -> Value {
        let scalar = |keyword, rust| Value::Scalar { keyword, rust };
        let bytes =
            |keyword| Value::Bytes { keyword, shared: any_matches(&self.config.bytes, full_name) };
        let message =
            |ty, group| Value::Message { path: self.names.of_message(ty).clone(), group, boxed };
        match kind {
            Kind::Double => scalar("double", "f64"),
            Kind::Float => scalar("float", "f32"),
            Kind::Int32 => scalar("int32", "i32"),
            Kind::Int64 => scalar("int64", "i64"),
            Kind::Uint32 => scalar("uint32", "u32"),
            Kind::Uint64 => scalar("uint64", "u64"),
            Kind::Sint32 => scalar("sint32", "i32"),
            Kind::Sint64 => scalar("sint64", "i64"),
            Kind::Fixed32 => scalar("fixed32", "u32"),
            Kind::Fixed64 => scalar("fixed64", "u64"),
            Kind::Sfixed32 => scalar("sfixed32", "i32"),
            Kind::Sfixed64 => scalar("sfixed64", "i64"),
            Kind::Bool => scalar("bool", "bool"),
            Kind::String if any_matches(&self.config.string_as_bytes, full_name) => {
                bytes("string_bytes")
            }
            Kind::String => {
                Value::String { compact: any_matches(&self.config.compact_strings, full_name) }
            }
            Kind::Enum(ty) => Value::Enum(self.names.of_enum(ty).clone()),
            Kind::Message(ty) => message(ty, false),
            Kind::Group(ty) => message(ty, true),
            _ => bytes("bytes"),
        }
    }
}
