//! Extensions among a message's encoded fields.
//!
//! A read leaves them there, as generated types do, so that both accept the same input and write the
//! same bytes. Each is decoded under the options of that read, and the first edit of one moves it to an
//! entry of its own.

use super::encoded::{KeptRecord, records};
use super::stored::Stored;
use super::view::view;
use super::{DynamicMessage, read};
use crate::Error;
use crate::ground::policy::Policy;
use crate::reflection::Field;
use crate::wire::varint_field;
use alloc::{borrow::Cow, vec::Vec};

impl<'s> DynamicMessage<'s> {
    fn live_records(&self) -> impl Iterator<Item = KeptRecord<'_>> {
        self.encoded().into_iter().flat_map(|encoded| encoded.live(self.ty))
    }

    /// Removes the `chosen` records, all of which have the number of this extension.
    fn remove_records(&mut self, field: Field<'_>, chosen: impl Fn(&KeptRecord<'_>) -> bool) {
        let ty = self.ty;
        if self
            .encoded_mut()
            .is_some_and(|encoded| !encoded.mark_removed(ty, field.number(), &chosen))
        {
            self.replace_encoded(self.encoded_where(|record| !chosen(record)));
        }
    }

    /// The encoded records that have the number of an extension. There are none for any other field.
    fn records_numbered(&self, field: Field<'_>) -> impl Iterator<Item = KeptRecord<'_>> {
        let (encoded, number) = (self.encoded().filter(|_| field.is_extension()), field.number());
        encoded.into_iter().flat_map(move |encoded| encoded.numbered(self.ty, number))
    }

    fn records_of(&self, field: Field<'_>) -> impl Iterator<Item = KeptRecord<'_>> {
        self.records_numbered(field).filter(move |record| record.sets(field))
    }

    pub(super) fn has_encoded(&self, field: Field<'_>) -> bool {
        self.records_of(field).next().is_some()
    }

    /// The extensions that are still encoded. Each is yielded once for each of its records.
    pub(super) fn encoded_extensions(&self) -> impl Iterator<Item = Field<'s>> {
        self.live_records().filter_map(|record| record.extension(self.ty))
    }

    /// The records that `keep` accepts. A packed list is unpacked if only some of its numbers are kept.
    pub(super) fn encoded_where(&self, keep: impl Fn(&KeptRecord<'_>) -> bool) -> Vec<u8> {
        let mut kept = Vec::new();
        for record in self.live_records() {
            let unpacked = |bits| {
                let (bytes, len) = varint_field(record.number, bits);
                let is_kept = records(self.ty, &bytes[..len]).all(|number| keep(&number));
                is_kept.then_some((bytes, len))
            };
            let is_split = || {
                record
                    .with_undeclared(self.ty)
                    .into_iter()
                    .flatten()
                    .any(|bits| unpacked(bits).is_none())
            };
            match record.with_undeclared(self.ty) {
                Some(numbers) if is_split() => {
                    numbers
                        .filter_map(unpacked)
                        .for_each(|(bytes, len)| kept.extend(&bytes[..len]));
                }
                _ if keep(&record) => kept.extend(record.bytes),
                _ => {}
            }
        }
        kept
    }

    /// The value of an extension that is still encoded.
    pub(super) fn decode_extension(&self, field: Field<'s>) -> Result<Option<Stored<'s>>, Error> {
        self.decode_with(field, |policy| policy)
    }

    fn decode_with(
        &self,
        field: Field<'s>,
        adjust: fn(Policy) -> Policy,
    ) -> Result<Option<Stored<'s>>, Error> {
        let Some((policy, depth)) = self.deferred_policy().filter(|_| self.has_encoded(field))
        else {
            return Ok(None);
        };
        read::extension(
            field,
            self.encoded_fields(),
            self.records_of(field),
            &adjust(policy),
            depth,
        )
    }

    /// The options of the read that kept the extensions, and the levels that it had left.
    fn deferred_policy(&self) -> Option<(Policy, u32)> {
        let deferred = self.encoded()?.deferred.as_ref()?;
        Some((deferred.policy, deferred.depth))
    }

    /// Whether two messages of one type have equal values in a field that both have.
    ///
    /// Values are compared, whatever their encoding. An extension that cannot be decoded equals only
    /// another such one with the same bytes, which keeps equality transitive.
    pub(super) fn has_equal_field(&self, other: &Self, field: Field<'s>) -> bool {
        let same_bytes = || {
            let theirs = other.records_of(field).map(|record| record.bytes);
            self.records_of(field).map(|record| record.bytes).eq(theirs)
        };
        let bounds = |message: &Self| {
            message.deferred_policy().map(|(policy, depth)| (policy.memory, depth))
        };
        // Equal bytes under equal limits decode to equal values, so they need not be decoded.
        if self.has_encoded(field) && bounds(self) == bounds(other) && same_bytes() {
            return true;
        }
        match (self.comparable(field), other.comparable(field)) {
            (Some(left), Some(right)) => view(field, left) == view(field, right),
            (None, None) => same_bytes(),
            _ => false,
        }
    }

    /// The field's value for a comparison. Missing required fields and invalid UTF-8 in it are tolerated.
    fn comparable(&self, field: Field<'s>) -> Option<Cow<'_, Stored<'s>>> {
        let lenient = |policy| Policy { allow_partial: true, allow_invalid_utf8: true, ..policy };
        let decoded = || self.decode_with(field, lenient).ok()?.map(Cow::Owned);
        self.stored(field).map(Cow::Borrowed).or_else(decoded)
    }

    /// Moves an extension from the encoded fields to an entry.
    pub(super) fn expand_extension(&mut self, field: Field<'s>) -> Result<(), Error> {
        if let Some(value) = self.decode_extension(field)? {
            self.remove_records(field, |record| record.sets(field));
            self.put(field, value);
        }
        Ok(())
    }

    /// Removes every value and record that has the extension's number. Two extensions may share a number.
    pub(super) fn drop_extension(&mut self, field: Field<'_>) {
        if field.is_extension() {
            self.remove_records(field, |record| record.number == field.number());
            self.ty.extensions_numbered(field.number()).for_each(|field| _ = self.remove(field));
        }
    }
}
