//! Edits encoded descriptors field by field. Their structs cannot do this: custom options stay encoded
//! there, and a string that is not UTF-8 cannot be stored in them.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::{Cardinality, Field, MessageType, Schema};
use crate::wire::cursor::Cursor;
use crate::wire::{self, DELIMITED, END_GROUP, START_GROUP};

/// More levels than the binary reader accepts in descriptors, or a `.proto` file can write in an option.
pub(super) const MAX_DEPTH: u32 = 128;

/// How many extensions that share a number are tried, which bounds the cost of a look-up.
const MAX_RIVALS: usize = 16;

/// One field of an encoded descriptor.
pub struct DescriptorRecord<'a> {
    /// The field number.
    pub number: u32,
    pub(super) wire_type: u32,
    /// The value, without its length or its end tag. It is owned once it has been changed.
    pub(super) payload: Cow<'a, [u8]>,
}

impl DescriptorRecord<'_> {
    fn write(&self, output: &mut Vec<u8>) {
        let varint = |value: u64, output: &mut Vec<u8>| {
            let (bytes, len) = wire::varint_bytes(value);
            output.extend_from_slice(&bytes[..len]);
        };
        varint(wire::tag(self.number, self.wire_type).into(), output);
        if self.wire_type == DELIMITED {
            varint(self.payload.len() as u64, output);
        }
        output.extend_from_slice(&self.payload);
        if self.wire_type == START_GROUP {
            varint(wire::tag(self.number, END_GROUP).into(), output);
        }
    }

    /// The fields that this may be a value of: one of `ty`'s own, or those of its extensions in
    /// `schema` that have the number. Nothing in the encoding tells two such extensions apart.
    pub(super) fn meanings<'s>(
        &self,
        ty: MessageType<'s>,
        schema: &'s Schema,
    ) -> impl Iterator<Item = Field<'s>> + use<'s> {
        let (number, wire_type) = (self.number, self.wire_type);
        let own = ty.field_by_number(number);
        let extendee = own.is_none().then(|| schema.message(ty.full_name())).flatten();
        let extensions = extendee.into_iter().flat_map(move |ty| ty.extensions_numbered(number));
        own.into_iter().chain(extensions.take(MAX_RIVALS)).filter(move |field| {
            let data = field.data();
            let may_be_packed = data.cardinality == Cardinality::Repeated && data.ty.is_packable();
            wire_type == data.ty.wire_type() || may_be_packed && wire_type == DELIMITED
        })
    }
}

/// The fields of a message, or `None` if it is damaged.
pub(super) fn records(bytes: &[u8]) -> Option<Vec<DescriptorRecord<'_>>> {
    let (mut cursor, mut all) = (Cursor::new(bytes), Vec::new());
    while !cursor.is_empty() {
        let record = cursor.record(MAX_DEPTH).ok()?;
        let (number, wire_type) = (record.tag >> 3, record.tag & 7);
        all.push(DescriptorRecord { number, wire_type, payload: record.payload().into() });
    }
    Some(all)
}

/// Lets `edit` change the fields of every message in `bytes`, inner messages first.
///
/// `root` is the full name of a built-in message, and `schema` has the extensions to look into.
/// A damaged message stays as it is, for a reader to report.
pub fn rewrite<'s>(
    root: &str,
    schema: &'s Schema,
    bytes: &[u8],
    edit: &mut dyn FnMut(MessageType<'s>, &mut Vec<DescriptorRecord<'_>>),
) -> Vec<u8> {
    let ty = crate::schema().message(root);
    ty.and_then(|ty| rewrite_message(ty, schema, bytes, 0, edit)).unwrap_or_else(|| bytes.into())
}

fn rewrite_message<'s>(
    ty: MessageType<'s>,
    schema: &'s Schema,
    bytes: &[u8],
    depth: u32,
    edit: &mut dyn FnMut(MessageType<'s>, &mut Vec<DescriptorRecord<'_>>),
) -> Option<Vec<u8>> {
    let mut fields = records(bytes).filter(|_| depth < MAX_DEPTH)?;
    for record in &mut fields {
        if let Some(child) = record.meanings(ty, schema).find_map(Field::message_type)
            && let Some(payload) = rewrite_message(child, schema, &record.payload, depth + 1, edit)
            && payload != *record.payload
        {
            record.payload = payload.into();
        }
    }
    edit(ty, &mut fields);
    let mut output = Vec::with_capacity(bytes.len());
    fields.iter().for_each(|record| record.write(&mut output));
    Some(output)
}
