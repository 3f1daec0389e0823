//! The field codecs for reading JSON: one for each protobuf type, for every storage.

use super::JsonReader;
use crate::ground::error::Step;
use crate::json_form::is_bytes_wrapper;
use crate::json_form::read::{EnumLookup, ParseScalar, TextRef};
use crate::storage::{
    Always, Blob, Empty, Entries, Holder, List, Map, Slot, Store, Tail, Text, note_replaced,
};
use crate::typed::overwrite::{Overwrite, Replacing};
use crate::typed::table::{EnumTable, Fill, ReadEntry};
use crate::wire::Number;
use crate::wire::kind;
use alloc::vec::Vec;
use core::marker::PhantomData;
use rs_hpp_json_core::raw::{self, Cursor, MOST_INTEGERS};

/// Reads a kind of field into a `T`.
pub trait Parse<'a, T> {
    /// Whether `null` is a value, and not the absence of one.
    const TAKES_NULL: bool = false;
    /// Whether the value has the JSON form of bytes: base64, or hex by option.
    const IS_BYTES: bool = false;

    /// Reads the value at the cursor.
    fn parse<S: Slot<Value = T>>(
        slot: &mut S,
        cursor: &mut Cursor<'a>,
        reader: &mut JsonReader<'a, '_>,
    ) -> Step;

    /// Reads a map key. The cursor is at a quote.
    #[inline(always)]
    fn parse_key(key: &mut T, cursor: &mut Cursor<'a>, reader: &mut JsonReader<'a, '_>) -> Step {
        Self::parse(&mut Always(key), cursor, reader)
    }

    /// Reads the elements of a list that has some, and its end.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn parse_elements<L: List<'a, Item = T>>(
        list: &mut L,
        cursor: &mut Cursor<'a>,
        reader: &mut JsonReader<'a, '_>,
    ) -> Step {
        let mut tail = list.open(first_capacity::<T>(), &mut reader.store)?;
        loop {
            Self::parse(&mut tail.next(&mut reader.store)?, cursor, reader)?;
            if !reader.next_element(cursor)? {
                return tail.close(&mut reader.store);
            }
        }
    }

    /// Steps over the value if it is an unknown enum value that the options say to ignore.
    #[inline(always)]
    fn skip_ignored(_: &mut Cursor<'a>, _: &mut JsonReader<'a, '_>) -> Step<bool> {
        Ok(false)
    }
}

/// The scalars other than enums.
pub trait NonEnum: Number<Value: ParseScalar> {}

macro_rules! non_enum {
    ($($kind:ident),*) => {$(impl NonEnum for kind::$kind {})*};
}

non_enum!(
    Double, Float, Int32, Int64, Uint32, Uint64, Sint32, Sint64, Fixed32, Fixed64, Sfixed32,
    Sfixed64, Bool
);

impl<'a, N: NonEnum> Parse<'a, N::Value> for kind::Scalar<N> {
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn parse<S: Slot<Value = N::Value>>(
        slot: &mut S,
        cursor: &mut Cursor<'a>,
        reader: &mut JsonReader<'a, '_>,
    ) -> Step {
        slot.set(ParseScalar::parse(cursor, reader)?);
        Ok(())
    }

    #[inline]
    fn parse_key(
        key: &mut N::Value,
        cursor: &mut Cursor<'a>,
        reader: &mut JsonReader<'a, '_>,
    ) -> Step {
        *key = ParseScalar::parse_key(cursor, reader)?;
        Ok(())
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn parse_elements<L: List<'a, Item = N::Value>>(
        list: &mut L,
        cursor: &mut Cursor<'a>,
        reader: &mut JsonReader<'a, '_>,
    ) -> Step {
        let mut short = [0; MOST_INTEGERS];
        let mut count = N::Value::parse_short(cursor, &mut short);
        let is_whole = count > 0 && cursor.first() == b']';
        let additional =
            || if is_whole { count } else { first_capacity::<N::Value>().max(4 * count) };
        let mut tail = list.open_flat(MOST_INTEGERS, additional, &mut reader.store)?;
        // After the batch parser finds no short integers, the next few elements are read one by one, since
        // neighbours tend to be alike.
        let mut misses = 0u32;
        loop {
            if count == 0 {
                Self::parse(&mut tail.next(&mut reader.store)?, cursor, reader)?;
                misses += 1;
            } else {
                if tail.spare_capacity() < count {
                    tail.grow(count, &mut reader.store)?;
                }
                tail.fill(|spare| {
                    for (start, group) in (0..count).step_by(16).zip(short.as_chunks::<16>().0) {
                        spare.extend_prefix(group, count - start, N::Value::from_short);
                    }
                });
            }
            if !reader.next_element(cursor)? {
                return tail.close(&mut reader.store);
            }
            count = if misses % 16 <= 1 { N::Value::parse_short(cursor, &mut short) } else { 0 };
        }
    }
}

