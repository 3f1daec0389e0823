//! The grammar as a state machine, which both readers drive.
//!
//! The cursor moves only over whole tokens, and the state with it. So after a fault the same step
//! can be tried again, on a text that has grown.

use alloc::string::String;

use super::{Documents, Event, ReadOptions};
use crate::{
    Error, ErrorKind, NumberStr,
    raw::{Cursor, Fault, Nesting, Problem, Syntax, Text, number_start},
};

/// What was read last.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum State {
    Start,
    Open,
    Key,
    Colon,
    Value,
    Comma,
    /// A number or a literal that is a whole document, and must not run into the next one.
    BareDocument,
    Document,
}

/// What comes next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Next {
    Value,
    Key,
    Close,
    End,
}

impl Next {
    /// Whether a value comes next, for a caller that cannot take a key.
    pub fn is_value(self) -> Result<bool, Error> {
        match self {
            Self::Key => Err(Error::new(ErrorKind::InvalidValue, "a key comes next, not a value")),
            next => Ok(next == Self::Value),
        }
    }
}

/// The kind of an [`Event`], without the text that the event will borrow.
#[derive(Clone, Copy, Debug)]
pub(super) enum Token {
    Literal(Option<bool>),
    Number,
    Text { key: bool, escaped: bool },
    Begin { object: bool },
    End { object: bool },
}

#[derive(Clone, Debug)]
pub(super) struct Machine {
    pub options: ReadOptions,
    pub state: State,
    /// Whether the text may yet grow, so that a number or a comment at its end is unfinished.
    pub partial: bool,
    open: Nesting,
    scratch: String,
}

impl Machine {
    pub fn new(options: ReadOptions, partial: bool) -> Self {
        let (open, scratch) = Default::default();
        Self { options, state: State::Start, partial, open, scratch }
    }

    pub fn depth(&self) -> usize {
        self.open.depth()
    }

    /// Steps over space, commas and colons, up to the next token that is an event.
    #[inline]
    pub fn peek(&mut self, cursor: &mut Cursor<'_>) -> Result<Next, Fault> {
        let syntax = self.options.syntax;
        let (close, item, expected) = if self.open.in_object() {
            (b'}', Next::Key, Problem::ExpectedCommaOrBrace)
        } else {
            (b']', Next::Value, Problem::ExpectedCommaOrBracket)
        };
        if let State::Start | State::BareDocument | State::Document = self.state {
            return self.peek_document(cursor);
        }
        loop {
            let next = self.skip_space(cursor)?;
            self.state = match self.state {
                State::Key if cursor.eat(b':') => State::Colon,
                State::Key => return Err(cursor.unexpected(Problem::ExpectedColon, syntax)),
                State::Colon => return Ok(Next::Value),
                State::Comma if next == close && syntax == Syntax::Strict => {
                    return Err(cursor.fault(Problem::TrailingComma));
                }
                _ if next == close => return Ok(Next::Close),
                State::Value if cursor.eat(b',') => State::Comma,
                State::Value => return Err(cursor.unexpected(expected, syntax)),
                _ => return Ok(item),
            };
        }
    }

    fn peek_document(&mut self, cursor: &mut Cursor<'_>) -> Result<Next, Fault> {
        let ReadOptions { documents, syntax, .. } = self.options;
        let first = self.state == State::Start;
        if !first && documents == Documents::First {
            return Ok(Next::End);
        }
        if self.state == State::BareDocument && cursor.remaining() > 0 {
            if cursor.first().is_ascii_alphanumeric() || cursor.first() == b'-' {
                return Err(cursor.fault(Problem::ExpectedEnd));
            }
            self.state = State::Document;
        }
        self.skip_space(cursor)?;
        match (documents, cursor.remaining()) {
            (Documents::Many, 0) => Ok(Next::End),
            (Documents::One, _) if !first => cursor.end(syntax).map(|()| Next::End),
            _ => Ok(Next::Value),
        }
    }

