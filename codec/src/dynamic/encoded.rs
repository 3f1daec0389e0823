//! The fields that a message keeps in the binary format: unknown ones, and extensions that have not
//! been edited.

use crate::ground::policy::Policy;
use crate::reflection::{Cardinality, Field, MessageType};
use crate::wire::cursor::Cursor;
use crate::wire::{DELIMITED, message_set, record};
use alloc::{boxed::Box, collections::BTreeSet, vec::Vec};
use once_cell::race::OnceBox;

use super::read::accepts;

#[derive(Clone)]
pub(super) struct KeptFields {
    /// Whole fields, whose framing a read has checked. They include any that are marked as removed.
    pub fields: Vec<u8>,
    /// `None` if the schema has no extension of the message.
    pub deferred: Option<Box<Deferred>>,
}

/// The limits under which an extension is decoded after the read that kept it has ended.
#[derive(Clone)]
pub(super) struct Deferred {
    /// The options of that read.
    pub policy: Policy,
    /// How many more levels that read could have entered below the message.
    pub depth: u32,
    /// The number and the offset of each record that has an extension's number, sorted. The first
    /// look-up builds it, so that getting every extension scans the fields only once.
    index: OnceBox<Vec<(u32, usize)>>,
    /// The offsets of records that an edit has removed. Their bytes stay until they are half of the
    /// fields, so that editing every extension does not copy the fields once for each.
    removed: BTreeSet<usize>,
    removed_len: usize,
}

impl Deferred {
    pub fn new(policy: Policy, depth: u32) -> Box<Self> {
        Box::new(Self {
            policy,
            depth,
            index: OnceBox::new(),
            removed: BTreeSet::new(),
            removed_len: 0,
        })
    }
}

impl KeptFields {
    pub fn replace_fields(&mut self, fields: Vec<u8>) {
        self.fields = fields;
        if let Some(deferred) = &mut self.deferred {
            *deferred = Deferred::new(deferred.policy, deferred.depth);
        }
    }

    pub fn has_removed(&self) -> bool {
        self.deferred.as_ref().is_some_and(|deferred| deferred.removed_len > 0)
    }

    fn is_live(&self, record: &KeptRecord<'_>) -> bool {
        let offset = offset_in(&self.fields, record);
        self.deferred.as_ref().is_none_or(|deferred| !deferred.removed.contains(&offset))
    }

    /// The records that have not been removed.
    pub fn live<'e>(
        &'e self,
        ty: MessageType<'_>,
    ) -> impl Iterator<Item = KeptRecord<'e>> + use<'e> {
        records(ty, &self.fields).filter(|record| self.is_live(record))
    }

    /// Marks the `chosen` records of this number as removed. Returns false if the caller must rewrite the
    /// fields without them instead: when only part of a record is removed, or too few bytes would stay in
    /// use.
    pub fn mark_removed(
        &mut self,
        ty: MessageType<'_>,
        number: u32,
        chosen: impl Fn(&KeptRecord<'_>) -> bool,
    ) -> bool {
        let (mut offsets, mut len) = (Vec::new(), 0);
        for record in self.numbered(ty, number).filter(chosen) {
            if record.with_undeclared(ty).is_some() {
                return false;
            }
            offsets.push(offset_in(&self.fields, &record));
            len += record.bytes.len();
        }
        match &mut self.deferred {
            Some(deferred) if deferred.removed_len + len <= self.fields.len() / 2 => {
                deferred.removed.extend(offsets);
                deferred.removed_len += len;
                true
            }
            _ => false,
        }
    }

    /// The records that have this number, in the order read. It must be that of an extension of `ty`.
    pub fn numbered<'e>(
        &'e self,
        ty: MessageType<'e>,
        number: u32,
    ) -> impl Iterator<Item = KeptRecord<'e>> {
        let index = self.deferred.as_ref().map_or(&[][..], |deferred| {
            deferred.index.get_or_init(|| Box::new(build_index(ty, &self.fields)))
        });
        let from = &index[index.partition_point(|(other, _)| *other < number)..];
        let own = from.iter().take_while(move |(other, _)| *other == number);
        own.filter_map(move |(_, offset)| records(ty, &self.fields[*offset..]).next())
            .filter(|record| self.is_live(record))
    }
}

