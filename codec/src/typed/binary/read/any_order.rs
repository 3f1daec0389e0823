//! Reading fields in any order and any encoding, and keeping those that are unknown.

use super::{BinaryReader, Stop, fields, map};
use crate::ground::error::{Failed, Step};
use crate::storage::unknown::UnknownSink;
use crate::storage::{List, Map, Slot};
use crate::typed::table::{Fill, Names, ReadEntry, ReadField, VisitMut};
use crate::wire::closed_enum::{PackedEnum, packed_enums};
use crate::wire::cursor::Cursor;
use crate::wire::{DELIMITED, varint_field};
use core::ops::RangeInclusive;

/// What `read_rest` needs of a message. It is used as a trait object, so that all messages share that loop.
pub(super) trait Fields<'a> {
    /// Reads the `value` after `tag`, into its field or among the unknown ones. Returns what follows.
    fn read(
        &mut self,
        tag: u32,
        value: Cursor<'a>,
        reader: &mut BinaryReader<'a>,
    ) -> Step<Cursor<'a>>;
}

/// Implemented for a reference, so that the vtable does not add another copy of the message's drop glue.
impl<'a, M: Fill<'a>> Fields<'a> for &mut M {
    fn read(
        &mut self,
        tag: u32,
        value: Cursor<'a>,
        reader: &mut BinaryReader<'a>,
    ) -> Step<Cursor<'a>> {
        if let Err(rest) =
            self.__visit_mut::<false, _>(tag >> 3, &mut Value { wire_type: tag & 7, value, reader })
        {
            return rest;
        }
        // Extensions live with the unknown fields, and stay when those are dropped.
        let keeps =
            M::__KEEPS_UNKNOWN || M::__IS_MESSAGE_SET || is_in(M::__EXTENSION_RANGES, tag >> 3);
        read_unknown(if keeps { self.__unknown_sink() } else { None }, reader)
    }
}

/// Reads from `cursor` to the end of `body` or, for a group, past its end tag.
#[inline(never)]
pub(super) fn read_rest<'a>(
    message: &mut dyn Fields<'a>,
    mut cursor: Cursor<'a>,
    reader: &mut BinaryReader<'a>,
    end_tag: Option<u32>,
    names: Names,
    body: Cursor<'a>,
) -> Step<Cursor<'a>> {
    while end_tag.is_some() || !cursor.is_empty() {
        let start = cursor;
        reader.field = start;
        let rest = match cursor.tag() {
            None => Err(Failed),
            tag if tag == end_tag => break,
            Some(tag) => message.read(tag, cursor, reader),
        };
        cursor = rest.map_err(|Failed| reader.unwind(names, body, start))?;
    }
    Ok(cursor)
}

#[inline]
fn is_in(ranges: &[RangeInclusive<u32>], number: u32) -> bool {
    ranges.iter().any(|range| range.contains(&number))
}

/// Moves past the field that `reader` is at, and keeps it in `sink`.
#[inline(never)]
fn read_unknown<'a>(
    sink: Option<&mut dyn UnknownSink<'a>>,
    reader: &mut BinaryReader<'a>,
) -> Step<Cursor<'a>> {
    let (start, mut cursor) = (reader.field, reader.field);
    let tag = cursor.tag().ok_or(Failed)?;
    let mut value = cursor;
    cursor.skip(tag, reader.depth.levels_left()).map_err(|_| Failed)?;
    match (sink, reader.undeclared.take()) {
        (Some(sink), Some(accepts)) if tag & 7 == DELIMITED => {
            for number in packed_enums(value.delimited().ok_or(Failed)?, accepts) {
                if let PackedEnum::Undeclared(bits) = number {
                    let (field, len) = varint_field(tag >> 3, bits);
                    sink.append(&field[..len], &mut reader.store)?;
                }
            }
        }
        (Some(sink), _) => sink.append(start.until(cursor), &mut reader.store)?,
        (None, _) => {}
    }
    Ok(cursor)
}

/// A visitor that decodes one value into the field that it visits. If the field accepts the value, the
/// visit stops with `Err` holding the result for `Fields::read`, which makes each field's code a tail call.
/// `Ok` means that the value belongs with the unknown fields.
struct Value<'r, 'a> {
    wire_type: u32,
    value: Cursor<'a>,
    reader: &'r mut BinaryReader<'a>,
}

#[inline]
fn stop_unless_unknown(read: Result<Cursor<'_>, Stop>) -> Result<(), Step<Cursor<'_>>> {
    match read {
        Ok(rest) => Err(Ok(rest)),
        Err(Stop::Failed) => Err(Err(Failed)),
        Err(Stop::Unknown) => Ok(()),
    }
}

impl<'a> VisitMut<'a> for Value<'_, 'a> {
    type Stop = Step<Cursor<'a>>;

    #[inline]
    fn optional<K: ReadField<'a, S::Value>, S: Slot>(
        &mut self,
        number: u32,
        slot: S,
    ) -> Result<(), Self::Stop> {
        if self.wire_type != K::WIRE_TYPE
            || const { K::IS_CLOSED_ENUM } && !K::accepts_next(self.value)
        {
            return Ok(());
        }
        Err(fields::read_one::<K, S>(slot, number, self.value, self.reader))
    }

    #[inline]
    fn repeated<K: ReadField<'a, L::Item>, L: List<'a>>(
        &mut self,
        number: u32,
        list: &mut L,
    ) -> Result<(), Self::Stop> {
        let mut cursor = self.value;
        if self.wire_type == K::WIRE_TYPE && K::accepts_next(cursor) {
            Err(fields::read_run::<K, L>(list, number, cursor, self.reader))
        } else if self.wire_type == DELIMITED {
            let read = K::decode_packed(list, &mut cursor, self.reader);
            stop_unless_unknown(read.and(Ok(cursor)))
        } else {
            Ok(())
        }
    }

    #[inline]
    fn map<K: ReadEntry<'a, M>, M: Map<'a>>(
        &mut self,
        number: u32,
        map: &mut M,
    ) -> Result<(), Self::Stop> {
        if self.wire_type != DELIMITED {
            return Ok(());
        }
        stop_unless_unknown(map::read_run::<K, M>(map, number, self.value, self.reader))
    }
}
