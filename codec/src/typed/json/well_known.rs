//! The special JSON forms of the well-known types. The table of such a type has the attribute
//! `own_json`, which expands to calls of these functions.
//!
//! Users may generate their own copy of a well-known type, so these functions take fields or traits
//! and name no struct. A read returns its values or fills one of the runtime's list types. It never
//! passes a field to user code, which could copy a reference to data that the read later changes in
//! place. The unsafe trait `Generated` forbids that.

use super::read::parse_field;
use super::write::print_bare;
use super::{JsonOut, JsonReader};
use crate::Error;
use crate::ground::error::Step;
use crate::json_form::calendar::Time;
use crate::json_form::forms::{
    check_value, parse_mask, parse_time, print_mask, print_time, value_member,
};
use crate::json_form::write::fail;
use crate::storage::{Blob, List, Slot, Store, Tail, Text};
use crate::typed::table::{Fill, Table};
use crate::typed::upward::{parse_any, print_any};
use crate::wire::kind;
use rs_hpp_json_core::raw::{self, Cursor};

pub const TIMESTAMP: Clock = Clock(Time::Timestamp);
pub const DURATION: Clock = Clock(Time::Duration);

/// Whether a table is for `Timestamp` or for `Duration`.
pub struct Clock(Time);

/// A kind of string field that can copy temporary text into its storage `T`.
pub trait Keep<'a, T> {
    fn keep(text: &str, store: &mut Store<'a>) -> Step<T>;
}

impl<'a, T: Text<'a>> Keep<'a, T> for kind::Str {
    #[inline]
    fn keep(text: &str, store: &mut Store<'a>) -> Step<T> {
        T::from_scratch(text, store)
    }
}

impl<'a, T: Blob<'a>> Keep<'a, T> for kind::StrBytes {
    #[inline]
    fn keep(text: &str, store: &mut Store<'a>) -> Step<T> {
        T::from_scratch(text.as_bytes(), store)
    }
}

/// A wrapper, a `Struct` or a `ListValue` is the value of its only field.
#[inline(always)]
pub fn write_bare<const NO_OPTIONS: bool>(message: &impl Table, out: &mut JsonOut<'_, '_>) -> Step {
    print_bare::<NO_OPTIONS, _>(message, out)
}

#[inline(always)]
pub fn read_bare<'a>(
    message: &mut impl Fill<'a>,
    cursor: Cursor<'a>,
    reader: &mut JsonReader<'a, '_>,
) -> Step<Cursor<'a>> {
    parse_field(message, 1, cursor, reader)
}

/// Writes a `google.protobuf.Value`. `number` is its `number_value`, or 0 if that member is not
/// set.
#[inline(always)]
pub fn write_value<const NO_OPTIONS: bool>(
    value: &impl Table,
    has_member: bool,
    number: f64,
    out: &mut JsonOut<'_, '_>,
) -> Step {
    check_value(has_member, Some(number), out)?;
    print_bare::<NO_OPTIONS, _>(value, out)
}

#[inline(always)]
pub fn read_value<'a>(
    value: &mut impl Fill<'a>,
    cursor: Cursor<'a>,
    reader: &mut JsonReader<'a, '_>,
) -> Step<Cursor<'a>> {
    parse_field(value, value_member(cursor, reader)?, cursor, reader)
}

#[inline(always)]
pub fn write_time(Clock(time): Clock, parts: (i64, i32), out: &mut JsonOut<'_, '_>) -> Step {
    print_time(time, parts, out)
}

#[inline(always)]
pub fn read_time<'a>(
    Clock(time): Clock,
    mut cursor: Cursor<'a>,
    reader: &mut JsonReader<'a, '_>,
) -> Step<((i64, i32), Cursor<'a>)> {
    Ok((parse_time(time, &mut cursor, reader)?, cursor))
}

pub fn write_mask(paths: &[impl AsRef<[u8]>], out: &mut JsonOut<'_, '_>) -> Step {
    paths.iter().try_for_each(|path| as_text(path.as_ref(), out).map(drop))?;
    print_mask(paths.iter().filter_map(|path| raw::utf8(path.as_ref())), out)
}

pub fn read_mask<'a, K: Keep<'a, L::Item>, L: List<'a>>(
    list: &mut L,
    mut cursor: Cursor<'a>,
    reader: &mut JsonReader<'a, '_>,
) -> Step<Cursor<'a>> {
    let mut paths = list.open(0, &mut reader.store)?;
    parse_mask(&mut cursor, reader, |path, store| {
        let path = K::keep(path, store)?;
        paths.next(store).map(|mut next| next.set(path))
    })?;
    paths.close(&mut reader.store)?;
    Ok(cursor)
}

#[inline]
pub fn write_any(type_url: &[u8], value: &[u8], out: &mut JsonOut<'_, '_>) -> Step {
    let type_url = as_text(type_url, out)?;
    out.call(|out| print_any(type_url, value, out))
}

#[inline]
pub fn read_any<'a, K: Keep<'a, U>, U, V: Blob<'a>>(
    mut cursor: Cursor<'a>,
    reader: &mut JsonReader<'a, '_>,
) -> Step<((U, V), Cursor<'a>)> {
    let (type_url, value) = parse_any(&mut cursor, reader)?;
    let store = &mut reader.store;
    Ok(((K::keep(&type_url, store)?, V::from_scratch(&value, store)?), cursor))
}

/// With `string_as_bytes`, a string can hold anything.
#[inline]
fn as_text<'t>(bytes: &'t [u8], out: &mut JsonOut<'_, '_>) -> Step<&'t str> {
    raw::utf8(bytes).ok_or_else(|| fail(out, Error::invalid_utf8()))
}
