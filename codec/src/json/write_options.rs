//! The options of writing JSON, and the verbs that apply them.

use crate::ground::policy::policy_setters;
use crate::json_form::write::JsonWriteSettings;
use crate::reflection::{Additions, MessageType, Schema};
use crate::wire::output::tighten;
use crate::{Error, Writable};
use alloc::{string::String, vec::Vec};

pub(super) const FIRST_CAPACITY: usize = 1000;

/// How JSON is written. The lifetime is that of the [`schema`](Self::schema) and the
/// [`hex_fields`](Self::hex_fields), if they are given.
///
/// ```
/// use rs_hpp::owning::google::protobuf::SourceContext;
///
/// let full = rs_hpp::json::WriteOptions::new().default_values(true).schema_field_names(true);
/// assert_eq!(full.to_string(&SourceContext::DEFAULT)?, r#"{"file_name":""}"#);
/// # Ok::<(), rs_hpp::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct WriteOptions<'s> {
    pub(crate) settings: JsonWriteSettings,
    added: Additions<'s>,
}

impl<'s> WriteOptions<'s> {
    /// Canonical and compact, with the default limits.
    pub const fn new() -> Self {
        Self { settings: JsonWriteSettings::DEFAULT, added: Additions::NONE }
    }

    /// Puts each member and element on a line of its own, indented by two spaces.
    #[must_use]
    pub const fn pretty(mut self, pretty: bool) -> Self {
        self.settings.pretty = pretty;
        self
    }

    /// Writes fields without presence even when they are zero or empty, lists and maps too.
    #[must_use]
    pub const fn default_values(mut self, write: bool) -> Self {
        self.settings.default_values = write;
        self
    }

    /// Writes each key as the field's name in the schema: `user_id`, and not `userId`. A field whose name
    /// is another's JSON name keeps its own JSON name, so that it reads back.
    #[must_use]
    pub const fn schema_field_names(mut self, as_in_schema: bool) -> Self {
        self.settings.schema_field_names = as_in_schema;
        self
    }

    /// Writes enum values as numbers.
    #[must_use]
    pub const fn enums_as_numbers(mut self, as_numbers: bool) -> Self {
        self.settings.enums_as_numbers = as_numbers;
        self
    }

    /// Writes 64-bit integers without quotes. JavaScript rounds those above 2⁵³.
    #[must_use]
    pub const fn unquoted_int64(mut self, unquoted: bool) -> Self {
        self.settings.unquoted_int64 = unquoted;
        self
    }

    /// Rounds floats and doubles to at most this many digits after the point.
    #[must_use]
    pub const fn decimal_places(mut self, places: u8) -> Self {
        self.settings.decimal_places = Some(places);
        self
    }

    /// Leaves out the fields that have `debug_redact` or that the generator's option `redact` selects,
    /// inside `Any` and extensions too.
    #[must_use]
    pub const fn redact(mut self, redact: bool) -> Self {
        self.settings.redact = redact;
        self
    }

    /// Writes the bytes fields of these names as hex, and not as base64. Each is a field's name in the
    /// schema, and selects that field of every message: also a list, a map's values or a `BytesValue`.
    #[must_use]
    pub const fn hex_fields(mut self, names: &'s [&'s str]) -> Self {
        self.added.hex.names = names;
        self
    }

    /// Writes OpenTelemetry's OTLP/JSON: trace, span and profile ids are hex, and enum values are
    /// numbers.
    #[must_use]
    pub const fn otlp(mut self) -> Self {
        self.added.hex.otlp_ids = true;
        self.enums_as_numbers(true).schema_field_names(false)
    }

    /// Writes an `Any` whose type is unknown as `{"@type": URL, "@value": BASE64}`. That is not standard:
    /// only [the reading option](super::ReadOptions::keep_unknown_any) accepts it. With
    /// [`redact`](Self::redact) the value is left empty.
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

    policy_setters!(write: settings.policy);
    policy_setters!(utf8: settings.policy);

    /// See [`to_vec`](super::to_vec).
    #[inline]
    pub fn to_vec<M: Writable>(&self, message: &M) -> Result<Vec<u8>, Error> {
        let mut buffer = Vec::with_capacity(FIRST_CAPACITY);
        self.append(message, &mut buffer)?;
        Ok(tighten(buffer))
    }

    /// See [`to_string`](super::to_string).
    #[inline]
    pub fn to_string<M: Writable>(&self, message: &M) -> Result<String, Error> {
        crate::json_form::encoding::into_string(self.to_vec(message)?)
    }

    /// See [`append`](super::append).
    #[inline]
    pub fn append<M: Writable>(&self, message: &M, buffer: &mut Vec<u8>) -> Result<(), Error> {
        match self.settings.has_no_options() && !self.added.hex.any() {
            true => self.append_as::<true, M>(message, buffer),
            false => self.append_as::<false, M>(message, buffer),
        }
    }

    /// See [`to_writer`](super::to_writer).
    #[cfg(feature = "std")]
    pub fn to_writer<M: Writable>(
        &self,
        mut writer: impl std::io::Write,
        message: &M,
    ) -> Result<(), Error> {
        Ok(writer.write_all(&self.to_vec(message)?)?)
    }

    /// See [`from_binary`](super::from_binary).
    pub fn from_binary(
        &self,
        ty: MessageType<'_>,
        input: &[u8],
        output: &mut Vec<u8>,
    ) -> Result<(), Error> {
        crate::transcode::binary_to_json(ty, input, output, &self.settings, self.added)
    }

    #[inline]
    pub(super) fn append_as<const NO_OPTIONS: bool, M: Writable>(
        &self,
        message: &M,
        buffer: &mut Vec<u8>,
    ) -> Result<(), Error> {
        message.__append_json::<NO_OPTIONS>(buffer, &self.settings, self.added)
    }
}
