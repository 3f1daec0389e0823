//! The options of reading text, and the verbs that apply them.

use super::names::compiled_type;
use super::parse::Parser;
use crate::encoding::{with_text, without_mark};
use crate::limits::{Limits, limit_setters};
use crate::reflect::{MessageType, Resolver, Schema};
use crate::{Arena, BorrowingMessage, Error, ErrorKind, Message, OwningMessage, binary};
use alloc::vec::Vec;
use rs_hpp_json_core::raw;

/// How text is read. The lifetime is that of the [`schema`](Self::schema), if one is given.
#[derive(Clone, Copy, Debug, Default)]
pub struct ReadOptions<'s> {
    pub(super) limits: Limits,
    schema: Option<&'s Schema>,
    pub(super) ignore_unknown_fields: bool,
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

impl<'s> ReadOptions<'s> {
    /// Strict, with the default limits.
    pub const fn new() -> Self {
        Self { limits: Limits::DEFAULT, schema: None, ignore_unknown_fields: false }
    }

    /// Skips fields and extensions that the schema does not have, and those given by number.
    #[must_use]
    pub const fn ignore_unknown_fields(mut self, ignore: bool) -> Self {
        self.ignore_unknown_fields = ignore;
        self
    }

    /// Looks for extensions and the types of `Any` here, before those compiled with the message.
    #[must_use]
    pub const fn schema(mut self, schema: &'s Schema) -> Self {
        self.schema = Some(schema);
        self
    }

    limit_setters!(read);

    /// See [`from_slice`](super::from_slice).
    pub fn from_slice<M: OwningMessage>(&self, input: &[u8]) -> Result<M, Error> {
        with_text(input, &Arena::new(), &self.limits, |text| self.owning(text))
    }

    /// See [`from_str`](super::from_str).
    pub fn from_str<M: OwningMessage>(&self, input: &str) -> Result<M, Error> {
        without_mark(input, &self.limits, |text| self.owning(text))
    }

    /// See [`from_slice_in`](super::from_slice_in).
    pub fn from_slice_in<'a, M: BorrowingMessage<'a>>(
        &self,
        input: &'a [u8],
        arena: &'a Arena,
    ) -> Result<M, Error> {
        with_text(input, &Arena::new(), &self.limits, |text| self.borrowing(text, arena))
    }

    /// See [`from_str_in`](super::from_str_in).
    pub fn from_str_in<'a, M: BorrowingMessage<'a>>(
        &self,
        input: &'a str,
        arena: &'a Arena,
    ) -> Result<M, Error> {
        without_mark(input, &self.limits, |text| self.borrowing(text, arena))
    }

    /// See [`from_reader`](super::from_reader).
    #[cfg(feature = "std")]
    pub fn from_reader<M: OwningMessage>(&self, reader: impl std::io::Read) -> Result<M, Error> {
        self.from_slice(&self.limits.read_all(reader)?)
    }

    /// See [`to_binary`](super::to_binary).
    pub fn to_binary(
        &self,
        ty: MessageType<'_>,
        input: &[u8],
        output: &mut Vec<u8>,
    ) -> Result<(), Error> {
        with_text(input, &Arena::new(), &self.limits, |text| {
            Parser::new(text, self, Resolver::of(ty, self.schema), Strings::Checked)
                .document(ty, output)
                .map_err(|error| with_line(error, text))
        })
    }

    fn owning<M: OwningMessage>(&self, text: &str) -> Result<M, Error> {
        self.generated(text, |options, encoded| options.from_slice(encoded))
    }

    fn borrowing<'a, M: BorrowingMessage<'a>>(
        &self,
        text: &str,
        arena: &'a Arena,
    ) -> Result<M, Error> {
        self.generated(text, |options, encoded| {
            options.from_slice_in(arena.alloc_slice(encoded), arena)
        })
    }

    /// Encodes `text` for `read`.
    fn generated<M: Message>(
        &self,
        text: &str,
        read: impl FnOnce(binary::ReadOptions<'_>, &[u8]) -> Result<M, Error>,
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

        let mut options = binary::ReadOptions::new();
        options.limits = self.limits_for(text);
        read(options, &encoded).map_err(|error| {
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

#[cold]
fn with_line(error: Error, text: &str) -> Error {
    let offset = error.offset().unwrap_or(0);
    let (line, column) = raw::line_and_column(text, offset);
    error.at(offset).at_line(line, column)
}
