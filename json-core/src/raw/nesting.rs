//! The stack of open arrays and objects, at one bit a level.

use alloc::vec::Vec;

/// Which containers are open. The first 128 levels need no allocation.
#[derive(Clone, Debug, Default)]
pub(crate) struct Nesting {
    depth: usize,
    /// One bit for each of the innermost levels, with the innermost in bit 0. An object is 1, an
    /// array 0.
    recent: u128,
    older: Vec<u128>,
}

const LEVELS_PER_WORD: usize = u128::BITS as usize;

impl Nesting {
    #[inline]
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Whether the innermost container is an object.
    #[inline]
    pub fn in_object(&self) -> bool {
        self.recent & 1 == 1
    }

    #[inline]
    pub fn push(&mut self, object: bool) {
        if self.depth > 0 && self.depth.is_multiple_of(LEVELS_PER_WORD) {
            self.older.push(core::mem::take(&mut self.recent));
        }
        self.recent = self.recent << 1 | u128::from(object);
        self.depth += 1;
    }

    #[inline]
    pub fn pop(&mut self) {
        self.depth -= 1;
        self.recent >>= 1;
        if self.depth.is_multiple_of(LEVELS_PER_WORD) {
            self.recent = self.older.pop().unwrap_or(0);
        }
    }
}