fn offset_in(fields: &[u8], record: &KeptRecord<'_>) -> usize {
    record.bytes.as_ptr().addr() - fields.as_ptr().addr()
}

fn build_index(ty: MessageType<'_>, fields: &[u8]) -> Vec<(u32, usize)> {
    let known =
        records(ty, fields).filter(|record| ty.extension_by_number(record.number).is_some());
    let mut index: Vec<_> =
        known.map(|record| (record.number, offset_in(fields, &record))).collect();
    index.sort_unstable();
    index
}

/// One record of a message's encoded fields. It is an unknown field or a part of an extension.
#[derive(Clone, Copy)]
pub(super) struct KeptRecord<'a> {
    /// The field number or, for an item of a message set, the number of the item's extension.
    pub number: u32,
    pub tag: u32,
    pub bytes: &'a [u8],
    /// What follows the tag.
    pub value: Cursor<'a>,
    /// The fields of a message set's item.
    pub item: Option<&'a [u8]>,
}

/// The fields of a `ty`, whose framing and depth a read has checked.
pub(super) fn records<'a>(
    ty: MessageType<'_>,
    fields: &'a [u8],
) -> impl Iterator<Item = KeptRecord<'a>> + use<'a> {
    let is_set = ty.is_message_set();
    record::records(fields).map(move |record| {
        let record::Record { tag, whole: bytes, value } = record;
        let item = if is_set { record.item() } else { None };
        let number = item.map_or(Some(tag >> 3), message_set::number);
        KeptRecord { number: number.unwrap_or(0), tag, bytes, value: Cursor::new(value), item }
    })
}

impl KeptRecord<'_> {
    /// The extension of `ty` that this record sets.
    pub fn extension<'s>(&self, ty: MessageType<'s>) -> Option<Field<'s>> {
        ty.extension_by_number(self.number).filter(|field| self.sets(*field))
    }

    /// Whether decoding this record would set `field` or fail, and not leave an unknown field.
    pub fn sets(&self, field: Field<'_>) -> bool {
        if self.number != field.number() || self.item.is_some() {
            self.number == field.number()
        } else if self.is_packed(field) {
            self.varints().any(|bits| bits.is_none_or(|bits| accepts(field, bits)))
        } else {
            self.tag & 7 == field.data().ty.wire_type() && { self.value }
                .varint()
                .is_none_or(|bits| accepts(field, bits))
        }
    }

    /// The numbers of a packed extension, if its closed enum does not declare all of them. Such a
    /// record holds both values of the extension and unknown fields.
    pub fn with_undeclared(&self, ty: MessageType<'_>) -> Option<impl Iterator<Item = u64>> {
        let field = ty.extension_by_number(self.number)?;
        let has_undeclared = field.data().has_closed_enum
            && self.is_packed(field)
            && self.varints().all(|bits| bits.is_some())
            && self.varints().flatten().any(|bits| !accepts(field, bits));
        has_undeclared.then(|| self.varints().flatten())
    }

    fn is_packed(&self, field: Field<'_>) -> bool {
        let data = field.data();
        data.cardinality == Cardinality::Repeated
            && data.ty.is_packable()
            && self.tag & 7 == DELIMITED
    }

    /// The varints of a packed record. The caller must stop at `None`, which is a malformed one.
    fn varints(&self) -> impl Iterator<Item = Option<u64>> {
        let mut numbers = Cursor::new({ self.value }.delimited().unwrap_or_default());
        core::iter::from_fn(move || (!numbers.is_empty()).then(|| numbers.varint()))
    }
}
