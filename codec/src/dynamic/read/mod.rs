//! Reading binary in one pass, by the same rules as generated types.

mod blame;
mod capacity;
mod lists;

use super::DynamicMessage;
use super::encoded::{Deferred, KeptFields, KeptRecord};
use super::entries::{Entry, rank};
use super::stored::{Blob, Stored};
use crate::ground::depth::Depth;
use crate::ground::error::{Failed, Step};
use crate::ground::policy::Policy;
use crate::reflection::data::{FieldData, Type};
use crate::reflection::numbers::with_number;
use crate::reflection::{Cardinality, Field, MessageType};
use crate::storage::{List, Store};
use crate::typed::binary::required::check_required;
use crate::wire::cursor::Cursor;
use crate::wire::{self, END_GROUP, Input, Number, START_GROUP, kind, message_set};
use crate::{Arena, Error};
use alloc::vec::Vec;

pub(crate) fn from_slice<'s>(
    ty: MessageType<'s>,
    input: &[u8],
    policy: &Policy,
) -> Result<DynamicMessage<'s>, Error> {
    DynamicReader::new(input, &Arena::new(), policy).whole(ty)
}

/// Reads the binary that was made from `source_len` bytes of JSON or text. The default memory limit
/// scales with that length.
pub(crate) fn from_transcoded<'s>(
    ty: MessageType<'s>,
    encoded: &[u8],
    policy: &Policy,
    source_len: usize,
) -> Result<DynamicMessage<'s>, Error> {
    let policy = Policy { memory: Some(policy.memory_for(source_len)), ..*policy };
    from_slice(ty, encoded, &policy).map_err(Error::without_position)
}

/// Reads the records of one extension, which are parts of `encoded`, with `depth` levels left.
pub(super) fn extension<'a, 's>(
    field: Field<'s>,
    encoded: &'a [u8],
    records: impl Iterator<Item = KeptRecord<'a>>,
    policy: &Policy,
    depth: u32,
) -> Result<Option<Stored<'s>>, Error> {
    let (arena, mut message) = (Arena::new(), DynamicMessage::new(field.message()));
    let mut reader = DynamicReader::new(encoded, &arena, policy);
    reader.depth = Depth::new(depth);
    for KeptRecord { tag, bytes, value, item, .. } in records {
        let read = match item {
            Some(item) => message_set::pieces(item)
                .try_for_each(|piece| reader.piece(&mut message, field, piece)),
            None => reader.field(&mut message, field, tag, &mut { value }).map(drop),
        };
        read.map_err(|Failed| {
            reader.reason(Cursor::new(bytes)).inside(field.json_name(), None).without_position()
        })?;
    }
    let value = message.remove(field);
    if reader.maybe_partial && !policy.allow_partial {
        let check = |value: &Stored<'_>, index| match value {
            Stored::Message(message) => {
                check_required(message).map_err(|error| error.inside(field.json_name(), index))
            }
            _ => Ok(()),
        };
        match &value {
            Some(Stored::List(items)) => {
                items.iter().enumerate().try_for_each(|(index, item)| check(item, Some(index)))?;
            }
            single => single.iter().try_for_each(|value| check(value, None))?,
        }
    }
    Ok(value)
}

/// False for a number that the field's closed enum does not declare.
#[inline(always)]
pub(super) fn accepts(field: Field<'_>, bits: u64) -> bool {
    !field.data().has_closed_enum || field.enum_type().is_none_or(|ty| ty.declares(bits as i32))
}

struct DynamicReader<'a> {
    store: Store<'a>,
    policy: Policy,
    depth: Depth,
    /// Whether some piece of a message lacked a required field. A later piece may still bring it.
    maybe_partial: bool,
    error: Option<Error>,
}

impl<'a> DynamicReader<'a> {
    #[inline]
    fn new(input: &'a [u8], arena: &'a Arena, policy: &Policy) -> Self {
        Self {
            store: Store::new(input, arena, policy.memory_for(input.len())),
            policy: *policy,
            depth: Depth::outside_message(policy),
            maybe_partial: false,
            error: None,
        }
    }

