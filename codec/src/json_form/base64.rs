//! Bytes fields: written as padded standard base64, read in either alphabet, padded or not.

use base64::Engine;
use base64::alphabet::URL_SAFE;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};

const CONFIG: GeneralPurposeConfig = GeneralPurposeConfig::new()
    .with_decode_padding_mode(DecodePaddingMode::Indifferent)
    .with_decode_allow_trailing_bits(true);

/// Below this length, as for ids and hashes, the library's set-up takes longer than the conversion.
const LONG: usize = 48;

const ALPHABET: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/// Each letter's value, or -1.
static VALUES: [i8; 256] = {
    let (mut values, mut value) = ([-1; 256], 0);
    while value < ALPHABET.len() {
        values[ALPHABET[value] as usize] = value as i8;
        value += 1;
    }
    values
};

static URL_SAFE_ENGINE: GeneralPurpose = GeneralPurpose::new(&URL_SAFE, CONFIG);

#[cfg(all(feature = "std", any(target_arch = "x86_64", target_arch = "aarch64")))]
static ENGINE: std::sync::LazyLock<base64::engine::Simd> =
    std::sync::LazyLock::new(|| base64::engine::Simd::standard(CONFIG));

#[cfg(not(all(feature = "std", any(target_arch = "x86_64", target_arch = "aarch64"))))]
static ENGINE: GeneralPurpose = GeneralPurpose::new(&base64::alphabet::STANDARD, CONFIG);

#[inline]
pub(crate) fn encoded_len(bytes: &[u8]) -> usize {
    bytes.len().div_ceil(3) * 4
}

/// Encodes `bytes` into `text`, which must be `encoded_len` long.
#[inline(always)]
pub(crate) fn encode(bytes: &[u8], text: &mut [u8]) -> usize {
    if bytes.len() >= LONG {
        return encode_long(bytes, text);
    }
    let letters = |bits: u32| [18, 12, 6, 0].map(|shift| ALPHABET[(bits >> shift & 63) as usize]);
    let ((triples, rest), (quads, _)) = (bytes.as_chunks(), text.as_chunks_mut());
    for ([first, second, third], quad) in triples.iter().zip(&mut *quads) {
        *quad = letters(u32::from_be_bytes([0, *first, *second, *third]));
    }
    if let (Some(first), Some(quad)) = (rest.first(), quads.last_mut()) {
        *quad = letters(u32::from_be_bytes([0, *first, *rest.get(1).unwrap_or(&0), 0]));
        (quad[3], quad[rest.len() % 3 + 1]) = (b'=', b'=');
    }
    text.len()
}

#[inline(never)]
fn encode_long(bytes: &[u8], text: &mut [u8]) -> usize {
    ENGINE.encode_slice(bytes, text).unwrap_or_default()
}

/// An upper bound on the decoded length of `text`.
#[inline]
pub(crate) fn decoded_capacity(text: &str) -> usize {
    text.len().div_ceil(4) * 3
}

/// Returns the length, or `None` if `text` is not base64.
#[inline(always)]
pub(crate) fn decode(text: &str, bytes: &mut [u8]) -> Option<usize> {
    if text.len() < LONG
        && let Some(len) = decode_short(text.as_bytes(), bytes)
    {
        return Some(len);
    }
    decode_any(text, bytes)
}

#[inline(never)]
fn decode_any(text: &str, bytes: &mut [u8]) -> Option<usize> {
    ENGINE.decode_slice(text, bytes).or_else(|_| URL_SAFE_ENGINE.decode_slice(text, bytes)).ok()
}

/// The fast path, which accepts only padded text in the standard alphabet.
#[inline(always)]
fn decode_short(text: &[u8], bytes: &mut [u8]) -> Option<usize> {
    let ([quads @ .., last], []) = text.as_chunks::<4>() else { return None };
    let (last, padding) = match *last {
        [first, second, b'=', b'='] => ([first, second, b'A', b'A'], 2),
        [first, second, third, b'='] => ([first, second, third, b'A'], 1),
        whole => (whole, 0),
    };
    let mut faults = 0;
    let mut triple = |quad: [u8; 4]| {
        let bits =
            quad.iter().fold(0, |bits, letter| bits << 6 | i32::from(VALUES[usize::from(*letter)]));
        faults |= bits;
        let [_, triple @ ..] = bits.to_be_bytes();
        triple
    };
    let (end, triples) = bytes.as_chunks_mut::<3>().0.get_mut(..=quads.len())?.split_last_mut()?;
    triples.iter_mut().zip(quads).for_each(|(cell, quad)| *cell = triple(*quad));
    *end = triple(last);
    (faults >= 0).then_some(3 * quads.len() + 3 - padding)
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::{string::String, vec, vec::Vec};

    #[test]
    fn the_short_paths_match_the_crate() {
        for len in 0..2 * LONG {
            let bytes: Vec<u8> = (0..len).map(|at| (at * 97 + len * 31) as u8).collect();
            let mut text = vec![0; encoded_len(&bytes)];
            encode(&bytes, &mut text);
            let text = String::from_utf8(text).unwrap();
            assert_eq!(text, ENGINE.encode(&bytes));

            let (mut ours, mut theirs) =
                (vec![0; decoded_capacity(&text)], vec![0; decoded_capacity(&text)]);
            assert_eq!(decode(&text, &mut ours).map(|len| &ours[..len]), Some(&bytes[..]));
            for (at, letter) in
                (0..text.len()).flat_map(|at| ["=", "-", "!"].map(|letter| (at, letter)))
            {
                let changed = [&text[..at], letter, &text[at + 1..]].concat();
                assert_eq!(
                    decode(&changed, &mut ours).map(|len| &ours[..len]),
                    decode_any(&changed, &mut theirs).map(|len| &theirs[..len])
                );
            }
        }
    }
}
