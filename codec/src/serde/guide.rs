//! Follows the input through the schema, so that each value's type is known before it is asked for.
//!
//! A guide only chooses serde's type hints. The JSON reader decides whether a value is valid.

use super::format::Format;
use crate::json_form::{KEPT_VALUE_KEY, TYPE_KEY};
use crate::reflection::well_known::WellKnown;
use crate::reflection::{Cardinality, Field, Kind, MessageType, Resolver};
use rs_hpp_json_core::raw;

/// The `deserialize_*` method to call. Numbers and enums take `Any`, as they may come as strings.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Hint {
    Any,
    Option,
    Bool,
    Str,
    Seq,
    Map,
}

/// What the schema says about one value of the input. The default methods are for a value of unknown type.
pub(super) trait Guide: Copy {
    #[inline(always)]
    fn hint(self) -> Hint {
        Hint::Any
    }

    #[inline(always)]
    fn key_hint(self) -> Hint {
        Hint::Any
    }

    /// The guide for the same value, once it is known not to be null.
    #[inline(always)]
    fn present(self) -> Self {
        self
    }

    #[inline(always)]
    fn element(self) -> Self {
        self
    }

    #[inline(always)]
    fn member(self, _key: &str) -> Self {
        self
    }

    /// The guide for the rest of this object, after its `member` was recorded as the text `json`. An
    /// `Any` learns its type here.
    #[inline(always)]
    fn after(self, _member: Self, _json: &[u8]) -> Self {
        self
    }

    /// The field that this is the value of, if it is asked for as a bool. The field's name is added to the
    /// error, as a format that fails to parse a bool may give no position.
    #[inline(always)]
    fn bool_field(&self) -> Option<Field<'_>> {
        None
    }

    /// Whether a bool here is the name of an enum value, `TRUE` or `FALSE`, that the format mistook.
    #[inline(always)]
    fn takes_bool_as_name(self) -> bool {
        false
    }

    /// Whether a format's byte string is binary data here. Otherwise it is text, as for a `String`.
    #[inline(always)]
    fn takes_bytes(self) -> bool {
        true
    }

    #[inline(always)]
    fn is_timestamp(self) -> bool {
        false
    }
}

/// The guide for JSON, which takes no space and no time.
#[derive(Clone, Copy)]
pub(super) struct Unguided;

impl Guide for Unguided {}

/// The guide for an enum that is not in a message.
#[derive(Clone, Copy)]
pub(super) struct LoneEnum(pub Format);

impl Guide for LoneEnum {
    fn takes_bool_as_name(self) -> bool {
        self.0 == Format::Hinted
    }
}

