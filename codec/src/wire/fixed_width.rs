//! Packed lists of fixed-width numbers, which a little-endian target has in memory as on the wire.
#![allow(unsafe_code)]

const AS_ON_THE_WIRE: bool = cfg!(target_endian = "little");

/// A number that is its bytes.
///
/// # Safety
/// It must have no padding, and any bytes must be a value.
pub unsafe trait FixedWidth: Copy {}

macro_rules! fixed_width {
    ($($type:ty),*) => {$(
        // SAFETY: it is an integer or a float.
        unsafe impl FixedWidth for $type {}
    )*};
}

fixed_width!(u32, u64, i32, i64, f32, f64);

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
