//! Reading: the options, and the readers that they make.

#[cfg(feature = "std")]
mod assembly;
mod bytes;
mod machine;
mod reader;
#[cfg(feature = "std")]
mod source;
#[cfg(feature = "std")]
pub(crate) mod stream;

use alloc::borrow::Cow;

pub use reader::Reader;
#[cfg(all(feature = "std", feature = "serde"))]
pub(crate) use source::Checked;
#[cfg(feature = "std")]
pub use stream::StreamReader;

use crate::{
    DuplicateKeys, Error, NumberStr, Value,
    raw::{Cursor, Locator, Syntax},
};

/// One step through a document. Strings and keys have their escapes removed.
///
/// ```
/// use rs_hpp_json_core::{Event, Reader};
///
/// let mut reader = Reader::new(r#"{"id": 7}"#);
/// reader.next_event()?;
/// assert_eq!(reader.next_event()?, Some(Event::Key("id")));
/// # Ok::<(), rs_hpp_json_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event<'e> {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A number.
    Number(&'e NumberStr),
    /// A string that is a value.
    String(&'e str),
    /// `[`.
    BeginArray,
    /// `]`.
    EndArray,
    /// `{`.
    BeginObject,
    /// The key of a member, whose value comes next.
    Key(&'e str),
    /// `}`.
    EndObject,
}

/// How many documents an input holds.
///
/// ```
/// use rs_hpp_json_core::{Documents, ReadOptions};
///
/// let mut lines = ReadOptions::new().documents(Documents::Many).reader("1\n2\n");
/// assert!(lines.skip_value()? && lines.skip_value()? && !lines.skip_value()?);
/// # Ok::<(), rs_hpp_json_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Documents {
    /// Exactly one, with only white space after it.
    #[default]
    One,
    /// One, after which reading stops. The reader's `offset` says where.
    First,
    /// Any number, as in JSON Lines. A reader gives them in turn; the functions that return one
    /// value return the first.
    Many,
}

/// How to read. The default is strict RFC 8259.
///
/// ```
/// use rs_hpp_json_core::{ReadOptions, json};
///
/// let value = ReadOptions::new().relaxed(true).from_str("[1, /* two */ 2,]")?;
/// assert_eq!(value, json!([1, 2]));
/// # Ok::<(), rs_hpp_json_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct ReadOptions {
    pub(crate) syntax: Syntax,
    pub(crate) max_depth: usize,
    pub(crate) duplicate_keys: DuplicateKeys,
    pub(crate) documents: Documents,
    #[cfg(feature = "std")]
    max_token_len: usize,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self::new()
    }
}

impl ReadOptions {
    /// The defaults.
    pub const fn new() -> Self {
        Self {
            syntax: Syntax::Strict,
            max_depth: 256,
            duplicate_keys: DuplicateKeys::Last,
            documents: Documents::One,
            #[cfg(feature = "std")]
            max_token_len: 256 << 20,
        }
    }

    /// Also accepts `//` and `/* */` comments, trailing commas, `NaN`, `Infinity` and `-Infinity`.
    pub const fn relaxed(mut self, relaxed: bool) -> Self {
        self.syntax = Syntax::new(relaxed);
        self
    }

    /// How many arrays and objects may be open at once. The default is 256. Only serde recurses,
    /// so for everything else any limit is safe.
    pub const fn max_depth(mut self, levels: u32) -> Self {
        self.max_depth = levels as usize;
        self
    }

    /// What a [`Value`] keeps when an object repeats a key. `skip_value` refuses what `next_value`
    /// would. Events and serde see every member.
    pub const fn duplicate_keys(mut self, duplicate_keys: DuplicateKeys) -> Self {
        self.duplicate_keys = duplicate_keys;
        self
    }

    /// How many documents the input holds.
    pub const fn documents(mut self, documents: Documents) -> Self {
        self.documents = documents;
        self
    }

    /// How many bytes of one unfinished string, number or comment a [`StreamReader`] may hold
    /// before it gives up. The default is 256 MiB.
    #[cfg(feature = "std")]
    pub const fn max_token_len(mut self, bytes: usize) -> Self {
        self.max_token_len = bytes;
        self
    }

