//! Map entries.

use super::{BinaryReader, Decode, Stop};
use crate::ground::error::{Failed, Step};
use crate::storage::{Always, Entries, Map};
use crate::typed::table::{Names, ReadEntry};
use crate::wire::cursor::Cursor;
use crate::wire::{self, DELIMITED};

/// Reads a run: all consecutive entries that have the same tag. The cursor is just past the first tag.
#[inline(never)]
pub(super) fn read_run<'a, K: ReadEntry<'a, M>, M: Map<'a>>(
    map: &mut M,
    number: u32,
    mut cursor: Cursor<'a>,
    reader: &mut BinaryReader<'a>,
) -> Result<Cursor<'a>, Stop> {
    let tag = wire::tag(number, DELIMITED);
    // A closed enum's run ends at each entry with an undeclared value, so counting it would be quadratic.
    let guess = reader.store.guess::<(M::Key, M::Value)>(cursor.rest().len());
    let additional = || match K::Value::IS_CLOSED_ENUM {
        true => 1,
        false => guess.unwrap_or_else(|| cursor.run_length(tag, DELIMITED)),
    };
    let mut entries = map.open_map(additional, &mut reader.store)?;
    let mut after_last_kept = None;
    loop {
        let body = Cursor::new(cursor.delimited().ok_or(Failed)?);
        reader.enter(body)?;
        let result = read_entry::<K, M>(&mut entries, body, reader);
        if let Err(Stop::Failed) = result {
            return Err(reader.unwind(Names::MAP_ENTRY, body, body).into());
        }
        reader.leave();
        if result.is_err() {
            break;
        }
        after_last_kept = Some(cursor);
        if !cursor.eat_tag(tag) {
            break;
        }
    }
    entries.close_map(&mut reader.store)?;
    after_last_kept.ok_or(Stop::Unknown)
}

#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
fn read_entry<'a, K: ReadEntry<'a, M>, M: Map<'a>>(
    entries: &mut M::Entries<'_>,
    body: Cursor<'a>,
    reader: &mut BinaryReader<'a>,
) -> Result<(), Stop> {
    let key_tag = wire::tag(1, K::Key::WIRE_TYPE);
    let value_tag = wire::tag(2, K::Value::WIRE_TYPE);

    let mut key = entries.new_key(&mut reader.store);
    let mut cursor = body;
    if cursor.eat_tag(key_tag) {
        K::Key::decode(&mut Always(&mut key), 1, &mut cursor, reader)?;
    }
    // The fast path: encoders write the key, then the value, and nothing else.
    let mut value = cursor;
    if value.eat_tag(value_tag)
        && skip_value(value, K::Value::WIRE_TYPE).is_some_and(|rest| rest.is_empty())
        && K::Value::accepts_next(value)
    {
        return K::Value::decode(
            &mut Always(entries.insert(key, &mut reader.store)?),
            2,
            &mut value,
            reader,
        );
    }
    read_unusual_entry::<K, M>(entries, key, cursor, reader)
}

/// The key may follow the value, and the value is filled in place under its key, so this takes two
/// passes: one for the key, one for the value.
#[inline(never)]
fn read_unusual_entry<'a, K: ReadEntry<'a, M>, M: Map<'a>>(
    entries: &mut M::Entries<'_>,
    mut key: M::Key,
    body: Cursor<'a>,
    reader: &mut BinaryReader<'a>,
) -> Result<(), Stop> {
    let key_tag = wire::tag(1, K::Key::WIRE_TYPE);
    let value_tag = wire::tag(2, K::Value::WIRE_TYPE);
    let (mut first_value, mut is_known) = (None, true);
    let mut cursor = body;
    while !cursor.is_empty() {
        let tag = cursor.tag().ok_or(Failed)?;
        if tag == key_tag {
            K::Key::decode(&mut Always(&mut key), 1, &mut cursor, reader)?;
        } else if tag == value_tag {
            first_value.get_or_insert(cursor);
            is_known = K::Value::accepts_next(cursor);
            cursor = skip_value(cursor, K::Value::WIRE_TYPE).ok_or(Failed)?;
        } else {
            cursor = skip(cursor, tag, reader)?;
        }
    }
    if !is_known {
        return Err(Stop::Unknown);
    }

    let value = &mut Always(entries.insert(key, &mut reader.store)?);
    let Some(mut cursor) = first_value else {
        return Ok(K::Value::decode_absent(value, body, reader)?);
    };
    loop {
        // An undeclared number of a closed enum can be ignored here: the entry's last value is known to be
        // declared.
        if let Err(Stop::Failed) = K::Value::decode(value, 2, &mut cursor, reader) {
            return Err(Stop::Failed);
        }
        loop {
            match cursor.tag() {
                None => return Ok(()),
                Some(tag) if tag == value_tag => break,
                Some(tag) => cursor = skip(cursor, tag, reader)?,
            }
        }
    }
}

#[inline(always)]
fn skip_value(mut cursor: Cursor<'_>, wire_type: u32) -> Option<Cursor<'_>> {
    match wire_type {
        DELIMITED => cursor.delimited().map(|_| cursor),
        _ => cursor.number(wire_type).map(|_| cursor),
    }
}

#[cold]
fn skip<'a>(mut cursor: Cursor<'a>, tag: u32, reader: &BinaryReader<'a>) -> Step<Cursor<'a>> {
    cursor.skip(tag, reader.depth.levels_left()).map(|()| cursor).map_err(|_| Failed)
}
