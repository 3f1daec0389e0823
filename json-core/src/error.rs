//! What went wrong, and where.

use alloc::{borrow::Cow, boxed::Box, string::String};
use core::fmt;

use crate::raw::{self, Fault, OptionClause, Problem};

/// A failure to read or write JSON. It is one word wide.
///
/// It prints as `people[1].age: expected a value (line 7, column 19)`.
///
/// ```
/// use rs_hpp_json_core::from_str;
///
/// let error = from_str(r#"{"ports": [80, x]}"#).unwrap_err();
/// assert_eq!(error.path(), "ports[1]");
/// ```
pub struct Error(Box<Details>);

struct Details {
    kind: ErrorKind,
    message: Cow<'static, str>,
    /// The two parts of a `message` that names an option.
    cause_and_clause: Option<(&'static str, OptionClause)>,
    /// Set if the error comes from the tokenizer.
    problem: Option<Problem>,
    path: String,
    position: Option<Position>,
    #[cfg(feature = "std")]
    io: Option<std::io::Error>,
}

/// A position in the input. Lines and columns count from 1, columns in characters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Position {
    pub offset: u64,
    pub line: u64,
    pub column: u64,
}

impl Position {
    pub const START: Self = Self { offset: 0, line: 1, column: 1 };

    /// The position reached by reading `text` from here.
    pub fn after(self, text: &str) -> Self {
        let (line, column) = raw::line_and_column(text, text.len());
        Self {
            offset: self.offset + text.len() as u64,
            line: self.line + line as u64 - 1,
            column: if line == 1 { self.column - 1 } else { 0 } + column as u64,
        }
    }
}

/// The class of an [`Error`].
///
/// ```
/// use rs_hpp_json_core::{ErrorKind, from_str};
///
/// assert_eq!(from_str("[1, ").unwrap_err().kind(), ErrorKind::Truncated);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is not JSON.
    Malformed,
    /// The input ends inside a document: more of it might have made it valid.
    Truncated,
    /// The input is not UTF-8, UTF-16 or UTF-32.
    InvalidUtf8,
    /// Arrays and objects nest deeper than `max_depth`.
    DepthLimit,
    /// An object repeats a key, and the options refuse that.
    DuplicateKey,
    /// The JSON is valid, but does not fit the type that was asked for.
    InvalidValue,
    /// A token in a stream is longer than `max_token_len`.
    SizeLimit,
    /// A JSON Pointer is malformed.
    InvalidPointer,
    /// A JSON Pointer leads to no value.
    NotFound,
    /// What was given to the writer would not be valid JSON.
    Write,
    /// The underlying reader or writer failed. [`source`](core::error::Error::source) says how.
    Io,
}

