//! Messages and their oneofs.

use core::ops::RangeInclusive;

use super::data::{MessageData, OneofData, find};
use super::{EnumType, Field, File, Schema, last_segment};
use crate::owning::google::protobuf::{DescriptorProto, OneofDescriptorProto};

handle! {
    /// A message type.
    ///
    /// ```
    /// let ty = rs_hpp::schema().message("google.protobuf.Duration").unwrap();
    /// assert!(ty.fields().map(|field| field.name()).eq(["seconds", "nanos"]));
    /// ```
    MessageType, messages: MessageData, full_name
}

impl<'a> MessageType<'a> {
    /// The name without its scope: `Person`.
    pub fn name(self) -> &'a str {
        last_segment(self.full_name())
    }

    /// The name with its package and enclosing messages: `tutorial.Person`.
    pub fn full_name(self) -> &'a str {
        &self.data().full_name
    }

    /// The schema that this type belongs to.
    pub fn schema(self) -> &'a Schema {
        self.schema
    }

    /// The file that defines it.
    pub fn file(self) -> File<'a> {
        File { schema: self.schema, id: self.data().location.file }
    }

    /// The message that it is nested in.
    pub fn parent(self) -> Option<MessageType<'a>> {
        self.data().location.parent.map(|id| Self { id, ..self })
    }

    /// The fields in declaration order, oneof members included.
    pub fn fields(self) -> impl ExactSizeIterator<Item = Field<'a>> {
        self.data().declared.iter().map(move |&id| self.field_at(id))
    }

    /// The field with this name in the schema.
    pub fn field(self, name: &str) -> Option<Field<'a>> {
        let fields = &self.schema.fields;
        find(&self.data().by_name, name, |id| &*fields[id].name).map(|id| self.field_at(id))
    }

    /// The field with this JSON name. If two share it, the one with the lower number.
    pub fn field_by_json_name(self, name: &str) -> Option<Field<'a>> {
        let fields = &self.schema.fields;
        let found = find(&self.data().by_json_name, name, |id| &*fields[id].json_name);
        found.map(|id| self.field_at(id))
    }

    /// The field with this number.
    #[inline]
    pub fn field_by_number(self, number: u32) -> Option<Field<'a>> {
        let data = self.data();
        let offset = match data.by_small_number.get(number as usize) {
            Some(field_index) => usize::from(field_index.checked_sub(1)?),
            None => {
                let fields = &self.schema.fields[data.fields.clone()];
                fields.binary_search_by_key(&number, |field| field.number).ok()?
            }
        };
        Some(self.field_by_index(offset))
    }

    /// The field at this index in number order.
    #[inline]
    pub(crate) fn field_by_index(self, field_index: usize) -> Field<'a> {
        self.field_at(self.data().fields.start + field_index)
    }

    /// The oneofs in declaration order, without the synthetic ones of proto3 `optional` fields.
    pub fn oneofs(self) -> impl ExactSizeIterator<Item = Oneof<'a>> {
        self.data().oneofs.clone().map(move |id| Oneof { schema: self.schema, id })
    }

    /// The nested messages in declaration order, map entries included.
    pub fn messages(self) -> impl ExactSizeIterator<Item = MessageType<'a>> {
        self.data().members.messages.clone().map(move |id| Self { id, ..self })
    }

    /// The nested enums, in declaration order.
    pub fn enums(self) -> impl ExactSizeIterator<Item = EnumType<'a>> {
        self.data().members.enums.clone().map(move |id| EnumType { schema: self.schema, id })
    }

    /// The extensions declared inside this message, whatever they extend.
    pub fn extensions(self) -> impl ExactSizeIterator<Item = Field<'a>> {
        self.data().members.extensions.clone().map(move |id| self.field_at(id))
    }

    /// The extensions of this message anywhere in the schema, in number order. Where two files use
    /// one number, the first in the set keeps it, and the other's extension is found only by name.
    pub fn extended_by(self) -> impl ExactSizeIterator<Item = Field<'a>> {
        self.data().extended_by.iter().map(move |&id| self.field_at(id))
    }

    /// The extension of this message that has this number.
    pub fn extension_by_number(self, number: u32) -> Option<Field<'a>> {
        let fields = &self.schema.fields;
        find(&self.data().extended_by, number, |id| fields[id].number).map(|id| self.field_at(id))
    }

    /// The extension that has this number, then any later ones in the schema that use the same
    /// number.
    pub(crate) fn extensions_numbered(self, number: u32) -> impl Iterator<Item = Field<'a>> {
        let displaced = &self.data().displaced;
        let first = displaced.partition_point(|&id| self.schema.fields[id].number < number);
        let rivals = displaced[first..].iter().map(move |&id| self.field_at(id));
        let rivals = rivals.take_while(move |field| field.number() == number);
        self.extension_by_number(number).into_iter().chain(rivals)
    }

    /// The numbers set aside for extensions, in ascending order.
    pub fn extension_ranges(self) -> impl ExactSizeIterator<Item = RangeInclusive<u32>> {
        self.data().extension_ranges.iter().cloned()
    }

    /// Whether this is the type that a compiler makes up for the entries of a map.
    pub fn is_map_entry(self) -> bool {
        self.data().map_entry
    }

    /// Whether its extensions use the message-set wire format.
    pub fn is_message_set(self) -> bool {
        self.data().message_set
    }

    /// The descriptor as it was given, with its options.
    pub fn descriptor(self) -> &'a DescriptorProto {
        let siblings = match self.parent() {
            Some(parent) => &parent.descriptor().nested_type,
            None => &self.file().descriptor().message_type,
        };
        &siblings[self.data().location.position]
    }

    fn field_at(self, id: usize) -> Field<'a> {
        Field { schema: self.schema, id }
    }
}

handle! {
    /// A set of fields of which at most one is set.
    ///
    /// ```
    /// let ty = rs_hpp::schema().message("google.protobuf.Value").unwrap();
    /// let kind = ty.oneofs().next().unwrap();
    /// assert_eq!((kind.name(), kind.fields().count()), ("kind", 6));
    /// ```
    Oneof, oneofs: OneofData, name
}

impl<'a> Oneof<'a> {
    /// The name in the schema.
    pub fn name(self) -> &'a str {
        self.descriptor().name()
    }

    /// The message that holds it.
    pub fn message(self) -> MessageType<'a> {
        MessageType { schema: self.schema, id: self.data().message }
    }

    /// The members, in declaration order.
    pub fn fields(self) -> impl ExactSizeIterator<Item = Field<'a>> {
        self.data().fields.iter().map(move |&id| Field { schema: self.schema, id })
    }

    /// The descriptor as it was given, with its options.
    pub fn descriptor(self) -> &'a OneofDescriptorProto {
        &self.message().descriptor().oneof_decl[self.data().position]
    }
}
