//! Every kernel and vector type against a byte-by-byte scalar reference, at every length and alignment.

use std::{vec, vec::Vec};

use super::*;

/// Bytes on both sides of each boundary that a kernel tests for.
const VERBATIM: &[u8] = b" !#[]\x7F\x80\x82\xA0\xA2\xDC\xFFa";
const SPECIALS: &[u8] = b"\"\\\x00\x02\x1F";

/// Calls `check` on slices of `filler` of every length and alignment, with each byte in turn, and
/// none, replaced by one of `stops`. Each slice ends its allocation, for tools that watch memory.
fn for_each_input(max_len: usize, filler: &[u8], stops: &[u8], mut check: impl FnMut(&[u8])) {
    for (len, align) in (0..=max_len).flat_map(|len| (0..32).map(move |align| (len, align))) {
        let mut buffer: Vec<u8> = (0..align + len).map(|at| filler[at % filler.len()]).collect();
        check(&buffer[align..]);
        for at in align..align + len {
            let old = core::mem::replace(&mut buffer[at], stops[at % stops.len()]);
            check(&buffer[align..]);
            buffer[at] = old;
        }
    }
}

/// What `copy` returns, and what it leaves in `len` bytes that were all 1.
fn copied<T>(len: usize, copy: impl FnOnce(&mut [MaybeUninit<u8>]) -> T) -> (T, Vec<u8>) {
    let mut to = vec![MaybeUninit::new(1); len];
    let result = copy(&mut to);
    // SAFETY: the bytes start initialised, and the kernels store only initialised ones.
    (result, to.iter().map(|byte| unsafe { byte.assume_init() }).collect())
}

fn check_copy(max_len: usize, copy: impl Fn(&[u8], &mut [MaybeUninit<u8>]) -> usize) {
    for_each_input(max_len, VERBATIM, SPECIALS, |bytes| {
        let expected = bytes.iter().take_while(|&&byte| !is_special(byte)).count();
        let (len, to) = copied(bytes.len() + 32, |to| copy(bytes, to));
        assert_eq!(len, expected, "{bytes:?}");
        assert_eq!(to[..expected], bytes[..expected]);
        assert_eq!(to[bytes.len()..], [1; 32], "wrote past the end");
    });
}

/// Tries every byte in every lane of a vector of `filler`.
fn check_lanes<const N: usize>(
    first: impl Fn(&[u8; N]) -> Option<usize>,
    filler: u8,
    stops: impl Fn(u8) -> bool,
) {
    for (lane, byte) in (0..N).flat_map(|lane| (0..=255).map(move |byte| (lane, byte))) {
        let mut bytes = [filler; N];
        bytes[lane] = byte;
        assert_eq!(first(&bytes), stops(byte).then_some(lane));
    }
}

fn check_special<const N: usize>(first: impl Fn(&[u8; N]) -> Option<usize>) {
    check_lanes(&first, b' ', is_special);
    // SAFETY: `check_copy` passes a `to` that is as long as `bytes`.
    check_copy(3 * N + 1, |bytes, to| unsafe {
        run::<N, true>(bytes, to.as_mut_ptr().cast(), 0, &first)
    });
}

#[test]
fn portable_vector() {
    check_special(vector::portable::first_special);
    check_lanes(vector::portable::first_non_space, b' ', |byte| !is_space(byte));
    check_lanes(vector::portable::first_non_digit, b'5', |byte| !byte.is_ascii_digit());
}

#[test]
fn baseline_vector() {
    check_special(first_special);
    check_lanes(vector::first_non_space, b' ', |byte| !is_space(byte));
    check_lanes(vector::first_non_digit, b'5', |byte| !byte.is_ascii_digit());
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[test]
fn avx2_vector() {
    if level::has(level::Level::Wide) {
        // SAFETY: the processor has AVX2, as the condition above checks.
        check_special(|lanes| unsafe { vector::first_special_wide(lanes) });
    }
}

#[test]
fn verbatim_runs() {
    check_copy(INLINE_RUN + 66, |bytes, to| {
        let len = copy_verbatim(bytes, to);
        assert_eq!(verbatim_len(bytes), len);
        len
    });
}

#[test]
fn short_copies() {
    for_each_input(SHORT, VERBATIM, SPECIALS, |bytes| {
        let (verbatim, to) = copied(2 * SHORT, |to| copy_short(bytes, to));
        assert_eq!(verbatim, !bytes.iter().copied().any(is_special), "{bytes:?}");
        let (copy, beyond) = to.split_at(bytes.len());
        assert_eq!(copy, bytes);
        assert!(beyond.iter().all(|&byte| byte == 1), "wrote past the end");
    });
}

#[test]
fn white_space() {
    for_each_input(50, b" \t\n\r ", b"\x00\x0B\x0C!\xA0/", |bytes| {
        assert_eq!(space_len(bytes), bytes.iter().take_while(|&&byte| is_space(byte)).count());
    });
}

#[test]
fn digit_runs() {
    for_each_input(50, b"0123456789", b"/:\x00\xB0\xB9", |bytes| {
        assert_eq!(
            digits_len(bytes),
            bytes.iter().take_while(|byte| byte.is_ascii_digit()).count()
        );
    });
}

/// Where the processor lacks an instruction set, the tests of its kernels check only the portable
/// version or the fallback. A test cannot be ignored at run time, so this one names what did not run.
/// It writes past the harness's capture of output, and `.ci/run` repeats the lines in its summary.
#[test]
fn kernels_that_cannot_run_are_reported() {
    let (has_wide, has_avx512) = (level::has(level::Level::Wide), Avx512::detect().is_some());
    assert!(has_wide || !has_avx512, "the AVX-512 kernels also use AVX2");
    let is_capped = std::env::var_os("RS_HPP_VECTORS").is_some();
    let cause = if is_capped { "RS_HPP_VECTORS is set" } else { "this processor lacks them" };
    for (name, runs) in [
        ("AVX-512", has_avx512),
        ("AVX2", has_wide && cfg!(target_arch = "x86_64")),
        ("NEON", has_wide && cfg!(target_arch = "aarch64")),
    ] {
        if !runs {
            let line = std::format!("\nskipped: the {name} kernels ({cause})\n");
            std::io::Write::write_all(&mut std::io::stderr(), line.as_bytes()).unwrap();
        }
    }
}
