//! The writer, which takes a document piece by piece and keeps it well formed.

use alloc::{format, string::String, vec::Vec};
use core::{fmt, iter};

use super::{Indent, Layout, Output, WriteOptions, sort::Sorter};
use crate::{
    Encoding, Error, ErrorKind, Event, Number, NumberStr, Precision, Value,
    raw::BYTE_ORDER_MARK,
    raw::{self, Cursor, Float, Nesting, Out, Syntax},
    trail::Trail,
};

/// The buffer is handed to the output when it is this long.
const BUFFER_LEN: usize = 32 << 10;

/// What was written last.
#[derive(Clone, Copy, Debug, PartialEq)]
enum State {
    /// Nothing, or an opening bracket.
    Open,
    Key,
    Value,
    /// Something that may be incomplete, so nothing can follow it.
    Failed,
}

/// Writes JSON piece by piece. A call that would make it invalid returns an error and writes
/// nothing. The output is buffered, and complete only after [`finish`](Self::finish).
///
/// ```
/// use rs_hpp_json_core::{Precision, Writer};
///
/// let mut writer = Writer::new(Vec::new());
/// writer.begin_object()?;
/// writer.key("ratio")?.rounded(2.0 / 3.0, Precision::SignificantDigits(3))?;
/// writer.key("cached")?.fragment("[1,2]")?;
/// assert!(writer.string("a key is missing").is_err());
/// writer.end_object()?;
/// assert_eq!(writer.finish()?, br#"{"ratio":0.667,"cached":[1,2]}"#);
/// # Ok::<(), rs_hpp_json_core::Error>(())
/// ```
///
/// # Errors
///
/// Each call fails if the output does, or if the result would not be JSON: for a key, a value or a bracket
/// out of place, and for NaN and the infinities.
///
/// A call that is refused before it has written anything leaves the writer as it was. Once a write to
/// the output has failed, or a value has failed after a part of it was written, every later call fails,
/// and so does `finish`. If only the output's own `flush` failed, [`flush`](Self::flush) can be
/// called again.
#[must_use = "the output is incomplete until `finish` is called"]
pub struct Writer<W> {
    output: W,
    options: WriteOptions,
    /// UTF-8, whatever the output's encoding.
    buffer: Vec<u8>,
    /// How many bytes have left the buffer.
    drained: u64,
    state: State,
    open: Nesting,
    trail: Trail,
    sorter: Sorter,
}

impl<W: Output> Writer<W> {
    /// A writer of one compact document. [`WriteOptions::writer`] makes others.
    pub fn new(output: W) -> Self {
        Self::with_options(output, WriteOptions::new())
    }

    pub(super) fn with_options(output: W, options: WriteOptions) -> Self {
        let buffer = if options.byte_order_mark { BYTE_ORDER_MARK.into() } else { Vec::new() };
        let (open, trail, sorter) = Default::default();
        Self { output, options, buffer, drained: 0, state: State::Open, open, trail, sorter }
    }

    /// Writes `null`.
    pub fn null(&mut self) -> Result<&mut Self, Error> {
        self.scalar(|out| out.bytes(b"null"))
    }

    /// Writes `true` or `false`.
    pub fn bool(&mut self, value: bool) -> Result<&mut Self, Error> {
        self.scalar(|out| out.text(if value { "true" } else { "false" }))
    }

    /// Writes a signed integer.
    pub fn i64(&mut self, value: i64) -> Result<&mut Self, Error> {
        self.scalar(|out| out.integer(value))
    }

    /// Writes an unsigned integer.
    pub fn u64(&mut self, value: u64) -> Result<&mut Self, Error> {
        self.scalar(|out| out.integer(value))
    }

    /// Writes the shortest text that reads back as `value`, which must be finite.
    pub fn f32(&mut self, value: f32) -> Result<&mut Self, Error> {
        self.float(value, self.options.precision)
    }

    /// Writes the shortest text that reads back as `value`, which must be finite.
    pub fn f64(&mut self, value: f64) -> Result<&mut Self, Error> {
        self.float(value, self.options.precision)
    }

    /// Writes a finite `value` to a `precision` of its own, whatever the options say.
    pub fn rounded(&mut self, value: f64, precision: Precision) -> Result<&mut Self, Error> {
        self.float(value, Some(precision))
    }

    fn float(
        &mut self,
        value: impl Float,
        precision: Option<Precision>,
    ) -> Result<&mut Self, Error> {
        match precision {
            _ if !value.into().is_finite() => self.number(&Number::from_float(value)),
            Some(precision) => self.scalar(|out| out.float_rounded(value, precision)),
            #[cfg(feature = "serde")]
            None if self.options.point_in_whole_floats => {
                self.scalar(|out| out.text(zmij::Buffer::new().format_finite(value)))
            }
            None => self.scalar(|out| out.float(value)),
        }
    }

