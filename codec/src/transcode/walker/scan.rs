//! Lists the values of one message for the walker, by the same rules as generated types read them.

use super::{Entry, Frame, UNKNOWN, Value, Walker};
use crate::Error;
use crate::reflection::data::{FieldData, Type};
use crate::reflection::{Cardinality, EnumType, Field};
use crate::wire::closed_enum::{PackedEnum, packed_enums};
use crate::wire::cursor::Cursor;
use crate::wire::fault::{blame_field, framing_error};
use crate::wire::message_set;
use crate::wire::{DELIMITED, START_GROUP};
use alloc::{collections::BTreeMap, vec::Vec};
use core::ops::Range;

impl<'a, 's> Walker<'a, 's> {
    /// Pushes the values in `pieces` on the walker's stack, and records their range in `frame`.
    ///
    /// One pass pushes each value, and notes whether fields came in order and whether a oneof was set
    /// twice. Only then are overwritten members dropped, or the values sorted by field.
    pub(super) fn scan(
        &mut self,
        frame: &mut Frame<'s>,
        pieces: Range<usize>,
    ) -> Result<(), Error> {
        let (schema, message) = (frame.ty.schema, frame.ty.data());
        let fields = &schema.fields[message.fields.clone()];
        let (mut last_index, mut in_order) = (0, true);
        // A bit for each oneof. Two may share a bit, which only causes a needless exact check.
        let (mut oneofs, mut oneof_repeats) = (0u64, 0);

        for piece in pieces {
            let mut cursor = Cursor::new(self.value(piece).bytes());
            while !cursor.is_empty() {
                let start = cursor;
                let tag = cursor.tag().ok_or_else(|| self.diagnose(frame, start))?;
                let field_index = message
                    .by_small_number
                    .get(tag as usize >> 3)
                    .map_or(usize::MAX, |field_index| usize::from(*field_index).wrapping_sub(1));
                let usual = fields
                    .get(field_index)
                    .and_then(|field| Some((field, self.usual_value(field, tag, &mut cursor)?)));
                let Some((field, value)) = usual else {
                    let first = self.entries.len();
                    cursor = self.any_field(frame, start)?;
                    for entry in &self.entries[first..] {
                        in_order &= core::mem::replace(&mut last_index, entry.field_index)
                            <= entry.field_index;
                        let bit =
                            fields.get(entry.field_index as usize).map_or(0, FieldData::oneof_bit);
                        (oneof_repeats, oneofs) = (oneof_repeats | oneofs & bit, oneofs | bit);
                    }
                    continue;
                };
                self.push(field_index as u32, value)?;
                in_order &=
                    core::mem::replace(&mut last_index, field_index as u32) <= field_index as u32;
                (oneof_repeats, oneofs) =
                    (oneof_repeats | oneofs & field.oneof_bit(), oneofs | field.oneof_bit());
            }
        }

        if oneof_repeats != 0 {
            self.drop_overwritten(frame)?;
        }
        if !in_order {
            self.entries[frame.entries.start..].sort_by_key(|entry| entry.field_index);
        }
        frame.entries.end = self.entries.len();
        Ok(())
    }

