//! The first pass over a message. Encoders write fields in number order, so this pass compares the input
//! with each field's tag in turn, in straight-line code.

use super::{BinaryReader, Stop, fields, map};
use crate::storage::{List, Map, Slot};
use crate::typed::table::{ReadEntry, ReadField, VisitMut};
use crate::wire::cursor::Cursor;
use crate::wire::{self, DELIMITED};

/// Reads each field if its usual tag is next.
pub(super) struct InOrder<'r, 'a> {
    /// At the start of a field.
    pub cursor: Cursor<'a>,
    pub reader: &'r mut BinaryReader<'a>,
    /// Whether this is `read_into`, where the old values usually have capacity for the new ones.
    pub overwrites: bool,
}

/// Why the first pass ends early.
#[derive(Clone, Copy)]
pub(super) enum End {
    /// The input has ended, or the next field must be left to the second pass, which takes any order.
    Done,
    Failed,
}

impl<'a> InOrder<'_, 'a> {
    /// Runs `read` on the value if this tag is next.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn field(
        &mut self,
        tag: u32,
        read: impl FnOnce(&mut Cursor<'a>, &mut BinaryReader<'a>) -> Result<(), Stop>,
    ) -> Result<(), End> {
        let mut cursor = self.cursor;
        if !cursor.eat_tag(tag) {
            return Ok(());
        }
        match read(&mut cursor, self.reader) {
            Ok(()) => self.cursor = cursor,
            Err(Stop::Unknown) => return Err(End::Done),
            Err(Stop::Failed) => return Err(End::Failed),
        }
        if cursor.is_empty() { Err(End::Done) } else { Ok(()) }
    }
}

impl<'a> VisitMut<'a> for InOrder<'_, 'a> {
    type Stop = End;

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn optional<K: ReadField<'a, S::Value>, S: Slot>(
        &mut self,
        number: u32,
        mut slot: S,
    ) -> Result<(), End> {
        let allocates = K::ALLOCATES && !self.overwrites;
        self.field(
            wire::tag(number, K::WIRE_TYPE),
            #[inline(always)]
            |cursor, reader| match allocates {
                // Decoding this value allocates, so a function call adds little time, and not inlining
                // keeps programs small.
                true => {
                    *cursor = fields::read_one::<K, S>(slot, number, *cursor, reader)?;
                    Ok(())
                }
                false => K::decode(&mut slot, number, cursor, reader),
            },
        )
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn repeated<K: ReadField<'a, L::Item>, L: List<'a>>(
        &mut self,
        number: u32,
        list: &mut L,
    ) -> Result<(), End> {
        self.field(
            wire::tag(number, K::WIRE_TYPE),
            #[inline(always)]
            |cursor, reader| {
                if !K::accepts_next(*cursor) {
                    return Err(Stop::Unknown);
                }
                *cursor = fields::read_run::<K, L>(list, number, *cursor, reader)?;
                Ok(())
            },
        )
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn packed<K: ReadField<'a, L::Item>, L: List<'a>>(
        &mut self,
        number: u32,
        list: &mut L,
    ) -> Result<(), End> {
        // A closed enum's list may hold undeclared numbers. Only the second pass can move those to the
        // unknown fields.
        self.field(
            wire::tag(number, DELIMITED),
            #[inline(always)]
            |cursor, reader| match K::IS_CLOSED_ENUM {
                true => Err(Stop::Unknown),
                false => K::decode_packed(list, cursor, reader),
            },
        )
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn map<K: ReadEntry<'a, M>, M: Map<'a>>(
        &mut self,
        number: u32,
        map: &mut M,
    ) -> Result<(), End> {
        self.field(
            wire::tag(number, DELIMITED),
            #[inline(always)]
            |cursor, reader| {
                map::read_run::<K, M>(map, number, *cursor, reader).map(|rest| *cursor = rest)
            },
        )
    }
}