    #[inline]
    fn whole<'s>(&mut self, ty: MessageType<'s>) -> Result<DynamicMessage<'s>, Error> {
        let (input, mut message) = (self.store.input.bytes(), DynamicMessage::new(ty));
        self.policy.check_size(input.len())?;
        let body = Cursor::new(input);
        self.message(&mut message, body, None).map_err(|Failed| self.reason(body))?;
        if self.maybe_partial && !self.policy.allow_partial {
            check_required(&message).map_err(|error| error.at(input.len()))?;
        }
        Ok(message)
    }

    /// Reads fields to the end of `cursor` or, for a group, past its end tag. Returns what is after them.
    #[inline(never)]
    fn message<'s>(
        &mut self,
        message: &mut DynamicMessage<'s>,
        mut cursor: Cursor<'a>,
        end_tag: Option<u32>,
    ) -> Step<Cursor<'a>> {
        self.enter(cursor)?;
        let ty = message.ty;
        if message.entries.is_empty() {
            let additional = capacity::expected_entries(ty, cursor);
            self.reserve(&mut message.entries, additional)?;
        }
        while end_tag.is_some() || !cursor.is_empty() {
            let start = cursor;
            let Some(tag) = cursor.tag() else { return Err(self.unwind(message, start)) };
            let is_known = match ty.field_by_number(tag >> 3) {
                Some(field) => self.field(message, field, tag, &mut cursor),
                None => Ok(false),
            };
            match is_known {
                Ok(true) => {}
                Ok(false) if Some(tag) == end_tag => break,
                Ok(false) => match self.unknown(message, start) {
                    Ok(rest) => cursor = rest,
                    Err(Failed) => return Err(self.unwind(message, start)),
                },
                Err(Failed) => return Err(self.unwind(message, start)),
            }
        }
        self.depth.leave();
        self.maybe_partial |= message.missing_required().is_some();
        Ok(cursor)
    }

    /// Reads the value after `tag`. False if the field belongs with the unknown ones.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn field<'s>(
        &mut self,
        message: &mut DynamicMessage<'s>,
        field: Field<'s>,
        tag: u32,
        cursor: &mut Cursor<'a>,
    ) -> Step<bool> {
        let data = field.data();
        if matches!(data.cardinality, Cardinality::Repeated | Cardinality::Map) {
            let rest = self.element(message, field, tag, *cursor)?;
            *cursor = rest.unwrap_or(*cursor);
            return Ok(rest.is_some());
        }
        if tag != data.usual_tag && tag & 7 != data.ty.wire_type() {
            return Ok(false);
        }
        if let Some(ty) = field.message_type() {
            let value = self.entry(message, field, || Stored::Message(DynamicMessage::new(ty)))?;
            *cursor = self.nested(value.message_mut().ok_or(Failed)?, tag, *cursor)?;
            return Ok(true);
        }
        let value = self.scalar(data, cursor)?;
        if matches!(value, Stored::Bits(bits) if !accepts(field, bits)) {
            return Ok(false);
        }
        let is_absent = data.cardinality == Cardinality::Implicit && value.is_zero();
        match message.find(rank(field)) {
            Ok(_) => message.put(field, value),
            Err(_) if is_absent => {}
            Err(at) => {
                self.reserve_entry(message, field)?;
                message.insert(at, field, value);
            }
        }
        Ok(true)
    }

    /// Reads a sub-message or a group. The cursor is just past the tag.
    #[inline(always)]
    fn nested(
        &mut self,
        message: &mut DynamicMessage<'_>,
        tag: u32,
        mut cursor: Cursor<'a>,
    ) -> Step<Cursor<'a>> {
        if tag & 7 == START_GROUP {
            return self.message(message, cursor, Some(wire::tag(tag >> 3, END_GROUP)));
        }
        let body = Cursor::new(cursor.delimited().ok_or(Failed)?);
        self.message(message, body, None).map(|_| cursor)
    }

    /// Merges `body` into a singular message field.
    fn piece<'s>(
        &mut self,
        message: &mut DynamicMessage<'s>,
        field: Field<'s>,
        body: &'a [u8],
    ) -> Step {
        let value = message.open(field).message_mut().ok_or(Failed)?;
        self.message(value, Cursor::new(body), None).map(drop)
    }

    /// Reads any value but a message.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn scalar<'s>(&mut self, field: &FieldData, cursor: &mut Cursor<'a>) -> Step<Stored<'s>> {
        #[inline(always)]
        fn bits<'a, N: Number>(cursor: &mut Cursor<'a>, input: &Input<'a>) -> Step<u64> {
            Ok(N::to_bits(N::from_bits(cursor.value(N::WIRE_TYPE, input).ok_or(Failed)?)))
        }
        Ok(Stored::Bits(with_number!(field.ty, N => bits::<N>(cursor, &self.store.input),
            Type::Enum(_) => bits::<kind::Int32>(cursor, &self.store.input),
            _ => return self.blob(field, cursor.delimited().ok_or(Failed)?).map(Stored::Blob),
        )?))
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn blob(&mut self, field: &FieldData, bytes: &'a [u8]) -> Step<Blob> {
        let is_text = matches!(field.ty, Type::String);
        let text = if is_text { self.store.input.text(bytes) } else { None };
        if is_text && text.is_none() && !field.takes_invalid_utf8(&self.policy) {
            return Err(self.fail(Error::invalid_utf8(), bytes));
        }
        if let Some(short) = Blob::short_in(&self.store.input, bytes) {
            return Ok(short);
        }
        self.store.charge::<u8>(bytes.len())?;
        Ok(text.map_or_else(|| Blob::Bytes(bytes.into()), |text| Blob::Text(text.into())))
    }

    /// The field's value, which `make` gives if there is none.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn entry<'m, 's>(
        &mut self,
        message: &'m mut DynamicMessage<'s>,
        field: Field<'s>,
        make: impl FnOnce() -> Stored<'s>,
    ) -> Step<&'m mut Stored<'s>> {
        match message.find(rank(field)) {
            Ok(at) => Ok(&mut message.entries[at].value),
            Err(at) => {
                self.reserve_entry(message, field)?;
                Ok(message.insert(at, field, make()))
            }
        }
    }

    /// Keeps the field at `start`, and returns what is after it.
    #[inline(never)]
    fn unknown(&mut self, message: &mut DynamicMessage<'_>, start: Cursor<'a>) -> Step<Cursor<'a>> {
        let mut cursor = start;
        let tag = cursor.tag().ok_or(Failed)?;
        cursor.skip(tag, self.depth.levels_left()).map_err(|_| Failed)?;
        self.keep(message, start.until(cursor)).map(|()| cursor)
    }

    fn keep(&mut self, message: &mut DynamicMessage<'_>, field: &[u8]) -> Step {
        if let Some(Entry { value: Stored::KeptFields(encoded), .. }) = message.entries.last_mut() {
            self.reserve(&mut encoded.fields, field.len())?;
            encoded.fields.extend_from_slice(field);
            return Ok(());
        }
        self.reserve(&mut message.entries, 1)?;
        self.store.charge::<u8>(field.len())?;
        let mut deferred = None;
        if !message.ty.data().extended_by.is_empty() {
            self.store.charge::<Deferred>(1)?;
            let memory = Some(self.policy.memory_for(self.store.input.bytes().len()));
            deferred =
                Some(Deferred::new(Policy { memory, ..self.policy }, self.depth.levels_left()));
        }
        message.push_encoded(KeptFields { fields: field.to_vec(), deferred });
        Ok(())
    }

    #[inline(always)]
    fn reserve_entry(&mut self, message: &mut DynamicMessage<'_>, field: Field<'_>) -> Step {
        let needed = message.entries_needed(field);
        self.reserve(&mut message.entries, needed)
    }

    /// Reserves capacity within the memory limit: exactly for an empty list, and geometrically otherwise.
    #[inline(always)]
    fn reserve<T>(&mut self, list: &mut Vec<T>, additional: usize) -> Step {
        if list.capacity() - list.len() < additional {
            list.open(additional, &mut self.store)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn enter(&mut self, body: Cursor<'a>) -> Step {
        if self.depth.enter() {
            Ok(())
        } else {
            Err(self.fail(self.policy.too_deep(), body.rest()))
        }
    }
}
