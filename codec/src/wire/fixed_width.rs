//! Packed lists of fixed-width numbers, which a little-endian target has in memory as on the wire.
#![allow(unsafe_code)]

const AS_ON_THE_WIRE: bool = cfg!(target_endian = "little");

/// A number that can be cast to and from its bytes.
///
/// # Safety
/// It must have no padding, and any bytes must be a value.
pub unsafe trait FixedWidth: Copy {}

macro_rules! fixed_width {
    ($($type:ty),*) => {$(
        // SAFETY: integers and floats have no padding, and every bit pattern is valid.
        unsafe impl FixedWidth for $type {}
    )*};
}

fixed_width!(u32, u64, i32, i64, f32, f64);

#[inline(always)]
pub fn as_bytes<T: FixedWidth>(items: &[T]) -> Option<&[u8]> {
    // SAFETY: a `FixedWidth` type has no padding, so every byte of the slice is initialised.
    AS_ON_THE_WIRE
        .then(|| unsafe { core::slice::from_raw_parts(items.as_ptr().cast(), size_of_val(items)) })
}

#[inline(always)]
pub fn from_bytes<T: FixedWidth>(bytes: &[u8]) -> Option<&[T]> {
    // SAFETY: every bit pattern is a valid value of a `FixedWidth` type.
    let ([], items, []) = (unsafe { bytes.align_to() }) else { return None };
    AS_ON_THE_WIRE.then_some(items)
}
