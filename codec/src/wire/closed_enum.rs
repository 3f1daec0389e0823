//! Packed lists of a closed enum. The numbers that it does not declare leave the list, and each becomes
//! an unknown field.

use super::cursor::Cursor;

/// One number of such a list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PackedEnum {
    Declared(u64),
    Undeclared(u64),
    /// An incomplete or overlong varint. The caller must stop here.
    Malformed,
}

/// The numbers of the packed `list`, classified by `declares`.
#[inline(always)]
pub fn packed_enums(
    list: &[u8],
    declares: impl Fn(u64) -> bool,
) -> impl Iterator<Item = PackedEnum> {
    Numbers { cursor: Cursor::new(list), declares }
}

/// A named iterator, because the closure of an `iter::from_fn` could not be marked `#[inline(always)]`.
struct Numbers<'a, F> {
    cursor: Cursor<'a>,
    declares: F,
}

impl<F: Fn(u64) -> bool> Iterator for Numbers<'_, F> {
    type Item = PackedEnum;

    #[inline(always)]
    fn next(&mut self) -> Option<PackedEnum> {
        if self.cursor.is_empty() {
            return None;
        }
        Some(match self.cursor.varint() {
            Some(bits) if (self.declares)(bits) => PackedEnum::Declared(bits),
            Some(bits) => PackedEnum::Undeclared(bits),
            None => PackedEnum::Malformed,
        })
    }
}
