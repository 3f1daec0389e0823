//! Tells whether two copies of a file are the same file, as two tools have written it.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::features::derived_json_name;
use super::options::{drop_source_options, holds_options};
use super::records::{DescriptorRecord, records, rewrite};
use super::{MessageType, Schema};
use crate::owning::google::protobuf::field_descriptor_proto::{Label, Type};
use crate::wire::DELIMITED;

/// Two files in a descriptor set that have the same name and different descriptors.
pub(super) struct Copies {
    /// The index, among the schema's files, of the first copy, which is the one that the schema
    /// keeps.
    pub file: usize,
    /// The position of each in the set.
    pub first: usize,
    pub later: usize,
}

/// The first of `suspects` whose files differ in meaning. `schema` defines their custom options.
pub(super) fn first_conflict<'c>(
    suspects: &'c [Copies],
    set: &[u8],
    schema: &Schema,
) -> Option<&'c Copies> {
    let mut files = records(set).unwrap_or_default();
    files.retain(|record| (record.number, record.wire_type) == (1, DELIMITED));
    let essence = |position: usize| {
        let bytes = &files.get(position)?.payload;
        Some(rewrite("google.protobuf.FileDescriptorProto", schema, bytes, &mut |ty, fields| {
            drop_source_options(ty, schema, fields);
            normalize(ty, fields);
        }))
    };
    let mut firsts = BTreeMap::new();
    suspects.iter().find(|copies| {
        let first = firsts.entry(copies.first).or_insert_with(|| essence(copies.first));
        first.is_none() || *first != essence(copies.later)
    })
}

/// Drops comments, tool-specific data and values that only restate a default, and sorts the remaining
/// fields.
fn normalize(ty: MessageType<'_>, fields: &mut Vec<DescriptorRecord<'_>>) {
    fields.sort_by_key(|record| record.number);
    if ty.file().name() != "google/protobuf/descriptor.proto" {
        return;
    }
    let value_of = |name: &str| {
        let number = ty.field(name)?.number();
        fields.iter().rfind(|record| record.number == number).map(|record| &*record.payload)
    };
    let name = value_of("name").and_then(|name| str::from_utf8(name).ok());
    let json_name = derived_json_name(name.unwrap_or_default());
    let declared = value_of("type").and_then(|bytes| Some(Type((*bytes.first()?).into())));
    fields.retain_mut(|record| {
        let Some(field) = ty.field_by_number(record.number) else {
            return ty.name() != "FileDescriptorProto";
        };
        match (field.name(), &*record.payload) {
            ("source_code_info", _) | ("syntax", b"" | b"proto2") => false,
            ("client_streaming" | "server_streaming" | "proto3_optional", [0]) => false,
            ("label", &[label]) => Label(label.into()) != Label::OPTIONAL,
            ("json_name", name) => name != json_name.as_bytes(),
            ("default_value", text) => {
                if let Some(number) = float_default(declared, text) {
                    record.payload = number.to_le_bytes().to_vec().into();
                }
                true
            }
            (_, payload) => !(payload.is_empty() && holds_options(field)),
        }
    });
}

/// One tool writes `1e+10` where another writes `10000000000`.
fn float_default(declared: Option<Type>, text: &[u8]) -> Option<f64> {
    let number: f64 = str::from_utf8(text).ok()?.parse().ok()?;
    match declared? {
        Type::DOUBLE => Some(number),
        Type::FLOAT => Some((number as f32).into()),
        _ => None,
    }
}
