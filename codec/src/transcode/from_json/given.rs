//! The fields that have occurred in a JSON object so far, by their indexes in number order.

use crate::json_form::keys::mark;
use alloc::vec::Vec;

#[derive(Default)]
pub(super) struct Given {
    pub named: FieldSet,
    /// The fields whose value was not `null`. A oneof is recorded under its first member.
    pub valued: FieldSet,
}

/// A set that allocates only for wide messages.
#[derive(Default)]
pub(super) struct FieldSet {
    first: [u64; 1],
    rest: Vec<u64>,
}

impl FieldSet {
    /// Adds a field. Returns false if it was in the set already.
    #[inline(always)]
    pub fn insert(&mut self, field_index: usize) -> bool {
        if field_index < 64 {
            mark(&mut self.first, field_index)
        } else {
            self.insert_far(field_index)
        }
    }

    #[inline(never)]
    fn insert_far(&mut self, field_index: usize) -> bool {
        self.rest.resize(self.rest.len().max(field_index / 64 + 1), 0);
        mark(&mut self.rest, field_index)
    }
}
