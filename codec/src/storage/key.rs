//! Comparing the keys of maps while a read sorts them.

use core::cmp::Ordering;

/// The key of a borrowing map.
pub trait MapKey: Ord + Copy {
    /// The same as `cmp`.
    #[inline(always)]
    fn compare(self, other: Self) -> Ordering {
        self.cmp(&other)
    }
}

impl MapKey for bool {}
impl MapKey for i32 {}
impl MapKey for i64 {}
impl MapKey for u32 {}
impl MapKey for u64 {}

impl MapKey for &[u8] {
    /// Most keys of one map differ in their first bytes, which spares the call to `memcmp`.
    #[inline(always)]
    fn compare(self, other: Self) -> Ordering {
        match (self.first_chunk(), other.first_chunk()) {
            (Some(left), Some(right)) if left != right => {
                u16::from_be_bytes(*left).cmp(&u16::from_be_bytes(*right))
            }
            _ => self.cmp(other),
        }
    }
}

impl MapKey for &str {
    #[inline(always)]
    fn compare(self, other: Self) -> Ordering {
        self.as_bytes().compare(other.as_bytes())
    }
}

/// A map with up to this many entries is sorted by insertion, which needs no scratch.
pub const SHORT_MAP: usize = 16;

/// Sorts a few items by insertion. It stops with false if two compare equal, which have then kept their order.
#[inline(always)]
pub fn sort_distinct<T: Copy>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) -> bool {
    for next in 1..items.len() {
        for at in (1..=next).rev() {
            match compare(&items[at - 1], &items[at]) {
                Ordering::Less => break,
                Ordering::Equal => return false,
                Ordering::Greater => items.swap(at - 1, at),
            }
        }
    }
    true
}
