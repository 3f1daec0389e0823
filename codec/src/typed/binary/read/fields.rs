//! The field codecs for reading binary: one for each protobuf type, for every storage.

use super::{
    BinaryReader, Stop, overwrite_message, packed, read_fields, read_group, read_message, sort_maps,
};
use crate::ground::error::{Failed, Step};
use crate::storage::{Blob, Holder, List, Slot, Store, Tail, Text};
use crate::typed::TRIES_IN_ORDER;
use crate::typed::overwrite::{Overwrite, Replacing};
use crate::typed::table::{ByNumber, Fill};
use crate::wire::cursor::Cursor;
use crate::wire::kind;
use crate::wire::{self, DELIMITED, Number, START_GROUP};

/// A borrowing message with up to this many fields is read inside the loop over its list.
const MOST_INLINED_FIELDS: usize = 5;

/// Reads a kind of field into a `T`.
pub trait Decode<'a, T> {
    const WIRE_TYPE: u32;
    const IS_CLOSED_ENUM: bool = false;
    /// Whether decoding a borrowing value allocates nothing in the arena.
    const IS_FLAT: bool = true;

    /// Whether reading a value usually allocates on the heap.
    const ALLOCATES: bool = core::mem::needs_drop::<T>();

    /// Reads one value of field `number`. The cursor is just past the tag.
    fn decode(
        slot: &mut impl Slot<Value = T>,
        number: u32,
        cursor: &mut Cursor<'a>,
        reader: &mut BinaryReader<'a>,
    ) -> Result<(), Stop>;

    /// `decode`, in the loop over a list's elements.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn decode_element(
        slot: &mut impl Slot<Value = T>,
        number: u32,
        cursor: &mut Cursor<'a>,
        reader: &mut BinaryReader<'a>,
    ) -> Result<(), Stop> {
        Self::decode(slot, number, cursor, reader)
    }

    /// False if the next value is a number that a closed enum does not declare.
    #[inline(always)]
    fn accepts_next(_: Cursor<'a>) -> bool {
        true
    }

    /// Called instead of `decode` when a map entry has no value field.
    #[inline(always)]
    fn decode_absent(
        _: &mut impl Slot<Value = T>,
        _entry: Cursor<'a>,
        _: &mut BinaryReader<'a>,
    ) -> Step {
        Ok(())
    }

    #[inline(always)]
    fn decode_packed(
        _: &mut impl List<'a, Item = T>,
        _: &mut Cursor<'a>,
        _: &mut BinaryReader<'a>,
    ) -> Result<(), Stop> {
        Err(Stop::Unknown)
    }

    /// If the value is an owning message, runs `edit` on it. An unset field first gets an empty
    /// message.
    #[inline]
    fn edit_by_number(
        _: &mut impl Slot<Value = T>,
        _: &mut BinaryReader<'a>,
        _edit: &mut dyn FnMut(&mut dyn ByNumber),
    ) -> Step {
        Ok(())
    }

    /// Sorts each map inside the value whose entries came in several runs.
    #[inline(always)]
    fn sort_maps(_: &mut T, _: &mut Store<'a>) -> Step {
        Ok(())
    }
}

impl<'a, N: Number> Decode<'a, N::Value> for kind::Scalar<N> {
    const WIRE_TYPE: u32 = N::WIRE_TYPE;
    const IS_CLOSED_ENUM: bool = N::IS_CLOSED_ENUM;

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn decode(
        slot: &mut impl Slot<Value = N::Value>,
        _: u32,
        cursor: &mut Cursor<'a>,
        reader: &mut BinaryReader<'a>,
    ) -> Result<(), Stop> {
        let bits = cursor.value(N::WIRE_TYPE, &reader.store.input).ok_or(Stop::Failed)?;
        if !N::accepts(bits) {
            return Err(Stop::Unknown);
        }
        slot.set(N::from_bits(bits));
        Ok(())
    }