impl<E: EnumTable> EnumLookup for PhantomData<E> {
    fn full_name(&self) -> &str {
        E::__PROTO_NAME
    }

    fn is_json_null(&self) -> bool {
        E::__IS_JSON_NULL
    }

    #[inline]
    fn number_of(&self, json_name: &str) -> Option<i32> {
        E::__from_json_name(json_name).map(E::into)
    }

    fn accepts(&self, number: i32) -> bool {
        kind::Enum::<E>::accepts(number as u64)
    }

    fn names(&self) -> Vec<&str> {
        words(E::__NAMES)
    }
}

#[inline(never)]
fn words(text: &str) -> Vec<&str> {
    text.split_ascii_whitespace().collect()
}

impl<'a, E: EnumTable> Parse<'a, E> for kind::Scalar<kind::Enum<E>> {
    const TAKES_NULL: bool = E::__IS_JSON_NULL;

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn parse<S: Slot<Value = E>>(
        slot: &mut S,
        cursor: &mut Cursor<'a>,
        reader: &mut JsonReader<'a, '_>,
    ) -> Step {
        if let Some(number) = reader.enum_number(cursor, PhantomData::<E>)? {
            slot.set(E::from(number));
        }
        Ok(())
    }

    #[inline]
    fn skip_ignored(cursor: &mut Cursor<'a>, reader: &mut JsonReader<'a, '_>) -> Step<bool> {
        reader.skip_ignored_enum(cursor, PhantomData::<E>)
    }
}

impl<'a, T: Text<'a>> Parse<'a, T> for kind::Str {
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn parse<S: Slot<Value = T>>(
        slot: &mut S,
        cursor: &mut Cursor<'a>,
        reader: &mut JsonReader<'a, '_>,
    ) -> Step {
        /// This allocates, so a function call adds little time, and not inlining keeps programs small.
        #[inline(never)]
        fn allocate<'a, T: Text<'a>>(
            slot: &mut impl Slot<Value = T>,
            text: &str,
            store: &mut Store<'a>,
        ) -> Step {
            T::put_scratch(slot, text, store)
        }
        let TextRef { text, store } = reader.string(cursor)?;
        match text {
            _ if T::ALLOCATES => allocate(slot, &text, store),
            raw::Text::Borrowed(text) => T::put_input(slot, text, store),
            raw::Text::Unescaped(text) => T::put_scratch(slot, text, store),
        }
    }
}

impl<'a, T: Blob<'a>> Parse<'a, T> for kind::StrBytes {
    #[inline]
    fn parse<S: Slot<Value = T>>(
        slot: &mut S,
        cursor: &mut Cursor<'a>,
        reader: &mut JsonReader<'a, '_>,
    ) -> Step {
        let TextRef { text, store } = reader.string(cursor)?;
        match text {
            raw::Text::Borrowed(text) => T::put_input(slot, text.as_bytes(), store),
            raw::Text::Unescaped(text) => {
                T::from_scratch(text.as_bytes(), store).map(|it| slot.set(it))
            }
        }
    }
}

impl<'a, T: Blob<'a>> Parse<'a, T> for kind::Bytes {
    const IS_BYTES: bool = true;

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn parse<S: Slot<Value = T>>(
        slot: &mut S,
        cursor: &mut Cursor<'a>,
        reader: &mut JsonReader<'a, '_>,
    ) -> Step {
        #[inline(never)]
        fn read<'a, T: Blob<'a>>(
            bytes: &mut T,
            mut cursor: Cursor<'a>,
            reader: &mut JsonReader<'a, '_>,
        ) -> Step<Cursor<'a>> {
            reader.bytes(&mut cursor, bytes).map(|()| cursor)
        }
        let bytes = match slot.existing() {
            Some(bytes) => bytes,
            None => slot.insert_with(|| T::__EMPTY),
        };
        // Decoding adds the buffer's spare capacity to the store's uncharged bytes again, so remove it
        // from them first.
        note_replaced::<S>(bytes.__clear(), &mut reader.store);
        *cursor = read(bytes, *cursor, reader)?;
        Ok(())
    }
}

