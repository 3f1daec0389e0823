//! Enums and their values.

use super::data::{EnumData, ValueData, find, name_key};
use super::{File, MessageType, last_segment};
use crate::owning::google::protobuf::{EnumDescriptorProto, EnumValueDescriptorProto};

handle! {
    /// An enum type.
    ///
    /// ```
    /// let ty = rs_hpp::schema().enum_type("google.protobuf.Syntax").unwrap();
    /// assert_eq!(ty.value_by_number(1).unwrap().name(), "SYNTAX_PROTO3");
    /// ```
    EnumType, enums: EnumData, full_name
}

impl<'a> EnumType<'a> {
    /// The name without its scope: `PhoneType`.
    pub fn name(self) -> &'a str {
        last_segment(self.full_name())
    }

    /// The name with its package and enclosing messages: `tutorial.Person.PhoneType`.
    pub fn full_name(self) -> &'a str {
        &self.data().full_name
    }

    /// The file that defines it.
    pub fn file(self) -> File<'a> {
        File { schema: self.schema, id: self.data().location.file }
    }

    /// The message that it is nested in.
    pub fn parent(self) -> Option<MessageType<'a>> {
        self.data().location.parent.map(|id| MessageType { schema: self.schema, id })
    }

    /// Whether a number without a name is kept among the unknown fields instead of in the field.
    pub fn is_closed(self) -> bool {
        self.data().closed
    }

    /// The values in declaration order, aliases included. The first is the default.
    pub fn values(self) -> impl ExactSizeIterator<Item = EnumValue<'a>> {
        self.data().values.clone().map(move |id| self.value_at(id))
    }

    /// The value with this name in the schema.
    pub fn value(self, name: &str) -> Option<EnumValue<'a>> {
        let values = &self.schema.values;
        find(&self.data().by_name, name_key(name), |id| name_key(&values[id].name))
            .map(|id| self.value_at(id))
    }

    /// The value that this string stands for in JSON: by its custom JSON name, or else by its name in the
    /// schema.
    pub fn value_by_json_name(self, name: &str) -> Option<EnumValue<'a>> {
        let values = &self.schema.values;
        let found =
            find(&self.data().by_json_name, Some(name), |id| values[id].json_name.as_deref());
        found.map(|id| self.value_at(id)).or_else(|| self.value(name))
    }

    /// The first value declared with this number.
    #[inline]
    pub fn value_by_number(self, number: i32) -> Option<EnumValue<'a>> {
        let values = &self.schema.values;
        let sorted = &self.data().by_number;
        // Most enums count up from their first value, without gaps or aliases.
        let guess = number.wrapping_sub(values[sorted[0]].number) as usize;
        let is_at = |index: usize| sorted.get(index).is_some_and(|&id| values[id].number == number);
        if is_at(guess) && !is_at(guess.wrapping_sub(1)) {
            return Some(self.value_at(sorted[guess]));
        }
        find(sorted, number, |id| values[id].number).map(|id| self.value_at(id))
    }

    /// The descriptor as it was given, with its options.
    pub fn descriptor(self) -> &'a EnumDescriptorProto {
        let siblings = match self.parent() {
            Some(parent) => &parent.descriptor().enum_type,
            None => &self.file().descriptor().enum_type,
        };
        &siblings[self.data().location.position]
    }

    /// Whether one of the values has this number.
    #[inline]
    pub(crate) fn declares(self, number: i32) -> bool {
        self.value_by_number(number).is_some()
    }

    /// Whether a field of this type can hold the number: any if the enum is open.
    #[inline]
    pub(crate) fn can_hold(self, number: i32) -> bool {
        !self.is_closed() || self.declares(number)
    }

    fn value_at(self, id: usize) -> EnumValue<'a> {
        EnumValue { schema: self.schema, id }
    }
}

handle! {
    /// A named value of an enum.
    ///
    /// ```
    /// let ty = rs_hpp::schema().enum_type("google.protobuf.Syntax").unwrap();
    /// assert_eq!(ty.value("SYNTAX_PROTO3").unwrap().number(), 1);
    /// ```
    EnumValue, values: ValueData, name
}

impl<'a> EnumValue<'a> {
    /// The name in the schema.
    pub fn name(self) -> &'a str {
        &self.data().name
    }

    /// The string that JSON writes: the name, unless the value sets a custom JSON name.
    pub fn json_name(self) -> &'a str {
        self.data().json_name.as_deref().unwrap_or(self.name())
    }

    /// The number.
    pub fn number(self) -> i32 {
        self.data().number
    }

    /// The descriptor as it was given, with its options.
    pub fn descriptor(self) -> &'a EnumValueDescriptorProto {
        let owner = EnumType { schema: self.schema, id: self.data().enumeration };
        &owner.descriptor().value[self.id - owner.data().values.start]
    }
}
