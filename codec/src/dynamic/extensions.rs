//! Extensions among a message's encoded fields.
//!
//! A read leaves them there, as generated types do, so that both accept the same input and write the
//! same bytes. The first edit of one moves it to an entry of its own.

use super::entries::{ENCODED, EXTENSIONS};
use super::stored::Stored;
use super::{DynamicMessage, read};
use crate::Error;
use crate::reflect::{Cardinality, Field, MessageType};
use crate::wire::cursor::Cursor;
use crate::wire::{DELIMITED, message_set, record};
use alloc::vec::Vec;

/// One encoded field that may be an extension.
#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    /// For the item of a message set, that of its extension.
    number: u32,
    pub tag: u32,
    pub bytes: &'a [u8],
    /// What follows the tag.
    pub value: Cursor<'a>,
    /// The fields of a message set's item.
    pub item: Option<&'a [u8]>,
}

/// The fields of a `ty`, whose framing and depth a read has checked.
fn records<'a>(
    ty: MessageType<'_>,
    fields: &'a [u8],
) -> impl Iterator<Item = Record<'a>> + use<'a> {
    let is_set = ty.is_message_set();
    record::records(fields).map(move |record| {
        let record::Record { tag, whole: bytes, value } = record;
        let item = if is_set { record.item() } else { None };
        let number = item.map_or(Some(tag >> 3), |item| message_set::number(item, u32::MAX));
        Record { number: number.unwrap_or(0), tag, bytes, value: Cursor::new(value), item }
    })
}

impl Record<'_> {
    /// The extension of `ty` that this gives a value.
    pub fn extension<'s>(&self, ty: MessageType<'s>) -> Option<Field<'s>> {
        ty.extension_by_number(self.number).filter(|field| self.sets(*field))
    }

    /// Whether reading this gives the field a value, or fails.
    fn sets(&self, field: Field<'_>) -> bool {
        let (data, mut value) = (field.data(), self.value);
        let is_list = data.cardinality == Cardinality::Repeated && data.ty.is_packable();
        if self.number != data.number || self.item.is_some() {
            self.number == data.number
        } else if is_list && self.tag & 7 == DELIMITED {
            let mut numbers = Cursor::new(value.delimited().unwrap_or_default());
            core::iter::from_fn(|| (!numbers.is_empty()).then(|| numbers.varint()))
                .any(|bits| bits.is_none_or(|bits| read::accepts(field, bits)))
        } else {
            self.tag & 7 == data.ty.wire_type()
                && value.varint().is_none_or(|bits| read::accepts(field, bits))
        }
    }
}

impl<'s> DynamicMessage<'s> {
    pub(super) fn has_encoded(&self, field: Field<'_>) -> bool {
        field.is_extension() && records(self.ty, self.encoded()).any(|record| record.sets(field))
    }

    /// An extension comes once for each of its records.
    pub(super) fn encoded_extensions(&self) -> impl Iterator<Item = Field<'s>> {
        records(self.ty, self.encoded()).filter_map(|record| record.extension(self.ty))
    }

    pub(super) fn encoded_where(&self, keep: impl FnMut(&Record<'_>) -> bool) -> Vec<u8> {
        let mut kept = Vec::new();
        records(self.ty, self.encoded()).filter(keep).for_each(|record| kept.extend(record.bytes));
        kept
    }

    pub(super) fn encoded_extension(&self, field: Field<'_>) -> Vec<u8> {
        self.encoded_where(|record| record.sets(field))
    }

    /// A message with what is encoded of this field, and with the numbers that its enum refuses.
    pub(super) fn decode_extension(&self, field: Field<'s>) -> Result<Self, Error> {
        let encoded = if field.is_extension() { self.encoded() } else { &[] };
        let own = records(self.ty, encoded).filter(|record| record.sets(field));
        read::extension(field, encoded, own)
    }

    /// Moves an extension from the encoded fields to an entry.
    pub(super) fn expand_extension(&mut self, field: Field<'s>) -> Result<(), Error> {
        if self.has_encoded(field) {
            let mut decoded = self.decode_extension(field)?;
            let mut rest = self.encoded_where(|record| !record.sets(field));
            rest.extend(decoded.encoded());
            self.set_encoded(rest);
            self.put(field, decoded.remove(field).unwrap_or_else(|| Stored::empty(field)));
        }
        Ok(())
    }

    /// Removes all that has an extension's number. Two extensions may share one.
    pub(super) fn drop_extension(&mut self, field: Field<'_>) {
        if field.is_extension() {
            self.set_encoded(self.encoded_where(|record| record.number != field.number()));
            let fields = &self.ty.schema.fields;
            self.entries.retain(|entry| {
                !(EXTENSIONS..ENCODED).contains(&entry.rank)
                    || fields[(entry.rank - EXTENSIONS) as usize].number != field.number()
            });
        }
    }
}
