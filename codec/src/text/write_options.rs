//! The options of writing text, and the verbs that apply them.

use crate::ground::policy::{Policy, policy_setters};
use crate::reflect::{MessageType, Schema};
use crate::text_format::write::TextWriteSettings;
use crate::wire::output::tighten;
use crate::{Error, Writable};
use alloc::{string::String, vec::Vec};

/// How text is written. The lifetime is that of the [`schema`](Self::schema), if one is given.
///
/// ```
/// use rs_hpp::owning::google::protobuf::Duration;
///
/// let for_logs = rs_hpp::text::WriteOptions::new().single_line(true).redact(true);
/// assert_eq!(for_logs.to_string(&"1.5s".parse::<Duration>()?)?, "seconds: 1 nanos: 500000000");
/// # Ok::<(), rs_hpp::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct WriteOptions<'s> {
    settings: TextWriteSettings<'s>,
}

impl<'s> WriteOptions<'s> {
    /// One field a line, indented by two spaces, with the default limits.
    pub const fn new() -> Self {
        let policy = Policy::DEFAULT;
        Self {
            settings: TextWriteSettings {
                policy,
                schema: None,
                single_line: false,
                unknown_fields: false,
                redact: false,
            },
        }
    }

    /// Separates fields by spaces, and writes no line break.
    #[must_use]
    pub const fn single_line(mut self, single_line: bool) -> Self {
        self.settings.single_line = single_line;
        self
    }

    /// Writes unknown fields too, by number. They are for people: no reader parses them back into fields.
    #[must_use]
    pub const fn unknown_fields(mut self, write: bool) -> Self {
        self.settings.unknown_fields = write;
        self
    }

    /// Leaves out the fields that have `debug_redact` or that the generator's option `redact` selects,
    /// inside `Any` and extensions too. What the schema cannot vouch for is left out as well: unknown
    /// fields, and the payload of an `Any` that cannot be expanded.
    #[must_use]
    pub const fn redact(mut self, redact: bool) -> Self {
        self.settings.redact = redact;
        self
    }

    /// Looks for extensions and the types of `Any` here, before those compiled with the message.
    #[must_use]
    pub const fn schema(mut self, schema: &'s Schema) -> Self {
        self.settings.schema = Some(schema);
        self
    }

    policy_setters!(write: settings.policy);
    policy_setters!(utf8: settings.policy);

    /// See [`to_vec`](super::to_vec).
    pub fn to_vec<M: Writable>(&self, message: &M) -> Result<Vec<u8>, Error> {
        let mut buffer = Vec::new();
        self.append(message, &mut buffer)?;
        Ok(tighten(buffer))
    }

    /// See [`to_string`](super::to_string).
    pub fn to_string<M: Writable>(&self, message: &M) -> Result<String, Error> {
        crate::json_form::encoding::into_string(self.to_vec(message)?)
    }

    /// See [`append`](super::append).
    pub fn append<M: Writable>(&self, message: &M, buffer: &mut Vec<u8>) -> Result<(), Error> {
        message.__append_text(buffer, &self.settings)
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
        self.settings.encoded(ty, input, output)
    }
}
