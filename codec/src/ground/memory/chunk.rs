//! One allocation of an arena.

use super::ALIGN;
use alloc::vec::Vec;
use core::ops::Range;

#[repr(align(8))]
pub(super) struct Word(#[expect(dead_code, reason = "it gives the size")] [u8; 8]);

/// Only the spare capacity of the `Vec` is used, and only through raw pointers.
pub(super) struct Chunk(Vec<Word>);

impl Chunk {
    /// A chunk with capacity for at least `size` bytes.
    pub fn new(size: usize) -> Self {
        let mut chunk = Self(Vec::with_capacity(size.div_ceil(ALIGN) + 1));
        chunk.forget_contents();
        chunk
    }

    pub fn size(&self) -> usize {
        (self.0.capacity() - 1) * ALIGN
    }

    /// The usable bytes. The first word is skipped, so that the end of a block in an adjacent chunk never
    /// equals the start of this range, which `Lease::resize` would mistake for the latest block.
    #[inline]
    pub fn spare_capacity(&mut self) -> Range<*mut u8> {
        let start = self.0.as_mut_ptr().cast::<u8>().wrapping_add(ALIGN);
        start..start.wrapping_add(self.size())
    }

    #[inline]
    pub fn forget_contents(&mut self) {
        let start = self.0.as_mut_ptr().cast();
        mark(start, self.size() + ALIGN, Access::Forbidden);
    }
}

#[derive(Clone, Copy)]
pub(super) enum Access {
    Allowed,
    Forbidden,
}

/// Tells AddressSanitizer which bytes of a chunk are handed out. Otherwise it would treat the whole chunk
/// as one valid allocation. `scripts/fuzz.sh` sets the `cfg`.
#[inline(always)]
pub(super) fn mark(start: *const u8, len: usize, access: Access) {
    #[cfg(rs_hpp_asan)]
    {
        // SAFETY: these are the sanitizer's signatures. They touch only its own shadow memory.
        unsafe extern "C" {
            safe fn __asan_poison_memory_region(start: *const u8, len: usize);
            safe fn __asan_unpoison_memory_region(start: *const u8, len: usize);
        }
        match access {
            Access::Allowed => __asan_unpoison_memory_region(start, len),
            Access::Forbidden => __asan_poison_memory_region(start, len),
        }
    }
    let _ = (start, len, access);
}

#[cfg(all(test, rs_hpp_asan))]
mod tests {
    use crate::Arena;

    // SAFETY: this is the sanitizer's signature. It reads only its own shadow memory.
    unsafe extern "C" {
        safe fn __asan_address_is_poisoned(address: *const u8) -> core::ffi::c_int;
    }

    #[test]
    fn only_what_is_handed_out_may_be_touched() {
        let mut arena = Arena::new();
        let text = arena.alloc_str("abc").as_ptr();
        let is_poisoned = |at: usize| __asan_address_is_poisoned(text.wrapping_add(at)) != 0;
        assert_eq!([0, 2, 3, 100].map(is_poisoned), [false, false, true, true]);
        arena.reset();
        assert!(is_poisoned(0));
    }
}
