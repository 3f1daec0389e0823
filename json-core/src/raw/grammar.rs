//! White space, literals and the punctuation between values.

use super::{Cursor, Fault, Problem, nesting::Nesting, number_start};

/// Which grammar to accept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Syntax {
    /// RFC 8259.
    #[default]
    Strict,
    /// Also comments, trailing commas, `NaN`, `Infinity` and `-Infinity`.
    Relaxed,
}

impl Syntax {
    /// `Relaxed` if `relaxed`, else `Strict`.
    pub const fn new(relaxed: bool) -> Self {
        if relaxed { Self::Relaxed } else { Self::Strict }
    }
}

impl Cursor<'_> {
    /// Skips white space, and comments when relaxed. Returns the next byte, or 0 at the end.
    /// It stops at a comment that is never closed, which [`unexpected`](Self::unexpected) explains.
    #[inline(always)]
    pub fn skip_space(&mut self, syntax: Syntax) -> u8 {
        let next = self.first();
        if next > b' ' && next != b'/' {
            return next;
        }
        *self = self.after_space(syntax);
        self.first()
    }

    #[inline(never)]
    fn after_space(mut self, syntax: Syntax) -> Self {
        self.skip_blank();
        if self.first() == b'/' && syntax == Syntax::Relaxed { self.after_comments() } else { self }
    }

    #[cold]
    #[inline(never)]
    fn after_comments(mut self) -> Self {
        while let Some(after) = self.after_comment() {
            self = after;
            self.skip_blank();
        }
        self
    }

    /// The position after the comment that starts here, if a whole one does.
    pub(crate) fn after_comment(self) -> Option<Self> {
        let rest = self.rest();
        let after = match rest.strip_prefix("//") {
            Some(line) => &line[line.find(['\n', '\r']).unwrap_or(line.len())..],
            None => rest.strip_prefix("/*")?.split_once("*/")?.1,
        };
        Some(Self::new(after))
    }

    /// Reads `true` or `false` as `Some`, and `null` as `None`.
    #[inline(always)]
    pub fn literal(&mut self, syntax: Syntax) -> Result<Option<bool>, Fault> {
        if self.eat_str("null") {
            Ok(None)
        } else if self.eat_str("true") {
            Ok(Some(true))
        } else if self.eat_str("false") {
            Ok(Some(false))
        } else {
            Err(self.unexpected(Problem::ExpectedValue, syntax))
        }
    }

    /// After `[`: moves to the first element and returns true, or steps over `]`.
    #[inline(always)]
    pub fn first_element(&mut self, syntax: Syntax) -> bool {
        self.skip_space(syntax);
        !self.eat(b']')
    }

    /// After an element: moves to the next one and returns true, or steps over `]`.
    #[inline(always)]
    pub fn next_element(&mut self, syntax: Syntax) -> Result<bool, Fault> {
        self.next_item(b']', Problem::ExpectedCommaOrBracket, syntax)
    }

    /// After `{`: moves to where the first key belongs and returns true, or steps over `}`.
    #[inline(always)]
    pub fn first_member(&mut self, syntax: Syntax) -> bool {
        self.skip_space(syntax);
        !self.eat(b'}')
    }

    /// After a member: moves to where the next key belongs and returns true, or steps over `}`.
    #[inline(always)]
    pub fn next_member(&mut self, syntax: Syntax) -> Result<bool, Fault> {
        self.next_item(b'}', Problem::ExpectedCommaOrBrace, syntax)
    }

    #[inline(always)]
    fn next_item(&mut self, close: u8, expected: Problem, syntax: Syntax) -> Result<bool, Fault> {
        if !self.eat(b',') {
            self.skip_space(syntax);
            if self.eat(close) {
                return Ok(false);
            }
            if !self.eat(b',') {
                return Err(self.unexpected(expected, syntax));
            }
        }
        if self.skip_space(syntax) != close {
            return Ok(true);
        }
        if syntax == Syntax::Strict {
            return Err(self.fault(Problem::TrailingComma));
        }
        self.eat(close);
        Ok(false)
    }

    /// Checks that a key starts here, without moving.
    #[inline(always)]
    pub fn expect_key(self, syntax: Syntax) -> Result<(), Fault> {
        match self.first() {
            b'"' => Ok(()),
            _ => Err(self.unexpected(Problem::ExpectedKey, syntax)),
        }
    }

    /// After a key: steps over the colon and the space around it. Returns the value's first byte.
    #[inline(always)]
    pub fn colon(&mut self, syntax: Syntax) -> Result<u8, Fault> {
        if !self.eat(b':') {
            *self = self.after_space(syntax);
            if !self.eat(b':') {
                return Err(self.unexpected(Problem::ExpectedColon, syntax));
            }
        }
        self.eat(b' ');
        Ok(self.skip_space(syntax))
    }

    /// Checks that only white space is left.
    #[inline]
    pub fn end(mut self, syntax: Syntax) -> Result<(), Fault> {
        if self.remaining() > 0 {
            self.skip_space(syntax);
        }
        match self.remaining() {
            0 => Ok(()),
            _ => Err(self.unexpected(Problem::ExpectedEnd, syntax)),
        }
    }

    /// Checks and steps over white space and one value, in which at most `max_depth` arrays and
    /// objects may be open at once.
    #[inline(always)]
    pub fn skip_value(&mut self, max_depth: usize, syntax: Syntax) -> Result<(), Fault> {
        *self = self.after_value(max_depth, syntax)?;
        Ok(())
    }

    #[inline(never)]
    fn after_value(mut self, max_depth: usize, syntax: Syntax) -> Result<Self, Fault> {
        let mut open = Nesting::default();
        loop {
            let mut more = false;
            match self.skip_space(syntax) {
                b'"' => self.skip_string()?,
                number_start!() => _ = self.number(syntax)?,
                b'[' | b'{' if open.depth() >= max_depth => {
                    return Err(self.fault(Problem::TooDeep));
                }
                bracket @ (b'[' | b'{') => {
                    self.eat(bracket);
                    let object = bracket == b'{';
                    more =
                        if object { self.first_member(syntax) } else { self.first_element(syntax) };
                    if more {
                        open.push(object);
                    }
                }
                _ => _ = self.literal(syntax)?,
            }
            while !more {
                more = match (open.depth(), open.in_object()) {
                    (0, _) => return Ok(self),
                    (_, true) => self.next_member(syntax)?,
                    (_, false) => self.next_element(syntax)?,
                };
                if !more {
                    open.pop();
                }
            }
            if open.in_object() {
                self.expect_key(syntax)?;
                self.skip_string()?;
                self.colon(syntax)?;
            }
        }
    }
}
