//! Bytes fields: written as padded standard base64, read in either alphabet, padded or not.

use base64::Engine;
use base64::alphabet::URL_SAFE;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};

const CONFIG: GeneralPurposeConfig = GeneralPurposeConfig::new()
    .with_decode_padding_mode(DecodePaddingMode::Indifferent)
    .with_decode_allow_trailing_bits(true);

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

/// `text` must be `encoded_len` long.
#[inline]
pub(crate) fn encode(bytes: &[u8], text: &mut [u8]) -> usize {
    ENGINE.encode_slice(bytes, text).unwrap_or_default()
}

/// Enough room to decode `text`.
#[inline]
pub(crate) fn decoded_room(text: &str) -> usize {
    text.len().div_ceil(4) * 3
}

/// Returns the length, or `None` if `text` is not base64.
#[inline]
pub(crate) fn decode(text: &str, bytes: &mut [u8]) -> Option<usize> {
    ENGINE.decode_slice(text, bytes).or_else(|_| URL_SAFE_ENGINE.decode_slice(text, bytes)).ok()
}
