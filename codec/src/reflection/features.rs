//! The one place where syntax, editions and features become presence, packing and encoding.

use alloc::string::String;

use super::data::Type;
use super::{Cardinality, invalid};
use crate::Error;
use crate::owning::google::protobuf::feature_set::{
    EnumType, FieldPresence, MessageEncoding, RepeatedFieldEncoding, Utf8Validation,
};
use crate::owning::google::protobuf::field_descriptor_proto::Label;
use crate::owning::google::protobuf::{
    Edition, FeatureSet, FieldDescriptorProto, FileDescriptorProto,
};

/// The features that change what is read and written.
#[derive(Clone, Copy)]
pub(crate) struct Features {
    presence: FieldPresence,
    closed_enums: bool,
    packed: bool,
    delimited: bool,
    demands_utf8: bool,
}

impl Features {
    const PROTO2: Self = Self {
        presence: FieldPresence::EXPLICIT,
        closed_enums: true,
        packed: false,
        delimited: false,
        demands_utf8: false,
    };
    const EDITIONS: Self =
        Self { closed_enums: false, packed: true, demands_utf8: true, ..Self::PROTO2 };
    const PROTO3: Self = Self { presence: FieldPresence::IMPLICIT, ..Self::EDITIONS };

    pub fn of_file(file: &FileDescriptorProto) -> Result<Self, Error> {
        let defaults = match (file.syntax(), file.edition()) {
            ("" | "proto2", _) | ("editions", Edition::PROTO2) => Self::PROTO2,
            ("proto3", _) | ("editions", Edition::PROTO3) => Self::PROTO3,
            (
                "editions",
                Edition::EDITION_2023
                | Edition::EDITION_2024
                | Edition::EDITION_2026
                | Edition::UNSTABLE,
            ) => Self::EDITIONS,
            ("editions", other) => {
                return Err(invalid(file.name(), format_args!("unsupported edition {other}")));
            }
            (other, _) => {
                return Err(invalid(file.name(), format_args!("unknown syntax {other:?}")));
            }
        };
        Ok(defaults.with(file.options().features()))
    }

    /// The features of a child that sets `overrides`.
    pub fn with(self, overrides: &FeatureSet) -> Self {
        Self {
            presence: overrides
                .field_presence
                .filter(|&presence| presence != FieldPresence::UNKNOWN)
                .unwrap_or(self.presence),
            closed_enums: overrides.enum_type.map_or(self.closed_enums, |e| e == EnumType::CLOSED),
            packed: overrides
                .repeated_field_encoding
                .map_or(self.packed, |encoding| encoding == RepeatedFieldEncoding::PACKED),
            delimited: overrides
                .message_encoding
                .map_or(self.delimited, |encoding| encoding == MessageEncoding::DELIMITED),
            demands_utf8: overrides
                .utf8_validation
                .map_or(self.demands_utf8, |validation| validation != Utf8Validation::NONE),
        }
    }

    pub fn closed_enums(self) -> bool {
        self.closed_enums
    }

    pub fn demands_utf8(self) -> bool {
        self.demands_utf8
    }

    /// Maps and their values are length-prefixed whatever the features say.
    pub fn is_delimited(self, involves_map_entry: bool) -> bool {
        self.delimited && !involves_map_entry
    }

    pub fn is_packed(self, field: &FieldDescriptorProto, ty: Type) -> bool {
        field.label() == Label::REPEATED
            && ty.is_packable()
            && field.options().packed.unwrap_or(self.packed)
    }

    pub fn cardinality(self, field: &FieldDescriptorProto, ty: Type, map: bool) -> Cardinality {
        let always_tracked = field.oneof_index.is_some() || field.extendee.is_some();
        match field.label() {
            Label::REPEATED if map => Cardinality::Map,
            Label::REPEATED => Cardinality::Repeated,
            Label::REQUIRED => Cardinality::Required,
            _ if always_tracked || field.proto3_optional() => Cardinality::Optional,
            _ if self.presence == FieldPresence::LEGACY_REQUIRED => Cardinality::Required,
            _ if matches!(ty, Type::Message(_) | Type::Group(_)) => Cardinality::Optional,
            _ if self.presence == FieldPresence::IMPLICIT => Cardinality::Implicit,
            _ => Cardinality::Optional,
        }
    }
}

/// A field's JSON name: the one it sets, or the one that follows from its name.
pub(crate) fn json_name(field: &FieldDescriptorProto) -> String {
    field.json_name.clone().unwrap_or_else(|| derived_json_name(field.name()))
}

/// `field_name` with each underscore dropped and the letter after it in upper case.
pub fn derived_json_name(field_name: &str) -> String {
    let mut words = field_name.split('_');
    let mut name = String::from(words.next().unwrap_or_default());
    for mut letters in words.map(str::chars) {
        name.extend(letters.next().map(|first| first.to_ascii_uppercase()));
        name.extend(letters);
    }
    name
}
