//! The pull reader for an `io::Read`.

pub mod pieces;

use core::fmt;
use std::io::Read;

use super::{
    Event, ReadOptions,
    assembly::Assembly,
    machine::{Machine, State, Token},
    may_be_explained,
    source::Source,
};
use crate::{
    Error, ErrorKind, Value,
    raw::{Cursor, Fault, Problem},
    trail::Trail,
};

/// Reads an `io::Read` in any [`Encoding`](crate::Encoding), one [`Event`] or one [`Value`] at a
/// time. Memory is bounded by the depth and the longest token. The input needs no buffering, and
/// is read only when the next event needs it.
///
/// After an [`ErrorKind::Io`] nothing is lost, and the same call resumes. After any other error the same
/// call fails again. No call returns a part of a value as if it were the whole.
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
    /// How much of a token had been scanned, if an error came while waiting for the rest of it.
    waiting: Option<usize>,
    /// The array or object inside which `next_value` or `skip_value` failed.
    unfinished: Option<Assembly>,
}

impl<R: Read> StreamReader<R> {
    /// A reader of one strict document. [`ReadOptions::stream_reader`] makes others.
    pub fn new(input: R) -> Self {
        Self::with_options(input, ReadOptions::new())
    }

    pub(super) fn with_options(input: R, options: ReadOptions) -> Self {
        let machine = Machine::new(options, true);
        Self {
            source: Source::new(input),
            machine,
            trail: Trail::default(),
            event_at: 0,
            waiting: None,
            unfinished: None,
        }
    }

