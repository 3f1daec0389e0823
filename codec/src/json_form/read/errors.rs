//! The errors of reading JSON. Each records only its offset; the path, line and column are worked out
//! from the text at the end.

use super::ValueReader;
use crate::ground::error::{Failed, Remedy};
use crate::ground::hint;
use crate::json_form::ErrorPath;
use crate::json_form::encoding::with_line;
use crate::{Error, ErrorKind};
use alloc::{format, string::String};
use rs_hpp_json_core::raw::{Cursor, Fault, Problem};

impl<'a, T> ValueReader<'a, T> {
    #[cold]
    pub(crate) fn fail(&mut self, at: Cursor<'a>, error: Error) -> Failed {
        self.error = Some(error.at(self.offset(at)));
        Failed
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn invalid(&mut self, at: Cursor<'a>, cause: impl Into<String>) -> Failed {
        self.fail(at, Error::new(ErrorKind::InvalidValue, cause))
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn fault(&mut self, fault: Fault) -> Failed {
        let error = match fault.problem() {
            Problem::TooDeep => self.policy.too_deep(),
            Problem::Truncated => Error::new(ErrorKind::Truncated, fault.cause()),
            _ => Error::new(ErrorKind::Malformed, fault.cause())
                .with_remedy(fault.option_clause().map(Remedy::Option)),
        };
        self.error = Some(error.at(fault.offset(self.text)));
        Failed
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn too_deep(&mut self, at: Cursor<'a>) -> Failed {
        self.fail(at, self.policy.too_deep())
    }

    /// Attaches the offset of `at` to an allocation failure, which the store reports without one.
    #[cold]
    #[inline(never)]
    pub(crate) fn locate_failure(&mut self, at: Cursor<'a>) -> Failed {
        let error = self.take_pending_error(at);
        self.resume(at, error)
    }

    /// Fails because the next value is not of the `expected` kind, or is not JSON at all.
    #[cold]
    #[inline(never)]
    pub(crate) fn mismatch(&mut self, at: Cursor<'a>, expected: &str) -> Failed {
        let found = match at.first() {
            b'{' => "an object",
            b'[' => "an array",
            b'"' => "a string",
            b't' => "true",
            b'f' => "false",
            b'n' => "null",
            _ => "a number",
        };
        match { at }.skip_value(0, self.syntax) {
            Err(fault) if fault.problem() != Problem::TooDeep => self.fault(fault),
            _ => self.invalid(at, format!("expected {expected}, found {found}")),
        }
    }

    /// Fails because the value at `at`, a string or a number, is not `what`.
    #[cold]
    #[inline(never)]
    pub(crate) fn not_a(&mut self, at: Cursor<'a>, what: &str) -> Failed {
        self.fail(at, self.not_a_error(at, what))
    }

    #[cold]
    pub(super) fn not_a_error(&self, at: Cursor<'a>, what: &str) -> Error {
        let value = match { at }.string(&mut String::new()) {
            Ok(text) => hint::quoted(&text),
            Err(_) => hint::quoted({ at }.number(self.syntax).unwrap_or_default()).replace('"', ""),
        };
        Error::new(ErrorKind::InvalidValue, format!("{value} is not {what}"))
    }

    /// Skips the member at `key` if the options allow. `value` is after its colon.
    #[cold]
    pub(crate) fn unknown_field<'n>(
        &mut self,
        key: Cursor<'a>,
        value: &mut Cursor<'a>,
        message: &str,
        names: impl Iterator<Item = &'n str>,
    ) -> crate::ground::error::Step {
        if self.ignore_unknown_fields {
            return self.skip_value(value);
        }
        let mut scratch = String::new();
        let name = { key }.string(&mut scratch).map_or("", |name| name.as_str());
        Err(self.fail(key, Error::unknown_field(message, name, names)))
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn given_twice(&mut self, key: Cursor<'a>) -> Failed {
        self.fail(key, Error::new(ErrorKind::DuplicateField, "this field is given twice"))
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn oneof_taken(&mut self, value: Cursor<'a>) -> Failed {
        self.fail(
            value,
            Error::new(ErrorKind::DuplicateField, "another member of this oneof is given too"),
        )
    }

    /// Fails for the object at `object`, unless the options allow partial messages.
    #[cold]
    #[inline(never)]
    pub(crate) fn missing_required(
        &mut self,
        object: Cursor<'a>,
        field: &str,
    ) -> crate::ground::error::Step {
        if self.policy.allow_partial {
            return Ok(());
        }
        Err(self.fail(object, Error::missing_required().inside(field, None)))
    }

    /// Takes the recorded error, for code that returns `Error`s. `resume` records it again.
    #[cold]
    pub(crate) fn take_pending_error(&mut self, at: Cursor<'a>) -> Error {
        self.error
            .take()
            .unwrap_or_else(|| self.policy.out_of_memory(self.text.len()).at(self.offset(at)))
    }

    /// Fails with `error`, at the offset of `at` unless it already has one.
    #[cold]
    pub(crate) fn resume(&mut self, at: Cursor<'a>, error: Error) -> Failed {
        let offset = error.offset().unwrap_or(self.offset(at));
        self.error = Some(error.at(offset));
        Failed
    }

    #[cold]
    pub(super) fn take_error(&mut self) -> Error
    where
        T: ErrorPath,
    {
        let mut error = self.take_pending_error(Cursor::new(self.text));
        if error.kind() == ErrorKind::InvalidValue
            && let Some(fault) = self.cut_number(error.offset().unwrap_or(0))
        {
            self.fault(fault);
            error = self.take_pending_error(Cursor::new(self.text));
        }
        let path = self.resolver.path_at(self.text, error.offset().unwrap_or(0));
        with_line(error, self.text).inside(&path, None)
    }

    /// The truncation fault, if the text ends inside a container with a number that starts at `offset`.
    /// More input might have made the number valid: `1.5` is no integer, but `1.5e1` is.
    fn cut_number(&self, offset: usize) -> Option<Fault> {
        let mut cursor = Cursor::new(self.text.get(offset..)?);
        cursor.number(self.syntax).ok().filter(|_| cursor.remaining() == 0)?;
        let mut first = Cursor::new(self.text);
        first.skip_space(self.syntax);
        (self.offset(first) < offset).then(|| cursor.fault(Problem::Truncated))
    }
}
