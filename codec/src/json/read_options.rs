//! The options of reading JSON, and the verbs that apply them.

use crate::dynamic::{self, DynamicMessage};
use crate::ground::policy::policy_setters;
use crate::json_form::encoding::{with_text, without_mark};
use crate::json_form::read::JsonReadSettings;
use crate::reflection::{Additions, MessageType, Schema};
use crate::typed::json::read::{from_text, overwrite};
use crate::typed::table::Fill;
use crate::{Arena, BorrowingMessage, Error, Message, OwningMessage};
use alloc::vec::Vec;
#[cfg(feature = "bytes")]
use {
    crate::{Shared, SharedMessage},
    bytes::Bytes,
};

/// How JSON is read. The lifetime is that of the [`schema`](Self::schema) and the
/// [`hex_fields`](Self::hex_fields), if they are given.
///
/// ```
/// use rs_hpp::owning::google::protobuf::Empty;
///
/// let lenient = rs_hpp::json::ReadOptions::new().ignore_unknown_fields(true);
/// assert_eq!(lenient.from_str::<Empty>(r#"{"newer": 1}"#)?, Empty::DEFAULT);
/// # Ok::<(), rs_hpp::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct ReadOptions<'s> {
    pub(crate) settings: JsonReadSettings,
    pub(crate) added: Additions<'s>,
}

impl<'s> ReadOptions<'s> {
    /// Strict, with the default limits.
    pub const fn new() -> Self {
        Self { settings: JsonReadSettings::DEFAULT, added: Additions::NONE }
    }

    /// Skips keys and enum values that the schema does not have.
    #[must_use]
    pub const fn ignore_unknown_fields(mut self, ignore: bool) -> Self {
        self.settings.ignore_unknown_fields = ignore;
        self
    }

    /// Accepts comments, trailing commas, and `NaN` and `Infinity` without quotes.
    #[must_use]
    pub const fn relaxed(mut self, relaxed: bool) -> Self {
        self.settings.relaxed = relaxed;
        self
    }

    /// Accepts the names of enum values in any case, and with or without their prefix and underscores:
    /// `"Running"` for `STATE_RUNNING`. A name that fits two values is an error.
    #[must_use]
    pub const fn loose_enums(mut self, loose: bool) -> Self {
        self.settings.loose_enums = loose;
        self
    }

    /// Reads the bytes fields of these names as hex, and not as base64. Each is a field's name in the
    /// schema, and selects that field of every message: also a list, a map's values or a `BytesValue`.
    #[must_use]
    pub const fn hex_fields(mut self, names: &'s [&'s str]) -> Self {
        self.added.hex.names = names;
        self
    }

    /// Reads OpenTelemetry's OTLP/JSON: trace, span and profile ids are hex, and unknown fields are
    /// skipped. A profile id that cannot be hex is read as base64, which earlier releases wrote.
    #[must_use]
    pub const fn otlp(mut self) -> Self {
        self.added.hex.otlp_ids = true;
        self.ignore_unknown_fields(true)
    }

    /// Accepts `{"@type": URL, "@value": BASE64}` for an `Any`, whether its type is known or not.
    #[must_use]
    pub const fn keep_unknown_any(mut self, keep: bool) -> Self {
        self.added.keep_unknown_any = keep;
        self
    }

    /// Looks for extensions and the types of `Any` here, before those compiled with the message.
    #[must_use]
    pub const fn schema(mut self, schema: &'s Schema) -> Self {
        self.added.schema = Some(schema);
        self
    }

    policy_setters!(read: settings.policy);

    /// See [`from_slice`](super::from_slice).
    #[inline]
    pub fn from_slice<M: OwningMessage>(&self, input: &[u8]) -> Result<M, Error> {
        let arena = Arena::new();
        with_text(input, &arena, &self.settings.policy, |text| self.read(text, &arena))
    }

    /// See [`from_str`](super::from_str).
    #[inline]
    pub fn from_str<M: OwningMessage>(&self, input: &str) -> Result<M, Error> {
        without_mark(input, &self.settings.policy, |text| self.read(text, &Arena::new()))
    }

    /// See [`from_slice_as`](super::from_slice_as).
    pub fn from_slice_as<'t>(
        &self,
        ty: MessageType<'t>,
        input: &[u8],
    ) -> Result<DynamicMessage<'t>, Error> {
        let mut encoded = Vec::new();
        self.to_binary(ty, input, &mut encoded)?;
        let policy = self.settings.policy.for_json(input.len());
        dynamic::read::from_transcoded(ty, &encoded, &policy, input.len())
    }

    /// See [`from_slice_in`](super::from_slice_in).
    #[inline]
    pub fn from_slice_in<'a, M: BorrowingMessage<'a>>(
        &self,
        input: &'a [u8],
        arena: &'a Arena,
    ) -> Result<M, Error> {
        with_text(input, arena, &self.settings.policy, |text| self.read(text, arena))
    }

    /// See [`from_str_in`](super::from_str_in).
    #[inline]
    pub fn from_str_in<'a, M: BorrowingMessage<'a>>(
        &self,
        input: &'a str,
        arena: &'a Arena,
    ) -> Result<M, Error> {
        without_mark(input, &self.settings.policy, |text| self.read(text, arena))
    }

    /// See [`from_shared`](super::from_shared).
    #[cfg(feature = "bytes")]
    #[inline]
    pub fn from_shared<M: SharedMessage>(&self, input: Bytes) -> Result<Shared<M>, Error> {
        Shared::read(input, |input, arena| self.from_slice_in(input, arena))
    }

    /// See [`read_into`](super::read_into).
    #[inline]
    pub fn read_into<M: OwningMessage>(&self, message: &mut M, input: &[u8]) -> Result<(), Error> {
        let Self { settings, added } = self;
        with_text(input, &Arena::new(), &settings.policy, |text| {
            overwrite(message, text, settings, *added)
        })
        .inspect_err(|_| *message = M::__EMPTY)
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
        let start = output.len();
        with_text(input, &Arena::new(), &self.settings.policy, |text| {
            crate::transcode::json_to_binary(ty, text, output, &self.settings, self.added)
        })
        .inspect_err(|_| output.truncate(start))
    }

    #[inline]
    fn read<'a, M: Fill<'a> + Message>(&self, text: &'a str, arena: &'a Arena) -> Result<M, Error> {
        from_text(text, arena, &self.settings, self.added)
    }
}
