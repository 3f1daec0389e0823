//! Turning a failed read into an error.
//!
//! The fast paths say only that they failed. As the calls return, each enclosing message scans its bytes
//! again to find the field at fault, its index and, if no error was recorded, what is wrong with its
//! framing.

use super::BinaryReader;
use crate::Error;
use crate::ground::error::Failed;
use crate::typed::table::Names;
use crate::wire::cursor::Cursor;
use crate::wire::fault::{blame_field, fault_error, framing_error};
use crate::wire::record::records;

#[derive(Default)]
pub(super) struct Blame {
    error: Option<Error>,
    /// An input offset by which the enclosing message finds its field at fault. It lies after that field's
    /// first byte, and at most at its end.
    within: usize,
}

impl<'a> BinaryReader<'a> {
    #[cold]
    pub(super) fn too_deep(&mut self, body: Cursor<'a>) -> Failed {
        self.record(self.policy.too_deep(), body.rest())
    }

    #[cold]
    #[inline(never)]
    pub(super) fn invalid_utf8(&mut self, text: &[u8]) -> Failed {
        self.record(Error::invalid_utf8(), text)
    }

    #[cold]
    pub(super) fn ragged(&mut self, list: &[u8]) -> Failed {
        self.record(Error::ragged_list(), list)
    }

    /// Fails unless `piece` of a sub-message consists of complete fields. The error gets the offset of
    /// `in_input`.
    pub(crate) fn check_piece(&mut self, piece: &[u8], in_input: &[u8]) -> Result<(), Failed> {
        let checked = Cursor::new(piece).check_fields(self.depth.levels_left().saturating_sub(1));
        checked.map_err(|fault| self.record(fault_error(fault, &self.policy), in_input))
    }

    fn record(&mut self, error: Error, value: &[u8]) -> Failed {
        let offset = self.store.input.offset_of(value);
        self.blame = Blame { error: Some(error.at(offset)), within: offset };
        Failed
    }

    /// Adds the field at fault to the error's path, for a message that failed at or after `field`.
    #[cold]
    #[inline(never)]
    pub(super) fn unwind(&mut self, names: Names, body: Cursor<'a>, field: Cursor<'a>) -> Failed {
        let unread = field.rest().len();
        let input = self.store.input;
        let body_offset = input.offset_of(body.rest());
        let body_end = body_offset + body.rest().len();
        if self.blame.error.is_none() && self.store.exhausted {
            let error = self.policy.out_of_memory(input.bytes().len());
            self.blame =
                Blame { error: Some(error.at(body_end - unread)), within: body_end - unread + 1 };
        }

        let (mut cursor, mut start) = (body, body);
        while cursor.record(self.depth.levels_left()).is_ok()
            && (self.blame.error.is_none() || input.offset_of(cursor.rest()) < self.blame.within)
        {
            start = cursor;
        }

        let recorded = self.blame.error.take();
        let error =
            recorded.unwrap_or_else(|| framing_error(start, &input, self.depth, &self.policy));
        let error = blame_field(error, start, |tag| {
            let (name, has_index) = names.find(tag >> 3)?;
            let earlier = records(body.until(start)).filter(|record| record.tag == tag);
            Some((name, has_index.then(|| earlier.count())))
        });
        self.blame = Blame { error: Some(error), within: body_offset };
        self.leave();
        Failed
    }

    #[cold]
    pub(super) fn take_error(&mut self) -> Error {
        let input_len = self.store.input.bytes().len();
        self.blame
            .error
            .take()
            .unwrap_or_else(|| self.policy.out_of_memory(input_len).at(input_len))
    }
}
