//! Packed lists of fixed-width numbers, which a little-endian target has in memory as on the wire.
#![allow(unsafe_code)]

use crate::storage::Spare;

const AS_ON_THE_WIRE: bool = cfg!(target_endian = "little");

/// A number with no padding, for which any bytes are a value.
pub trait FixedWidth: Copy {}
impl FixedWidth for u32 {}
impl FixedWidth for u64 {}
impl FixedWidth for i32 {}
impl FixedWidth for i64 {}
impl FixedWidth for f32 {}
impl FixedWidth for f64 {}

#[inline(always)]
pub fn as_bytes<T: FixedWidth>(items: &[T]) -> Option<&[u8]> {
    // SAFETY: every byte of these numbers is initialised.
    AS_ON_THE_WIRE
        .then(|| unsafe { core::slice::from_raw_parts(items.as_ptr().cast(), size_of_val(items)) })
}

#[inline(always)]
pub fn from_bytes<T: FixedWidth>(bytes: &[u8]) -> Option<&[T]> {
    // SAFETY: any bytes are a value.
    let ([], items, []) = (unsafe { bytes.align_to() }) else { return None };
    AS_ON_THE_WIRE.then_some(items)
}

#[inline(always)]
pub fn copy_bytes<T: FixedWidth>(bytes: &[u8], spare: &mut Spare<'_, T>) -> bool {
    let applies = AS_ON_THE_WIRE && bytes.len().is_multiple_of(size_of::<T>());
    if applies {
        // SAFETY: the bytes are a whole number of values, and any bytes are a value.
        unsafe { spare.extend_from_bytes(bytes) };
    }
    applies
}
