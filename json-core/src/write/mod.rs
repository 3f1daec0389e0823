//! Writing: the options, and the writer that they make.

mod compact;
mod output;
mod sort;
mod writer;

use alloc::{string::String, vec::Vec};

pub use output::Output;
pub use writer::Writer;

use crate::{Encoding, Error, ErrorKind, Precision, Value, raw};

/// Where white space goes.
///
/// ```
/// use rs_hpp_json_core::{Layout, WriteOptions, json};
///
/// assert_eq!(WriteOptions::new().layout(Layout::SingleLine).to_string(&json!([1, 2]))?, "[1, 2]");
/// # Ok::<(), rs_hpp_json_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// None: `{"a":[1,2]}`.
    #[default]
    Compact,
    /// A space after each comma and colon: `{"a": [1, 2]}`.
    SingleLine,
    /// A line for each element and member, indented.
    Pretty,
}

/// One level of indentation in [`Layout::Pretty`].
///
/// ```
/// use rs_hpp_json_core::{Indent, Layout, WriteOptions, json};
///
/// let tabs = WriteOptions::new().layout(Layout::Pretty).indent(Indent::Tab);
/// assert_eq!(tabs.to_string(&json!([1]))?, "[\n\t1\n]");
/// # Ok::<(), rs_hpp_json_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Indent {
    /// This many spaces.
    Spaces(u8),
    /// One tab.
    Tab,
}

/// How to write. The default is compact UTF-8, with members in their order and numbers in full.
///
/// ```
/// use rs_hpp_json_core::{Layout, Precision, WriteOptions, json};
///
/// let options = WriteOptions::new()
///     .layout(Layout::SingleLine)
///     .sort_keys(true)
///     .ascii_only(true)
///     .precision(Precision::DecimalPlaces(2));
/// let text = options.to_string(&json!({"z": 1.0 / 3.0, "a": "é"}))?;
/// assert_eq!(text, r#"{"a": "\u00e9", "z": 0.33}"#);
/// # Ok::<(), rs_hpp_json_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct WriteOptions {
    layout: Layout,
    indent: Indent,
    sort_keys: bool,
    ascii_only: bool,
    precision: Option<Precision>,
    encoding: Encoding,
    byte_order_mark: bool,
    lines: bool,
    quote_non_finite: bool,
    #[cfg(feature = "serde")]
    point_in_whole_floats: bool,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self::new()
    }
}

impl WriteOptions {
    /// The defaults.
    pub const fn new() -> Self {
        Self {
            layout: Layout::Compact,
            indent: Indent::Spaces(2),
            sort_keys: false,
            ascii_only: false,
            precision: None,
            encoding: Encoding::Utf8,
            byte_order_mark: false,
            lines: false,
            quote_non_finite: false,
            #[cfg(feature = "serde")]
            point_in_whole_floats: false,
        }
    }

    /// Where white space goes.
    pub const fn layout(mut self, layout: Layout) -> Self {
        self.layout = layout;
        self
    }

    /// The indentation of [`Layout::Pretty`]. The default is two spaces.
    pub const fn indent(mut self, indent: Indent) -> Self {
        self.indent = indent;
        self
    }

    /// Sorts members by the code points of their keys. A [`Writer`] then holds each outermost
    /// object in memory until it ends.
    pub const fn sort_keys(mut self, sort_keys: bool) -> Self {
        self.sort_keys = sort_keys;
        self
    }

    /// Writes every character beyond ASCII as a `\u` escape.
    pub const fn ascii_only(mut self, ascii_only: bool) -> Self {
        self.ascii_only = ascii_only;
        self
    }

    /// Rounds floats, also those put in a [`Value`], and numbers written with a fraction or an exponent.
    /// Integers stay exact. [`NumberStr::rounded`](crate::NumberStr::rounded) and [`Writer::rounded`] round
    /// a single value.
    pub const fn precision(mut self, precision: Precision) -> Self {
        self.precision = Some(precision);
        self
    }

    /// The encoding of bytes that are written. A `String` is always UTF-8.
    pub const fn encoding(mut self, encoding: Encoding) -> Self {
        self.encoding = encoding;
        self
    }

