//! Turning a failed read into an error.
//!
//! A failure carries no data. Each message adds its field to the error on the way out, and the
//! innermost works out what is wrong with the framing if no reason was recorded.

use super::DynamicReader;
use crate::Error;
use crate::dynamic::DynamicMessage;
use crate::dynamic::stored::Stored;
use crate::ground::error::Failed;
use crate::wire::cursor::Cursor;
use crate::wire::fault::{blame_field, framing_error};

impl<'a> DynamicReader<'a> {
    #[cold]
    pub(super) fn fail(&mut self, error: Error, at: &[u8]) -> Failed {
        self.error = Some(error.at(self.store.input.offset_of(at)));
        Failed
    }

    /// The error for the field at `start`: the recorded one, or else what is wrong with its framing.
    #[cold]
    pub(super) fn reason(&mut self, start: Cursor<'a>) -> Error {
        let input = self.store.input;
        let offset = input.offset_of(start.rest());
        self.error.take().unwrap_or_else(|| {
            if self.store.exhausted {
                return self.policy.out_of_memory(input.bytes().len()).at(offset);
            }
            framing_error(start, &input, self.depth, &self.policy)
        })
    }

    /// Adds the field at `start`, which failed, to the error's path.
    #[cold]
    #[inline(never)]
    pub(super) fn unwind(&mut self, message: &DynamicMessage<'_>, start: Cursor<'a>) -> Failed {
        let error = self.reason(start);
        self.error = Some(blame_field(error, start, |tag| {
            let field = message.ty.field_by_number(tag >> 3)?;
            let index = || message.stored(field).map_or(0, Stored::len);
            Some((field.name(), field.data().has_index_in_errors().then(index)))
        }));
        Failed
    }
}
