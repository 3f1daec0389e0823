//! The pull reader for an `io::Read`.

use alloc::{collections::BTreeSet, string::String, vec::Vec};
use core::fmt;
use std::io::Read;

use super::{
    Event, ReadOptions,
    machine::{Machine, State, Token},
    source::Source,
};
use crate::{
    DuplicateKeys, Error, ErrorKind, Value,
    raw::{Cursor, Fault, Problem},
    trail::Trail,
    value::Builder,
};

/// Reads an `io::Read` in any [`Encoding`](crate::Encoding), one [`Event`] or one [`Value`] at a
/// time. Memory is bounded by the depth and the longest token. The input needs no buffering, and
/// is read only when the next event needs it.
///
/// ```
/// use rs_hpp_json_core::{Documents, ReadOptions};
///
/// let log = "{\"ms\": 12}\n{\"ms\": 30}\n".as_bytes();
/// let mut lines = ReadOptions::new().documents(Documents::Many).stream_reader(log);
/// let mut total = 0;
/// while let Some(line) = lines.next_value()? {
///     total += line["ms"].as_u64().unwrap_or(0);
/// }
/// assert_eq!(total, 42);
/// # Ok::<(), rs_hpp_json_core::Error>(())
/// ```
pub struct StreamReader<R> {
    source: Source<R>,
    machine: Machine,
    trail: Trail,
    /// Where the last event began in the source's text.
    event_at: usize,
}

impl<R: Read> StreamReader<R> {
    /// A reader of one strict document. [`ReadOptions::stream_reader`] makes others.
    pub fn new(input: R) -> Self {
        Self::with_options(input, ReadOptions::new())
    }

    pub(super) fn with_options(input: R, options: ReadOptions) -> Self {
        let machine = Machine::new(options, true);
        Self { source: Source::new(input), machine, trail: Trail::default(), event_at: 0 }
    }

