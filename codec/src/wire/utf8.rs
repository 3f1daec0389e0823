//! Checking short text that is not ASCII, with no branch on its contents.
//!
//! With one mask bit for each byte, the lead bytes determine where continuation bytes must be, and the
//! actual continuation bytes must match that exactly. Three kinds of lead byte also restrict the byte after
//! them.
//!
//! This module is trusted: bytes that it accepts become a `str` with no further check.

use super::simd::{LANES, mask_of};

/// The longest text for `is_common_utf8_of_two_windows`. The masks need two bits more.
const LONGEST: usize = 2 * LANES - 2;

/// The test of this module, on the masks that `bytes_where!(|byte| test)` gives.
macro_rules! is_valid {
    ($bytes_where:ident) => {{
        let (high, leads) =
            ($bytes_where!(|byte| byte >= 0x80), $bytes_where!(|byte| byte >= 0xc0));
        let long_leads = $bytes_where!(|byte| byte >= 0xe0);
        let misplaced = (leads << 1 | long_leads << 2) ^ (high & !leads);

        let refused_leads = $bytes_where!(|byte| (byte & 0xfe == 0xc0) | (byte >= 0xf0));
        let upper = $bytes_where!(|byte| byte >= 0xa0);
        let overlong = $bytes_where!(|byte| byte == 0xe0) << 1 & !upper;
        let surrogate = $bytes_where!(|byte| byte == 0xed) << 1 & upper;
        misplaced | refused_leads | overlong | surrogate == 0
    }};
}

/// Whether the bytes of `window` that `inside` marks, which are contiguous, are UTF-8 without a character
/// of four bytes. Those are rare, and left to the full validator.
#[inline(always)]
pub(super) fn is_common_utf8(window: &[u8; LANES], inside: u32) -> bool {
    macro_rules! bytes_where {
        (|$byte:ident| $test:expr) => {
            u64::from(mask_of(window, |$byte| $test) & inside)
        };
    }
    is_valid!(bytes_where)
}

/// The same for text of `LANES` to `LONGEST` bytes, from two windows that overlap. False for other lengths.
#[inline(always)]
pub(super) fn is_common_utf8_of_two_windows(text: &[u8]) -> bool {
    let (Some(first), Some(last), ..=LONGEST) = (text.first_chunk(), text.last_chunk(), text.len())
    else {
        return false;
    };
    macro_rules! bytes_where {
        (|$byte:ident| $test:expr) => {
            u64::from(mask_of(first, |$byte| $test))
                | u64::from(mask_of(last, |$byte| $test)) << (text.len() - LANES)
        };
    }
    bytes_where!(|byte| byte >= 0x80) == 0 || is_valid!(bytes_where)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_matches_the_scalar_reference() {
        const EDGES: [u8; 16] = [
            0, 0x7f, 0x80, 0x9f, 0xa0, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xe1, 0xed, 0xef, 0xf0,
            0xff,
        ];
        for choice in 0..1_usize << 16 {
            let text = [0, 4, 8, 12].map(|shift| EDGES[choice >> shift & 15]);
            let (start, len) = ([0, 14, 28][choice % 3], 1 + choice / 7 % 4);
            let mut window = [[0x80, 0xe1][choice / 5 % 2]; LANES];
            window[start..start + 4].copy_from_slice(&text);
            let mut long = [b'a'; LONGEST];
            let long = &mut long[..LANES + choice % (LONGEST - LANES + 1)];
            let at = [0, LANES - 4, LANES - 2, LONGEST][choice / 3 % 4].min(long.len() - len);
            long[at..at + len].copy_from_slice(&text[..len]);
            let expected = str::from_utf8(&text[..len]).is_ok() && !text[..len].contains(&0xf0);
            assert_eq!(is_common_utf8_of_two_windows(long), expected, "{long:x?}");
            assert_eq!(
                is_common_utf8(&window, ((1 << len) - 1) << start),
                expected,
                "{:x?}",
                &text[..len]
            );
        }
    }
}
