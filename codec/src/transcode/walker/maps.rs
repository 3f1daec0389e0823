//! The entries of a map, in key order.

use super::{Entry, Run, Walker};
use crate::Error;
use crate::reflection::MessageType;
use crate::transcode::key_order::KeyOrder;
use alloc::vec::Vec;
use core::{borrow::BorrowMut, ops::Range};

impl<'a, 's> Walker<'a, 's> {
    /// Calls `each` with the key and the value of each entry, in key order. The last entry for a key wins.
    /// `owner` is the walker, or what holds it. `wrap` converts the walker's own errors to the error type
    /// of `each`.
    pub fn each_entry<O: BorrowMut<Self>, C, E>(
        owner: &mut O,
        entry: MessageType<'s>,
        values: Range<usize>,
        context: &mut C,
        wrap: impl Fn(&mut C, Error) -> E,
        mut each: impl FnMut(&mut O, &mut C, Run<'s>, Run<'s>) -> Result<(), E>,
    ) -> Result<(), E> {
        let sorted = owner.borrow_mut().sort_entries(entry, values);
        for position in sorted.map_err(|error| wrap(context, error))? {
            let walker = owner.borrow_mut();
            let frame = walker
                .open_partial(entry, position..position + 1)
                .map_err(|error| wrap(context, error))?;
            let (key, value) = (walker.run(&frame, 0), walker.run(&frame, 1));
            each(owner, context, key, value)?;
            owner.borrow_mut().close(frame);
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
        let mut keys: Vec<(KeyOrder<'a>, usize)> = Vec::with_capacity(values.len());
        for position in values.clone() {
            let frame = self.open_partial(entry, position..position + 1)?;
            let key = self.run(&frame, 0);
            keys.push((KeyOrder::new(key.field.data().ty, self.last(&key)), position));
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
