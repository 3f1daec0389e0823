//! Options whose effect depends on how they are declared: those with source retention, and those that
//! redact a field.

use alloc::borrow::Cow;
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::data::Type;
use super::records::{DescriptorRecord, MAX_DEPTH, records, rewrite};
use super::{Field, MessageType, Schema, stray_bytes};
use crate::owning::google::protobuf::field_options::OptionRetention;
use crate::wire::cursor::Cursor;

/// An encoded descriptor set for embedding in a program. It lacks the options that `schema` declares
/// with `RETENTION_SOURCE`, and strings that are not UTF-8 are back in their original fields.
pub fn for_run_time(schema: &Schema, set: &[u8]) -> Vec<u8> {
    rewrite("google.protobuf.FileDescriptorSet", schema, set, &mut |ty, fields| {
        stray_bytes::put_back(ty, fields);
        drop_source_options(ty, schema, fields);
    })
}

/// Removes the options with source retention. Like protoc, it also drops an `options` message that is
/// left empty.
pub(super) fn drop_source_options<'s>(
    ty: MessageType<'s>,
    schema: &'s Schema,
    fields: &mut Vec<DescriptorRecord<'_>>,
) {
    fields.retain(|record| {
        let was_emptied = matches!(&record.payload, Cow::Owned(payload) if payload.is_empty());
        let mut meanings = record.meanings(ty, schema);
        !meanings.any(|field| is_for_source_only(field) || was_emptied && holds_options(field))
    });
}

/// Whether `field` is the `options` of a descriptor.
pub(super) fn holds_options(field: Field<'_>) -> bool {
    field.name() == "options" && field.file().name() == "google/protobuf/descriptor.proto"
}

fn is_for_source_only(field: Field<'_>) -> bool {
    field.descriptor().options().retention() == OptionRetention::RETENTION_SOURCE
}

/// Marks the fields that have `debug_redact`, or a custom option that holds, at any depth, an enum
/// value that has it.
pub(super) fn mark_redacted(schema: &mut Schema) {
    let search = Search::new(schema);
    let fields = (0..schema.fields.len()).map(|id| Field { schema, id });
    let redacted: Vec<usize> = fields.filter(|&f| search.redacts(f)).map(|f| f.id).collect();
    for id in redacted {
        schema.fields[id].redacted = true;
    }
}

struct Search<'s> {
    schema: &'s Schema,
    /// The enum and the number of each value that has `debug_redact`.
    marks: BTreeSet<(usize, i32)>,
    field_options: Option<MessageType<'s>>,
}

impl<'s> Search<'s> {
    fn new(schema: &'s Schema) -> Self {
        let values = (0..schema.values.len()).map(|id| super::EnumValue { schema, id });
        let marked = values.filter(|value| value.descriptor().options().debug_redact());
        let marks = marked.map(|value| (value.data().enumeration, value.number())).collect();
        Self { schema, marks, field_options: schema.message("google.protobuf.FieldOptions") }
    }

    fn redacts(&self, field: Field<'s>) -> bool {
        let options = field.descriptor().options();
        let custom = options.unknown_fields.as_bytes();
        options.debug_redact()
            || !self.marks.is_empty()
                && self.field_options.is_some_and(|ty| self.has_mark(ty, custom, 0))
    }

    /// Options with source retention do not count, as most descriptors have lost them already.
    fn has_mark(&self, ty: MessageType<'s>, bytes: &[u8], depth: u32) -> bool {
        let fields = records(bytes).filter(|_| depth < MAX_DEPTH).unwrap_or_default();
        fields.iter().any(|record| {
            let kept = || record.meanings(ty, self.schema).filter(|&f| !is_for_source_only(f));
            let child = kept().find_map(Field::message_type);
            kept().any(|field| self.is_mark(field, &record.payload))
                || child.is_some_and(|child| self.has_mark(child, &record.payload, depth + 1))
        })
    }

    /// `payload` is one varint, or a packed list.
    fn is_mark(&self, field: Field<'s>, payload: &[u8]) -> bool {
        let Type::Enum(id) = field.data().ty else { return false };
        let mut cursor = Cursor::new(payload);
        let mut numbers = core::iter::from_fn(|| cursor.varint());
        numbers.any(|number| self.marks.contains(&(id, number as i32)))
    }
}