    #[inline(always)]
    fn accepts_next(mut cursor: Cursor<'a>) -> bool {
        !N::IS_CLOSED_ENUM || cursor.varint().is_none_or(N::accepts)
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn decode_packed(
        list: &mut impl List<'a, Item = N::Value>,
        cursor: &mut Cursor<'a>,
        reader: &mut BinaryReader<'a>,
    ) -> Result<(), Stop> {
        *cursor = packed::read::<N, _>(list, *cursor, reader)?;
        if N::IS_CLOSED_ENUM && reader.undeclared.is_some() { Err(Stop::Unknown) } else { Ok(()) }
    }
}

impl<'a, T: Text<'a>> Decode<'a, T> for kind::Str {
    const WIRE_TYPE: u32 = DELIMITED;
    const ALLOCATES: bool = T::ALLOCATES;

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn decode(
        slot: &mut impl Slot<Value = T>,
        _: u32,
        cursor: &mut Cursor<'a>,
        reader: &mut BinaryReader<'a>,
    ) -> Result<(), Stop> {
        let bytes = cursor.delimited().ok_or(Stop::Failed)?;
        let text = reader.store.input.text(bytes).ok_or_else(|| reader.invalid_utf8(bytes))?;
        Ok(T::put_input(slot, text, &mut reader.store)?)
    }
}

macro_rules! decode_as_bytes {
    ($($kind:ty),*) => {$(
        impl<'a, T: Blob<'a>> Decode<'a, T> for $kind {
            const WIRE_TYPE: u32 = DELIMITED;

            #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
            fn decode(slot: &mut impl Slot<Value = T>, _: u32, cursor: &mut Cursor<'a>, reader: &mut BinaryReader<'a>) -> Result<(), Stop> {
                let bytes = cursor.delimited().ok_or(Stop::Failed)?;
                Ok(T::put_input(slot, bytes, &mut reader.store)?)
            }
        }
    )*};
}

decode_as_bytes!(kind::Bytes, kind::StrBytes);

impl<'a, M: Fill<'a>, T: Holder<'a, M>, const GROUP: bool> Decode<'a, T>
    for kind::Nested<M, GROUP>
{
    const WIRE_TYPE: u32 = if GROUP { START_GROUP } else { DELIMITED };
    const IS_FLAT: bool = false;

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn decode(
        slot: &mut impl Slot<Value = T>,
        number: u32,
        cursor: &mut Cursor<'a>,
        reader: &mut BinaryReader<'a>,
    ) -> Result<(), Stop> {
        if GROUP {
            let rest = *cursor;
            *cursor =
                T::fill(slot, reader, |message, reader| read_group(message, rest, number, reader))?;
        } else {
            let Some(body) = cursor.body() else { return Err(Stop::Failed) };
            T::fill(slot, reader, |message, reader| read_message(message, body, reader))?;
        }
        Ok(())
    }

    /// For a small borrowing message, a call would cost about as much as its fields. The loop is a function
    /// of its own, so this inlines only one level.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn decode_element(
        slot: &mut impl Slot<Value = T>,
        number: u32,
        cursor: &mut Cursor<'a>,
        reader: &mut BinaryReader<'a>,
    ) -> Result<(), Stop> {
        if const {
            TRIES_IN_ORDER
                && M::__BORROWS
                && !GROUP
                && M::__FIELD_NUMBERS.len() <= MOST_INLINED_FIELDS
        } {
            let Some(body) = cursor.body() else { return Err(Stop::Failed) };
            T::fill(
                slot,
                reader,
                #[inline(always)]
                |message, reader| read_fields(message, body, None, reader),
            )?;
            return Ok(());
        }
        <Self as Decode<'a, T>>::decode(slot, number, cursor, reader)
    }

    /// The omitted value is an empty message, which still counts toward the depth limit, and may lack
    /// required fields.
    #[inline]
    fn decode_absent(
        slot: &mut impl Slot<Value = T>,
        entry: Cursor<'a>,
        reader: &mut BinaryReader<'a>,
    ) -> Step {
        let body = Cursor::new(&entry.rest()[..0]);
        T::fill(slot, reader, |message, reader| read_message(message, body, reader))
    }

    #[inline]
    fn edit_by_number(
        slot: &mut impl Slot<Value = T>,
        reader: &mut BinaryReader<'a>,
        edit: &mut dyn FnMut(&mut dyn ByNumber),
    ) -> Step {
        T::fill(slot, reader, |message, _| message.__by_number_mut().map(edit).ok_or(Failed))
    }

    #[inline]
    fn sort_maps(holder: &mut T, store: &mut Store<'a>) -> Step {
        holder.sort_maps(store, sort_maps::in_message)
    }
}

