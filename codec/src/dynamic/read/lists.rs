//! Reading the elements of lists and the entries of maps.

use super::{DynamicReader, accepts};
use crate::Error;
use crate::dynamic::DynamicMessage;
use crate::dynamic::map::key_and_value;
use crate::dynamic::stored::{Element, MapKey, Pairs, Stored};
use crate::ground::error::{Failed, Step};
use crate::ground::memory::Spare;
use crate::reflection::data::FieldData;
use crate::reflection::numbers::with_number;
use crate::reflection::{Cardinality, Field};
use crate::storage::push_in_place;
use crate::wire::closed_enum::{PackedEnum, packed_enums};
use crate::wire::cursor::Cursor;
use crate::wire::packed::{count_varints, numbers};
use crate::wire::{DELIMITED, FIXED32, Number, VARINT, kind, varint_field};
use alloc::vec::Vec;

/// The capacity of a `BTreeMap`'s node, in entries. Nodes after the first are at least half full.
const NODE: usize = 11;

/// The input after a field that was read, or `None` if the field belongs with the unknown fields.
type Rest<'a> = Step<Option<Cursor<'a>>>;

impl<'a> DynamicReader<'a> {
    /// Reads the value after a `tag` of a list or a map. For strings, bytes and messages it reads the whole
    /// run.
    #[inline(never)]
    pub(super) fn element<'s>(
        &mut self,
        message: &mut DynamicMessage<'s>,
        field: Field<'s>,
        tag: u32,
        mut cursor: Cursor<'a>,
    ) -> Rest<'a> {
        let data = field.data();
        if data.ty.is_packable() {
            return with_number!(data.ty, N => self.numbers::<N>(message, field, tag, cursor),
                _ => self.numbers::<kind::Int32>(message, field, tag, cursor),
            );
        }
        if tag != data.usual_tag {
            return Ok(None);
        }
        if data.cardinality == Cardinality::Map {
            return self.map_entry(message, field, cursor);
        }
        let Stored::List(items) = self.entry(message, field, || Stored::List(Vec::new()))? else {
            return Err(Failed);
        };
        if items.is_empty() {
            self.reserve(items, cursor.run_length(tag, tag & 7))?;
        }
        loop {
            self.reserve(items, 1)?;
            match field.message_type() {
                Some(ty) => {
                    let item = push_in_place(items, || Stored::Message(DynamicMessage::new(ty)));
                    let rest = self.nested(item.message_mut().ok_or(Failed)?, tag, cursor);
                    // A failed element is removed, because the error's path uses the list's length as its
                    // index.
                    cursor = rest.inspect_err(|_| drop(items.pop()))?;
                }
                None => {
                    let blob = self.blob(data, cursor.delimited().ok_or(Failed)?)?;
                    push_in_place(items, || Stored::Blob(blob));
                }
            }
            // A truncated element is left to the caller, which reports the error at that element's offset.
            let mut ahead = cursor;
            if tag & 7 != DELIMITED || !ahead.eat_tag(tag) || { ahead }.delimited().is_none() {
                return Ok(Some(cursor));
            }
            cursor = ahead;
        }
    }

    #[inline(never)]
    fn numbers<'s, N: Number<Value: Element>>(
        &mut self,
        message: &mut DynamicMessage<'s>,
        field: Field<'s>,
        tag: u32,
        mut cursor: Cursor<'a>,
    ) -> Rest<'a> {
        if tag & 7 == N::WIRE_TYPE {
            let (start, bits) = (cursor, cursor.number(N::WIRE_TYPE).ok_or(Failed)?);
            if !accepts(field, bits) {
                return Ok(None);
            }
            let items = self.items::<N>(message, field)?;
            let additional = if items.is_empty() { start.run_length(tag, N::WIRE_TYPE) } else { 1 };
            self.reserve(items, additional)?;
            items.push(N::from_bits(bits));
            return Ok(Some(cursor));
        }
        if tag & 7 != DELIMITED {
            return Ok(None);
        }
        let (bytes, input) = (cursor.delimited().ok_or(Failed)?, self.store.input);
        let items = self.items::<N>(message, field)?;
        let count = match N::WIRE_TYPE {
            VARINT => count_varints(bytes, &input),
            FIXED32 => bytes.len() / 4,
            _ => bytes.len() / 8,
        };
        self.reserve(items, count)?;
        let is_whole = match field.data().has_closed_enum {
            true => self.closed_enums(message, field, bytes)?,
            false => Spare::of_vec(items, |spare| numbers::<N>(bytes, &input, spare)),
        };
        if is_whole { Ok(Some(cursor)) } else { Err(self.fail(Error::ragged_list(), bytes)) }
    }

    #[inline(always)]
    fn items<'m, 's, N: Number<Value: Element>>(
        &mut self,
        message: &'m mut DynamicMessage<'s>,
        field: Field<'s>,
    ) -> Step<&'m mut Vec<N::Value>> {
        self.entry(message, field, || Stored::List(Vec::new())).map(Element::items_mut)
    }

    /// Reads a closed enum's packed list into capacity that is already reserved, and keeps undeclared
    /// numbers as unknown fields. Returns false if the list is malformed.
    fn closed_enums<'s>(
        &mut self,
        message: &mut DynamicMessage<'s>,
        field: Field<'s>,
        bytes: &[u8],
    ) -> Step<bool> {
        for number in packed_enums(bytes, |bits| accepts(field, bits)) {
            match number {
                PackedEnum::Declared(bits) => {
                    self.items::<kind::Int32>(message, field)?.push(bits as i32)
                }
                PackedEnum::Undeclared(bits) => {
                    let (encoded, len) = varint_field(field.number(), bits);
                    self.keep(message, &encoded[..len])?;
                }
                PackedEnum::Malformed => return Ok(false),
            }
        }
        Ok(true)
    }

    #[inline(never)]
    fn map_entry<'s>(
        &mut self,
        message: &mut DynamicMessage<'s>,
        map: Field<'s>,
        mut cursor: Cursor<'a>,
    ) -> Rest<'a> {
        let mut body = Cursor::new(cursor.delimited().ok_or(Failed)?);
        self.enter(body)?;
        let (keys, values) = key_and_value(map);
        let (mut key, mut value, mut has_value) = (Stored::zero(keys), Stored::zero(values), false);
        while !body.is_empty() {
            let start = body;
            let (read, name) = match body.tag() {
                Some(tag) if tag == keys.data().usual_tag => {
                    (self.part(&mut key, keys.data(), tag, body), "key")
                }
                Some(tag) if tag == values.data().usual_tag => {
                    has_value = true;
                    (self.part(&mut value, values.data(), tag, body), "value")
                }
                Some(tag) => (
                    body.skip(tag, self.depth.levels_left()).map(|()| body).map_err(|_| Failed),
                    "",
                ),
                None => (Err(Failed), ""),
            };
            body =
                read.inspect_err(|_| self.error = Some(self.reason(start).inside(name, None)))?;
        }
        // If the entry omits its message value, that empty message still counts toward the depth limit,
        // and may lack required fields.
        if let (Some(absent), false) = (value.message_mut(), has_value) {
            self.message(absent, body, None)?;
        }
        self.depth.leave();
        if has_value && matches!(value, Stored::Bits(bits) if !accepts(values, bits)) {
            return Ok(None);
        }
        let Stored::Map(pairs) = self.entry(message, map, || Stored::Map(Pairs::new()))? else {
            return Err(Failed);
        };
        self.store.charge::<(MapKey, Stored<'s>)>(if pairs.is_empty() { NODE } else { 2 })?;
        pairs.insert(MapKey::new(keys.data().ty, key), value);
        Ok(Some(cursor))
    }

    /// Reads the key or the value of an entry.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part(
        &mut self,
        part: &mut Stored<'_>,
        field: &FieldData,
        tag: u32,
        mut cursor: Cursor<'a>,
    ) -> Step<Cursor<'a>> {
        match part {
            Stored::Message(message) => return self.nested(message, tag, cursor),
            _ => *part = self.scalar(field, &mut cursor)?,
        }
        Ok(cursor)
    }
}
