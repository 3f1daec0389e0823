//! Reading a message: the loop over its fields, and what happens to those it does not know.

mod blame;
mod fields;
mod map;
mod packed;

pub(crate) use blame::wire_error;
pub use fields::Decode;

use super::cursor::Cursor;
use super::wire::{self, DELIMITED, END_GROUP, VARINT};
use crate::error::{Failed, Step};
use crate::limits::Limits;
use crate::storage::{Always, HasStore, Holder, List, Map, Slot, Store};
use crate::table::{Fill, ReadEntry, ReadField, VisitMut, missing_required};
use crate::unknown::UnknownSlot;
use crate::{Arena, Error};
use blame::Blame;

/// The state of one read.
pub struct Reader<'a> {
    pub(super) store: Store<'a>,
    limits: Limits,
    /// How many more levels may be entered.
    depth: u32,
    /// Whether some piece of a message lacked a required field. A later piece may still bring it.
    maybe_partial: bool,
    /// Set when the packed field just read has numbers that its closed enum, this function, refuses.
    strays: Option<fn(u64) -> bool>,
    blame: Blame,
}

impl<'a> HasStore<'a> for Reader<'a> {
    #[inline(always)]
    fn store(&mut self) -> &mut Store<'a> {
        &mut self.store
    }
}

impl<'a> Reader<'a> {
    #[inline]
    pub(super) fn new(input: &'a [u8], arena: &'a Arena, limits: &Limits) -> Self {
        Self {
            store: Store::new(input, arena, limits.memory_for(input.len())),
            limits: *limits,
            // The outermost message takes one too.
            depth: limits.depth.saturating_add(1),
            maybe_partial: false,
            strays: None,
            blame: Blame::default(),
        }
    }

    /// Merges the input into `message`. `is_fresh` says that it has no fields yet.
    #[inline]
    pub(super) fn merge<M: Fill<'a>>(
        &mut self,
        message: &mut M,
        is_fresh: bool,
    ) -> Result<(), Error> {
        let input = self.store.input.bytes();
        self.limits.check_size(input.len())?;
        let read =
            |message: &mut M, reader: &mut Self| read_message(message, Cursor::new(input), reader);
        if <M as Holder<M>>::fill(&mut Always(message), self, read).is_err() {
            return Err(self.take_error());
        }
        if (self.maybe_partial || !is_fresh) && !self.limits.allow_partial {
            super::write::check_required(message).map_err(|error| error.at(input.len()))?;
        }
        Ok(())
    }

    #[inline(always)]
    fn enter(&mut self, body: Cursor<'a>) -> Step {
        match self.depth.checked_sub(1) {
            Some(depth) => {
                self.depth = depth;
                Ok(())
            }
            None => Err(self.too_deep(body)),
        }
    }

    #[inline(always)]
    fn leave(&mut self) {
        self.depth += 1;
    }
}

/// Why a field codec did not store a value.
#[derive(Clone, Copy)]
pub enum Stop {
    /// The field belongs with the unknown ones.
    Unknown,
    Failed,
}

impl From<Failed> for Stop {
    #[inline(always)]
    fn from(_: Failed) -> Self {
        Self::Failed
    }
}

/// Reads all of `body` into `message`.
fn read_message<'a, M: Fill<'a>>(
    message: &mut M,
    body: Cursor<'a>,
    reader: &mut Reader<'a>,
) -> Step {
    read_fields(message, body, None, reader).map(drop)
}

