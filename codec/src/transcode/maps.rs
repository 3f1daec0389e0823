//! The order of map entries, for the schema-driven paths.

use super::walker::{Entry, Run, Value, Walker};
use crate::Error;
use crate::reflect::MessageType;
use crate::reflect::data::Type;
use crate::wire::Number;
use crate::wire::kind;
use alloc::vec::Vec;
use core::ops::Range;

/// A map key of any type, ordered as the generated key types are.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Key<'a> {
    Signed(i64),
    Unsigned(u64),
    Text(&'a [u8]),
}

impl<'a> Key<'a> {
    pub fn new(ty: Type, value: Value<'a>) -> Self {
        let bits = value.bits();
        match ty {
            Type::String => Self::Text(value.bytes()),
            Type::Bool => Self::Unsigned(kind::Bool::from_bits(bits).into()),
            Type::Int32 | Type::Sfixed32 => Self::Signed(kind::Int32::from_bits(bits).into()),
            Type::Sint32 => Self::Signed(kind::Sint32::from_bits(bits).into()),
            Type::Int64 | Type::Sfixed64 => Self::Signed(kind::Int64::from_bits(bits)),
            Type::Sint64 => Self::Signed(kind::Sint64::from_bits(bits)),
            Type::Uint32 | Type::Fixed32 => Self::Unsigned(kind::Uint32::from_bits(bits).into()),
            _ => Self::Unsigned(bits),
        }
    }
}

impl<'a, 's> Walker<'a, 's> {
    /// Hands over the key and the value of each entry, in key order. The last entry for a key wins.
    /// `wrap` turns the walker's own errors into those of `each`.
    pub fn each_entry<C, E>(
        &mut self,
        entry: MessageType<'s>,
        values: Range<usize>,
        context: &mut C,
        wrap: impl Fn(&mut C, Error) -> E,
        mut each: impl FnMut(&mut Self, &mut C, Run<'s>, Run<'s>) -> Result<(), E>,
    ) -> Result<(), E> {
        for position in self.sort_entries(entry, values).map_err(|error| wrap(context, error))? {
            let frame = self
                .open_partial(entry, position..position + 1)
                .map_err(|error| wrap(context, error))?;
            let (key, value) = (self.run(&frame, 0), self.run(&frame, 1));
            each(self, context, key, value)?;
            self.close(frame);
        }
        Ok(())
    }

    /// Sorts the entries in place, and returns those that stay.
    fn sort_entries(
        &mut self,
        entry: MessageType<'s>,
        values: Range<usize>,
    ) -> Result<Range<usize>, Error> {
        if values.len() < 2 {
            return Ok(values);
        }
        let mut keys: Vec<(Key<'a>, usize)> = Vec::with_capacity(values.len());
        for position in values.clone() {
            let frame = self.open_partial(entry, position..position + 1)?;
            let key = self.run(&frame, 0);
            keys.push((Key::new(key.field.data().ty, self.last(&key)), position));
            self.close(frame);
        }
        if keys.is_sorted_by(|left, right| left.0 < right.0) {
            return Ok(values);
        }
        keys.sort_unstable();
        let mut kept: Vec<Entry<'a>> = Vec::with_capacity(keys.len());
        for (index, &(key, position)) in keys.iter().enumerate() {
            match keys.get(index + 1) {
                Some(next) if next.0 == key => self.check_entry(entry, position)?,
                _ => kept.push(self.entries[position]),
            }
        }
        let sorted = values.start..values.start + kept.len();
        self.entries[sorted.clone()].copy_from_slice(&kept);
        Ok(sorted)
    }
}
