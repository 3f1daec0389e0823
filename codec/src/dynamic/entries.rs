//! The sorted list behind a message.
//!
//! Entries are sorted by `Entry::rank`. No two have the same rank, no two values are of the same oneof, and
//! a field without presence has no entry for its zero value. A list or a map may have an entry and be
//! empty.
//!
//! Input can set and clear one field any number of times. In a wide message, neither may scan or shift
//! the other entries: a cleared field keeps a `Vacant` entry, and a oneof that has changed its member
//! gets a `LastMember` entry that says where to look.

use super::DynamicMessage;
use super::encoded::KeptFields;
use super::stored::Stored;
use crate::reflection::{Cardinality, Field};
use crate::storage::push_in_place;
use alloc::vec::Vec;

/// A message with more entries than this is wide.
const FEW: usize = 32;

/// The rank of a oneof's `LastMember` is this plus its index in the schema.
const ONEOFS: u32 = 1 << 30;
/// The rank of an extension is this plus its index in the schema.
pub(super) const EXTENSIONS: u32 = 1 << 31;
/// The rank of the encoded fields.
pub(super) const ENCODED: u32 = u32::MAX;

#[derive(Clone)]
pub(super) struct Entry<'s> {
    /// The sort key, which is the order of output. A field's rank is its index in the schema's list of
    /// fields, where a message's fields are in number order.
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
    /// Where the value of this rank is, or else where it belongs. Fields mostly come in order.
    #[inline(always)]
    pub(super) fn find(&self, rank: u32) -> Result<usize, usize> {
        match self.entries.last() {
            Some(last) if last.rank == rank => self.unless_vacant(self.entries.len() - 1),
            Some(last) if last.rank > rank => self.search(rank),
            _ => Err(self.entries.len()),
        }
    }

    #[inline(always)]
    fn unless_vacant(&self, at: usize) -> Result<usize, usize> {
        if matches!(self.entries[at].value, Stored::Vacant) { Err(at) } else { Ok(at) }
    }

    #[inline(never)]
    fn search(&self, rank: u32) -> Result<usize, usize> {
        self.unless_vacant(self.entries.binary_search_by_key(&rank, |entry| entry.rank)?)
    }

    /// The field of an entry that holds a field's value.
    #[inline(always)]
    pub(super) fn field_of(&self, entry: &Entry<'s>) -> Field<'s> {
        Field { schema: self.ty.schema, id: (entry.rank & !EXTENSIONS) as usize }
    }

    pub(super) fn stored(&self, field: Field<'_>) -> Option<&Stored<'s>> {
        self.find(rank(field)).ok().map(|at| &self.entries[at].value)
    }

    /// The most entries that `insert` adds for this field.
    #[inline(always)]
    pub(super) fn entries_needed(&self, field: Field<'_>) -> usize {
        1 + usize::from(self.entries.len() > FEW && field.data().oneof.is_some())
    }

    /// Inserts a value at the index that `find` returned, and clears any other member of its oneof.
    #[inline(always)]
    pub(super) fn insert(
        &mut self,
        at: usize,
        field: Field<'s>,
        value: Stored<'s>,
    ) -> &mut Stored<'s> {
        let data = field.data();
        let is_last = at == self.entries.len() && (data.oneof.is_none() || at == 0);
        // The value goes straight to its entry. A copy on the stack for the slow path would stall both paths.
        self.entries.reserve(1);
        push_in_place(&mut self.entries, || Entry {
            rank: rank(field),
            tag: data.usual_tag,
            value,
        });
        let at = if is_last { at } else { self.move_last_to(at, data.oneof) };
        &mut self.entries[at].value
    }

    /// The slow path of `insert`, for when later entries must move or another member of the oneof may be
    /// set. Returns the new index of the entry that was last.
    #[inline(never)]
    fn move_last_to(&mut self, mut at: usize, oneof: Option<usize>) -> usize {
        let Some(entry) = self.entries.pop() else { return at };
        let mut overwrites = self.entries.get(at).is_some_and(|vacant| vacant.rank == entry.rank);
        if let Some(oneof) = oneof
            && let Some(member) = self.member_of(oneof)
        {
            let is_wide = self.entries.len() > FEW;
            if !overwrites && (member == at || member + 1 == at) {
                (at, overwrites) = (member, true);
            } else {
                self.remove_at(member);
                at -= usize::from(!is_wide && member < at);
            }
            if is_wide {
                // The `LastMember` entry sorts after every field, so adding it keeps the index `at` valid.
                self.note_member(oneof, entry.rank);
            }
        }
        match overwrites {
            true => self.entries[at] = entry,
            false => self.entries.insert(at, entry),
        }
        at
    }

    /// The index in `entries` of the oneof's member that is set.
    fn member_of(&self, oneof: usize) -> Option<usize> {
        if self.entries.len() > FEW {
            if let Ok(note) = self.find(ONEOFS | oneof as u32)
                && let Stored::LastMember(rank) = self.entries[note].value
                && let Ok(member) = self.find(rank)
            {
                return Some(member);
            }
            let members = &self.ty.schema.oneofs[oneof].fields;
            if members.len() < self.entries.len() {
                return members.iter().find_map(|id| self.find(*id as u32).ok());
            }
        }
        self.entries.iter().position(|entry| {
            entry.rank < ONEOFS
                && self.field_of(entry).data().oneof == Some(oneof)
                && !matches!(entry.value, Stored::Vacant)
        })
    }

    fn note_member(&mut self, oneof: usize, member: u32) {
        let note = Entry { rank: ONEOFS | oneof as u32, tag: 0, value: Stored::LastMember(member) };
        match self.find(note.rank) {
            Ok(at) => self.entries[at] = note,
            Err(at) => self.entries.insert(at, note),
        }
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

    /// The field's value, which is inserted empty if there is none. Not for scalars.
    pub(super) fn open(&mut self, field: Field<'s>) -> &mut Stored<'s> {
        match self.find(rank(field)) {
            Ok(at) => &mut self.entries[at].value,
            Err(at) => self.insert(at, field, Stored::empty(field)),
        }
    }

    pub(super) fn remove(&mut self, field: Field<'_>) -> Option<Stored<'s>> {
        self.find(rank(field)).ok().map(|at| self.remove_at(at))
    }

    fn remove_at(&mut self, at: usize) -> Stored<'s> {
        match self.entries.len() > FEW {
            true => core::mem::replace(&mut self.entries[at].value, Stored::Vacant),
            false => self.entries.remove(at).value,
        }
    }

    pub(super) fn encoded(&self) -> Option<&KeptFields> {
        if let Stored::KeptFields(encoded) = &self.entries.last()?.value {
            Some(encoded)
        } else {
            None
        }
    }

    pub(super) fn encoded_mut(&mut self) -> Option<&mut KeptFields> {
        if let Stored::KeptFields(encoded) = &mut self.entries.last_mut()?.value {
            Some(encoded)
        } else {
            None
        }
    }

    pub(super) fn encoded_fields(&self) -> &[u8] {
        self.encoded().map_or(&[], |encoded| &encoded.fields)
    }

    /// Gives encoded fields to a message that has none.
    pub(super) fn push_encoded(&mut self, encoded: KeptFields) {
        self.entries.push(Entry { rank: ENCODED, tag: 0, value: Stored::KeptFields(encoded) });
    }

    /// Replaces the encoded fields with `fields`, which must be a subset of them.
    pub(super) fn replace_encoded(&mut self, fields: Vec<u8>) {
        if fields.is_empty() {
            self.entries.pop_if(|last| last.rank == ENCODED);
        } else if let Some(encoded) = self.encoded_mut() {
            encoded.replace_fields(fields);
        }
    }

    /// The first of its own required fields that is not set.
    #[inline(always)]
    pub(super) fn missing_required(&self) -> Option<Field<'s>> {
        if self.ty.data().required.is_empty() { None } else { self.find_missing_required() }
    }

    #[inline(never)]
    fn find_missing_required(&self) -> Option<Field<'s>> {
        let mut required =
            self.ty.data().required.iter().map(|field_index| self.ty.field_by_index(*field_index));
        if self.entries.len() > FEW {
            return required.find(|field| self.search(field.id as u32).is_err());
        }
        let mut entries = self.entries.iter();
        required.find(|field| {
            let entry = entries.find(|entry| entry.rank == field.id as u32);
            entry.is_none_or(|entry| matches!(entry.value, Stored::Vacant))
        })
    }
}
