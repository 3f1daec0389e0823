//! Reading text: to binary, and from there to a generated type.

use super::names::compiled_type;
use super::parse::Parser;
use crate::ground::policy::Policy;
use crate::json_form::encoding::with_line;
use crate::reflection::{MessageType, Resolver, Schema};
use crate::typed::binary::read::BinaryReader;
use crate::typed::table::Fill;
use crate::{Arena, BorrowingMessage, Error, ErrorKind, Message, OwningMessage};
use alloc::vec::Vec;
use rs_hpp_json_core::raw;

/// What `text::ReadOptions` sets.
#[derive(Clone, Copy, Debug, Default)]
pub struct TextReadSettings<'s> {
    pub policy: Policy,
    pub schema: Option<&'s Schema>,
    pub ignore_unknown_fields: bool,
}

/// Which strings must be UTF-8. Only a generated type knows which of them it stores as bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Strings<'a> {
    Checked,
    /// Only a string that is a prefix of these bytes is checked. After the generated type has refused a
    /// string, a second parse uses this to find the string's position in the text.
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

impl TextReadSettings<'_> {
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
        self.generated(text, |encoded, policy, strings| {
            read_binary(encoded, &Arena::new(), policy, strings)
        })
    }

    pub fn borrowing<'a, M: BorrowingMessage<'a>>(
        &self,
        text: &str,
        arena: &'a Arena,
    ) -> Result<M, Error> {
        self.generated(text, |encoded, policy, strings| {
            read_binary(arena.alloc_slice(encoded), arena, policy, strings)
        })
    }

    /// Converts `text` to binary, and calls `read` to decode that as the generated type `M`.
    fn generated<M: Message>(
        &self,
        text: &str,
        read: impl FnOnce(&[u8], &Policy, Strings<'_>) -> Result<M, Error>,
    ) -> Result<M, Error> {
        let resolver = Resolver::compiled::<M>(self.schema);
        let ty = compiled_type(resolver, M::FULL_NAME)?;
        let encode = |strings: Strings<'_>| {
            let mut encoded = Vec::new();
            Parser::new(text, self, resolver, strings).document(ty, &mut encoded).map(|()| encoded)
        };
        let mut strings = Strings::Checked;
        let mut encoded = encode(strings);
        if encoded.as_ref().is_err_and(|error| error.kind() == ErrorKind::InvalidUtf8) {
            strings = Strings::Unchecked(&[]);
            encoded = encode(strings);
        }
        let encoded = encoded.map_err(|error| with_line(error, text))?;

        read(&encoded, &self.policy_for(text), strings).map_err(|error| {
            // If the generated type refused a string as invalid UTF-8, parse again to find its position in
            // the text.
            let refused = error.offset().filter(|_| error.kind() == ErrorKind::InvalidUtf8);
            let located =
                refused.and_then(|at| encode(Strings::Unchecked(encoded.get(at..)?)).err());
            with_line(located.unwrap_or(error.at(0)), text)
        })
    }

    /// The limits for each pass over the data. The default memory limit scales with the length of `text`,
    /// and not with that of the intermediate binary.
    pub(super) fn policy_for(&self, text: &str) -> Policy {
        Policy { memory: Some(self.policy.memory_for(text.len())), ..self.policy }
    }
}

/// If the text's strings were not checked, this read must check those inside encoded fields too.
fn read_binary<'a, M: Fill<'a> + Message>(
    encoded: &'a [u8],
    arena: &'a Arena,
    policy: &Policy,
    strings: Strings<'_>,
) -> Result<M, Error> {
    let mut reader = BinaryReader::new(encoded, arena, policy);
    reader.checks_encoded = strings != Strings::Checked;
    reader.message()
}
