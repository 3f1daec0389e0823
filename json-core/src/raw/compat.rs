//! Stand-ins for functions of `core` that are newer than the oldest Rust that we support. Each has the
//! name and the behaviour of the function that it stands for.

use core::{mem::MaybeUninit, ptr};

/// Marks the branch that calls it as unlikely. The compiler takes a block that calls a `#[cold]`
/// function to be cold, and then removes the empty call.
#[cold]
#[inline]
pub const fn cold_path() {}

/// Initialises `target` with a copy of `source`. Panics if their lengths differ.
///
/// A safe loop over the items is no substitute: for a constant length it compiles to one move a byte.
#[inline(always)]
#[allow(unsafe_code)]
pub fn write_copy_of_slice<T: Copy>(target: &mut [MaybeUninit<T>], source: &[T]) {
    assert!(target.len() == source.len());
    // SAFETY: both slices have this length and the same layout, and `target` is borrowed mutably, so
    // they do not overlap.
    unsafe { ptr::copy_nonoverlapping(source.as_ptr(), target.as_mut_ptr().cast(), source.len()) }
}

/// The last character boundary of `text` that is not after `offset`.
#[inline]
pub fn floor_char_boundary(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// The first character boundary of `text` that is not before `offset`, or else the end of `text`.
#[inline]
pub fn ceil_char_boundary(text: &str, offset: usize) -> usize {
    (offset..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_round_to_character_boundaries() {
        let offsets = [0, 1, 2, 3, 4, 5, 6, 7, 8, usize::MAX];
        let round = |to: fn(&str, usize) -> usize| offsets.map(|offset| to("aé😀", offset));
        assert_eq!(round(floor_char_boundary), [0, 1, 1, 3, 3, 3, 3, 7, 7, 7]);
        assert_eq!(round(ceil_char_boundary), [0, 1, 3, 3, 7, 7, 7, 7, 7, 7]);
    }

    #[test]
    #[should_panic = "target.len() == source.len()"]
    fn a_copy_needs_equal_lengths() {
        write_copy_of_slice(&mut [MaybeUninit::uninit(); 2], b"abc");
    }
}
