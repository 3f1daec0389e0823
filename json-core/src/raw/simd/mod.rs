//! The SIMD kernels, each written once over the tests in [`vector`]. None reads outside its slice.
//!
//! A byte is *verbatim* if it can stand in a string as it is, and *special* if it needs an escape.
//!
//! The kernels are safe to call with anything, but unsafe code trusts their results: a run has
//! only bytes of its class and ends at the first other one, and a copy has stored all of its run.

#![allow(unsafe_code)]

mod avx512;
mod integers;
mod level;
#[cfg(test)]
mod tests;
mod vector;
mod wide;

use core::{mem::MaybeUninit, ptr};

pub use avx512::Avx512;
pub use integers::{MOST_INTEGERS, read_integers};
use vector::{LANES, first_special};

use crate::raw::compat;
pub use wide::{Kernel, Portable, Wide, run_wide};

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
    class_len(bytes, vector::first_non_space, is_space)
}

/// The number of digits at the start of `bytes`.
#[inline(always)]
pub fn digits_len(bytes: &[u8]) -> usize {
    class_len(bytes, vector::first_non_digit, |byte| byte.is_ascii_digit())
}

/// The length of a run that is seldom longer than one vector.
#[inline(always)]
fn class_len(
    bytes: &[u8],
    first_outside: impl Fn(&[u8; LANES]) -> Option<usize>,
    is_inside: impl Fn(u8) -> bool,
) -> usize {
    let (mut at, mut rest) = (0, bytes);
    while let Some((lanes, after)) = rest.split_first_chunk() {
        match first_outside(lanes) {
            Some(lane) => return at + lane,
            None => (at, rest) = (at + LANES, after),
        }
    }
    compat::cold_path();
    at + rest.iter().take_while(|&&byte| is_inside(byte)).count()
}

/// The length of the verbatim run at the start of `bytes`.
#[inline(always)]
pub fn verbatim_len(bytes: &[u8]) -> usize {
    // SAFETY: without `COPY`, the pointer is never written to.
    unsafe { verbatim_run::<false>(bytes, ptr::null_mut()) }
}

/// Copies the verbatim run at the start of `bytes`, perhaps with some bytes after it, and returns its
/// length. It panics if `to` is shorter than `bytes`.
#[inline(always)]
pub fn copy_verbatim(bytes: &[u8], to: &mut [MaybeUninit<u8>]) -> usize {
    // SAFETY: slicing `to` checks that it has `bytes.len()` bytes, and it is borrowed exclusively.
    unsafe { verbatim_run::<true>(bytes, to[..bytes.len()].as_mut_ptr().cast()) }
}

/// # Safety
/// If `COPY`, `bytes.len()` bytes are writable at `to`.
#[inline(always)]
unsafe fn verbatim_run<const COPY: bool>(bytes: &[u8], to: *mut u8) -> usize {
    let mut at = 0;
    if bytes.len() >= INLINE_RUN {
        while at < INLINE_RUN {
            // SAFETY: the vector ends within `INLINE_RUN`, and so within `bytes`.
            match first_special(&unsafe { piece::<LANES, COPY>(bytes, to, at) }) {
                Some(lane) => return at + lane,
                None => at += LANES,
            }
        }
    }
    // SAFETY: the caller promises that `to` has `bytes.len()` writable bytes if `COPY`.
    unsafe { finish_run::<COPY>(bytes, to, at) }
}