    /// The fast path: the value, if it is valid and needs no special handling.
    #[inline(always)]
    fn usual_value(
        &self,
        field: &FieldData,
        tag: u32,
        cursor: &mut Cursor<'a>,
    ) -> Option<Value<'a>> {
        if field.has_closed_enum {
            return None;
        }
        match (tag & 7, field.ty) {
            (DELIMITED, Type::String) => self.input.text(cursor.delimited()?).map(Value::Text),
            (DELIMITED, Type::Bytes | Type::Message(_)) => cursor.delimited().map(Value::Bytes),
            (DELIMITED, _) if field.packed => {
                cursor.delimited().filter(|bytes| !bytes.is_empty()).map(Value::Packed)
            }
            (DELIMITED | START_GROUP, _) => None,
            (wire_type, ty) if wire_type == ty.wire_type() => {
                cursor.number(wire_type).map(Value::Bits)
            }
            _ => None,
        }
    }

    /// Pushes whatever the field at `start` holds, and returns what is after it.
    #[inline(never)]
    fn any_field(&mut self, frame: &Frame<'s>, start: Cursor<'a>) -> Result<Cursor<'a>, Error> {
        let mut end = start;
        let tag = end.tag().unwrap_or(0);
        let mut cursor = end;
        let group = match tag & 7 {
            START_GROUP if tag >> 3 != 0 => end.skip_group(tag >> 3, self.depth.levels_left()),
            _ => end.skip(tag, self.depth.levels_left()).map(|()| [].as_slice()),
        };
        let group = group.map_err(|_| self.diagnose(frame, start))?;

        let is_known = match self.find(frame, tag >> 3) {
            Some(field) => self
                .known_field(frame, field, tag & 7, &mut cursor, group)
                .map_err(|error| error.inside(field.name(), self.next_index(frame, field)))?,
            None => tag == message_set::START_TAG && self.message_set_item(frame, group)?,
        };
        if !is_known {
            self.push(UNKNOWN, Value::Bytes(start.until(end)))?;
        }
        Ok(end)
    }

    fn find(&self, frame: &Frame<'s>, number: u32) -> Option<Field<'s>> {
        let extension = || self.resolver.extension(frame.ty, |ty| ty.extension_by_number(number));
        let may_be_extension =
            self.expands_extensions && !frame.ty.data().extension_ranges.is_empty();
        frame.ty.field_by_number(number).or_else(|| may_be_extension.then(extension)?)
    }

    fn index_of(&mut self, frame: &Frame<'s>, field: Field<'s>) -> u32 {
        let fields = &frame.ty.data().fields;
        if !field.is_extension() {
            return (field.id - fields.start) as u32;
        }
        let seen = &self.extensions[frame.first_extension..];
        let index = seen.iter().position(|other| *other == field).unwrap_or(seen.len());
        if index == seen.len() {
            self.extensions.push(field);
        }
        (fields.len() + index) as u32
    }

    /// Pushes the values of a field whose framing is sound. False if it belongs with the unknown ones.
    fn known_field(
        &mut self,
        frame: &Frame<'s>,
        field: Field<'s>,
        wire_type: u32,
        cursor: &mut Cursor<'a>,
        group: &'a [u8],
    ) -> Result<bool, Error> {
        let data = field.data();
        let closed = field.enum_type().filter(|_| data.has_closed_enum);
        let is_packed = wire_type == DELIMITED
            && data.cardinality == Cardinality::Repeated
            && data.ty.is_packable();
        if wire_type != data.ty.wire_type() && !is_packed {
            return Ok(false);
        }
        let value = match wire_type {
            START_GROUP => Value::Bytes(group),
            DELIMITED => {
                let bytes = cursor.delimited().unwrap_or_default();
                let offset = self.input.offset_of(bytes);
                match (data.ty, closed) {
                    (_, Some(closed)) => {
                        return self.closed_list(frame, field, closed, bytes).map(|()| true);
                    }
                    _ if is_packed && bytes.is_empty() => return Ok(true),
                    _ if is_packed => Value::Packed(bytes),
                    (Type::String, _) => match self.input.text(bytes) {
                        Some(text) => Value::Text(text),
                        None if data.takes_invalid_utf8(&self.policy) => Value::Bytes(bytes),
                        None if self.checks_strings || data.extension => {
                            return Err(Error::invalid_utf8().at(offset));
                        }
                        None => Value::Bytes(bytes),
                    },
                    _ if data.has_closed_enum && !self.entry_is_known(field, bytes)? => {
                        return Ok(false);
                    }
                    _ => Value::Bytes(bytes),
                }
            }
            _ => Value::Bits(cursor.number(wire_type).unwrap_or_default()),
        };
        // In a map entry, the last value decides for the whole entry.
        if !frame.ty.is_map_entry()
            && closed.is_some_and(|closed| !closed.declares(value.bits() as i32))
        {
            return Ok(false);
        }
        let field_index = self.index_of(frame, field);
        self.push(field_index, value).map(|()| true)
    }

    fn closed_list(
        &mut self,
        frame: &Frame<'s>,
        field: Field<'s>,
        closed: EnumType<'s>,
        bytes: &'a [u8],
    ) -> Result<(), Error> {
        let field_index = self.index_of(frame, field);
        for number in packed_enums(bytes, |bits| closed.declares(bits as i32)) {
            match number {
                PackedEnum::Declared(bits) => self.push(field_index, Value::Bits(bits))?,
                PackedEnum::Undeclared(bits) => {
                    self.push(UNKNOWN, Value::Undeclared(field.number(), bits))?
                }
                PackedEnum::Malformed => {
                    return Err(Error::ragged_list().at(self.input.offset_of(bytes)));
                }
            }
        }
        Ok(())
    }

    /// Whether an entry of a map of closed enums has a value that is declared.
    fn entry_is_known(&mut self, map: Field<'s>, bytes: &'a [u8]) -> Result<bool, Error> {
        let Some(entry) = map.message_type() else { return Ok(true) };
        let piece = self.piece(bytes)?;
        let frame = self.open_partial(entry, piece)?;
        let value = self.run(&frame, 1);
        let is_known = value.values.is_empty()
            || value
                .field
                .enum_type()
                .is_none_or(|closed| closed.declares(self.last(&value).bits() as i32));
        self.close(frame);
        self.entries.pop();
        Ok(is_known)
    }

    /// Pushes the message of an item, if this is a message set and the item's extension is known.
    fn message_set_item(&mut self, frame: &Frame<'s>, item: &'a [u8]) -> Result<bool, Error> {
        if !frame.ty.is_message_set() {
            return Ok(false);
        }
        let Some(field) = message_set::number(item)
            .and_then(|number| self.find(frame, number))
            .filter(|field| field.message_type().is_some())
        else {
            return Ok(false);
        };
        let field_index = self.index_of(frame, field);
        message_set::pieces(item)
            .try_for_each(|piece| self.push(field_index, Value::Bytes(piece)))?;
        Ok(true)
    }

    /// Keeps, of each oneof, the values since its member last changed. The rest are still checked.
    #[cold]
    fn drop_overwritten(&mut self, frame: &Frame<'s>) -> Result<(), Error> {
        // Going backwards: each oneof's last member, which becomes `None` once another member is found.
        let mut winners: BTreeMap<usize, Option<u32>> = BTreeMap::new();
        let mut kept: Vec<Entry<'a>> = Vec::new();
        for position in (frame.entries.start..self.entries.len()).rev() {
            let entry = self.entries[position];
            if let Some(field) = self.field(frame, entry.field_index)
                && let Some(oneof) = field.data().oneof
                && let winner = winners.entry(oneof).or_insert(Some(entry.field_index))
                && *winner != Some(entry.field_index)
            {
                *winner = None;
                if let Some(ty) = field.message_type() {
                    self.check(ty, position..position + 1)
                        .map_err(|error| error.inside(field.name(), None))?;
                }
            } else {
                kept.push(entry);
            }
        }
        self.entries.truncate(frame.entries.start);
        self.entries.extend(kept.into_iter().rev());
        Ok(())
    }

    /// The error for a field whose framing is not sound.
    #[cold]
    fn diagnose(&self, frame: &Frame<'s>, start: Cursor<'a>) -> Error {
        let error = framing_error(start, &self.input, self.depth, &self.policy);
        blame_field(error, start, |tag| {
            let field = frame.ty.field_by_number(tag >> 3)?;
            Some((field.name(), self.next_index(frame, field)))
        })
    }

    /// The index that an error gives the value that was about to be pushed.
    #[cold]
    fn next_index(&self, frame: &Frame<'s>, field: Field<'s>) -> Option<usize> {
        let earlier = self.entries[frame.entries.start..]
            .iter()
            .filter(|entry| self.field(frame, entry.field_index) == Some(field));
        field.data().has_index_in_errors().then(|| earlier.count())
    }
}