    #[inline(always)]
    fn skip_space(&self, cursor: &mut Cursor<'_>) -> Result<u8, Fault> {
        if !self.partial {
            return Ok(cursor.skip_space(self.options.syntax));
        }
        loop {
            let next = cursor.skip_space(Syntax::Strict);
            if cursor.remaining() == 0 {
                return Err(cursor.fault(Problem::Truncated));
            }
            if next != b'/' || self.options.syntax == Syntax::Strict {
                return Ok(next);
            }
            match cursor.after_comment() {
                Some(after) if after.remaining() > 0 => *cursor = after,
                _ if matches!(cursor.rest().as_bytes(), [_] | [_, b'/' | b'*', ..]) => {
                    return Err(cursor.fault(Problem::Truncated));
                }
                _ => return Ok(next),
            }
        }
    }

    /// Reads the token that [`peek`](Self::peek) found to be `next`.
    #[inline]
    pub fn take(&mut self, next: Next, cursor: &mut Cursor<'_>) -> Result<Option<Token>, Fault> {
        let syntax = self.options.syntax;
        let mut ahead = *cursor;
        let token = match (next, ahead.first()) {
            (Next::End, _) => return Ok(None),
            (Next::Close, bracket) => {
                ahead.eat(bracket);
                self.open.pop();
                Token::End { object: bracket == b'}' }
            }
            (_, b'"') => {
                let escaped = matches!(ahead.string(&mut self.scratch)?, Text::Unescaped(_));
                Token::Text { key: next == Next::Key, escaped }
            }
            (Next::Key, _) => return Err(ahead.unexpected(Problem::ExpectedKey, syntax)),
            (_, b'[' | b'{') if self.depth() >= self.options.max_depth => {
                return Err(ahead.fault(Problem::TooDeep));
            }
            (_, bracket @ (b'[' | b'{')) => {
                ahead.eat(bracket);
                self.open.push(bracket == b'{');
                Token::Begin { object: bracket == b'{' }
            }
            (_, number_start!()) => {
                ahead.number(syntax)?;
                if self.partial && ahead.remaining() == 0 {
                    return Err(ahead.fault(Problem::Truncated));
                }
                Token::Number
            }
            _ => Token::Literal(ahead.literal(syntax)?),
        };
        match token {
            Token::Begin { .. } => self.state = State::Open,
            Token::Text { key: true, .. } => self.state = State::Key,
            _ => self.value_read(cursor.first()),
        }
        *cursor = ahead;
        Ok(Some(token))
    }

    /// Whether a character beyond ASCII could follow the unfinished token `pending`.
    #[cfg(feature = "std")]
    #[cold]
    pub fn takes_any_character_after(&self, pending: &str) -> bool {
        let (mut machine, text) = (self.clone(), [pending, crate::encoding::BEYOND_ASCII].concat());
        let mut cursor = Cursor::new(&text);
        let token = machine.peek(&mut cursor).and_then(|next| machine.take(next, &mut cursor));
        token.is_err_and(|fault| fault.problem() == Problem::Truncated)
    }

    /// Notes that a value has ended, whose last token or whole text began with `first`.
    #[inline]
    pub fn value_read(&mut self, first: u8) {
        self.state = match first {
            _ if self.depth() > 0 => State::Value,
            b'"' | b'[' | b']' | b'{' | b'}' => State::Document,
            _ => State::BareDocument,
        };
    }

    /// The event for the `token` just taken, whose text is `source`.
    #[inline]
    pub fn event<'e>(&'e self, token: Token, source: &'e str) -> Event<'e> {
        match token {
            Token::Literal(literal) => literal.map_or(Event::Null, Event::Bool),
            Token::Number => Event::Number(NumberStr::from_checked(source)),
            Token::Text { key, escaped } => {
                let text = if escaped { &self.scratch } else { &source[1..source.len() - 1] };
                if key { Event::Key(text) } else { Event::String(text) }
            }
            Token::Begin { object: true } => Event::BeginObject,
            Token::Begin { object: false } => Event::BeginArray,
            Token::End { object: true } => Event::EndObject,
            Token::End { object: false } => Event::EndArray,
        }
    }
}
