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
