//! Every kernel and vector type against a byte-by-byte twin, at every length and alignment.

use std::{vec, vec::Vec};

use super::*;

/// Bytes on both sides of each boundary that a kernel tests for.
const PLAIN: &[u8] = b" !#[]\x7F\x80\x82\xA0\xA2\xDC\xFFa";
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

fn check_copy(max_len: usize, copy: impl Fn(&[u8], *mut u8) -> usize) {
    for_each_input(max_len, PLAIN, SPECIALS, |bytes| {
        let expected = bytes.iter().take_while(|&&byte| !is_special(byte)).count();
        let mut to = vec![1; bytes.len() + 32];
        assert_eq!(copy(bytes, to.as_mut_ptr()), expected, "{bytes:?}");
        assert_eq!(to[..expected], bytes[..expected]);
        assert_eq!(to[bytes.len()..], [1; 32], "wrote past the end");
    });
}

/// # Safety
/// The processor has `V`.
unsafe fn check_vector<V: Vector>() {
    for (lane, byte) in (0..V::LANES).flat_map(|lane| (0..=255).map(move |byte| (lane, byte))) {
        let mut bytes = [b' '; 32];
        bytes[lane] = byte;
        // SAFETY: no vector is wider than `bytes`.
        let vector = unsafe { V::load(bytes.as_ptr()) };
        assert_eq!(vector.first_special(), is_special(byte).then_some(lane));
        assert_eq!(vector.first_non_space(), (!is_space(byte)).then_some(lane));

        bytes = [b'5'; 32];
        bytes[lane] = byte;
        // SAFETY: as above.
        let vector = unsafe { V::load(bytes.as_ptr()) };
        assert_eq!(vector.first_non_digit(), (!byte.is_ascii_digit()).then_some(lane));
    }
    // SAFETY: `check_copy` gives room for all of `bytes`.
    check_copy(3 * V::LANES + 1, |bytes, to| unsafe { run::<V, true>(bytes, to, 0) });
}

#[test]
fn portable_vector() {
    // SAFETY: it needs nothing.
    unsafe { check_vector::<u128>() }
}

#[test]
fn baseline_vector() {
    // SAFETY: the target has it.
    unsafe { check_vector::<Baseline>() }
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[test]
fn avx2_vector() {
    if has_avx2() {
        // SAFETY: checked just above.
        unsafe { check_vector::<core::arch::x86_64::__m256i>() }
    }
}

#[test]
fn plain_runs() {
    check_copy(INLINE_RUN + 66, |bytes, to| {
        // SAFETY: `check_copy` gives room for all of `bytes`.
        let len = unsafe { copy_plain(bytes, to) };
        assert_eq!(plain_len(bytes), len);
        len
    });
}

#[test]
fn short_copies() {
    for_each_input(SHORT, PLAIN, SPECIALS, |bytes| {
        let mut to = [1; 2 * SHORT];
        // SAFETY: `bytes` is short, and `to` is longer.
        let plain = unsafe { copy_short(bytes, to.as_mut_ptr()) };
        assert_eq!(plain, !bytes.iter().copied().any(is_special), "{bytes:?}");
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
