//! Writing strings.

use super::{Out, store};
use crate::raw::simd;

impl<S> Out<'_, S> {
    /// Puts `text` quoted and escaped. Up to 32 bytes that need no escape are written inline.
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
            let to = self.slack();
            to[0].write(b'"');
            if simd::copy_short(bytes, &mut to[1..]) {
                store(to, 1 + bytes.len(), &[b'"', after]);
                self.len += bytes.len() + 3;
                return;
            }
        }
        self.call_infallible(|out| any_string(out, bytes, after));
    }

    /// Puts `text` as it is. Unlike [`bytes`](Self::bytes), it does not call `memcpy` for short text.
    #[inline(always)]
    pub fn text(&mut self, text: &str) {
        if text.len() > simd::SHORT {
            return self.bytes(text.as_bytes());
        }
        simd::copy_short(text.as_bytes(), self.slack());
        self.len += text.len();
    }
}

#[inline(never)]
fn any_string<'w, S>(mut out: Out<'w, S>, mut rest: &[u8], after: u8) -> Out<'w, S> {
    out.byte(b'"');
    loop {
        // The `SLACK` bytes reserved beyond `rest.len()` hold the closing quote or one escape.
        let to = out.spare_capacity(rest.len());
        let verbatim = simd::copy_verbatim(rest, to);
        let Some((&special, tail)) = rest[verbatim..].split_first() else {
            store(to, verbatim, &[b'"', after]);
            out.len += verbatim + 2;
            return out;
        };
        let escape = &ESCAPES[usize::from(special) % ESCAPES.len()];
        store(to, verbatim, escape);
        out.len += verbatim + usize::from(escape[7]);
        rest = tail;
    }
}

/// The escape for each special byte, with its length in the last byte.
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
