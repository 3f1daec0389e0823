//! The blocks that one read has reopened, by address.

#[derive(Clone, Copy)]
pub(super) struct Remembered {
    /// Null in a vacant place.
    pub start: *mut u8,
    pub capacity: usize,
}

/// A hash table by address, at most half full. It lives in the arena, as a warm read must not
/// allocate.
pub(super) struct Registry<'a> {
    pub blocks: &'a mut [Remembered],
    pub len: usize,
}

impl Registry<'_> {
    /// The entry for `address`, or the vacant place for it.
    #[inline]
    pub fn find(&mut self, address: usize) -> Option<&mut Remembered> {
        let mask = self.blocks.len().checked_sub(1)?;
        let mut index = ((address as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize;
        loop {
            let start = self.blocks[index & mask].start;
            if start.addr() == address || start.is_null() {
                return Some(&mut self.blocks[index & mask]);
            }
            index += 1;
        }
    }

    #[inline]
    pub fn insert(&mut self, entry: Remembered) {
        if let Some(place) = self.find(entry.start.addr()) {
            let was_vacant = core::mem::replace(place, entry).start.is_null();
            self.len += usize::from(was_vacant);
        }
    }
}
