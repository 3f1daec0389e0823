//! Fields and extensions.

use alloc::string::String;

use super::data::{FieldData, Type};
use super::{EnumType, File, MessageType, Oneof};
use crate::owning::google::protobuf::FieldDescriptorProto;

/// How many values a field holds, and whether a default value differs from no value.
///
/// ```
/// let ty = rs_hpp::schema().message("google.protobuf.Struct").unwrap();
/// assert_eq!(ty.field("fields").unwrap().cardinality(), rs_hpp::reflect::Cardinality::Map);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cardinality {
    /// One value, which is not written when it is the default.
    Implicit,
    /// One value or none.
    Optional,
    /// One value, without which the message is incomplete.
    Required,
    /// A list.
    Repeated,
    /// A map. The field's kind is the entry message, whose field 1 is the key and 2 the value.
    Map,
}

/// The type of a field's values.
///
/// ```
/// let ty = rs_hpp::schema().message("google.protobuf.Duration").unwrap();
/// assert_eq!(ty.field("seconds").unwrap().kind(), rs_hpp::reflect::Kind::Int64);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind<'a> {
    /// `double`
    Double,
    /// `float`
    Float,
    /// `int32`
    Int32,
    /// `int64`
    Int64,
    /// `uint32`
    Uint32,
    /// `uint64`
    Uint64,
    /// `sint32`
    Sint32,
    /// `sint64`
    Sint64,
    /// `fixed32`
    Fixed32,
    /// `fixed64`
    Fixed64,
    /// `sfixed32`
    Sfixed32,
    /// `sfixed64`
    Sfixed64,
    /// `bool`
    Bool,
    /// `string`
    String,
    /// `bytes`
    Bytes,
    /// An enum.
    Enum(EnumType<'a>),
    /// A message written with a length prefix.
    Message(MessageType<'a>),
    /// A message written between two tags: a proto2 group, or the `DELIMITED` encoding.
    Group(MessageType<'a>),
}

handle! {
    /// A field of a message, or an extension.
    ///
    /// ```
    /// let ty = rs_hpp::schema().message("google.protobuf.Any").unwrap();
    /// let field = ty.field("type_url").unwrap();
    /// assert_eq!((field.number(), field.json_name()), (1, "typeUrl"));
    /// ```
    Field, fields: FieldData, full_name
}

impl<'a> Field<'a> {
    /// The type of a message or a group, or of a map's entries.
    #[inline]
    pub(crate) fn message_type(self) -> Option<MessageType<'a>> {
        match self.data().ty {
            Type::Message(id) | Type::Group(id) => Some(MessageType { schema: self.schema, id }),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn enum_type(self) -> Option<EnumType<'a>> {
        match self.data().ty {
            Type::Enum(id) => Some(EnumType { schema: self.schema, id }),
            _ => None,
        }
    }

    /// Whether it has `debug_redact`, itself or through an enum value in a custom option.
    #[inline]
    pub(crate) fn is_redacted(self) -> bool {
        self.data().redacted
    }

    /// The name in the schema: `user_id`.
    pub fn name(self) -> &'a str {
        &self.data().name
    }

    /// The name with the scope that declares it: `tutorial.Person.user_id`.
    pub fn full_name(self) -> String {
        match self.parent().map_or(self.file().package(), MessageType::full_name) {
            "" => self.name().into(),
            scope => [scope, self.name()].join("."),
        }
    }

    /// The key in JSON: `userId`, or for an extension its full name in square brackets.
    pub fn json_name(self) -> &'a str {
        &self.data().json_name
    }

    /// The field number.
    pub fn number(self) -> u32 {
        self.data().number
    }

    /// The type of its values.
    pub fn kind(self) -> Kind<'a> {
        let schema = self.schema;
        match self.data().ty {
            Type::Double => Kind::Double,
            Type::Float => Kind::Float,
            Type::Int32 => Kind::Int32,
            Type::Int64 => Kind::Int64,
            Type::Uint32 => Kind::Uint32,
            Type::Uint64 => Kind::Uint64,
            Type::Sint32 => Kind::Sint32,
            Type::Sint64 => Kind::Sint64,
            Type::Fixed32 => Kind::Fixed32,
            Type::Fixed64 => Kind::Fixed64,
            Type::Sfixed32 => Kind::Sfixed32,
            Type::Sfixed64 => Kind::Sfixed64,
            Type::Bool => Kind::Bool,
            Type::String => Kind::String,
            Type::Bytes => Kind::Bytes,
            Type::Enum(id) => Kind::Enum(EnumType { schema, id }),
            Type::Message(id) => Kind::Message(MessageType { schema, id }),
            Type::Group(id) => Kind::Group(MessageType { schema, id }),
        }
    }

    /// How many values it holds.
    pub fn cardinality(self) -> Cardinality {
        self.data().cardinality
    }

    /// Whether it is a list that is written as one run of values.
    pub fn is_packed(self) -> bool {
        self.data().packed
    }

    /// Whether it is an extension.
    pub fn is_extension(self) -> bool {
        self.data().extension
    }

    /// The message that holds its values: for an extension, the one that it extends.
    pub fn message(self) -> MessageType<'a> {
        MessageType { schema: self.schema, id: self.data().message }
    }

    /// The oneof that it is a member of.
    pub fn oneof(self) -> Option<Oneof<'a>> {
        self.data().oneof.map(|id| Oneof { schema: self.schema, id })
    }

    /// The file that declares it.
    pub fn file(self) -> File<'a> {
        File { schema: self.schema, id: self.data().location.file }
    }

    /// The message that declares it. Only a top-level extension has none.
    pub fn parent(self) -> Option<MessageType<'a>> {
        self.data().location.parent.map(|id| MessageType { schema: self.schema, id })
    }

    /// The descriptor as it was given, with its options and default value.
    pub fn descriptor(self) -> &'a FieldDescriptorProto {
        let siblings = match self.parent() {
            Some(parent) if self.is_extension() => &parent.descriptor().extension,
            Some(parent) => &parent.descriptor().field,
            None => &self.file().descriptor().extension,
        };
        &siblings[self.data().location.position]
    }
}
