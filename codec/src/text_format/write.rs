//! Writing text: from binary, which a generated type is written to first.

use super::names::compiled_type;
use super::print::print;
use crate::ground::policy::Policy;
use crate::reflection::{MessageType, Resolver, Schema};
use crate::transcode::walker::Walker;
use crate::typed::binary;
use crate::{Error, Message};
use alloc::vec::Vec;

/// What `text::WriteOptions` sets.
#[derive(Clone, Copy, Debug, Default)]
pub struct TextWriteSettings<'s> {
    pub policy: Policy,
    pub schema: Option<&'s Schema>,
    pub single_line: bool,
    pub unknown_fields: bool,
    pub redact: bool,
}

impl TextWriteSettings<'_> {
    pub fn generated<M: Message>(&self, message: &M, output: &mut Vec<u8>) -> Result<(), Error> {
        // Only the generated types know which strings in an encoded field must be UTF-8.
        let encoded = binary::write::to_checked_vec(message, &self.policy.partial_if(self.redact))?;
        let resolver = Resolver::compiled::<M>(self.schema);
        let mut walker = Walker::new(&encoded, self.policy, resolver, true);
        // A string here that is not UTF-8 was generated as bytes.
        walker.checks_strings = false;
        print(compiled_type(resolver, M::FULL_NAME)?, &encoded, walker, self, output)
            .map_err(Error::without_position)
    }

    pub fn encoded(
        &self,
        ty: MessageType<'_>,
        input: &[u8],
        output: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.policy.check_size(input.len())?;
        let walker = Walker::new(input, self.policy, Resolver::of(ty, self.schema), true);
        print(ty, input, walker, self, output)
    }
}
