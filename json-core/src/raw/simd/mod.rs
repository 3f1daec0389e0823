//! The SIMD kernels, each written once over [`Vector`]. None reads outside its slice.
//!
//! A byte is *plain* if it can stand in a string as it is, and *special* if not.

#![allow(unsafe_code)]

mod avx512;
#[cfg(test)]
mod tests;
mod vector;

use core::ptr;

pub use avx512::{Avx512, MOST_INTEGERS};
use vector::{Baseline, Vector};

/// A run is measured with inline 16-byte vectors up to this length, and by a call beyond it.
const INLINE_RUN: usize = 48;

/// The longest input of [`copy_short`].
pub const SHORT: usize = 32;

#[inline(always)]
const fn is_special(byte: u8) -> bool {
    byte < 0x20 || byte == b'"' || byte == b'\\'
}

#[inline(always)]
pub fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

/// The length of the white space at the start of `bytes`.
#[inline(always)]
pub fn space_len(bytes: &[u8]) -> usize {
    class_len(bytes, Baseline::first_non_space, is_space)
}

/// The number of digits at the start of `bytes`.
#[inline(always)]
pub fn digits_len(bytes: &[u8]) -> usize {
    class_len(bytes, Baseline::first_non_digit, |byte| byte.is_ascii_digit())
}

/// The length of a run that is seldom longer than one vector.
#[inline(always)]
fn class_len(
    bytes: &[u8],
    first_outside: impl Fn(Baseline) -> Option<usize>,
    is_inside: impl Fn(u8) -> bool,
) -> usize {
    let mut at = 0;
    while bytes.len() - at >= Baseline::LANES {
        // SAFETY: a whole vector remains.
        match first_outside(unsafe { Baseline::load(bytes.as_ptr().add(at)) }) {
            Some(lane) => return at + lane,
            None => at += Baseline::LANES,
        }
    }
    core::hint::cold_path();
    while at < bytes.len() && is_inside(bytes[at]) {
        at += 1;
    }
    at
}

/// The length of the plain run at the start of `bytes`.
#[inline(always)]
pub fn plain_len(bytes: &[u8]) -> usize {
    // SAFETY: nothing is copied.
    unsafe { plain_run::<false>(bytes, ptr::null_mut()) }
}

/// Copies the plain run at the start of `bytes`, perhaps with some bytes after it, and returns
/// its length.
///
/// # Safety
/// `bytes.len()` bytes are writable at `to`, and do not overlap `bytes`.
#[inline(always)]
pub unsafe fn copy_plain(bytes: &[u8], to: *mut u8) -> usize {
    // SAFETY: the caller's promise.
    unsafe { plain_run::<true>(bytes, to) }
}

/// # Safety
/// If `COPY`, as for [`copy_plain`].
#[inline(always)]
unsafe fn plain_run<const COPY: bool>(bytes: &[u8], to: *mut u8) -> usize {
    let mut at = 0;
    if bytes.len() >= INLINE_RUN {
        while at < INLINE_RUN {
            // SAFETY: the vector ends within `INLINE_RUN`, and so within `bytes`.
            match unsafe { step::<Baseline, COPY>(bytes, to, at) } {
                Some(found) => return found,
                None => at += Baseline::LANES,
            }
        }
    }
    // SAFETY: the caller's promise, and `at` is within `bytes`.
    unsafe { finish_run::<COPY>(bytes, to, at) }
}

/// # Safety
/// As for [`run`], whose vector type this chooses.
#[inline(never)]
unsafe fn finish_run<const COPY: bool>(bytes: &[u8], to: *mut u8, at: usize) -> usize {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if bytes.len() >= INLINE_RUN && has_avx2() {
        #[target_feature(enable = "avx2")]
        unsafe fn wide<const COPY: bool>(bytes: &[u8], to: *mut u8, at: usize) -> usize {
            // SAFETY: the caller's promise.
            unsafe { run::<core::arch::x86_64::__m256i, COPY>(bytes, to, at) }
        }
        // SAFETY: the caller's promise, and the processor has AVX2.
        return unsafe { wide::<COPY>(bytes, to, at) };
    }
    // SAFETY: the caller's promise.
    unsafe { run::<Baseline, COPY>(bytes, to, at) }
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[inline(always)]
fn has_avx2() -> bool {
    #[cfg(feature = "std")]
    return std::is_x86_feature_detected!("avx2");
    #[cfg(not(feature = "std"))]
    return cfg!(target_feature = "avx2");
}

/// Continues a plain run that is known to reach `at`.
///
/// # Safety
/// `at <= bytes.len()`, the processor has `V`, and if `COPY`, as for [`copy_plain`].
#[inline(always)]
unsafe fn run<V: Vector, const COPY: bool>(bytes: &[u8], to: *mut u8, mut at: usize) -> usize {
    let Some(last) = bytes.len().checked_sub(V::LANES) else {
        while at < bytes.len() && !is_special(bytes[at]) {
            if COPY {
                // SAFETY: `at` is within `bytes`, for all of which `to` has room.
                unsafe { to.add(at).write(bytes[at]) };
            }
            at += 1;
        }
        return at;
    };
    while at < last {
        // SAFETY: a whole vector remains.
        match unsafe { step::<V, COPY>(bytes, to, at) } {
            Some(found) => return found,
            None => at += V::LANES,
        }
    }
    // SAFETY: this is the last whole vector. The bytes that it sees again are plain.
    unsafe { step::<V, COPY>(bytes, to, last) }.unwrap_or(bytes.len())
}

/// Finds the first special byte in the vector at `at`. The vector is stored before it is tested.
///
/// # Safety
/// `at + V::LANES <= bytes.len()`, the processor has `V`, and if `COPY`, as for [`copy_plain`].
#[inline(always)]
unsafe fn step<V: Vector, const COPY: bool>(bytes: &[u8], to: *mut u8, at: usize) -> Option<usize> {
    // SAFETY: the caller's promise.
    unsafe {
        let vector = V::load(bytes.as_ptr().add(at));
        if COPY {
            vector.store(to.add(at));
        }
        Some(at + vector.first_special()?)
    }
}

/// Copies all of `bytes` with overlapping words, and says whether they are all plain.
///
/// # Safety
/// `bytes.len() <= SHORT`, and as for [`copy_plain`].
#[inline(always)]
pub unsafe fn copy_short(bytes: &[u8], to: *mut u8) -> bool {
    let (from, len) = (bytes.as_ptr(), bytes.len());
    // SAFETY: in each arm, every piece lies within the first `len` bytes.
    unsafe {
        match len {
            4..=16 => {
                // Four words cover each of these lengths, so the length costs no more branches.
                let inner = len / 8 * 4;
                let copy = |at: usize| {
                    let word = from.add(at).cast::<u32>().read_unaligned();
                    to.add(at).cast::<u32>().write_unaligned(word);
                    word
                };
                let words = [copy(0), copy(inner), copy(len - 4 - inner), copy(len - 4)];
                Baseline::load(words.as_ptr().cast()).first_special().is_none()
            }
            17.. => {
                let head = step::<Baseline, true>(bytes, to, 0);
                let tail = step::<Baseline, true>(bytes, to, len - 16);
                head.is_none() & tail.is_none()
            }
            1..4 => {
                let copy = |at: usize| {
                    let byte = from.add(at).read();
                    to.add(at).write(byte);
                    SPECIAL[usize::from(byte)]
                };
                !(copy(0) | copy(len / 2) | copy(len - 1))
            }
            0 => true,
        }
    }
}

static SPECIAL: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < table.len() {
        table[byte] = is_special(byte as u8);
        byte += 1;
    }
    table
};
