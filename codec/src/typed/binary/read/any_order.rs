//! Reading fields in any order and any encoding, and keeping those that are unknown.

use super::{Reader, Stop, fields, map};
use crate::ground::error::{Failed, Step};
use crate::storage::unknown::UnknownSlot;
use crate::storage::{List, Map, Slot};
use crate::typed::table::{Fill, ReadEntry, ReadField, VisitMut};
use crate::wire::cursor::Cursor;
use crate::wire::{DELIMITED, varint_field};

/// Reads from `cursor` to the end of `body` or, for a group, past its end tag.
#[inline(never)]
pub(super) fn read_rest<'a, M: Fill<'a>>(
    message: &mut M,
    body: Cursor<'a>,
    mut cursor: Cursor<'a>,
    end_tag: Option<u32>,
    reader: &mut Reader<'a>,
) -> Step<Cursor<'a>> {
    while end_tag.is_some() || !cursor.is_empty() {
        let start = cursor;
        let rest = cursor.tag().ok_or(Failed).and_then(|tag| {
            let mut field = FieldReader { wire_type: tag & 7, cursor, reader };
            match message.__visit_number(tag >> 3, &mut field) {
                Ok(()) => Ok(Some(field.cursor)),
                Err(Stop::Unknown) if Some(tag) == end_tag => Ok(None),
                Err(Stop::Unknown) => read_unknown(
                    message.__unknown_slot().filter(|_| keeps::<M>(tag >> 3)),
                    start,
                    reader,
                )
                .map(Some),
                Err(Stop::Failed) => Err(Failed),
            }
        });
        match rest {
            Ok(Some(rest)) => cursor = rest,
            Ok(None) => break,
            Err(Failed) => return Err(reader.unwind(M::__FIELD_NAMES, body, start.rest().len())),
        }
    }
    Ok(cursor)
}

/// Extensions live with the unknown fields, and stay when those are dropped.
#[inline(always)]
fn keeps<'a, M: Fill<'a>>(number: u32) -> bool {
    M::__KEEPS_UNKNOWN
        || M::__IS_MESSAGE_SET
        || M::__EXTENSION_RANGES.iter().any(|range| range.contains(&number))
}

/// Moves past the field at `start`, and keeps it in `slot`.
#[inline(never)]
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

/// Reads the value of one field, whose tag is behind the cursor.
struct FieldReader<'r, 'a> {
    wire_type: u32,
    cursor: Cursor<'a>,
    reader: &'r mut Reader<'a>,
}

impl<'a> VisitMut<'a> for FieldReader<'_, 'a> {
    type Stop = Stop;

    #[inline]
    fn optional<K: ReadField<'a, S::Value>, S: Slot>(
        &mut self,
        number: u32,
        slot: S,
    ) -> Result<(), Stop> {
        if self.wire_type != K::WIRE_TYPE {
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
        if self.wire_type == K::WIRE_TYPE {
            fields::read_list::<K, L>(list, number, &mut self.cursor, self.reader)
        } else if self.wire_type == DELIMITED {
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
        if self.wire_type != DELIMITED {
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