    /// Writes the text of a number, which must be finite.
    pub fn number(&mut self, number: &NumberStr) -> Result<&mut Self, Error> {
        let text = number.as_str();
        match self.options.precision {
            _ if !number.is_finite() && self.options.quote_non_finite => self.string(text),
            _ if !number.is_finite() => Err(self.refuse(format!("JSON has no number for {text}"))),
            Some(precision) if number.has_float_form() => {
                self.scalar(|out| out.rounded(text, precision))
            }
            _ => self.scalar(|out| out.text(text)),
        }
    }

    /// Writes a string.
    pub fn string(&mut self, text: &str) -> Result<&mut Self, Error> {
        self.before_value()?;
        self.put_text(|out| out.string(text));
        self.after_value()
    }

    /// Writes one value that is JSON already. It is checked, and keeps its own layout, key order
    /// and numbers. With [`lines`](WriteOptions::lines), its line ends become spaces.
    pub fn fragment(&mut self, json: &str) -> Result<&mut Self, Error> {
        let mut cursor = Cursor::new(json);
        let checked = cursor.skip_value(usize::MAX, Syntax::Strict);
        if let Err(fault) = checked.and_then(|()| cursor.end(Syntax::Strict)) {
            return Err(
                self.refuse(format!("the fragment is not JSON: {}", fault.into_error(json)))
            );
        }
        self.before_value()?;
        let start = self.buffer.len();
        self.put_text(|out| out.text(json.trim_ascii()));
        if self.options.lines {
            let line_ends =
                self.buffer[start..].iter_mut().filter(|byte| matches!(byte, b'\n' | b'\r'));
            line_ends.for_each(|byte| *byte = b' ');
        }
        self.after_value()
    }

    /// Writes a whole value. If that fails part of the way, so does every later call.
    pub fn value(&mut self, value: &Value<'_>) -> Result<&mut Self, Error> {
        self.whole(|writer| value.events().try_for_each(|event| writer.event(event).map(drop)))
    }

