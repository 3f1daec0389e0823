//! The options of reading text, and the verbs that apply them.

use crate::dynamic::{self, DynamicMessage};
use crate::ground::policy::{Policy, policy_setters};
use crate::json_form::encoding::{with_text, without_mark};
use crate::reflect::{MessageType, Schema};
use crate::text_format::read::TextReadSettings;
use crate::{Arena, BorrowingMessage, Error, OwningMessage};
use alloc::vec::Vec;

/// How text is read. The lifetime is that of the [`schema`](Self::schema), if one is given.
///
/// ```
/// use rs_hpp::owning::google::protobuf::Empty;
///
/// let lenient = rs_hpp::text::ReadOptions::new().ignore_unknown_fields(true);
/// assert_eq!(lenient.from_str::<Empty>("newer: 1")?, Empty::DEFAULT);
/// # Ok::<(), rs_hpp::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct ReadOptions<'s> {
    settings: TextReadSettings<'s>,
}

impl<'s> ReadOptions<'s> {
    /// Strict, with the default limits.
    pub const fn new() -> Self {
        Self {
            settings: TextReadSettings {
                policy: Policy::DEFAULT,
                schema: None,
                ignore_unknown_fields: false,
            },
        }
    }

    /// Skips fields, extensions and enum values that the schema does not have, and fields given by
    /// number.
    #[must_use]
    pub const fn ignore_unknown_fields(mut self, ignore: bool) -> Self {
        self.settings.ignore_unknown_fields = ignore;
        self
    }

    /// Looks for extensions and the types of `Any` here, before those compiled with the message.
    #[must_use]
    pub const fn schema(mut self, schema: &'s Schema) -> Self {
        self.settings.schema = Some(schema);
        self
    }

    policy_setters!(read: settings.policy);
    policy_setters!(utf8: settings.policy);

    /// See [`from_slice`](super::from_slice).
    pub fn from_slice<M: OwningMessage>(&self, input: &[u8]) -> Result<M, Error> {
        with_text(input, &Arena::new(), &self.settings.policy, |text| self.settings.owning(text))
    }

    /// See [`from_str`](super::from_str).
    pub fn from_str<M: OwningMessage>(&self, input: &str) -> Result<M, Error> {
        without_mark(input, &self.settings.policy, |text| self.settings.owning(text))
    }

    /// See [`from_slice_as`](super::from_slice_as).
    pub fn from_slice_as<'t>(
        &self,
        ty: MessageType<'t>,
        input: &[u8],
    ) -> Result<DynamicMessage<'t>, Error> {
        let mut encoded = Vec::new();
        self.to_binary(ty, input, &mut encoded)?;
        dynamic::read::from_transcoded(ty, &encoded, &self.settings.policy, input.len())
    }

    /// See [`from_slice_in`](super::from_slice_in).
    pub fn from_slice_in<'a, M: BorrowingMessage<'a>>(
        &self,
        input: &'a [u8],
        arena: &'a Arena,
    ) -> Result<M, Error> {
        with_text(input, &Arena::new(), &self.settings.policy, |text| {
            self.settings.borrowing(text, arena)
        })
    }

    /// See [`from_str_in`](super::from_str_in).
    pub fn from_str_in<'a, M: BorrowingMessage<'a>>(
        &self,
        input: &'a str,
        arena: &'a Arena,
    ) -> Result<M, Error> {
        without_mark(input, &self.settings.policy, |text| self.settings.borrowing(text, arena))
    }

    /// See [`from_reader`](super::from_reader).
    #[cfg(feature = "std")]
    pub fn from_reader<M: OwningMessage>(&self, reader: impl std::io::Read) -> Result<M, Error> {
        self.from_slice(&self.settings.policy.read_all(reader)?)
    }

    /// See [`to_binary`](super::to_binary).
    pub fn to_binary(
        &self,
        ty: MessageType<'_>,
        input: &[u8],
        output: &mut Vec<u8>,
    ) -> Result<(), Error> {
        with_text(input, &Arena::new(), &self.settings.policy, |text| {
            self.settings.to_binary(ty, text, output)
        })
    }
}