/// The JSON form of a value.
#[derive(Clone, Copy)]
enum Shape<'s> {
    /// The value of an unknown key, or of a member of an `Any` before its `"@type"`.
    Unknown,
    /// A number, or a duration.
    Quantity,
    Bool,
    Text,
    Bytes,
    Enum,
    Timestamp,
    List(Field<'s>),
    /// The type is that of the map's entries.
    Map(MessageType<'s>),
    Message(MessageType<'s>),
    /// An `Any`, with the type of its payload once `"@type"` has been read.
    Any(Option<MessageType<'s>>),
    TypeUrl,
    /// A `google.protobuf.Value`, or anything inside one.
    Value,
}

impl<'s> Shape<'s> {
    fn of_field(field: Field<'s>) -> Self {
        match (field.cardinality(), field.message_type()) {
            (Cardinality::Map, Some(entry)) => Self::Map(entry),
            (Cardinality::Repeated, _) => Self::List(field),
            _ => Self::of_one_value(field),
        }
    }

    fn of_one_value(field: Field<'s>) -> Self {
        match field.kind() {
            Kind::Bool => Self::Bool,
            Kind::String => Self::Text,
            Kind::Bytes => Self::Bytes,
            Kind::Enum(_) => Self::Enum,
            Kind::Message(ty) | Kind::Group(ty) => Self::of_message(ty),
            _ => Self::Quantity,
        }
    }

    fn of_message(ty: MessageType<'s>) -> Self {
        match ty.data().well_known {
            None => Self::Message(ty),
            Some(WellKnown::Any) => Self::Any(None),
            Some(WellKnown::Duration) => Self::Quantity,
            Some(WellKnown::Timestamp) => Self::Timestamp,
            Some(WellKnown::FieldMask) => Self::Text,
            Some(WellKnown::Value) => Self::Value,
            Some(WellKnown::Struct | WellKnown::ListValue | WellKnown::Wrapper) => {
                Self::of_number(ty, 1)
            }
        }
    }

    fn of_number(ty: MessageType<'s>, number: u32) -> Self {
        ty.field_by_number(number).map_or(Self::Unknown, Self::of_field)
    }

    fn hint(self) -> Hint {
        match self {
            Self::Unknown | Self::Quantity | Self::Enum | Self::Timestamp | Self::Value => {
                Hint::Any
            }
            Self::Bool => Hint::Bool,
            Self::Text | Self::Bytes | Self::TypeUrl => Hint::Str,
            Self::List(_) => Hint::Seq,
            Self::Map(_) | Self::Message(_) | Self::Any(_) => Hint::Map,
        }
    }
}

/// The guide for a message of a schema.
#[derive(Clone, Copy)]
pub(super) struct BySchema<'r, 's> {
    resolver: &'r Resolver<'s>,
    gives_hints: bool,
    shape: Shape<'s>,
    /// The field that this is the value of, while it may still be null.
    field: Option<Field<'s>>,
}

impl<'r, 's> BySchema<'r, 's> {
    pub fn new(resolver: &'r Resolver<'s>, message: &str, format: Format) -> Self {
        let shape = resolver.own_message(message).map_or(Shape::Unknown, Shape::of_message);
        Self { resolver, gives_hints: format == Format::Hinted, shape, field: None }
    }

    fn with(self, shape: Shape<'s>) -> Self {
        Self { shape, field: None, ..self }
    }
}

impl Guide for BySchema<'_, '_> {
    fn hint(self) -> Hint {
        match self.shape.hint() {
            _ if !self.gives_hints => Hint::Any,
            Hint::Any => Hint::Any,
            _ if self.field.is_some() => Hint::Option,
            hint => hint,
        }
    }

    fn key_hint(self) -> Hint {
        match self.shape {
            _ if !self.gives_hints => Hint::Any,
            // The protobuf JSON mapping writes a bool key as a string, which a format may refuse as a
            // bool.
            Shape::Map(entry) if Shape::of_number(entry, 1).hint() != Hint::Str => Hint::Any,
            Shape::Map(_) | Shape::Message(_) | Shape::Any(_) | Shape::Value => Hint::Str,
            _ => Hint::Any,
        }
    }

    fn present(self) -> Self {
        self.with(self.shape)
    }

    fn element(self) -> Self {
        self.with(match self.shape {
            Shape::List(field) => Shape::of_one_value(field),
            Shape::Value => Shape::Value,
            _ => Shape::Unknown,
        })
    }

    fn member(self, key: &str) -> Self {
        let shape = match self.shape {
            Shape::Any(_) if key == TYPE_KEY => Shape::TypeUrl,
            Shape::Any(_) if key == KEPT_VALUE_KEY => Shape::Bytes,
            Shape::Any(Some(ty)) if ty.data().well_known.is_some() => match key {
                "value" => Shape::of_message(ty),
                _ => Shape::Unknown,
            },
            Shape::Message(ty) | Shape::Any(Some(ty)) => {
                let field = self.resolver.field_with_key(ty, key);
                return Self {
                    shape: field.map_or(Shape::Unknown, Shape::of_field),
                    field,
                    ..self
                };
            }
            Shape::Map(entry) => Shape::of_number(entry, 2),
            Shape::Value => Shape::Value,
            _ => Shape::Unknown,
        };
        self.with(shape)
    }

    fn after(self, member: Self, json: &[u8]) -> Self {
        let Shape::TypeUrl = member.shape else { return self };
        let url = raw::utf8(json).and_then(|json| json.strip_prefix('"')?.strip_suffix("\","));
        self.with(Shape::Any(url.and_then(|url| self.resolver.any_type(url).ok())))
    }

    fn bool_field(&self) -> Option<Field<'_>> {
        self.field.filter(|_| self.present().hint() == Hint::Bool)
    }

    fn takes_bool_as_name(self) -> bool {
        self.gives_hints && matches!(self.shape, Shape::Enum)
    }

    fn takes_bytes(self) -> bool {
        matches!(self.shape, Shape::Bytes | Shape::Value | Shape::Unknown)
    }

    fn is_timestamp(self) -> bool {
        matches!(self.shape, Shape::Timestamp)
    }
}
