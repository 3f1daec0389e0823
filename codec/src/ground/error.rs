//! The one error type. It is built only in cold code, and each enclosing message prepends its field to the
//! path as the calls return.

use super::hint;
use alloc::{boxed::Box, format, string::String};
use core::fmt;
use rs_hpp_json_core::raw::OptionClause;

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
    remedy: Option<Remedy>,
    /// Whether the input names an extension that the schema lacks.
    is_unknown_extension: bool,
    path: String,
    offset: Option<usize>,
    line_and_column: Option<(usize, usize)>,
    source: Option<Box<dyn core::error::Error + Send + Sync>>,
}

/// What the caller can do about an error. It is printed after the cause.
#[derive(Clone, Copy)]
pub(crate) enum Remedy {
    /// Setting an option.
    Option(OptionClause),
    /// Anything else, in words.
    Advice(&'static str),
}

impl Remedy {
    pub const ALLOW_PARTIAL: Self = Self::option("allow_partial", " accepts that");
    pub const IGNORE_UNKNOWN_FIELDS: Self = Self::option("ignore_unknown_fields", " skips it");
    pub const LOOSE_ENUMS: Self = Self::option("loose_enums", " accepts it");
    pub const MAX_DEPTH: Self = Self::option("max_depth", " raises it");
    pub const MAX_MEMORY: Self = Self::option("max_memory", " raises it");
    pub const MAX_SIZE: Self = Self::option("max_size", " raises it");

    const fn option(option: &'static str, after: &'static str) -> Self {
        Self::Option(OptionClause { before: "; ", option, after })
    }
}

impl fmt::Display for Remedy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Option(clause) => clause.fmt(f),
            Self::Advice(advice) => write!(f, "; {advice}"),
        }
    }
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

    /// The byte offset in the input, if the error has one.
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
            remedy: None,
            is_unknown_extension: false,
            path: String::new(),
            offset: None,
            line_and_column: None,
            source: None,
        }))
    }

    #[cold]
    pub(crate) fn missing_required() -> Self {
        Self::new(ErrorKind::MissingRequired, "this required field is not set")
            .with_remedy(Remedy::ALLOW_PARTIAL)
    }

    /// The error for a field `name` in JSON or text that is not among the `names` of the fields of
    /// `message`.
    #[cold]
    pub(crate) fn unknown_field<'n>(
        message: &str,
        name: &str,
        names: impl Iterator<Item = &'n str>,
    ) -> Self {
        let (quoted, nearest) = (hint::quoted(name), hint::nearest(name, names));
        let cause = format!("{message} has no field {quoted}{nearest}");
        let mut error = Self::new(ErrorKind::UnknownField, cause);
        error.0.is_unknown_extension = name.starts_with('[');
        error.with_remedy(Remedy::IGNORE_UNKNOWN_FIELDS)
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
    pub(crate) fn buffer_too_small(len: usize, capacity: usize) -> Self {
        let cause = format!("the message takes {len} bytes and the buffer has {capacity}");
        Self::new(ErrorKind::BufferTooSmall, cause)
    }

    pub(crate) fn at(mut self, offset: usize) -> Self {
        self.0.offset = Some(offset);
        self
    }

    /// Removes the offset, line and column, when they refer to an input that the caller never saw.
    pub(crate) fn without_position(mut self) -> Self {
        (self.0.offset, self.0.line_and_column) = (None, None);
        self
    }

    /// Takes the kind and the cause of `other`, and keeps the path and the position.
    pub(crate) fn with_cause_of(mut self, other: Self) -> Self {
        (self.0.kind, self.0.cause) = (other.0.kind, other.0.cause);
        self
    }

    pub(crate) fn with_remedy(mut self, remedy: impl Into<Option<Remedy>>) -> Self {
        self.0.remedy = remedy.into();
        self
    }

    /// For a call that takes no options: replaces a remedy that names an option with `advice`.
    #[cold]
    pub(crate) fn with_advice(self, advice: &'static str) -> Self {
        match self.0.remedy {
            Some(Remedy::Option(_)) => self.with_remedy(Remedy::Advice(advice)),
            _ => self,
        }
    }

    pub(crate) fn at_line(mut self, line: usize, column: usize) -> Self {
        self.0.line_and_column = Some((line, column));
        self
    }

    /// Prepends `field` or `field[index]` to the path.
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

// Accessors with which the `rs-hpp` command rewords errors in terms of its flags. No part of the API.
impl Error {
    #[doc(hidden)]
    pub fn __is_unknown_extension(&self) -> bool {
        self.0.is_unknown_extension
    }

    /// The remedy as `Display` prints it, but rewritten by `reword` if it names an option.
    #[doc(hidden)]
    pub fn __remedy(&self, reword: impl FnOnce(OptionClause) -> String) -> String {
        match self.0.remedy {
            Some(Remedy::Option(clause)) => reword(clause),
            Some(advice) => format!("{advice}"),
            None => String::new(),
        }
    }

    /// What `Display` prints, with another `remedy`. If the input is part of a longer text, `start` is
    /// the line and column at which it begins there.
    #[doc(hidden)]
    pub fn __reworded(&self, remedy: &str, start: Option<(u64, u64)>) -> String {
        let mut sentence = String::new();
        // Writing to a `String` cannot fail.
        _ = self.write_sentence(&mut sentence, &remedy, start);
        sentence
    }

    fn write_sentence(
        &self,
        f: &mut dyn fmt::Write,
        remedy: &dyn fmt::Display,
        start: Option<(u64, u64)>,
    ) -> fmt::Result {
        let Details { cause, path, offset, line_and_column, .. } = &*self.0;
        if !path.is_empty() {
            write!(f, "{path}: ")?;
        }
        write!(f, "{cause}{remedy}")?;
        match (*line_and_column, offset) {
            (Some((line, column)), _) => {
                let (first_line, first_column) = start.unwrap_or((1, 1));
                let column = column as u64 + if line == 1 { first_column - 1 } else { 0 };
                write!(f, " (line {}, column {column})", first_line + line as u64 - 1)
            }
            (None, Some(offset)) => write!(f, " (byte {offset})"),
            (None, None) => Ok(()),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0.remedy {
            Some(remedy) => self.write_sentence(f, remedy, None),
            None => self.write_sentence(f, &"", None),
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

/// Signals failure without carrying the error, so that results fit in registers. The error is stored in the
/// state of the read or write.
#[derive(Clone, Copy, Debug)]
pub struct Failed;

/// The result of one step of a read or write.
pub type Step<T = ()> = Result<T, Failed>;