impl<'a, M: Fill<'a>, T: Holder<'a, M>, const GROUP: bool> Parse<'a, T> for kind::Nested<M, GROUP> {
    const TAKES_NULL: bool = M::__IS_JSON_VALUE;
    const IS_BYTES: bool = is_bytes_wrapper(M::__PROTO_NAME);

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn parse<S: Slot<Value = T>>(
        slot: &mut S,
        cursor: &mut Cursor<'a>,
        reader: &mut JsonReader<'a, '_>,
    ) -> Step {
        let start = *cursor;
        *cursor = T::fill(slot, reader, |message, reader| parse_message(message, start, reader))?;
        Ok(())
    }
}

impl<'a, M: Fill<'a> + Empty, T: Holder<'a, M>, const GROUP: bool> Parse<'a, T>
    for Replacing<M, GROUP>
{
    const TAKES_NULL: bool = M::__IS_JSON_VALUE;
    const IS_BYTES: bool = is_bytes_wrapper(M::__PROTO_NAME);

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn parse<S: Slot<Value = T>>(
        slot: &mut S,
        cursor: &mut Cursor<'a>,
        reader: &mut JsonReader<'a, '_>,
    ) -> Step {
        let start = *cursor;
        T::charge_reused(slot, &mut reader.store)?;
        *cursor =
            T::fill(slot, reader, |message, reader| overwrite_message(message, start, reader))?;
        Ok(())
    }
}

fn overwrite_message<'a, M: Fill<'a> + Empty>(
    message: &mut M,
    cursor: Cursor<'a>,
    reader: &mut JsonReader<'a, '_>,
) -> Step<Cursor<'a>> {
    // A well-known type's own JSON form sets its fields directly, bypassing `Overwrite`, so clear the
    // message instead.
    if M::__HAS_OWN_JSON {
        message.__clear();
        return parse_message(message, cursor, reader);
    }
    parse_message(&mut Overwrite::new(message, &mut reader.store), cursor, reader)
}

fn parse_message<'a, M: Fill<'a>>(
    message: &mut M,
    cursor: Cursor<'a>,
    reader: &mut JsonReader<'a, '_>,
) -> Step<Cursor<'a>> {
    reader.enter(cursor)?;
    let rest = message.__parse_json(cursor, reader)?;
    reader.leave();
    Ok(rest)
}

/// The initial capacity of a list, as JSON does not say how many elements follow.
const fn first_capacity<T>() -> usize {
    match size_of::<T>() {
        ..=8 => 8,
        9..=128 => 4,
        _ => 1,
    }
}

#[inline(never)]
pub(super) fn parse_list<'a, K: Parse<'a, L::Item>, L: List<'a>>(
    list: &mut L,
    mut cursor: Cursor<'a>,
    reader: &mut JsonReader<'a, '_>,
) -> Step<Cursor<'a>> {
    if reader.open_array(&mut cursor)? {
        K::parse_elements(list, &mut cursor, reader).map_err(|_| reader.locate_failure(cursor))?;
    }
    Ok(cursor)
}

#[inline(never)]
pub(super) fn parse_map<'a, K: ReadEntry<'a, M>, M: Map<'a>>(
    map: &mut M,
    mut cursor: Cursor<'a>,
    reader: &mut JsonReader<'a, '_>,
) -> Step<Cursor<'a>> {
    if reader.open_object(&mut cursor)? {
        reader.enter(cursor)?;
        let mut entries = map.open_map(first_capacity::<(M::Key, M::Value)>, &mut reader.store)?;
        loop {
            let mut key = entries.new_key(&mut reader.store);
            reader.expect_key(cursor)?;
            K::Key::parse_key(&mut key, &mut cursor, reader)?;
            reader.colon(&mut cursor)?;
            if !K::Value::skip_ignored(&mut cursor, reader)? {
                let value = entries
                    .insert(key, &mut reader.store)
                    .map_err(|_| reader.locate_failure(cursor))?;
                K::Value::parse(&mut Always(value), &mut cursor, reader)?;
            }
            if !reader.next_member(&mut cursor)? {
                break;
            }
        }
        entries.close_map(&mut reader.store)?;
        reader.leave();
    }
    Ok(cursor)
}