/// As [`run`], with the widest vector that suits.
///
/// # Safety
/// As for [`verbatim_run`].
#[inline(never)]
unsafe fn finish_run<const COPY: bool>(bytes: &[u8], to: *mut u8, at: usize) -> usize {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if bytes.len() >= INLINE_RUN && level::has(level::Level::Wide) {
        #[target_feature(enable = "avx2")]
        unsafe fn wide<const COPY: bool>(bytes: &[u8], to: *mut u8, at: usize) -> usize {
            // SAFETY: the caller promises that `to` has `bytes.len()` writable bytes if `COPY`.
            unsafe { run::<_, COPY>(bytes, to, at, |lanes| vector::first_special_wide(lanes)) }
        }
        // SAFETY: the level `Wide` means that the processor has AVX2, and the caller promises the capacity
        // at `to`.
        return unsafe { wide::<COPY>(bytes, to, at) };
    }
    // SAFETY: the caller promises that `to` has `bytes.len()` writable bytes if `COPY`.
    unsafe { run::<_, COPY>(bytes, to, at, first_special) }
}

/// Continues a verbatim run that is known to reach `at`. A vector is stored before it is tested.
///
/// # Safety
/// As for [`verbatim_run`].
#[inline(always)]
unsafe fn run<const N: usize, const COPY: bool>(
    bytes: &[u8],
    to: *mut u8,
    mut at: usize,
    first_special: impl Fn(&[u8; N]) -> Option<usize>,
) -> usize {
    let Some(last) = bytes.len().checked_sub(N) else {
        // SAFETY: `at` is within `bytes`.
        while at < bytes.len() && !is_special(unsafe { piece::<1, COPY>(bytes, to, at) }[0]) {
            at += 1;
        }
        return at;
    };
    while at < last {
        // SAFETY: a whole vector remains.
        match first_special(&unsafe { piece::<N, COPY>(bytes, to, at) }) {
            Some(lane) => return at + lane,
            None => at += N,
        }
    }
    // SAFETY: this is the last whole vector. The bytes that it sees again are verbatim.
    last + first_special(&unsafe { piece::<N, COPY>(bytes, to, last) }).unwrap_or(N)
}

/// Copies all of `bytes` with overlapping words, and says whether they are all verbatim. It panics if they
/// are more than [`SHORT`], or than `to` holds.
#[inline(always)]
pub fn copy_short(bytes: &[u8], to: &mut [MaybeUninit<u8>]) -> bool {
    let len = bytes.len();
    assert!(len <= SHORT && len <= to.len());
    let to = to.as_mut_ptr().cast();
    // SAFETY: in each arm, every piece lies within the first `len` bytes.
    unsafe {
        match len {
            4..=16 => {
                // Four overlapping 4-byte copies cover any length from 4 to 16, with no further branch
                // on the length.
                let inner = len / 8 * 4;
                let copy = |at: usize| piece::<4, true>(bytes, to, at);
                let words = [copy(0), copy(inner), copy(len - 4 - inner), copy(len - 4)];
                first_special(&words.as_flattened().as_chunks().0[0]).is_none()
            }
            17.. => {
                let (head, tail) = (
                    piece::<LANES, true>(bytes, to, 0),
                    piece::<LANES, true>(bytes, to, len - LANES),
                );
                first_special(&head).is_none() & first_special(&tail).is_none()
            }
            1..4 => {
                let copy = |at: usize| SPECIAL[usize::from(piece::<1, true>(bytes, to, at)[0])];
                !(copy(0) | copy(len / 2) | copy(len - 1))
            }
            0 => true,
        }
    }
}

/// The `N` bytes at the offset `at`, which if `COPY` are also stored at that offset from `to`.
/// Checking these bounds would cost a tenth of writing a document.
///
/// # Safety
/// `at + N <= bytes.len()`, and as for [`verbatim_run`].
#[inline(always)]
unsafe fn piece<const N: usize, const COPY: bool>(bytes: &[u8], to: *mut u8, at: usize) -> [u8; N] {
    debug_assert!(at + N <= bytes.len());
    // SAFETY: the caller promises that `at + N` is within `bytes` and, if `COPY`, within the capacity at
    // `to`.
    unsafe {
        let piece = bytes.as_ptr().add(at).cast::<[u8; N]>().read();
        if COPY {
            to.add(at).cast::<[u8; N]>().write(piece);
        }
        piece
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
