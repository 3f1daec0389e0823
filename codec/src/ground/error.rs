//! The one error type. It is built only in cold code, and its path is added on the way out.

use alloc::{boxed::Box, format, string::String};
use core::fmt;

/// Why a message could not be read or written, and where.
///
/// It prints as `people[1].phones[0].type: "HOEM" is not a tutorial.Person.PhoneType (line 7,
/// column 19)`.
///
/// ```
/// use rs_hpp::owning::google::protobuf::Api;
///
/// let error = rs_hpp::json::from_str::<Api>(r#"{"methods": [{"name": 1}]}"#).unwrap_err();
/// assert_eq!((error.path(), error.column()), ("methods[0].name", Some(23)));
/// ```
pub struct Error(Box<Details>);

struct Details {
    kind: ErrorKind,
    cause: String,
    path: String,
    offset: Option<usize>,
    line_and_column: Option<(usize, usize)>,
    source: Option<Box<dyn core::error::Error + Send + Sync>>,
}

/// The class of an [`Error`].
///
/// ```
/// use rs_hpp::owning::google::protobuf::StringValue;
///
/// let error = rs_hpp::binary::from_slice::<StringValue>(b"\x0a\x03A").unwrap_err();
/// assert_eq!(error.kind(), rs_hpp::ErrorKind::Truncated); // more input may mend it
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input ends in the middle of a message.
    Truncated,
    /// The input breaks the rules of its format.
    Malformed,
    /// A string, or the input as a whole, is not valid Unicode.
    InvalidUtf8,
    /// A value has the wrong type or is out of range.
    InvalidValue,
    /// JSON or text names a field that the message does not have.
    UnknownField,
    /// JSON or text gives a field twice, or two members of one oneof.
    DuplicateField,
    /// A required field is not set.
    MissingRequired,
    /// An `Any` holds a type that the schema does not have, or not the type asked for.
    UnknownType,
    /// Messages nest deeper than `max_depth`.
    DepthLimit,
    /// The message is larger than `max_size`.
    SizeLimit,
    /// Reading needs more memory than `max_memory`.
    MemoryLimit,
    /// The message does not fit the buffer it is written to.
    BufferTooSmall,
    /// A descriptor set does not describe a valid schema.
    InvalidSchema,
    /// The reader or writer failed. The error's `source` is the `std::io::Error`.
    Io,
}

impl Error {
    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The field at fault, such as `people[1].phones[0].type`. Empty for the outermost message.
    pub fn path(&self) -> &str {
        &self.0.path
    }

    /// The byte offset in the input, if the error has a place there.
    pub fn offset(&self) -> Option<usize> {
        self.0.offset
    }

    /// The line in JSON or text input, from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.line_and_column.map(|(line, _)| line)
    }

    /// The column in JSON or text input, in characters from 1.
    pub fn column(&self) -> Option<usize> {
        self.0.line_and_column.map(|(_, column)| column)
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, cause: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            cause: cause.into(),
            path: String::new(),
            offset: None,
            line_and_column: None,
            source: None,
        }))
    }

    #[cold]
    pub(crate) fn missing_required() -> Self {
        let cause = "this required field is not set; `allow_partial` accepts that";
        Self::new(ErrorKind::MissingRequired, cause)
    }

    #[cold]
    pub(crate) fn invalid_utf8() -> Self {
        Self::new(ErrorKind::InvalidUtf8, "a string is not valid UTF-8")
    }

    #[cold]
    pub(crate) fn ragged_list() -> Self {
        Self::new(ErrorKind::Malformed, "a packed list has an incomplete or overlong value")
    }

    #[cold]
    pub(crate) fn buffer_too_small(len: usize, room: usize) -> Self {
        let cause = format!("the message takes {len} bytes and the buffer has {room}");
        Self::new(ErrorKind::BufferTooSmall, cause)
    }

    pub(crate) fn at(mut self, offset: usize) -> Self {
        self.0.offset = Some(offset);
        self
    }

    /// Forgets the place in an input that the caller never saw.
    pub(crate) fn unplaced(mut self) -> Self {
        (self.0.offset, self.0.line_and_column) = (None, None);
        self
    }

    pub(crate) fn at_line(mut self, line: usize, column: usize) -> Self {
        self.0.line_and_column = Some((line, column));
        self
    }

    /// Puts `field` or `field[index]` in front of the path.
    #[cold]
    pub(crate) fn inside(mut self, field: &str, index: Option<usize>) -> Self {
        let rest = &self.0.path;
        let dot = if rest.is_empty() || rest.starts_with('[') { "" } else { "." };
        self.0.path = match index {
            Some(index) => format!("{field}[{index}]{dot}{rest}"),
            None if field.is_empty() => return self,
            None => format!("{field}{dot}{rest}"),
        };
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { cause, path, offset, line_and_column, .. } = &*self.0;
        if !path.is_empty() {
            write!(f, "{path}: ")?;
        }
        f.write_str(cause)?;
        match (line_and_column, offset) {
            (Some((line, column)), _) => write!(f, " (line {line}, column {column})"),
            (None, Some(offset)) => write!(f, " (byte {offset})"),
            (None, None) => Ok(()),
        }
    }
}

// `unwrap` and `main` print this form, so it reads like `Display`.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({self})", self.0.kind)
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        Some(self.0.source.as_deref()?)
    }
}

#[cfg(feature = "std")]
impl From<std::io::Error> for Error {
    fn from(source: std::io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, format!("{source}"));
        error.0.source = Some(Box::new(source));
        error
    }
}

#[cfg(feature = "std")]
impl From<Error> for std::io::Error {
    fn from(error: Error) -> Self {
        let source = error.0.source.as_ref().and_then(|source| source.downcast_ref::<Self>());
        let kind = match (source, error.kind()) {
            (Some(source), _) => source.kind(),
            (None, ErrorKind::Truncated) => std::io::ErrorKind::UnexpectedEof,
            (None, _) => std::io::ErrorKind::InvalidData,
        };
        Self::new(kind, error)
    }
}

/// Signals failure without carrying it, so that results fit in registers. The reason waits in the
/// state of the read or write.
#[derive(Clone, Copy, Debug)]
pub struct Failed;

/// The result of one step of a read or write.
pub type Step<T = ()> = Result<T, Failed>;
