//! Reading a message from an object.
//!
//! Encoders write keys in field-number order, so the first pass compares the input with each `"key":` in
//! turn and never scans a key. Keys that are out of order or written differently are then looked up by
//! hash.

use super::JsonReader;
use super::fields::{Parse, parse_list, parse_map};
use crate::ground::error::{Failed, Step};
use crate::json_form::keys::{Field, Keys, Seen, mark};
use crate::json_form::read::starts_value;
use crate::storage::{List, Map, Slot};
use crate::typed::TRIES_IN_ORDER;
use crate::typed::table::{Fill, ReadEntry, ReadField, VisitMut};
use crate::typed::upward::JsonExtensions;
use rs_hpp_json_core::raw::Cursor;
use rs_hpp_json_core::raw::compat;

#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
pub(crate) fn parse_object<'a, M: Fill<'a>>(
    message: &mut M,
    start: Cursor<'a>,
    reader: &mut JsonReader<'a, '_>,
) -> Step<Cursor<'a>> {
    let mut cursor = start;
    if reader.open_object(&mut cursor)? {
        cursor = match TRIES_IN_ORDER {
            true => parse_in_order(message, cursor, reader)?,
            false => parse_any_order(message, M::JsonSeen::NONE, cursor, reader)?,
        };
    }
    if let Some(number) = message.__end_piece(&mut reader.store) {
        reader.missing_required(start, M::__FIELD_NAMES.name(number))?;
    }
    Ok(cursor)
}

/// Reads the rest of an object, from its first key on.
#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
fn parse_in_order<'a, M: Fill<'a>>(
    message: &mut M,
    cursor: Cursor<'a>,
    reader: &mut JsonReader<'a, '_>,
) -> Step<Cursor<'a>> {
    let (fields, seen) = (M::__JSON_KEYS.fields, M::JsonSeen::NONE);
    let mut pass = InOrder { fields, index: 0, seen, cursor, reader };
    match message.__visit_fields_mut(&mut pass) {
        Err(Stop::Closed) => Ok(pass.cursor),
        Err(Stop::Failed) => Err(pass.reader.locate_failure(pass.cursor)),
        Ok(()) => parse_any_order(message, pass.seen, pass.cursor, pass.reader),
    }
}

#[derive(Clone, Copy)]
enum Stop {
    Closed,
    Failed,
}

impl From<Failed> for Stop {
    #[inline(always)]
    fn from(_: Failed) -> Self {
        Self::Failed
    }
}

struct InOrder<'r, 'a, 's, S> {
    fields: &'static [Field],
    /// The field that is visited next.
    index: usize,
    seen: S,
    cursor: Cursor<'a>,
    reader: &'r mut JsonReader<'a, 's>,
}

impl<'a, S: Seen> InOrder<'_, 'a, '_, S> {
    /// Steps over this field's key, if it is next.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn eat_key(&mut self, is_bytes: bool) -> bool {
        let (index, field) = (self.index, &self.fields[self.index]);
        self.index += 1;
        if is_bytes {
            self.reader.begin_field(field.name);
        }
        field.is_literal && self.cursor.eat_str(field.key) && mark(self.seen.as_mut(), index)
    }

    /// Moves to the value. False if it was a `null` that stands for no value.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn has_value(&mut self, takes_null: bool) -> bool {
        if starts_value(self.cursor.first()) {
            return true;
        }
        self.cursor = after_space(self.cursor, self.reader);
        takes_null || !self.cursor.eat_str("null")
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn next_member(&mut self) -> Result<(), Stop> {
        if self.reader.next_member(&mut self.cursor)? { Ok(()) } else { Err(Stop::Closed) }
    }
}

#[inline(never)]
fn after_space<'a>(mut cursor: Cursor<'a>, reader: &JsonReader<'a, '_>) -> Cursor<'a> {
    cursor.eat(b' ');
    cursor.skip_space(reader.syntax);
    cursor
}

