//! A tag, ready to be written.

use crate::wire;

/// A tag's bytes as a little-endian word, with their count in the top byte: one register.
#[derive(Clone, Copy)]
pub struct Tag(u64);

impl Tag {
    /// An empty tag, for the elements of a packed list.
    pub const NONE: Self = Self(0);

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub const fn new(number: u32, wire_type: u32) -> Self {
        let tag = wire::tag(number, wire_type) as u64;
        let (word, len) = if tag < 0x80 { (tag, 1) } else { wire::spread(tag) };
        Self(word | (len as u64) << 56)
    }

    #[inline(always)]
    pub const fn with_wire_type(self, wire_type: u32) -> Self {
        Self(self.0 & !7 | wire_type as u64)
    }

    /// The length of the encoded tag. The mask tells the compiler that it is at most 7.
    #[inline(always)]
    pub(super) const fn len(self) -> usize {
        (self.0 >> 56) as usize & 7
    }

    /// The first `len` of these are the tag.
    #[inline(always)]
    pub(super) const fn bytes(self) -> [u8; 8] {
        (self.0 & u64::MAX >> 8).to_le_bytes()
    }
}
