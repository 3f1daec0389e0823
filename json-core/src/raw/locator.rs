//! Finds the path, line and column of an error, by scanning the text again after a failure.
//!
//! A reader can go on after an error, and fail again. So the locator stays where it has got to,
//! and all the errors of a text together cost about one reading of it.

use alloc::{string::String, vec::Vec};

use super::{BYTE_ORDER_MARK, Cursor, Fault, Step, Syntax, compat, format_path};
use crate::{Error, error::Position};

/// Levels deeper than this are only counted, so that brackets alone cannot exhaust memory.
const MAX_LEVELS: usize = 1 << 16;

/// An open array or object.
#[derive(Clone, Debug)]
struct Level {
    step: Step<String>,
    /// Where its latest element or member starts: after the bracket or the comma.
    item_start: usize,
}

/// Finds the path, line and column of offsets in a text, which need not be complete or valid.
#[derive(Clone, Debug)]
pub(crate) struct Locator<'a> {
    text: &'a str,
    /// The position of the latest error.
    position: Position,
    /// The containers that are open at `at`, and how many more there are than `MAX_LEVELS`.
    levels: Vec<Level>,
    deeper: usize,
    at: usize,
    document_start: usize,
}

impl<'a> Locator<'a> {
    #[inline]
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            position: Position::START,
            levels: Vec::new(),
            deeper: 0,
            at: 0,
            document_start: 0,
        }
    }

    #[inline]
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// The offset of a cursor that is in the text.
    #[inline]
    pub fn offset_of(&self, cursor: Cursor<'_>) -> usize {
        self.text.len() - cursor.remaining()
    }

    /// The public error for a `fault` in the text.
    #[cold]
    pub fn explain(&mut self, fault: Fault) -> Error {
        self.locate(Error::from_fault(fault), fault.offset(self.text))
    }

    /// Sets the position of `error` to `offset`, unless it has a position already.
    #[cold]
    pub fn locate(&mut self, error: Error, offset: usize) -> Error {
        if error.offset().is_some() {
            return error;
        }
        let offset = compat::floor_char_boundary(self.text, offset);
        if (offset as u64) < self.position.offset {
            self.rewind(offset);
        }
        self.advance(offset);
        self.move_position(offset);
        error.positioned(self.position, self.path())
    }

    fn path(&self) -> String {
        format_path(self.levels.len(), |level| self.levels[level].step.as_deref())
    }

    /// Where the text starts after its byte-order mark, which takes no column.
    fn body_start(&self) -> usize {
        if self.text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 }
    }

    fn move_position(&mut self, offset: usize) {
        let Position { offset: old, line, column } = self.position;
        let [from, to] = [old as usize, offset].map(|at| at.max(self.body_start()));
        let passed = Position::START.after(&self.text[from.min(to)..from.max(to)]);
        let (line, column) = match (from <= to, passed.line - 1) {
            (true, 0) => (line, column + (passed.column - 1)),
            (true, lines) => (line + lines, passed.column),
            (false, 0) => (line, column - (passed.column - 1)),
            (false, lines) => {
                let start = self.text[..to].rfind('\n').map_or(self.body_start(), |end| end + 1);
                (line - lines, Position::START.after(&self.text[start..to]).column)
            }
        };
        self.position = Position { offset: offset as u64, line, column };
    }

    /// Goes back to the start of the innermost item or document that holds `offset`.
    fn rewind(&mut self, offset: usize) {
        while self.levels.pop_if(|level| level.item_start > offset).is_some() {}
        self.deeper = 0;
        self.at = match self.levels.last_mut() {
            Some(Level { step: Step::Key(key), item_start }) => {
                *key = None;
                *item_start
            }
            Some(level) => level.item_start,
            None if self.document_start <= offset => self.document_start,
            None => 0,
        };
    }

    /// Reads the tokens before `offset`, and a string that starts there, since it may be a key.
    fn advance(&mut self, offset: usize) {
        let mut cursor = Cursor::new(&self.text[self.at.max(self.body_start())..]);
        let mut scratch = String::new();
        loop {
            let next = cursor.skip_space(Syntax::Relaxed);
            self.at = self.offset_of(cursor);
            if self.at > offset || self.at == offset && next != b'"' || cursor.remaining() == 0 {
                return;
            }
            if self.levels.is_empty() {
                self.document_start = self.at;
            }
            let (is_full, item_start) = (self.levels.len() == MAX_LEVELS, self.at + 1);
            match (next, self.levels.last_mut().filter(|_| self.deeper == 0)) {
                (b'"', Some(Level { step: Step::Key(key @ None), .. })) => {
                    let Ok(name) = cursor.string(&mut scratch) else { return };
                    *key = Some(String::from(name.as_str()));
                    continue;
                }
                (b'"', _) => match cursor.skip_string() {
                    Ok(()) => continue,
                    Err(_) => return,
                },
                (b'/', _) => return,
                (b'[' | b'{', _) if is_full => self.deeper += 1,
                (b']' | b'}', _) if self.deeper > 0 => self.deeper -= 1,
                (b'[', _) => self.levels.push(Level { step: Step::Index(0), item_start }),
                (b'{', _) => self.levels.push(Level { step: Step::Key(None), item_start }),
                (b']' | b'}', _) => _ = self.levels.pop(),
                (b',', Some(level)) => {
                    level.item_start = item_start;
                    match &mut level.step {
                        Step::Index(index) => *index += 1,
                        Step::Key(key) => *key = None,
                    }
                }
                _ => {}
            }
            let rest = cursor.rest();
            cursor = Cursor::new(&rest[compat::ceil_char_boundary(rest, 1)..]);
        }
    }
}

/// The path to `offset` in `text`, such as `people[1].phones[0].type`. The text need not be
/// complete or valid. An offset at a key, or inside its value, includes that key.
#[cold]
pub fn path_at(text: &str, offset: usize) -> String {
    edited_path_at(text, offset, |_| {})
}

/// [`path_at`], after `edit` has had the chance to change the path's keys, the outermost first.
#[cold]
pub fn edited_path_at(text: &str, offset: usize, edit: impl FnOnce(&mut [&mut String])) -> String {
    let mut locator = Locator::new(text);
    locator.advance(offset);
    let keys = locator.levels.iter_mut().filter_map(|level| match &mut level.step {
        Step::Key(key) => key.as_mut(),
        Step::Index(_) => None,
    });
    edit(&mut keys.collect::<Vec<_>>());
    locator.path()
}

#[cfg(test)]
mod tests {
    use alloc::format;

    use super::*;
    use crate::ErrorKind;

    #[test]
    fn a_position_does_not_depend_on_the_positions_before_it() {
        let text =
            "\u{FEFF}[1, {\"é\": [\"a,\",\n {}], /* ] */\n\"b\": 2}] \"s\"\n{\"c\": [3, \"\\x";
        let locate = |locator: &mut Locator<'_>, offset| {
            format!("{:?}", locator.locate(Error::new(ErrorKind::Malformed, ""), offset))
        };
        let mut used = Locator::new(text);
        for first in 0..=text.len() {
            for offset in (0..=text.len()).flat_map(|second| [first, second]) {
                assert_eq!(locate(&mut used, offset), locate(&mut Locator::new(text), offset));
            }
        }
    }
}