    /// Has `write` write one value with many calls.
    pub(crate) fn whole(
        &mut self,
        write: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<&mut Self, Error> {
        let (depth, position) = (self.open.depth(), self.position());
        let error = match write(self) {
            Ok(()) if self.open.depth() == depth => return Ok(self),
            Ok(()) => self.refuse("the value ignored an error, and left an array or object open"),
            Err(error) => error.with_path(|| self.path()),
        };
        if self.position() != position {
            self.state = State::Failed;
        }
        Err(error)
    }

    /// How many bytes of UTF-8 have been written.
    fn position(&self) -> u64 {
        self.drained + self.buffer.len() as u64
    }

    /// Writes what a reader read.
    pub fn event(&mut self, event: Event<'_>) -> Result<&mut Self, Error> {
        match event {
            Event::Null => self.null(),
            Event::Bool(value) => self.bool(value),
            Event::Number(number) => self.number(number),
            Event::String(text) => self.string(text),
            Event::BeginArray => self.begin_array(),
            Event::EndArray => self.end_array(),
            Event::BeginObject => self.begin_object(),
            Event::Key(key) => self.key(key),
            Event::EndObject => self.end_object(),
        }
    }

    /// Writes `[`.
    pub fn begin_array(&mut self) -> Result<&mut Self, Error> {
        self.begin(false)
    }

    /// Writes `]`.
    pub fn end_array(&mut self) -> Result<&mut Self, Error> {
        self.end(false)
    }

    /// Writes `{`.
    pub fn begin_object(&mut self) -> Result<&mut Self, Error> {
        self.begin(true)
    }

    /// Writes `}`.
    pub fn end_object(&mut self) -> Result<&mut Self, Error> {
        self.end(true)
    }

    /// Writes the key of a member, whose value must come next.
    pub fn key(&mut self, key: &str) -> Result<&mut Self, Error> {
        if !self.open.in_object() || !matches!(self.state, State::Open | State::Value) {
            return Err(self.out_of_place("a key"));
        }
        self.separate();
        if self.options.sort_keys {
            self.sorter.begin_member(key, self.buffer.len());
        }
        self.put_text(|out| out.string_then(key, b':'));
        if self.options.layout != Layout::Compact {
            self.buffer.push(b' ');
        }
        self.trail.key(key);
        self.state = State::Key;
        Ok(self)
    }

    /// Hands what is written to the output and flushes that. Objects whose keys are yet to be
    /// sorted stay behind.
    pub fn flush(&mut self) -> Result<(), Error> {
        if self.state == State::Failed {
            return Err(self.out_of_place("more"));
        }
        self.drain()?;
        self.output.flush_all()
    }

    /// Checks that the document is complete, flushes, and returns the output.
    pub fn finish(mut self) -> Result<W, Error> {
        if self.open.depth() > 0 || self.state == State::Open && !self.options.lines {
            return Err(self.out_of_place("the end of the output"));
        }
        self.flush()?;
        Ok(self.output)
    }

    fn begin(&mut self, object: bool) -> Result<&mut Self, Error> {
        self.before_value()?;
        self.buffer.push(if object { b'{' } else { b'[' });
        if object && self.options.sort_keys {
            self.sorter.begin_object(self.buffer.len());
        }
        self.open.push(object);
        self.trail.enter(object);
        self.state = State::Open;
        self.drain_if_full()
    }

    fn end(&mut self, object: bool) -> Result<&mut Self, Error> {
        let is_open = self.open.depth() > 0 && self.open.in_object() == object;
        if !is_open || !matches!(self.state, State::Open | State::Value) {
            return Err(self.out_of_place(if object { "`}`" } else { "`]`" }));
        }
        if object && self.options.sort_keys {
            self.sorter.end_object(&mut self.buffer);
        }
        self.open.pop();
        self.trail.leave();
        if self.state == State::Value && self.options.layout == Layout::Pretty {
            self.new_line();
        }
        self.buffer.push(if object { b'}' } else { b']' });
        self.after_value()
    }

    #[inline]
    fn scalar(&mut self, write: impl FnOnce(&mut Out<'_>)) -> Result<&mut Self, Error> {
        self.before_value()?;
        raw::put(&mut self.buffer, write);
        self.after_value()
    }

    #[inline]
    fn before_value(&mut self) -> Result<(), Error> {
        match (self.state, self.open.depth()) {
            (State::Key, _) | (State::Open, 0) => {}
            (State::Value, 0) if self.options.lines => {}
            (State::Open | State::Value, 1..) if !self.open.in_object() => self.separate(),
            _ => return Err(self.out_of_place("a value")),
        }
        self.trail.value();
        Ok(())
    }

    #[inline]
    fn after_value(&mut self) -> Result<&mut Self, Error> {
        self.state = State::Value;
        if self.options.sort_keys && self.open.in_object() {
            self.sorter.end_member(self.buffer.len());
        }
        if self.options.lines && self.open.depth() == 0 {
            self.buffer.push(b'\n');
        }
        self.drain_if_full()
    }

    /// Writes what comes before an element or a member.
    #[inline]
    fn separate(&mut self) {
        let first = self.state == State::Open;
        if !first {
            self.buffer.push(b',');
        }
        match self.options.layout {
            Layout::SingleLine if !first => self.buffer.push(b' '),
            Layout::Pretty => self.new_line(),
            _ => {}
        }
    }

    fn new_line(&mut self) {
        let (byte, width) = match self.options.indent {
            Indent::Spaces(width) => (b' ', usize::from(width)),
            Indent::Tab => (b'\t', 1),
        };
        self.buffer.push(b'\n');
        self.buffer.extend(iter::repeat_n(byte, width * self.open.depth()));
    }

    /// Writes JSON that may hold strings. Only strings can contain non-ASCII characters, which `ascii_only`
    /// must escape.
    #[inline]
    fn put_text(&mut self, write: impl FnOnce(&mut Out<'_>)) {
        let start = self.buffer.len();
        raw::put(&mut self.buffer, write);
        if self.options.ascii_only && !self.buffer[start..].is_ascii() {
            let written = self.buffer.split_off(start);
            escape_to_ascii(raw::utf8(&written).unwrap_or_default(), &mut self.buffer);
        }
    }

    #[inline]
    fn drain_if_full(&mut self) -> Result<&mut Self, Error> {
        if self.buffer.len() >= BUFFER_LEN {
            self.drain()?;
        }
        Ok(self)
    }

    fn drain(&mut self) -> Result<(), Error> {
        if self.sorter.is_holding() {
            return Ok(());
        }
        let result = match self.options.encoding {
            Encoding::Utf8 => self.output.put(&self.buffer),
            encoding => {
                let mut encoded = Vec::new();
                encoding.encode(raw::utf8(&self.buffer).unwrap_or_default(), &mut encoded);
                self.output.put(&encoded)
            }
        };
        self.drained = self.position();
        self.buffer.clear();
        result.inspect_err(|_| self.state = State::Failed)
    }

    #[cold]
    fn out_of_place(&self, what: &str) -> Error {
        let expected = match (self.state, self.open.depth(), self.open.in_object()) {
            (State::Failed, ..) => {
                return self.refuse("an earlier failure left the output incomplete");
            }
            (State::Key, ..) | (State::Open, 0, _) => "a value",
            (_, 0, _) => "nothing more: several documents need the `lines` option",
            (.., true) => "a key or `}`",
            (.., false) => "a value or `]`",
        };
        self.refuse(format!("cannot write {what} here; expected {expected}"))
    }

    #[cold]
    fn refuse(&self, message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Write, message.into()).with_path(|| self.path())
    }

    fn path(&self) -> String {
        self.trail.path(self.state != State::Key)
    }
}

fn escape_to_ascii(text: &str, buffer: &mut Vec<u8>) {
    for unit in text.encode_utf16() {
        let digit = |shift: u16| b"0123456789abcdef"[usize::from(unit >> shift & 0xF)];
        match unit {
            0..0x80 => buffer.push(unit as u8),
            _ => buffer.extend([b'\\', b'u', digit(12), digit(8), digit(4), digit(0)]),
        }
    }
}

impl<W> fmt::Debug for Writer<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer").field("options", &self.options).finish_non_exhaustive()
    }
}
