//! Writing strings.

use super::{Buffer, Out};
use crate::raw::simd;

impl<S> Out<'_, S> {
    /// Puts `text` quoted and escaped. Up to 32 plain bytes are written inline.
    #[inline(always)]
    pub fn string(&mut self, text: &str) {
        self.string_then(text, b',');
        self.len -= 1;
    }

    /// Puts `text` quoted and escaped, and then `after`, such as a comma or a colon.
    #[inline(always)]
    pub fn string_then(&mut self, text: &str, after: u8) {
        let bytes = text.as_bytes();
        if bytes.len() <= simd::SHORT {
            let to = self.room(0);
            // SAFETY: the slack has room for a short string and three more bytes.
            unsafe {
                to.write(b'"');
                if simd::copy_short(bytes, to.add(1)) {
                    to.add(1 + bytes.len()).cast::<[u8; 2]>().write([b'"', after]);
                    self.len += bytes.len() + 3;
                    return;
                }
            }
        }
        // SAFETY: the invariant.
        self.len = unsafe { self.sink.buffer.any_string(self.len, bytes, after) };
    }

    /// Puts `text` as it is. Unlike [`bytes`](Self::bytes), it calls no library for a short one.
    #[inline(always)]
    pub fn text(&mut self, text: &str) {
        if text.len() > simd::SHORT {
            return self.bytes(text.as_bytes());
        }
        // SAFETY: the slack has room for a short text.
        unsafe { simd::copy_short(text.as_bytes(), self.room(0)) };
        self.len += text.len();
    }
}

impl Buffer {
    /// Writes a string and `after` behind the first `len` bytes, and returns the new length.
    ///
    /// # Safety
    /// The first `len` bytes are initialised.
    #[inline(never)]
    unsafe fn any_string(&mut self, mut len: usize, mut rest: &[u8], after: u8) -> usize {
        // SAFETY: each turn starts with room for `rest` and the slack, which takes the quotes or
        // one escape. `len` grows only by what was stored.
        unsafe {
            self.room(len, rest.len()).write(b'"');
            len += 1;
            loop {
                let to = self.room(len, rest.len());
                let plain = simd::copy_plain(rest, to);
                let Some((&special, tail)) = rest.get_unchecked(plain..).split_first() else {
                    to.add(plain).cast::<[u8; 2]>().write([b'"', after]);
                    return len + plain + 2;
                };
                let escape = ESCAPES[usize::from(special) % ESCAPES.len()];
                to.add(plain).cast::<[u8; 8]>().write(escape);
                len += plain + usize::from(escape[7]);
                rest = tail;
            }
        }
    }
}

/// The escape for each special byte, with its length in the last place.
static ESCAPES: [[u8; 8]; 128] = {
    let hex = b"0123456789abcdef";
    let mut table = [[0; 8]; 128];
    let mut byte = 0;
    while byte < table.len() {
        let letter = match byte as u8 {
            0x08 => b'b',
            0x0C => b'f',
            b'\n' => b'n',
            b'\r' => b'r',
            b'\t' => b't',
            itself @ (b'"' | b'\\') => itself,
            _ => b'u',
        };
        let len = if letter == b'u' { 6 } else { 2 };
        table[byte] = [b'\\', letter, b'0', b'0', hex[byte / 16], hex[byte % 16], 0, len];
        byte += 1;
    }
    table
};