    /// The next event, or `None` after the last document. After an [`ErrorKind::Io`] it can be
    /// called again.
    ///
    /// It gives up a value inside which [`next_value`](Self::next_value) or
    /// [`skip_value`](Self::skip_value) failed, and goes on from where they stopped.
    ///
    /// # Errors
    ///
    /// When the input is not JSON or breaks an option's rule or limit, or reading it fails.
    #[inline]
    pub fn next_event(&mut self) -> Result<Option<Event<'_>>, Error> {
        if self.unfinished.is_some() {
            self.unfinished = None;
        }
        self.finish_waiting()?;
        self.read_event()
    }

    fn read_event(&mut self) -> Result<Option<Event<'_>>, Error> {
        let next = self.step(Machine::peek)?;
        let Some(token) = self.step(|machine, cursor| machine.take(next, cursor))? else {
            return Ok(None);
        };
        self.source.keep_count();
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
    ///
    /// After an error inside the value, the next call goes on with that same value: it resumes
    /// after an [`ErrorKind::Io`], and otherwise fails again.
    ///
    /// # Errors
    ///
    /// When the input is not JSON or breaks an option's rule or limit, or reading it fails.
    pub fn next_value(&mut self) -> Result<Option<Value<'static>>, Error> {
        if self.unfinished.as_ref().is_some_and(|value| !value.is_kept()) {
            let message = "part of the value was skipped, so only `skip_value` can finish it";
            return Err(
                self.positioned(Error::new(ErrorKind::InvalidValue, message), self.source.at)
            );
        }
        self.whole_value(true)
    }

    /// Checks and skips what [`next_value`](Self::next_value) would read, and says whether there
    /// was a value. It goes on after an error in the same way.
    ///
    /// # Errors
    ///
    /// When the input is not JSON or breaks an option's rule or limit, or reading it fails.
    pub fn skip_value(&mut self) -> Result<bool, Error> {
        if let Some(value) = &mut self.unfinished {
            value.discard();
        }
        Ok(self.whole_value(false)?.is_some())
    }

    fn whole_value(&mut self, keep: bool) -> Result<Option<Value<'static>>, Error> {
        let mut value = match self.unfinished.take() {
            Some(value) => value,
            None if !self.value_is_next()? => return Ok(None),
            None => Assembly::new(self.machine.options.duplicate_keys, keep),
        };
        match self.assemble(&mut value) {
            Ok(()) => Ok(Some(value.finish())),
            Err(error) => {
                self.unfinished = value.is_begun().then_some(value);
                Err(error)
            }
        }
    }

    fn assemble(&mut self, value: &mut Assembly) -> Result<(), Error> {
        if !value.is_refused {
            self.finish_waiting()?;
            while self.read_event()?.is_some_and(|event| value.add(event)) {}
        }
        if value.is_refused {
            return Err(self.positioned(Error::duplicate_key(), self.event_at));
        }
        Ok(())
    }

    /// How many arrays and objects are open.
    pub fn depth(&self) -> usize {
        self.machine.depth()
    }

    /// The byte offset up to which the input has been read: just after the last event or value.
    pub fn offset(&self) -> u64 {
        self.source.offset()
    }

    /// The input from [`offset`](Self::offset) on, including what the reader has buffered.
    pub fn into_rest(self) -> impl Read {
        self.source.into_rest()
    }

    fn value_is_next(&mut self) -> Result<bool, Error> {
        self.finish_waiting()?;
        self.step(Machine::peek)?.is_value().map_err(|error| self.positioned(error, self.source.at))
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

    /// Reads more text if that could resolve or better explain the `fault`, and otherwise fails.
    #[inline(never)]
    fn recover(&mut self, fault: Fault) -> Result<(), Error> {
        let at = fault.offset(&self.source.text);
        let needs_more =
            fault.problem() == Problem::Truncated || may_be_explained(&self.source.text[at..]);
        if !self.machine.partial || !needs_more {
            return Err(self.positioned(Error::from_fault(fault), at));
        }
        self.source.slide();
        self.wait(self.source.text.len())
    }

    /// Resumes a [`wait`](Self::wait) that an error interrupted.
    #[inline(always)]
    fn finish_waiting(&mut self) -> Result<(), Error> {
        self.waiting.map_or(Ok(()), |scanned| self.wait(scanned))
    }

    /// Gets more of the token that starts the text, of which `scanned` bytes were not enough.
    ///
    /// The token is worth scanning again only when it may have ended or has doubled. That keeps the
    /// time linear, however small the reads are and however often they fail.
    #[inline(never)]
    fn wait(&mut self, scanned: usize) -> Result<(), Error> {
        self.waiting = Some(scanned);
        loop {
            let old = self.source.text.len();
            let kept = self.source.kept.as_ref().map_or(0, |(kept, _)| kept.len());
            if kept + old > self.machine.options.max_token_len {
                let clause = crate::raw::OptionClause::allows("max_token_len");
                let error = Error::naming_option(ErrorKind::SizeLimit, "a token is longer", clause);
                return Err(self.positioned(error, 0));
            }
            match self.source.grow(|text| self.machine.takes_any_character_after(text)) {
                Ok(more) => self.machine.partial = more,
                // The text that has come since the last scan may hold an earlier fault.
                Err(_) if old > scanned && self.source.is_stuck() => break,
                Err(error) => return Err(self.positioned(error, old)),
            }
            let text = &self.source.text;
            if self.source.is_stuck() || text.len() >= 2 * scanned || may_end(text, old) {
                break;
            }
        }
        self.waiting = None;
        Ok(())
    }

    #[cold]
    fn positioned(&mut self, error: Error, at: usize) -> Error {
        error.positioned(
            self.source.position(at),
            self.trail.path(self.machine.state == State::Comma),
        )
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
        // A block comment also counts as unfinished when its `*/` ends the text so far, so look one
        // byte back too.
        [b'/', b'*', ..] => bytes[..at].ends_with(b"*/") || bytes[..=at].ends_with(b"*/"),
        _ => !bytes[at].is_ascii_digit(),
    })
}

impl<R> fmt::Debug for StreamReader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StreamReader").field("depth", &self.machine.depth()).finish_non_exhaustive()
    }
}
