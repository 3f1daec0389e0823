//! Varints to and from their bytes, a word at a time.
//!
//! This module is trusted: the output relies on these lengths to know how many bytes are initialised.

#[inline(always)]
pub const fn varint_len(value: u64) -> usize {
    // One byte for each seven bits, rounded up. Multiplying by 9/64 avoids a division by 7.
    ((value | 1).ilog2() as usize * 9 + 73) / 64
}

/// The varint of a value below 2^56, as a little-endian word and a length. It has no branch.
#[inline(always)]
pub const fn spread(value: u64) -> (u64, usize) {
    let halves = value & 0x0fff_ffff | (value & 0x00ff_ffff_f000_0000) << 4;
    let quarters = halves & 0x0000_3fff_0000_3fff | (halves & 0x0fff_c000_0fff_c000) << 2;
    let bytes = quarters + (quarters & 0x3f80_3f80_3f80_3f80);
    let last_bit = (bytes | 1).ilog2();
    (bytes | 0x8080_8080_8080_8080 & ((1 << last_bit) - 1), last_bit as usize / 8 + 1)
}

/// The value of a varint of up to eight bytes, from a little-endian word that is zero after it.
#[inline(always)]
pub const fn gather(word: u64) -> u64 {
    let quarters = word & 0x007f_007f_007f_007f | (word & 0x7f00_7f00_7f00_7f00) >> 1;
    let halves = quarters & 0x0000_3fff_0000_3fff | (quarters & 0x3fff_0000_3fff_0000) >> 2;
    halves & 0x0fff_ffff | (halves & 0x0fff_ffff_0000_0000) >> 4
}

/// The value of the varint of up to eight bytes that starts a little-endian word, whatever follows it.
#[inline(always)]
pub const fn gather_first(word: u64) -> u64 {
    let ends = !word & 0x8080_8080_8080_8080;
    gather(word & (ends ^ ends.wrapping_sub(1)))
}

/// Any varint, as its bytes and their count.
#[inline(always)]
pub const fn varint_bytes(value: u64) -> ([u8; 16], usize) {
    let (low, len) = spread(value & ((1 << 56) - 1));
    let high = value >> 56;
    if high == 0 {
        return ((low as u128).to_le_bytes(), len);
    }
    let (low, high) = (low | 0x8080_8080_8080_8080, high | (high & 0x80) << 1);
    ((low as u128 | (high as u128) << 64).to_le_bytes(), 9 + (value >> 63) as usize)
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;

    #[test]
    fn varints_match_the_byte_by_byte_definition() {
        let edges = (0..64).flat_map(|bit| {
            [(1u64 << bit) - 1, 1 << bit, u64::MAX >> bit, 0x5555_5555_5555_5555 >> bit]
        });
        for value in edges {
            let (mut expected, mut rest) = (Vec::new(), value);
            while rest >= 0x80 {
                expected.push(rest as u8 | 0x80);
                rest >>= 7;
            }
            expected.push(rest as u8);

            let (bytes, len) = varint_bytes(value);
            assert_eq!(bytes[..len], expected);
            assert_eq!(varint_len(value), len);
            if len <= 8 {
                assert_eq!(gather(spread(value).0), value);
            }
        }
    }
}
