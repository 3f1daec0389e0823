//! The layout of text output, and the formatting of its scalars.

use super::write::TextWriteSettings;
use crate::Error;
use crate::ground::policy::Policy;
use alloc::vec::Vec;
use core::any::Any;
use core::fmt::{self, Debug, Display, Write};
use rs_hpp_json_core::raw;

pub(super) struct Output<'o> {
    buffer: &'o mut Vec<u8>,
    start: usize,
    level: usize,
    single_line: bool,
    policy: Policy,
}

/// A position in the output, to rewind to.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    len: usize,
    level: usize,
}

impl<'o> Output<'o> {
    pub fn new(buffer: &'o mut Vec<u8>, settings: &TextWriteSettings<'_>) -> Self {
        let (single_line, policy) = (settings.single_line, settings.policy);
        Self { start: buffer.len(), buffer, level: 0, single_line, policy }
    }

    pub fn mark(&self) -> Mark {
        Mark { len: self.buffer.len(), level: self.level }
    }

    pub fn rewind(&mut self, mark: Mark) {
        self.buffer.truncate(mark.len);
        self.level = mark.level;
    }

    /// Writes a field that is no message.
    pub fn field(&mut self, name: impl Display, value: impl Display) -> Result<(), Error> {
        self.line(format_args!("{name}: {value}"))
    }

    pub fn open(&mut self, name: impl Display) -> Result<(), Error> {
        self.line(format_args!("{name} {{"))?;
        self.level += 1;
        Ok(())
    }

    pub fn close(&mut self) -> Result<(), Error> {
        self.level -= 1;
        self.line(format_args!("}}"))
    }

    fn line(&mut self, content: fmt::Arguments<'_>) -> Result<(), Error> {
        let (indent, end) = match self.single_line {
            true => (usize::from(self.buffer.len() > self.start), ""),
            false => (2 * self.level, "\n"),
        };
        self.buffer.resize(self.buffer.len() + indent, b' ');
        write!(self, "{content}{end}").map_err(|_| self.policy.too_large())
    }
}

/// Fails at the size limit.
impl Write for Output<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.buffer.len() - self.start + text.len() > self.policy.size {
            return Err(fmt::Error);
        }
        self.buffer.extend_from_slice(text.as_bytes());
        Ok(())
    }
}

/// A number or a boolean. Floats get the fewest digits that every reader takes for the same value.
pub(super) struct Unquoted<T>(pub T);

impl<T: Debug + PartialOrd + 'static> Display for Unquoted<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let float = (&self.0 as &dyn Any).downcast_ref::<f32>();
        match (self.0.partial_cmp(&self.0), float.and_then(|float| raw::portable_digits(*float))) {
            (None, _) => f.write_str("nan"),
            (_, Some(digits)) => f.write_str(digits),
            _ => self.0.fmt(f),
        }
    }
}

/// A string literal.
pub(super) struct Quoted<'a> {
    pub bytes: &'a [u8],
    /// Whether characters beyond ASCII are written as they are.
    pub is_text: bool,
}

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let octal = |bytes: &[u8], f: &mut fmt::Formatter<'_>| {
            bytes.iter().try_for_each(|byte| write!(f, "\\{byte:03o}"))
        };
        let needs_escape = |character: char| {
            character.is_control()
                || matches!(character, '"' | '\\')
                || !(self.is_text || character.is_ascii())
        };
        f.write_char('"')?;
        for chunk in self.bytes.utf8_chunks() {
            let mut written = 0;
            for (at, special) in chunk.valid().match_indices(needs_escape) {
                f.write_str(&chunk.valid()[written..at])?;
                written = at + special.len();
                match special {
                    "\n" | "\r" | "\t" | "\"" | "\\" => write!(f, "{}", special.escape_default()),
                    _ => octal(special.as_bytes(), f),
                }?;
            }
            f.write_str(&chunk.valid()[written..])?;
            octal(chunk.invalid(), f)?;
        }
        f.write_char('"')
    }
}
