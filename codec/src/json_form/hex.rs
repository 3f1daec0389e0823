//! Bytes as hex: written in lower case, read in either.

/// `text` must be twice as long as `bytes`.
pub fn encode(bytes: &[u8], text: &mut [u8]) -> usize {
    for (byte, pair) in bytes.iter().zip(text.as_chunks_mut().0) {
        *pair = [byte >> 4, byte & 15].map(|digit| b"0123456789abcdef"[usize::from(digit)]);
    }
    text.len()
}

/// Returns the length, or `None` if `text` is not hex or does not fit.
pub(crate) fn decode(text: &str, bytes: &mut [u8]) -> Option<usize> {
    let (pairs, []) = text.as_bytes().as_chunks::<2>() else { return None };
    for (pair, byte) in pairs.iter().zip(bytes.get_mut(..pairs.len())?) {
        let [high, low] = pair.map(|digit| char::from(digit).to_digit(16));
        *byte = (high? << 4 | low?) as u8;
    }
    Some(pairs.len())
}

/// Whether an id is padded base64 rather than hex, or hex with a typo. Text that is valid as both is hex.
pub(crate) fn is_clearly_base64(id: &str) -> bool {
    // An id has 16 bytes, which are 32 characters in hex and 24 in base64.
    let typos = if id.len() == 32 { 2 } else { 0 };
    id.len().is_multiple_of(4)
        && id.bytes().filter(|byte| !byte.is_ascii_hexdigit()).count() > typos
}

/// The fields that OTLP/JSON writes in hex.
pub const OTLP_IDS: [&str; 4] = ["trace_id", "span_id", "parent_span_id", PROFILE_ID];
const PROFILE_ID: &str = "profile_id";

/// The `bytes` fields that the options make hex in JSON, instead of base64.
#[derive(Clone, Copy, Debug, Default)]
pub struct HexFields<'s> {
    pub names: &'s [&'s str],
    pub otlp_ids: bool,
}

impl HexFields<'_> {
    pub const NONE: Self = Self { names: &[], otlp_ids: false };

    #[inline(always)]
    pub fn any(&self) -> bool {
        self.otlp_ids || !self.names.is_empty()
    }

    #[inline(never)]
    pub fn contains(&self, field: &str) -> bool {
        self.names.contains(&field) || self.otlp_ids && OTLP_IDS.contains(&field)
    }

    /// Whether a hex field is also read as base64, which `otlp` wrote for it in earlier releases.
    #[inline(never)]
    pub fn was_base64(&self, field: &str) -> bool {
        field == PROFILE_ID && !self.names.contains(&field)
    }
}
