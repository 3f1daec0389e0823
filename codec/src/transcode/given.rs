//! Which fields a JSON object has given so far, by their places in number order.

use crate::spelling::keys::mark;
use alloc::vec::Vec;

#[derive(Default)]
pub(super) struct Given {
    pub named: Slots,
    /// Those that were not `null`. A oneof's first member stands for all of them.
    pub valued: Slots,
}

/// A set that allocates only for wide messages.
#[derive(Default)]
pub(super) struct Slots {
    first: [u64; 1],
    rest: Vec<u64>,
}

impl Slots {
    /// False if it was there already.
    #[inline(always)]
    pub fn insert(&mut self, slot: usize) -> bool {
        if slot < 64 { mark(&mut self.first, slot) } else { self.insert_far(slot) }
    }

    #[inline(never)]
    fn insert_far(&mut self, slot: usize) -> bool {
        self.rest.resize(self.rest.len().max(slot / 64 + 1), 0);
        mark(&mut self.rest, slot)
    }
}