impl<'a, Given: Seen> VisitMut<'a> for InOrder<'_, 'a, '_, Given> {
    type Stop = Stop;

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn optional<K: ReadField<'a, S::Value>, S: Slot>(
        &mut self,
        _: u32,
        slot: S,
    ) -> Result<(), Stop> {
        if !self.eat_key(K::IS_BYTES) {
            return Ok(());
        }
        if self.has_value(K::TAKES_NULL) {
            parse_single::<K, S>(slot, &mut self.cursor, self.reader)?;
        }
        self.next_member()
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn repeated<K: ReadField<'a, L::Item>, L: List<'a>>(
        &mut self,
        _: u32,
        list: &mut L,
    ) -> Result<(), Stop> {
        if !self.eat_key(K::IS_BYTES) {
            return Ok(());
        }
        if self.has_value(false) {
            self.cursor = parse_list::<K, L>(list, self.cursor, self.reader)?;
        }
        self.next_member()
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn map<K: ReadEntry<'a, M>, M: Map<'a>>(&mut self, _: u32, map: &mut M) -> Result<(), Stop> {
        if !self.eat_key(K::Value::IS_BYTES) {
            return Ok(());
        }
        if self.has_value(false) {
            self.cursor = parse_map::<K, M>(map, self.cursor, self.reader)?;
        }
        self.next_member()
    }
}

#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
fn parse_single<'a, K: ReadField<'a, S::Value>, S: Slot>(
    mut slot: S,
    cursor: &mut Cursor<'a>,
    reader: &mut JsonReader<'a, '_>,
) -> Step {
    if slot.is_taken_oneof() {
        compat::cold_path();
        return if K::skip_ignored(cursor, reader)? {
            Ok(())
        } else {
            Err(reader.oneof_taken(*cursor))
        };
    }
    K::parse(&mut slot, cursor, reader)
}

/// Reads the rest of an object, from a key on.
#[inline(never)]
fn parse_any_order<'a, M: Fill<'a>>(
    message: &mut M,
    mut seen: M::JsonSeen,
    mut cursor: Cursor<'a>,
    reader: &mut JsonReader<'a, '_>,
) -> Step<Cursor<'a>> {
    let mut extensions = JsonExtensions::default();
    loop {
        let key = cursor;
        match find_key(&M::__JSON_KEYS, seen.as_mut(), &mut cursor, reader)? {
            Some(number) => {
                let mut value = OneValue::<true> { cursor, reader };
                message
                    .__visit_mut::<false, _>(number, &mut value)
                    .map_err(|_| value.reader.locate_failure(cursor))?;
                cursor = value.cursor;
            }
            None if const { !M::__EXTENSION_RANGES.is_empty() }
                && extensions.parse(M::__PROTO_NAME, key, &mut cursor, reader)? => {}
            None => skip_unknown(&M::__JSON_KEYS, M::__PROTO_NAME, key, &mut cursor, reader)?,
        }
        if !reader.next_member(&mut cursor)? {
            break;
        }
    }
    if const { !M::__EXTENSION_RANGES.is_empty() }
        && !extensions.encoded().is_empty()
        && let Some(slot) = message.__unknown_sink()
    {
        slot.append(extensions.encoded(), &mut reader.store)?;
    }
    Ok(cursor)
}

/// Reads a key and its colon. Returns the number of its field.
#[inline(never)]
fn find_key<'a>(
    keys: &Keys,
    seen: &mut [u64],
    position: &mut Cursor<'a>,
    reader: &mut JsonReader<'a, '_>,
) -> Step<Option<u32>> {
    let (key, mut cursor) = (*position, *position);
    reader.expect_key(key)?;
    let index = keys.find(&reader.string(&mut cursor)?.text);
    reader.colon(&mut cursor)?;
    *position = cursor;
    match index {
        Some(index) if !mark(seen, index) => Err(reader.given_twice(key)),
        Some(index) => {
            reader.begin_field(keys.fields[index].name);
            Ok(Some(keys.fields[index].number))
        }
        None => Ok(None),
    }
}

#[inline(never)]
fn skip_unknown<'a>(
    keys: &Keys,
    message: &str,
    key: Cursor<'a>,
    value: &mut Cursor<'a>,
    reader: &mut JsonReader<'a, '_>,
) -> Step {
    reader.unknown_field(key, value, message, keys.fields.iter().map(|field| field.json_name))
}

/// Reads the value at the cursor into one field, for a message that is written as that field alone.
#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
pub(crate) fn parse_field<'a, M: Fill<'a>>(
    message: &mut M,
    number: u32,
    cursor: Cursor<'a>,
    reader: &mut JsonReader<'a, '_>,
) -> Step<Cursor<'a>> {
    let mut value = OneValue::<false> { cursor, reader };
    message
        .__visit_mut::<false, _>(number, &mut value)
        .map_err(|_| value.reader.locate_failure(cursor))?;
    Ok(value.cursor)
}

/// A visitor that reads one value. With `MEMBER` it is an object's member, where `null` leaves the field
/// unset. Otherwise it is the JSON form of a whole message.
struct OneValue<'r, 'a, 's, const MEMBER: bool> {
    cursor: Cursor<'a>,
    reader: &'r mut JsonReader<'a, 's>,
}

impl<const MEMBER: bool> OneValue<'_, '_, '_, MEMBER> {
    #[inline(always)]
    fn has_value(&mut self) -> bool {
        !(MEMBER && self.cursor.eat_str("null"))
    }
}

impl<'a, const MEMBER: bool> VisitMut<'a> for OneValue<'_, 'a, '_, MEMBER> {
    type Stop = Failed;

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn optional<K: ReadField<'a, S::Value>, S: Slot>(&mut self, _: u32, mut slot: S) -> Step {
        /// Not inlined, so that the second pass adds little code for each field.
        #[inline(never)]
        fn parse_member<'a, K: ReadField<'a, S::Value>, S: Slot>(
            slot: S,
            mut cursor: Cursor<'a>,
            reader: &mut JsonReader<'a, '_>,
        ) -> Step<Cursor<'a>> {
            if K::TAKES_NULL || !cursor.eat_str("null") {
                parse_single::<K, S>(slot, &mut cursor, reader)?;
            }
            Ok(cursor)
        }
        if MEMBER {
            parse_member::<K, S>(slot, self.cursor, self.reader).map(|rest| self.cursor = rest)
        } else {
            K::parse(&mut slot, &mut self.cursor, self.reader)
        }
    }

    #[inline]
    fn repeated<K: ReadField<'a, L::Item>, L: List<'a>>(&mut self, _: u32, list: &mut L) -> Step {
        if self.has_value() {
            self.cursor = parse_list::<K, L>(list, self.cursor, self.reader)?;
        }
        Ok(())
    }

    #[inline]
    fn map<K: ReadEntry<'a, M>, M: Map<'a>>(&mut self, _: u32, map: &mut M) -> Step {
        if self.has_value() {
            self.cursor = parse_map::<K, M>(map, self.cursor, self.reader)?;
        }
        Ok(())
    }
}
