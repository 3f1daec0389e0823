//! The sorted list behind a message.
//!
//! No two entries have the same rank or are of the same oneof, and a field without presence has no
//! entry for its zero. A list or a map may have an entry and be empty.

use super::DynamicMessage;
use super::stored::Stored;
use crate::reflect::{Cardinality, Field};
use crate::storage::push_in_place;
use alloc::vec::Vec;

/// The rank of an extension is this plus its place in the schema.
pub(super) const EXTENSIONS: u32 = 1 << 31;
/// The rank of the encoded fields.
pub(super) const ENCODED: u32 = u32::MAX;

#[derive(Clone)]
pub(super) struct Entry<'s> {
    /// Its order in the output. A field's rank is its place in the schema, which is by number.
    pub rank: u32,
    /// The field's usual tag, so that writing a scalar needs no look at the schema.
    pub tag: u32,
    pub value: Stored<'s>,
}

#[inline(always)]
pub(super) fn rank(field: Field<'_>) -> u32 {
    field.id as u32 | if field.is_extension() { EXTENSIONS } else { 0 }
}

impl<'s> DynamicMessage<'s> {
    /// Where the entry of this rank is, or else where it belongs. Fields mostly come in order.
    #[inline(always)]
    pub(super) fn find(&self, rank: u32) -> Result<usize, usize> {
        match self.entries.last() {
            Some(last) if last.rank == rank => Ok(self.entries.len() - 1),
            Some(last) if last.rank > rank => self.search(rank),
            _ => Err(self.entries.len()),
        }
    }

    #[inline(never)]
    fn search(&self, rank: u32) -> Result<usize, usize> {
        self.entries.binary_search_by_key(&rank, |entry| entry.rank)
    }

    /// The field of any entry but the encoded one.
    #[inline(always)]
    pub(super) fn field_of(&self, entry: &Entry<'s>) -> Field<'s> {
        Field { schema: self.ty.schema, id: (entry.rank & !EXTENSIONS) as usize }
    }

    pub(super) fn stored(&self, field: Field<'_>) -> Option<&Stored<'s>> {
        self.find(rank(field)).ok().map(|at| &self.entries[at].value)
    }

    /// Adds an entry where `find` said, in place of any other member of its oneof.
    #[inline(always)]
    pub(super) fn insert(
        &mut self,
        mut at: usize,
        field: Field<'s>,
        value: Stored<'s>,
    ) -> &mut Stored<'s> {
        let data = field.data();
        if data.oneof.is_some() && !self.entries.is_empty() {
            at = self.clear_oneof(data.oneof, at);
        }
        self.entries.reserve(1);
        push_in_place(&mut self.entries, || Entry {
            rank: rank(field),
            tag: data.usual_tag,
            value,
        });
        if at + 1 < self.entries.len() {
            self.entries[at..].rotate_right(1);
        }
        &mut self.entries[at].value
    }

    /// Returns what has become of the position `at`.
    #[inline(never)]
    fn clear_oneof(&mut self, oneof: Option<usize>, at: usize) -> usize {
        let is_member = |entry: &Entry<'s>| {
            entry.rank < EXTENSIONS && self.field_of(entry).data().oneof == oneof
        };
        let Some(member) = self.entries.iter().position(is_member) else { return at };
        self.entries.remove(member);
        at - usize::from(member < at)
    }

    /// Gives the field a value of its type.
    pub(super) fn put(&mut self, field: Field<'s>, value: Stored<'s>) {
        match self.find(rank(field)) {
            _ if field.cardinality() == Cardinality::Implicit && value.is_zero() => {
                self.remove(field);
            }
            Ok(at) => self.entries[at].value = value,
            Err(at) => _ = self.insert(at, field, value),
        }
    }

    /// The field's value, which is made if there is none. Not for scalars.
    pub(super) fn open(&mut self, field: Field<'s>) -> &mut Stored<'s> {
        match self.find(rank(field)) {
            Ok(at) => &mut self.entries[at].value,
            Err(at) => self.insert(at, field, Stored::empty(field)),
        }
    }

    pub(super) fn remove(&mut self, field: Field<'_>) -> Option<Stored<'s>> {
        self.find(rank(field)).ok().map(|at| self.entries.remove(at).value)
    }

    pub(super) fn encoded(&self) -> &[u8] {
        match self.entries.last() {
            Some(Entry { value: Stored::Encoded(fields), .. }) => fields,
            _ => &[],
        }
    }

    pub(super) fn set_encoded(&mut self, fields: Vec<u8>) {
        self.entries.pop_if(|last| last.rank == ENCODED);
        if !fields.is_empty() {
            self.entries.push(Entry { rank: ENCODED, tag: 0, value: Stored::Encoded(fields) });
        }
    }

    /// The first of its own required fields that is not set.
    #[inline(always)]
    pub(super) fn missing_required(&self) -> Option<Field<'s>> {
        let mut required = self.ty.data().required.iter().map(|slot| self.ty.field_in_slot(*slot));
        let mut ranks = self.entries.iter().map(|entry| entry.rank);
        required.find(|field| !ranks.any(|rank| rank == field.id as u32))
    }
}
