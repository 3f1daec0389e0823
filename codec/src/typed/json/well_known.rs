//! What `own_json` in a table calls: the JSON forms of the well-known types, on their fields.
//!
//! A table may be for a copy of such a type, so nothing here names a struct. A read returns its
//! values or fills a list of the runtime's, and so lends no field to a caller's code, which would
//! break the promise of `Generated`.

use super::read::parse_field;
use super::write::print_bare;
use super::{Out, Reader};
use crate::Error;
use crate::ground::error::Step;
use crate::spelling::calendar::Time;
use crate::spelling::forms::{
    check_value, parse_mask, parse_time, print_mask, print_time, value_member,
};
use crate::spelling::write::fail;
use crate::storage::{Blob, List, Slot, Store, Tail, Text};
use crate::typed::table::{Fill, Table};
use crate::typed::upward::{parse_any, print_any};
use crate::wire::kind;
use rs_hpp_json_core::raw::{self, Cursor};

pub const TIMESTAMP: Clock = Clock(Time::Timestamp);
pub const DURATION: Clock = Clock(Time::Duration);

/// Which of the two messages of seconds and nanoseconds a table is for.
pub struct Clock(Time);

/// A kind of field that can keep text in a `T`.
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
pub fn write_bare<const PLAIN: bool>(message: &impl Table, out: &mut Out<'_, '_>) -> Step {
    print_bare::<PLAIN, _>(message, out)
}

#[inline(always)]
pub fn read_bare<'a>(
    message: &mut impl Fill<'a>,
    cursor: Cursor<'a>,
    reader: &mut Reader<'a, '_>,
) -> Step<Cursor<'a>> {
    parse_field(message, 1, cursor, reader)
}

/// `number` is 0 unless that member is the one that is set.
#[inline(always)]
pub fn write_value<const PLAIN: bool>(
    value: &impl Table,
    has_member: bool,
    number: f64,
    out: &mut Out<'_, '_>,
) -> Step {
    check_value(has_member, Some(number), out)?;
    print_bare::<PLAIN, _>(value, out)
}

#[inline(always)]
pub fn read_value<'a>(
    value: &mut impl Fill<'a>,
    cursor: Cursor<'a>,
    reader: &mut Reader<'a, '_>,
) -> Step<Cursor<'a>> {
    parse_field(value, value_member(cursor, reader)?, cursor, reader)
}

#[inline(always)]
pub fn write_time(Clock(time): Clock, parts: (i64, i32), out: &mut Out<'_, '_>) -> Step {
    print_time(time, parts, out)
}

#[inline(always)]
pub fn read_time<'a>(
    Clock(time): Clock,
    mut cursor: Cursor<'a>,
    reader: &mut Reader<'a, '_>,
) -> Step<((i64, i32), Cursor<'a>)> {
    Ok((parse_time(time, &mut cursor, reader)?, cursor))
}

pub fn write_mask(paths: &[impl AsRef<[u8]>], out: &mut Out<'_, '_>) -> Step {
    paths.iter().try_for_each(|path| as_text(path.as_ref(), out).map(drop))?;
    print_mask(paths.iter().filter_map(|path| raw::utf8(path.as_ref())), out)
}

pub fn read_mask<'a, K: Keep<'a, L::Item>, L: List<'a>>(
    list: &mut L,
    mut cursor: Cursor<'a>,
    reader: &mut Reader<'a, '_>,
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
pub fn write_any(type_url: &[u8], value: &[u8], out: &mut Out<'_, '_>) -> Step {
    let type_url = as_text(type_url, out)?;
    out.call(|out| print_any(type_url, value, out))
}

#[inline]
pub fn read_any<'a, K: Keep<'a, U>, U, V: Blob<'a>>(
    mut cursor: Cursor<'a>,
    reader: &mut Reader<'a, '_>,
) -> Step<((U, V), Cursor<'a>)> {
    let (type_url, value) = parse_any(&mut cursor, reader)?;
    let store = &mut reader.store;
    Ok(((K::keep(&type_url, store)?, V::from_scratch(&value, store)?), cursor))
}

/// With `string_as_bytes`, a string can hold anything.
#[inline]
fn as_text<'t>(bytes: &'t [u8], out: &mut Out<'_, '_>) -> Step<&'t str> {
    raw::utf8(bytes).ok_or_else(|| fail(out, Error::invalid_utf8()))
}