    /// The next event, or `None` after the last document. After an [`ErrorKind::Io`] it can be
    /// called again.
    pub fn next_event(&mut self) -> Result<Option<Event<'_>>, Error> {
        let next = self.step(Machine::peek)?;
        let Some(token) = self.step(|machine, cursor| machine.take(next, cursor))? else {
            return Ok(None);
        };
        let event = self.machine.event(token, &self.source.text[self.event_at..self.source.at]);
        match (token, event) {
            (_, Event::Key(key)) => self.trail.key(key),
            (Token::End { .. }, _) => self.trail.leave(),
            (Token::Begin { object }, _) => {
                self.trail.value();
                self.trail.enter(object);
            }
            _ => self.trail.value(),
        }
        Ok(Some(event))
    }

    /// The whole of the next value. It is `None` after the last document, and before a closing
    /// bracket, which is left to be read. It is an error if a key comes next.
    pub fn next_value(&mut self) -> Result<Option<Value<'static>>, Error> {
        if !self.value_is_next()? {
            return Ok(None);
        }
        let policy = self.machine.options.duplicate_keys;
        let mut builder = Builder::new(0);
        // Keys are collected only to refuse a repeated one while its place is still known.
        let mut open: Vec<(usize, BTreeSet<String>)> = Vec::new();
        while let Some(event) = self.next_event()? {
            match event {
                Event::Null => builder.push(Value::Null),
                Event::Bool(value) => builder.push(Value::Bool(value)),
                Event::Number(number) => builder.push_number(number),
                Event::String(text) => builder.push_string(text),
                Event::Key(key) => {
                    builder.push_string(key);
                    if policy == DuplicateKeys::Error
                        && open.last_mut().is_some_and(|(_, keys)| !keys.insert(key.into()))
                    {
                        return Err(self.placed(Error::duplicate_key(), self.event_at));
                    }
                }
                Event::BeginArray | Event::BeginObject => {
                    open.push((builder.height(), BTreeSet::new()));
                }
                Event::EndArray => builder.close(open.pop().unwrap_or_default().0, false),
                Event::EndObject => {
                    _ = builder.close_object(open.pop().unwrap_or_default().0, policy)
                }
            }
            if open.is_empty() {
                break;
            }
        }
        Ok(Some(builder.finish()))
    }

    /// Checks and skips what [`next_value`](Self::next_value) would read, and says whether there
    /// was a value.
    pub fn skip_value(&mut self) -> Result<bool, Error> {
        let depth = self.depth();
        let found = self.value_is_next()?;
        while found && self.next_event()?.is_some() && self.depth() > depth {}
        Ok(found)
    }

    /// How many arrays and objects are open.
    pub fn depth(&self) -> usize {
        self.machine.depth()
    }

    /// The byte offset up to which the input has been read: just after the last event or value.
    pub fn offset(&self) -> u64 {
        self.source.offset(self.source.at)
    }

    /// The input from [`offset`](Self::offset) on, including what the reader has buffered.
    pub fn into_rest(self) -> impl Read {
        self.source.into_rest()
    }

    fn value_is_next(&mut self) -> Result<bool, Error> {
        self.step(Machine::peek)?.is_value().map_err(|error| self.placed(error, self.source.at))
    }

    /// Runs a step of the machine, with more text for as long as it runs out.
    #[inline(always)]
    fn step<T>(
        &mut self,
        step: impl Fn(&mut Machine, &mut Cursor<'_>) -> Result<T, Fault>,
    ) -> Result<T, Error> {
        loop {
            self.event_at = self.source.at;
            let mut cursor = Cursor::new(&self.source.text[self.source.at..]);
            let result = step(&mut self.machine, &mut cursor);
            self.source.at = self.source.text.len() - cursor.remaining();
            match result {
                Ok(value) => return Ok(value),
                Err(fault) => self.recover(fault)?,
            }
        }
    }

    /// Gets more text if that could mend or better explain the `fault`, and otherwise fails.
    #[inline(never)]
    fn recover(&mut self, fault: Fault) -> Result<(), Error> {
        let at = fault.offset(&self.source.text);
        let rest = &self.source.text[at..];
        // These are the starts of relaxed syntax and of gzip, each of which has its own message.
        let may_be_explained = rest == "\x1F"
            || ["//", "NaN", "Infinity"]
                .iter()
                .any(|word| word.len() > rest.len() && word.starts_with(rest));
        if !self.machine.partial || fault.problem() != Problem::Truncated && !may_be_explained {
            return Err(self.placed(Error::new(fault.kind(), fault.message()), at));
        }

        // A long token is scanned again only when it may have ended or has doubled, which keeps
        // the time linear however small the reads are.
        self.source.slide();
        let pending = self.source.text.len();
        loop {
            let old = self.source.text.len();
            if old > self.machine.options.max_token_len {
                let message = "a token is longer than the `max_token_len` option allows";
                return Err(self.placed(Error::new(ErrorKind::SizeLimit, message), 0));
            }
            match self.source.grow() {
                Ok(more) => self.machine.partial = more,
                // The text that has come since the last try may hold an earlier fault.
                Err(_) if old > pending && self.source.is_stuck() => return Ok(()),
                Err(error) => return Err(self.placed(error, old)),
            }
            let text = &self.source.text;
            if self.source.is_stuck() || text.len() >= 2 * pending || may_end(text, old) {
                return Ok(());
            }
        }
    }

    #[cold]
    fn placed(&self, error: Error, at: usize) -> Error {
        error.placed(self.source.place(at), self.trail.path(self.machine.state == State::Comma))
    }
}

/// Whether the token that starts `text`, and is unfinished at `old`, may end after that.
fn may_end(text: &str, old: usize) -> bool {
    let bytes = text.as_bytes();
    let is_escaped =
        |at: usize| bytes[..at].iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1;
    (old..bytes.len()).any(|at| match bytes {
        [b'"', ..] => bytes[at] < b' ' || bytes[at] == b'"' && !is_escaped(at),
        [b'/', b'/', ..] => matches!(bytes[at], b'\n' | b'\r'),
        // A comment is left pending also when its end is the last text there is.
        [b'/', b'*', ..] => bytes[..at].ends_with(b"*/") || bytes[..=at].ends_with(b"*/"),
        _ => !bytes[at].is_ascii_digit(),
    })
}

impl<R> fmt::Debug for StreamReader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StreamReader").field("depth", &self.machine.depth()).finish_non_exhaustive()
    }
}