    /// Reads a document, which borrows from `text`.
    ///
    /// # Errors
    ///
    /// When the input is not JSON or breaks an option's rule or limit.
    pub fn from_str<'a>(&self, text: &'a str) -> Result<Value<'a>, Error> {
        self.parse(text, after_mark(text))
    }

    /// Reads a document in any [`Encoding`](crate::Encoding). It borrows from UTF-8.
    ///
    /// # Errors
    ///
    /// When the input is not JSON or breaks an option's rule or limit.
    pub fn from_slice<'a>(&self, bytes: &'a [u8]) -> Result<Value<'a>, Error> {
        let text = self.decode(bytes)?;
        match &text {
            Cow::Borrowed(text) => self.parse(text, Cursor::new(text)),
            Cow::Owned(text) => self.parse(text, Cursor::new(text)).map(Value::into_owned),
        }
        .map_err(|error| error.in_source(bytes, &text))
    }

    /// Reads a document in any [`Encoding`](crate::Encoding). `input` needs no buffering.
    ///
    /// # Errors
    ///
    /// When the input is not JSON or breaks an option's rule or limit, or reading it fails.
    #[cfg(feature = "std")]
    pub fn from_reader(&self, input: impl std::io::Read) -> Result<Value<'static>, Error> {
        let documents =
            if self.documents == Documents::One { Documents::One } else { Documents::First };
        let mut reader = self.documents(documents).stream_reader(input);
        let value = reader.next_value()?.unwrap_or_default();
        reader.next_event()?;
        Ok(value)
    }

    /// A reader of the events in `text`.
    pub fn reader<'a>(&self, text: &'a str) -> Reader<'a> {
        Reader::with_options(text, *self)
    }

    /// A reader of the events in `input`.
    #[cfg(feature = "std")]
    pub fn stream_reader<R: std::io::Read>(&self, input: R) -> StreamReader<R> {
        StreamReader::with_options(input, *self)
    }

    fn parse<'a>(&self, text: &'a str, start: Cursor<'a>) -> Result<Value<'a>, Error> {
        self.read_text(text, start, |locator, cursor, options| {
            crate::value::parse(locator, cursor, options, text.len())
        })
    }

    /// Has `read` take one value at `cursor` in `text`, and checks what follows it.
    pub(crate) fn read_text<'a, T>(
        &self,
        text: &'a str,
        mut cursor: Cursor<'a>,
        read: impl FnOnce(&mut Locator<'a>, &mut Cursor<'a>, &Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut locator = Locator::new(text);
        let value = read(&mut locator, &mut cursor, self)?;
        if self.documents == Documents::One {
            cursor.end(self.syntax).map_err(|fault| locator.explain(fault))?;
        }
        Ok(value)
    }
}

/// A cursor after the byte-order mark, which `std::fs::read_to_string` leaves in a `text`.
#[inline]
pub(crate) fn after_mark(text: &str) -> Cursor<'_> {
    Cursor::new(text.strip_prefix(crate::raw::BYTE_ORDER_MARK).unwrap_or(text))
}

/// Whether more input could give a better error for a fault at `rest`, the end of the text so far. That is
/// so if `rest` may begin relaxed syntax or a gzip header, each of which has its own message.
fn may_be_explained(rest: &str) -> bool {
    let starts = |word: &&str| word.len() > rest.len() && word.starts_with(rest);
    rest == "\x1F" || ["//", "NaN", "Infinity"].iter().any(starts)
}

/// Reads a document, which borrows from `text`.
///
/// # Errors
///
/// When the input is not JSON or breaks an option's rule or limit.
pub fn from_str(text: &str) -> Result<Value<'_>, Error> {
    ReadOptions::new().from_str(text)
}

/// Reads a document in any [`Encoding`](crate::Encoding). It borrows from UTF-8.
///
/// # Errors
///
/// When the input is not JSON or breaks an option's rule or limit.
pub fn from_slice(bytes: &[u8]) -> Result<Value<'_>, Error> {
    ReadOptions::new().from_slice(bytes)
}

/// Reads a document in any [`Encoding`](crate::Encoding). `input` needs no buffering.
///
/// # Errors
///
/// When the input is not JSON or breaks an option's rule or limit, or reading it fails.
#[cfg(feature = "std")]
pub fn from_reader(input: impl std::io::Read) -> Result<Value<'static>, Error> {
    ReadOptions::new().from_reader(input)
}
