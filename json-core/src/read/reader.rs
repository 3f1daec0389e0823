//! The pull reader for text in memory.

use super::{Event, ReadOptions, after_mark, machine::Machine};
use crate::{
    Error, Value,
    raw::{Cursor, Locator},
};

/// Reads text one [`Event`] or one [`Value`] at a time, and checks it on the way.
///
/// A call that fails takes no event or value, so the same call fails again. Another may succeed: a value
/// with a repeated key, or of the wrong type for serde, can still be read event by event.
///
/// ```
/// use rs_hpp_json_core::{Event, Reader};
///
/// let mut reader = Reader::new(r#"{"skipped": [1, 2], "wanted": {"id": 7}}"#);
/// assert_eq!(reader.next_event()?, Some(Event::BeginObject));
/// while let Some(Event::Key(key)) = reader.next_event()? {
///     if key == "wanted" {
///         assert_eq!(reader.next_value()?.unwrap()["id"], 7);
///     } else {
///         reader.skip_value()?;
///     }
/// }
/// assert_eq!(reader.next_event()?, None);
/// # Ok::<(), rs_hpp_json_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reader<'a> {
    locator: Locator<'a>,
    cursor: Cursor<'a>,
    machine: Machine,
    event_offset: usize,
}

impl<'a> Reader<'a> {
    /// A reader of one strict document. [`ReadOptions::reader`] makes others.
    pub fn new(text: &'a str) -> Self {
        Self::with_options(text, ReadOptions::new())
    }

    pub(super) fn with_options(text: &'a str, options: ReadOptions) -> Self {
        let (locator, cursor) = (Locator::new(text), after_mark(text));
        Self { locator, cursor, machine: Machine::new(options, false), event_offset: 0 }
    }

    /// The next event, or `None` after the last document.
    ///
    /// # Errors
    ///
    /// When the input is not JSON or breaks an option's rule or limit.
    pub fn next_event(&mut self) -> Result<Option<Event<'_>>, Error> {
        let token = self.machine.peek(&mut self.cursor).and_then(|next| {
            self.event_offset = self.offset();
            self.machine.take(next, &mut self.cursor)
        });
        let token = token.map_err(|fault| self.locator.explain(fault))?;
        let source = || &self.locator.text()[self.event_offset..self.offset()];
        Ok(token.map(|token| self.machine.event(token, source())))
    }

    /// The whole of the next value. It is `None` after the last document, and before a closing
    /// bracket, which is left to be read. It is an error if a key comes next.
    ///
    /// # Errors
    ///
    /// When the input is not JSON or breaks an option's rule or limit.
    pub fn next_value(&mut self) -> Result<Option<Value<'a>>, Error> {
        self.whole_value(|locator, cursor, options| {
            crate::value::parse(locator, cursor, options, 0)
        })
    }

    /// Checks and skips what [`next_value`](Self::next_value) would read, and says whether there
    /// was a value.
    ///
    /// # Errors
    ///
    /// When the input is not JSON or breaks an option's rule or limit.
    pub fn skip_value(&mut self) -> Result<bool, Error> {
        Ok(self.whole_value(crate::value::skip)?.is_some())
    }

    /// Has `read` take the next value, if one comes next, within the depth that is left.
    pub(crate) fn whole_value<T>(
        &mut self,
        read: impl FnOnce(&mut Locator<'a>, &mut Cursor<'a>, &ReadOptions) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        let next =
            self.machine.peek(&mut self.cursor).map_err(|fault| self.locator.explain(fault))?;
        if !next.is_value().map_err(|error| self.locator.locate(error, self.offset()))? {
            return Ok(None);
        }
        let options = self.machine.options;
        let mut ahead = self.cursor;
        let value = read(
            &mut self.locator,
            &mut ahead,
            &ReadOptions { max_depth: options.max_depth - self.machine.depth(), ..options },
        )?;
        self.machine.value_read(self.cursor.first());
        self.cursor = ahead;
        Ok(Some(value))
    }

    /// How many arrays and objects are open.
    pub fn depth(&self) -> usize {
        self.machine.depth()
    }

    /// The byte offset up to which the text has been read: just after the last event or value.
    pub fn offset(&self) -> usize {
        self.locator.offset_of(self.cursor)
    }

    /// Where the last event began.
    pub(crate) fn event_offset(&self) -> usize {
        self.event_offset
    }
}
