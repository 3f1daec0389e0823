//! Reading fields in any order and any encoding, and keeping those that are unknown.

use super::{Reader, Stop, fields, map};
use crate::ground::error::{Failed, Step};
use crate::storage::unknown::UnknownSlot;
use crate::storage::{List, Map, Slot};
use crate::typed::table::{Fill, Names, ReadEntry, ReadField, VisitMut};
use crate::wire::cursor::Cursor;
use crate::wire::{DELIMITED, varint_field};
use core::ops::RangeInclusive;

/// Reads from `cursor` to the end of `body` or, for a group, past its end tag. All that does not depend
/// on the message's type is in calls, as every type has a copy of this.
#[inline(never)]
pub(super) fn read_rest<'a, M: Fill<'a>>(
    message: &mut M,
    body: Cursor<'a>,
    cursor: Cursor<'a>,
    end_tag: Option<u32>,
    reader: &mut Reader<'a>,
) -> Step<Cursor<'a>> {
    let mut field =
        FieldReader { tag: 0, start: cursor, cursor, end_tag, has_failed: false, reader };
    while field.next() {
        let number = field.tag >> 3;
        if let Err(stop) = message.__visit_number(number, &mut field) {
            field.stopped(stop, if keeps::<M>(number) { message.__unknown_slot() } else { None });
        }
    }
    field.finish(M::__FIELD_NAMES, body)
}

/// Extensions live with the unknown fields, and stay when those are dropped.
#[inline(always)]
fn keeps<'a, M: Fill<'a>>(number: u32) -> bool {
    M::__KEEPS_UNKNOWN || M::__IS_MESSAGE_SET || is_in(M::__EXTENSION_RANGES, number)
}

#[inline]
fn is_in(ranges: &[RangeInclusive<u32>], number: u32) -> bool {
    ranges.iter().any(|range| range.contains(&number))
}

/// Moves past the field at `start`, and keeps it in `slot`.
fn read_unknown<'a>(
    slot: Option<&mut dyn UnknownSlot<'a>>,
    start: Cursor<'a>,
    reader: &mut Reader<'a>,
) -> Step<Cursor<'a>> {
    let mut cursor = start;
    let tag = cursor.tag().ok_or(Failed)?;
    let mut value = cursor;
    cursor.skip(tag, reader.depth).map_err(|_| Failed)?;
    match (slot, reader.undeclared.take()) {
        (Some(slot), Some(accepts)) if tag & 7 == DELIMITED => {
            let mut numbers = Cursor::new(value.delimited().ok_or(Failed)?);
            while let Some(bits) = numbers.varint() {
                if !accepts(bits) {
                    let (field, len) = varint_field(tag >> 3, bits);
                    slot.append(&field[..len], &mut reader.store)?;
                }
            }
        }
        (Some(slot), _) => slot.append(start.until(cursor), &mut reader.store)?,
        (None, _) => {}
    }
    Ok(cursor)
}

/// Goes from field to field. As a visitor, it reads the value of the one whose tag is behind the cursor.
struct FieldReader<'r, 'a> {
    tag: u32,
    /// Before that tag.
    start: Cursor<'a>,
    cursor: Cursor<'a>,
    end_tag: Option<u32>,
    has_failed: bool,
    reader: &'r mut Reader<'a>,
}

impl<'a> FieldReader<'_, 'a> {
    /// Reads a tag. False at the end of the message, and after a failure.
    #[inline]
    fn next(&mut self) -> bool {
        if self.has_failed || self.end_tag.is_none() && self.cursor.is_empty() {
            return false;
        }
        self.start = self.cursor;
        let Some(tag) = self.cursor.tag() else {
            self.has_failed = true;
            return false;
        };
        self.tag = tag;
        Some(tag) != self.end_tag
    }

    /// Deals with a field that the message did not take.
    #[inline(never)]
    fn stopped(&mut self, stop: Stop, slot: Option<&mut dyn UnknownSlot<'a>>) {
        let rest = match stop {
            Stop::Unknown => read_unknown(slot, self.start, self.reader),
            Stop::Failed => Err(Failed),
        };
        match rest {
            Ok(rest) => self.cursor = rest,
            Err(Failed) => self.has_failed = true,
        }
    }

    #[inline]
    fn finish(&mut self, names: Names, body: Cursor<'a>) -> Step<Cursor<'a>> {
        match self.has_failed {
            true => Err(self.reader.unwind(names, body, self.start)),
            false => Ok(self.cursor),
        }
    }
}

impl<'a> VisitMut<'a> for FieldReader<'_, 'a> {
    type Stop = Stop;

    #[inline]
    fn optional<K: ReadField<'a, S::Value>, S: Slot>(
        &mut self,
        number: u32,
        slot: S,
    ) -> Result<(), Stop> {
        if self.tag & 7 != K::WIRE_TYPE {
            return Err(Stop::Unknown);
        }
        fields::read_value::<K, S>(slot, number, &mut self.cursor, self.reader)
    }

    #[inline]
    fn repeated<K: ReadField<'a, L::Item>, L: List<'a>>(
        &mut self,
        number: u32,
        list: &mut L,
    ) -> Result<(), Stop> {
        if self.tag & 7 == K::WIRE_TYPE {
            fields::read_list::<K, L>(list, number, &mut self.cursor, self.reader)
        } else if self.tag & 7 == DELIMITED {
            K::decode_packed(list, &mut self.cursor, self.reader)
        } else {
            Err(Stop::Unknown)
        }
    }

    #[inline]
    fn map<K: ReadEntry<'a, M>, M: Map<'a>>(
        &mut self,
        number: u32,
        map: &mut M,
    ) -> Result<(), Stop> {
        if self.tag & 7 != DELIMITED {
            return Err(Stop::Unknown);
        }
        self.cursor = map::read_run::<K, M>(map, number, self.cursor, self.reader)?;
        Ok(())
    }

    #[inline(always)]
    fn no_such_field(&mut self) -> Result<(), Stop> {
        Err(Stop::Unknown)
    }
}
