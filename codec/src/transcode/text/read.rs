//! Reading text: to binary, and from there to a generated type.

use super::names::compiled_type;
use super::parse::Parser;
use crate::ground::limits::Limits;
use crate::reflect::{MessageType, Resolver, Schema};
use crate::spelling::encoding::with_line;
use crate::typed::binary::read::Reader;
use crate::{Arena, BorrowingMessage, Error, ErrorKind, Message, OwningMessage};
use alloc::vec::Vec;
use rs_hpp_json_core::raw;

/// What `text::ReadOptions` sets.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings<'s> {
    pub limits: Limits,
    pub schema: Option<&'s Schema>,
    pub ignore_unknown_fields: bool,
}

/// Which strings must be UTF-8. Only a generated type knows which of them it stores as bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Strings<'a> {
    Checked,
    /// None, apart from one that these bytes start with.
    Unchecked(&'a [u8]),
}

impl Strings<'_> {
    pub fn refuses(self, string: &[u8]) -> bool {
        let is_checked = match self {
            Self::Checked => true,
            Self::Unchecked(suspect) => suspect.starts_with(string),
        };
        is_checked && raw::utf8(string).is_none()
    }
}

impl Settings<'_> {
    pub fn to_binary(
        self,
        ty: MessageType<'_>,
        text: &str,
        output: &mut Vec<u8>,
    ) -> Result<(), Error> {
        Parser::new(text, &self, Resolver::of(ty, self.schema), Strings::Checked)
            .document(ty, output)
            .map_err(|error| with_line(error, text))
    }

    pub fn owning<M: OwningMessage>(&self, text: &str) -> Result<M, Error> {
        self.generated(text, |encoded, limits| {
            Reader::new(encoded, &Arena::new(), limits).message()
        })
    }

    pub fn borrowing<'a, M: BorrowingMessage<'a>>(
        &self,
        text: &str,
        arena: &'a Arena,
    ) -> Result<M, Error> {
        self.generated(text, |encoded, limits| {
            Reader::new(arena.alloc_slice(encoded), arena, limits).message()
        })
    }

    /// Encodes `text` for `read`.
    fn generated<M: Message>(
        &self,
        text: &str,
        read: impl FnOnce(&[u8], &Limits) -> Result<M, Error>,
    ) -> Result<M, Error> {
        let resolver = Resolver::compiled::<M>(self.schema);
        let ty = compiled_type(resolver, M::FULL_NAME)?;
        let encode = |strings: Strings<'_>| {
            let mut encoded = Vec::new();
            Parser::new(text, self, resolver, strings).document(ty, &mut encoded).map(|()| encoded)
        };
        let encoded = match encode(Strings::Checked) {
            Err(error) if error.kind() == ErrorKind::InvalidUtf8 => encode(Strings::Unchecked(&[])),
            encoded => encoded,
        };
        let encoded = encoded.map_err(|error| with_line(error, text))?;

        read(&encoded, &self.limits_for(text)).map_err(|error| {
            // A string that the type refuses is found in the text by its bytes.
            let refused = error.offset().filter(|_| error.kind() == ErrorKind::InvalidUtf8);
            let placed =
                refused.and_then(|at| encode(Strings::Unchecked(encoded.get(at..)?)).err());
            with_line(placed.unwrap_or(error.at(0)), text)
        })
    }

    /// The limits of each pass, whose memory is measured against the text.
    pub(super) fn limits_for(&self, text: &str) -> Limits {
        Limits { memory: Some(self.limits.memory_for(text.len())), ..self.limits }
    }
}