    /// Starts bytes that are written with a byte-order mark. A `String` never has one.
    pub const fn byte_order_mark(mut self, byte_order_mark: bool) -> Self {
        self.byte_order_mark = byte_order_mark;
        self
    }

    /// Ends each document with a newline, and lets a [`Writer`] write any number: JSON Lines.
    pub const fn lines(mut self, lines: bool) -> Self {
        self.lines = lines;
        self
    }

    pub(crate) const fn quoting_non_finite(mut self) -> Self {
        self.quote_non_finite = true;
        self
    }

    /// Ends a whole float with `.0`.
    #[cfg(feature = "serde")]
    pub(crate) const fn with_point_in_whole_floats(mut self) -> Self {
        self.point_in_whole_floats = true;
        self
    }

    /// A writer to `output`.
    pub fn writer<W: Output>(&self, output: W) -> Writer<W> {
        Writer::with_options(output, *self)
    }

    /// `value` as text.
    ///
    /// # Errors
    ///
    /// For NaN and the infinities.
    pub fn to_string(&self, value: &Value<'_>) -> Result<String, Error> {
        self.for_string().to_vec(value).and_then(into_string)
    }

    /// `value` as bytes.
    ///
    /// # Errors
    ///
    /// For NaN and the infinities.
    pub fn to_vec(&self, value: &Value<'_>) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        self.append(value, &mut bytes)?;
        Ok(bytes)
    }

    /// Appends `value` to `bytes`, which an error leaves as they were.
    ///
    /// # Errors
    ///
    /// For NaN and the infinities.
    pub fn append(&self, value: &Value<'_>, bytes: &mut Vec<u8>) -> Result<(), Error> {
        if self.has_no_options() && compact::append(value, bytes) {
            return Ok(());
        }
        let len = bytes.len();
        self.to_writer(&mut *bytes, value).inspect_err(|_| bytes.truncate(len))
    }

    /// Writes `value` to `output`, which needs no buffering, and flushes it.
    ///
    /// # Errors
    ///
    /// For NaN and the infinities, and when `output` fails.
    pub fn to_writer(&self, output: impl Output, value: &Value<'_>) -> Result<(), Error> {
        let mut writer = self.writer(output);
        writer.value(value)?;
        writer.finish().map(drop)
    }

    pub(crate) const fn for_string(self) -> Self {
        self.encoding(Encoding::Utf8).byte_order_mark(false)
    }

    /// Whether no option changes the output, so that the emitter's compact form can be used directly.
    fn has_no_options(&self) -> bool {
        (self.layout, self.encoding, self.precision) == (Layout::Compact, Encoding::Utf8, None)
            && !(self.sort_keys || self.ascii_only || self.byte_order_mark || self.lines)
    }
}

pub(crate) fn into_string(bytes: Vec<u8>) -> Result<String, Error> {
    raw::into_string(bytes).map_err(|_| Error::new(ErrorKind::Write, "the output is not UTF-8"))
}

/// `value` as compact text. It fails only for NaN and the infinities.
pub fn to_string(value: &Value<'_>) -> Result<String, Error> {
    WriteOptions::new().to_string(value)
}

/// `value` as compact UTF-8. It fails only for NaN and the infinities.
pub fn to_vec(value: &Value<'_>) -> Result<Vec<u8>, Error> {
    WriteOptions::new().to_vec(value)
}

/// Appends `value` to `bytes` as compact UTF-8. An error leaves them as they were.
///
/// # Errors
///
/// For NaN and the infinities.
pub fn append(value: &Value<'_>, bytes: &mut Vec<u8>) -> Result<(), Error> {
    WriteOptions::new().append(value, bytes)
}

/// Writes `value` to `output` as compact UTF-8, and flushes it. `output` needs no buffering.
///
/// # Errors
///
/// For NaN and the infinities, and when `output` fails.
pub fn to_writer(output: impl Output, value: &Value<'_>) -> Result<(), Error> {
    WriteOptions::new().to_writer(output, value)
}
