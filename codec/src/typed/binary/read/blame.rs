//! Turning a failed read into an error.
//!
//! The fast paths say only that they failed. On the way out, each message scans its bytes again to
//! find the field at fault, its index and, if nothing was recorded, what is wrong with its framing.

use super::Reader;
use crate::Error;
use crate::ground::error::Failed;
use crate::typed::table::Names;
use crate::wire::END_GROUP;
use crate::wire::cursor::Cursor;
use crate::wire::fault::{WireFault, wire_error};
use alloc::string::ToString;

#[derive(Default)]
pub(super) struct Blame {
    error: Option<Error>,
    /// An offset in the field at fault of the next message out: after its first byte, and at most
    /// at its end.
    within: usize,
}

impl<'a> Reader<'a> {
    #[cold]
    pub(super) fn too_deep(&mut self, body: Cursor<'a>) -> Failed {
        self.record(self.limits.too_deep(), body.rest())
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

    fn record(&mut self, error: Error, value: &[u8]) -> Failed {
        let offset = self.store.input.offset_of(value);
        self.blame = Blame { error: Some(error.at(offset)), within: offset };
        Failed
    }

    /// Leaves a message that failed at or after the field that starts at `field`.
    #[cold]
    #[inline(never)]
    pub(super) fn unwind(&mut self, names: Names, body: Cursor<'a>, field: Cursor<'a>) -> Failed {
        let unread = field.rest().len();
        let input = self.store.input;
        let body_offset = input.offset_of(body.rest());
        let body_end = body_offset + body.rest().len();
        if self.blame.error.is_none() && self.store.exhausted {
            let error = self.limits.out_of_memory(input.bytes().len());
            self.blame =
                Blame { error: Some(error.at(body_end - unread)), within: body_end - unread + 1 };
        }

        let (mut cursor, mut start) = (body, body);
        let mut tag = 0;
        let mut fault = WireFault::Cut;
        while !cursor.is_empty() {
            tag = 0;
            let skipped = cursor.checked_tag().and_then(|found| {
                tag = found;
                cursor.skip(tag, self.depth)
            });
            if let Err(found) = skipped {
                fault = found;
                break;
            }
            if self.blame.error.is_some() && input.offset_of(cursor.rest()) >= self.blame.within {
                break;
            }
            (start, tag) = (cursor, 0);
        }

        let mut error = self.blame.error.take().unwrap_or_else(|| {
            wire_error(fault, input.bytes(), body_end, &self.limits)
                .at(input.offset_of(start.rest()))
        });
        if tag >> 3 != 0 && tag & 7 != END_GROUP {
            error = match names.find(tag >> 3) {
                Some((name, true)) => {
                    error.inside(name, Some(count_fields(body.until(start), tag, self.depth)))
                }
                Some((name, _)) => error.inside(name, None),
                None => error.inside(&(tag as usize >> 3).to_string(), None),
            };
        }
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
            .unwrap_or_else(|| self.limits.out_of_memory(input_len).at(input_len))
    }
}

fn count_fields(fields: &[u8], wanted: u32, depth: u32) -> usize {
    let (mut cursor, mut count) = (Cursor::new(fields), 0);
    while let Some(tag) = cursor.tag()
        && cursor.skip(tag, depth).is_ok()
    {
        count += usize::from(tag == wanted);
    }
    count
}