impl Error {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<Cow<'static, str>>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            cause_and_clause: None,
            problem: None,
            path: String::new(),
            position: None,
            #[cfg(feature = "std")]
            io: None,
        }))
    }

    #[cold]
    pub(crate) fn naming_option(
        kind: ErrorKind,
        cause: &'static str,
        clause: OptionClause,
    ) -> Self {
        let mut error = Self::new(kind, alloc::format!("{cause}{clause}"));
        error.0.cause_and_clause = Some((cause, clause));
        error
    }

    #[cold]
    pub(crate) fn from_fault(fault: Fault) -> Self {
        let mut error = match fault.option_clause() {
            Some(clause) => Self::naming_option(fault.kind(), fault.cause(), clause),
            None => Self::new(fault.kind(), fault.cause()),
        };
        error.0.problem = Some(fault.problem());
        error
    }

    /// Sets the error's position to `offset` in a document's `text`, unless it has a position already.
    #[cold]
    pub(crate) fn at(self, text: &str, offset: usize) -> Self {
        raw::Locator::new(text).locate(self, offset)
    }

    pub(crate) fn positioned(mut self, position: Position, path: String) -> Self {
        self.0.position = Some(position);
        self.0.path = path;
        self
    }

    /// Gives the error a path, unless it has one.
    #[cold]
    pub(crate) fn with_path(mut self, path: impl FnOnce() -> String) -> Self {
        if self.0.path.is_empty() {
            self.0.path = path();
        }
        self
    }

    /// Drops the position in a text that the caller never saw.
    #[cfg(feature = "serde")]
    pub(crate) fn without_position(mut self) -> Self {
        self.0.position = None;
        self
    }

    /// Turns an offset in the `text` decoded from `input` into one in `input` itself.
    #[cold]
    pub(crate) fn in_source(mut self, input: &[u8], text: &str) -> Self {
        if let Some(position) = &mut self.0.position {
            position.offset = raw::source_offset(input, text, position.offset as usize) as u64;
        }
        self
    }

    /// The class of the failure.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, without the path and the position.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The path to the failing value, such as `people[1].age`. It is empty at the top level.
    pub fn path(&self) -> &str {
        &self.0.path
    }

    /// The byte offset in the input, if the error has one.
    pub fn offset(&self) -> Option<u64> {
        self.0.position.map(|position| position.offset)
    }

    /// The line in the input, counted from 1.
    pub fn line(&self) -> Option<u64> {
        self.0.position.map(|position| position.line)
    }

    /// The column in the input, counted in characters from 1.
    pub fn column(&self) -> Option<u64> {
        self.0.position.map(|position| position.column)
    }
}

// Accessors with which the `rs-hpp` command rewords errors in terms of its flags. No part of the API.
impl Error {
    #[doc(hidden)]
    pub fn __problem(&self) -> Option<Problem> {
        self.0.problem
    }

    /// What `Display` prints, with the clause that names an option rewritten by `reword`.
    #[doc(hidden)]
    pub fn __reworded(&self, reword: impl FnOnce(OptionClause) -> String) -> String {
        let message = match self.0.cause_and_clause {
            Some((cause, clause)) => [cause, &reword(clause)].concat(),
            None => self.message().into(),
        };
        let mut sentence = String::new();
        // Writing to a `String` cannot fail.
        _ = self.write_sentence(&mut sentence, &message);
        sentence
    }

    fn write_sentence(&self, f: &mut dyn fmt::Write, message: &str) -> fmt::Result {
        if !self.path().is_empty() {
            write!(f, "{}: ", self.path())?;
        }
        f.write_str(message)?;
        match self.0.position {
            Some(Position { line, column, .. }) => write!(f, " (line {line}, column {column})"),
            None => Ok(()),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_sentence(f, self.message())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind())
    }
}

impl core::error::Error for Error {
    #[cfg(feature = "std")]
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.io.as_ref().map(|error| error as _)
    }
}

#[cfg(feature = "std")]
impl From<std::io::Error> for Error {
    fn from(io: std::io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, alloc::format!("{io}"));
        error.0.io = Some(io);
        error
    }
}

/// Why a number does not convert to the type that was asked for.
///
/// ```
/// use rs_hpp_json_core::{Number, NumberError};
///
/// assert_eq!(Number::new("256")?.to_integer::<u8>(), Err(NumberError::TooLarge));
/// # Ok::<(), NumberError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NumberError {
    /// The value is above the type's maximum.
    TooLarge,
    /// The value is below the type's minimum.
    TooSmall,
    /// The value has a fraction, and the type is an integer.
    NotIntegral,
    /// The text is not a JSON number.
    Invalid,
}

impl NumberError {
    pub(crate) fn out_of_range(negative: bool) -> Self {
        if negative { Self::TooSmall } else { Self::TooLarge }
    }
}

impl fmt::Display for NumberError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::TooLarge => "the number is too large",
            Self::TooSmall => "the number is too small",
            Self::NotIntegral => "the number is not an integer",
            Self::Invalid => "the text is not a JSON number",
        })
    }
}

impl core::error::Error for NumberError {}
