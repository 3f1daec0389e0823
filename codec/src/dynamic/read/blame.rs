//! Turning a failed read into an error.
//!
//! A failure carries no data. Each message adds its field to the error on the way out, and the
//! innermost works out what is wrong with the framing if no reason was recorded.

use super::Reader;
use crate::Error;
use crate::dynamic::DynamicMessage;
use crate::dynamic::stored::Stored;
use crate::ground::error::Failed;
use crate::reflect::Cardinality;
use crate::wire::END_GROUP;
use crate::wire::cursor::Cursor;
use crate::wire::fault::{WireFault, wire_error};
use alloc::string::ToString;

impl<'a> Reader<'a> {
    #[cold]
    pub(super) fn fail(&mut self, error: Error, place: &[u8]) -> Failed {
        self.error = Some(error.at(self.store.input.offset_of(place)));
        Failed
    }

    /// Why the field at `start` failed.
    #[cold]
    pub(super) fn reason(&mut self, start: Cursor<'a>) -> Error {
        let (input, mut cursor) = (self.store.input, start);
        let offset = input.offset_of(start.rest());
        self.error.take().unwrap_or_else(|| {
            if self.store.exhausted {
                return self.limits.out_of_memory(input.bytes().len()).at(offset);
            }
            let fault = cursor.checked_tag().and_then(|tag| cursor.skip(tag, self.depth)).err();
            let end = offset + start.rest().len();
            wire_error(fault.unwrap_or(WireFault::Cut), input.bytes(), end, &self.limits).at(offset)
        })
    }

    /// Leaves a message whose field at `start` failed.
    #[cold]
    #[inline(never)]
    pub(super) fn unwind(&mut self, message: &DynamicMessage<'_>, start: Cursor<'a>) -> Failed {
        let error = self.reason(start);
        let tag = { start }.tag().filter(|tag| tag >> 3 != 0 && tag & 7 != END_GROUP);
        self.error = Some(match tag.map(|tag| (tag >> 3, message.ty.field_by_number(tag >> 3))) {
            Some((_, Some(field))) => {
                let data = field.data();
                let has_index = data.cardinality == Cardinality::Repeated && !data.ty.is_packable();
                let index = has_index.then(|| message.stored(field).map_or(0, Stored::len));
                error.inside(field.name(), index)
            }
            Some((number, None)) => error.inside(&number.to_string(), None),
            None => error,
        });
        Failed
    }
}