impl<'a, M: Fill<'a>, T: Holder<'a, M>, const GROUP: bool> Decode<'a, T> for Replacing<M, GROUP> {
    const WIRE_TYPE: u32 = <kind::Nested<M, GROUP> as Decode<'a, T>>::WIRE_TYPE;
    const IS_FLAT: bool = false;

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn decode(
        slot: &mut impl Slot<Value = T>,
        number: u32,
        cursor: &mut Cursor<'a>,
        reader: &mut BinaryReader<'a>,
    ) -> Result<(), Stop> {
        T::charge_reused(slot, &mut reader.store)?;
        if GROUP {
            let rest = *cursor;
            *cursor = T::fill(slot, reader, |message, reader| {
                read_group(&mut Overwrite::new(message, &mut reader.store), rest, number, reader)
            })?;
        } else {
            let Some(body) = cursor.body() else { return Err(Stop::Failed) };
            T::fill(slot, reader, |message, reader| overwrite_message(message, body, reader))?;
        }
        Ok(())
    }
}

/// `K::decode` for a value that `K` accepts, as a call that all fields of one kind and storage share.
#[inline(never)]
pub(super) fn read_one<'a, K: Decode<'a, S::Value>, S: Slot>(
    mut slot: S,
    number: u32,
    mut cursor: Cursor<'a>,
    reader: &mut BinaryReader<'a>,
) -> Step<Cursor<'a>> {
    match K::decode(&mut slot, number, &mut cursor, reader) {
        Ok(()) => Ok(cursor),
        Err(_) => Err(Failed),
    }
}

/// Reads a run: all consecutive values that have the same tag. The cursor is just past the first tag, and
/// `K` accepts the first value.
#[inline(never)]
pub(super) fn read_run<'a, K: Decode<'a, L::Item>, L: List<'a>>(
    list: &mut L,
    number: u32,
    mut cursor: Cursor<'a>,
    reader: &mut BinaryReader<'a>,
) -> Step<Cursor<'a>> {
    let tag = wire::tag(number, K::WIRE_TYPE);
    let count = move || match K::IS_CLOSED_ENUM {
        true => accepted_run_length::<K, L::Item>(cursor, tag),
        false => cursor.run_length(tag, K::WIRE_TYPE),
    };
    let mut tail = match K::IS_FLAT {
        true => list.open_flat(1, count, &mut reader.store)?,
        false => {
            let guess = if L::IS_BORROWED {
                reader.store.guess::<L::Item>(cursor.rest().len())
            } else {
                None
            };
            list.open(guess.unwrap_or_else(count), &mut reader.store)?
        }
    };
    loop {
        if K::decode_element(&mut tail.next(&mut reader.store)?, number, &mut cursor, reader)
            .is_err()
        {
            return Err(Failed);
        }
        let mut ahead = cursor;
        if !ahead.eat_tag(tag) || !K::accepts_next(ahead) {
            tail.close(&mut reader.store)?;
            return Ok(cursor);
        }
        cursor = ahead;
    }
}

/// Counts a closed enum's run, up to the first undeclared number. Reading stops and restarts at each such
/// number, so counting beyond it would be quadratic.
#[inline(always)]
fn accepted_run_length<'a, K: Decode<'a, T>, T>(mut cursor: Cursor<'a>, tag: u32) -> usize {
    let mut count = 1;
    while cursor.varint().is_some() && cursor.eat_tag(tag) && K::accepts_next(cursor) {
        count += 1;
    }
    count
}