/// Reads fields to the end of `body` or, for a group, to its end tag. Returns what is after them.
#[cfg_attr(not(debug_assertions), inline(always))]
fn read_fields<'a, M: Fill<'a>>(
    message: &mut M,
    body: Cursor<'a>,
    end_tag: Option<u32>,
    reader: &mut Reader<'a>,
) -> Step<Cursor<'a>> {
    reader.enter(body)?;
    let mut cursor = body;
    loop {
        if end_tag.is_none() && cursor.is_empty() {
            break;
        }
        let start = cursor;
        if let Some(tag) = cursor.tag() {
            let mut field = FieldReader { wire_type: tag & 7, cursor, reader };
            match message.visit_number(tag >> 3, &mut field) {
                Ok(()) => {
                    cursor = field.cursor;
                    continue;
                }
                Err(Stop::Unknown) if Some(tag) == end_tag => break,
                Err(Stop::Unknown) => {
                    let slot = keeps::<M>(tag >> 3).then(|| message.unknown_slot());
                    if let Ok(rest) = read_unknown(slot, start, reader) {
                        cursor = rest;
                        continue;
                    }
                }
                Err(Stop::Failed) => {}
            }
        }
        return Err(reader.unwind(M::FIELD_NAMES, body, start.rest().len()));
    }
    reader.leave();
    if missing_required(message).is_some() {
        reader.maybe_partial = true;
    }
    Ok(cursor)
}

/// Reads a group's fields and its end, and returns what is after them.
fn read_group<'a, M: Fill<'a>>(
    message: &mut M,
    rest: Cursor<'a>,
    number: u32,
    reader: &mut Reader<'a>,
) -> Step<Cursor<'a>> {
    read_fields(message, rest, Some(wire::tag(number, END_GROUP)), reader)
}

/// Extensions live with the unknown fields, and stay when those are dropped.
#[inline(always)]
fn keeps<'a, M: Fill<'a>>(number: u32) -> bool {
    M::KEEPS_UNKNOWN
        || M::IS_MESSAGE_SET
        || M::EXTENSION_RANGES.iter().any(|range| range.contains(&number))
}

/// Moves past the field at `start`, and keeps it in `slot`.
#[inline(never)]
fn read_unknown<'a>(
    slot: Option<&mut impl UnknownSlot<'a>>,
    start: Cursor<'a>,
    reader: &mut Reader<'a>,
) -> Step<Cursor<'a>> {
    let mut cursor = start;
    let tag = cursor.tag().ok_or(Failed)?;
    let mut value = cursor;
    cursor.skip(tag, reader.depth).map_err(|_| Failed)?;
    match (slot, reader.strays.take()) {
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

/// One whole varint field, as a number that leaves a packed list is kept.
pub(crate) fn varint_field(number: u32, bits: u64) -> ([u8; 24], usize) {
    let mut field = [0; 24];
    let (tag, tag_len) = wire::spread(wire::tag(number, VARINT).into());
    let (value, value_len) = wire::varint_bytes(bits);
    field[..8].copy_from_slice(&tag.to_le_bytes());
    field[tag_len..tag_len + 16].copy_from_slice(&value);
    (field, tag_len + value_len)
}

/// Reads the value of one field, whose tag is behind the cursor.
struct FieldReader<'r, 'a> {
    wire_type: u32,
    cursor: Cursor<'a>,
    reader: &'r mut Reader<'a>,
}

impl<'a> VisitMut<'a> for FieldReader<'_, 'a> {
    type Stop = Stop;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn optional<K: ReadField<'a, S::Value>, S: Slot>(
        &mut self,
        number: u32,
        mut slot: S,
    ) -> Result<(), Stop> {
        if self.wire_type != K::WIRE_TYPE {
            return Err(Stop::Unknown);
        }
        K::decode(&mut slot, number, &mut self.cursor, self.reader)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn repeated<K: ReadField<'a, L::Item>, L: List<'a>>(
        &mut self,
        number: u32,
        list: &mut L,
    ) -> Result<(), Stop> {
        if self.wire_type == K::WIRE_TYPE {
            if !K::accepts_next(self.cursor) {
                return Err(Stop::Unknown);
            }
            self.cursor = fields::read_run::<K, L>(list, number, self.cursor, self.reader)?;
            Ok(())
        } else if self.wire_type == DELIMITED {
            K::decode_packed(list, &mut self.cursor, self.reader)
        } else {
            Err(Stop::Unknown)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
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
