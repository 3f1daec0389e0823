//! From a slice to its text, with the same error as a stream gives where that fails.

use alloc::{borrow::Cow, string::String};

use super::{Documents, ReadOptions, may_be_explained};
use crate::{
    Encoding, Error, ErrorKind,
    encoding::BEYOND_ASCII,
    raw::{self, Cursor},
};

impl ReadOptions {
    /// The text of `bytes`, without its byte-order mark. What follows a first document need not be
    /// text at all.
    #[inline]
    pub(crate) fn decode<'a>(&self, bytes: &'a [u8]) -> Result<Cow<'a, str>, Error> {
        raw::decode(bytes).or_else(|error| self.decode_start(bytes, error))
    }

    /// After a decoding `error`, parses the text before the invalid bytes, since an earlier syntax error
    /// takes precedence.
    #[cold]
    fn decode_start<'a>(&self, bytes: &'a [u8], error: Error) -> Result<Cow<'a, str>, Error> {
        let (encoding, mark) = Encoding::detect(bytes);
        let (valid, rest) = bytes.split_at(error.offset().unwrap_or(0) as usize);
        let mut decoded = String::new();
        let (_, Some(stop)) = encoding.decode(&bytes[mark..], &mut decoded) else {
            return Err(error);
        };
        let check = |text: &str| self.read_text(text, Cursor::new(text), crate::value::skip);
        let is_final = |error: &Error| match error.kind() {
            ErrorKind::Truncated => false,
            ErrorKind::Malformed => {
                !may_be_explained(&decoded[error.offset().unwrap_or(0) as usize..])
            }
            _ => true,
        };
        match check(&decoded) {
            Ok(()) if self.documents != Documents::One => return raw::decode(valid),
            Err(earlier) if is_final(&earlier) => return Err(earlier.in_source(bytes, &decoded)),
            _ => {}
        }
        let stop = encoding.settle(stop, valid.is_empty(), rest, || {
            let outcome = check(&(decoded.clone() + BEYOND_ASCII));
            outcome.err().is_none_or(|error| error.kind() == ErrorKind::Truncated)
        });
        let error = encoding.error(stop, &decoded, rest);
        Err(error.at(&decoded, decoded.len()).in_source(bytes, &decoded))
    }
}
