//! Checking short text that is not ASCII, with no branch on its contents.
//!
//! In masks with a bit for each byte, a lead byte says where continuation bytes must be, and these must
//! be all of them. Three kinds of lead byte also limit the byte after them.
//!
//! This module is trusted: bytes that it accepts become a `str` with no further check.

use super::simd::{LANES, mask_of};

/// Whether the bytes of `window` that `inside` marks, which are one run, are UTF-8 without a character
/// of four bytes. Those are rare, and left to the full validator.
#[inline(always)]
pub(super) fn is_common_utf8(window: &[u8; LANES], inside: u32) -> bool {
    macro_rules! bytes_where {
        (|$byte:ident| $test:expr) => {
            u64::from(mask_of(window, |$byte| $test) & inside)
        };
    }
    let (high, leads) = (bytes_where!(|byte| byte >= 0x80), bytes_where!(|byte| byte >= 0xc0));
    let long_leads = bytes_where!(|byte| byte >= 0xe0);
    let misplaced = (leads << 1 | long_leads << 2) ^ (high & !leads);

    let refused_leads = bytes_where!(|byte| (byte & 0xfe == 0xc0) | (byte >= 0xf0));
    let upper = bytes_where!(|byte| byte >= 0xa0);
    let overlong = bytes_where!(|byte| byte == 0xe0) << 1 & !upper;
    let surrogate = bytes_where!(|byte| byte == 0xed) << 1 & upper;
    misplaced | refused_leads | overlong | surrogate == 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_matches_the_scalar_twin() {
        const EDGES: [u8; 16] = [
            0, 0x7f, 0x80, 0x9f, 0xa0, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xe1, 0xed, 0xef, 0xf0,
            0xff,
        ];
        for choice in 0..1_usize << 16 {
            let text = [0, 4, 8, 12].map(|shift| EDGES[choice >> shift & 15]);
            let (start, len) = ([0, 14, 28][choice % 3], 1 + choice / 7 % 4);
            let mut window = [[0x80, 0xe1][choice / 5 % 2]; LANES];
            window[start..start + 4].copy_from_slice(&text);
            let expected = str::from_utf8(&text[..len]).is_ok() && !text[..len].contains(&0xf0);
            assert_eq!(
                is_common_utf8(&window, ((1 << len) - 1) << start),
                expected,
                "{:x?}",
                &text[..len]
            );
        }
    }
}
