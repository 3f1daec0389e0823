//! Binary to JSON in one pass, for a message in which each field has one run of values.
//!
//! Encoders write fields that way, and nearly always in number order. On anything else, and on any fault,
//! this pass gives up and truncates its output, and the walker starts the message again. So the walker alone
//! decides what is an error.

use super::Transcoder;
use super::walked::print_enum_of;
use crate::ground::depth::Depth;
use crate::ground::error::{Failed, Step};
use crate::ground::memory::Spare;
use crate::json_form::calendar::Time;
use crate::json_form::forms::print_time;
use crate::json_form::write::{PrintScalar, check_size, colon, print_bytes};
use crate::reflection::data::{FieldData, Type};
use crate::reflection::numbers::with_number;
use crate::reflection::well_known::WellKnown;
use crate::reflection::{Cardinality, Field, MessageType};
use crate::storage::{SHORT_MAP, sort_distinct};
use crate::transcode::key_order::KeyOrder;
use crate::transcode::walker::{Run, Value};
use crate::typed::json::JsonOut;
use crate::wire::cursor::Cursor;
use crate::wire::packed::each_batch;
use crate::wire::{self, END_GROUP, Number, START_GROUP, VARINT};
use core::mem::MaybeUninit;

/// From this size on, a doubtful order is checked first, as giving up late would waste too much.
const LARGE: usize = 1024;
/// A message that is out of order is streamed if it has at most this many runs to sort.
const MOST_SORTED_RUNS: usize = 16;
/// Streaming is turned off once the abandoned messages add up to this many times the input. Otherwise each
/// level of a deep message could waste a pass over all those below it.
const MOST_WASTED_PASSES: usize = 4;

/// What earlier messages have shown. Each type has a bit in the sets, as its other messages are likely alike.
pub(super) struct Streaming {
    is_on: bool,
    /// The types that could not be streamed in the order of the input.
    unordered: u64,
    /// The types that could not be streamed with their runs sorted either.
    given_up: u64,
    /// The size of the messages that were given up on.
    wasted: usize,
}

impl Streaming {
    pub const OFF: Self = Self { is_on: false, unordered: 0, given_up: 0, wasted: 0 };
    pub const ON: Self = Self { is_on: true, ..Self::OFF };
}

enum GiveUp {
    /// This message is one for the walker.
    Unusual,
    /// The outermost streamed message must start again, with the walker alone. Either the walker failed on a
    /// sub-message, which a later piece might still make valid, or streaming has wasted too much work.
    Failed,
}

impl From<Failed> for GiveUp {
    fn from(_: Failed) -> Self {
        Self::Failed
    }
}

type Streamed<T = ()> = Result<T, GiveUp>;

fn bit_of(ty: MessageType<'_>) -> u64 {
    1 << (ty.id % 64)
}

/// Each `depth` here is the number of levels that may still be entered.
impl<'a, 's> Transcoder<'a, 's> {
    /// Writes the message in `body`. Returns false if the walker must handle the message instead.
    pub(super) fn stream(
        &mut self,
        ty: MessageType<'s>,
        body: &'a [u8],
        out: &mut JsonOut<'_, 's>,
    ) -> Step<bool> {
        if !self.streaming.is_on {
            return Ok(false);
        }
        // A failed walker closes none of its frames, so its stacks are cut back from here.
        let (depth, written) = (self.walker.depth, out.len());
        let (entries, extensions) = (self.walker.entries.len(), self.walker.extensions.len());
        let was_streaming = core::mem::replace(&mut out.state_mut().is_streaming, true);
        let streamed = self.stream_message(ty, body, depth.levels_left(), out);
        (self.walker.depth, out.state_mut().is_streaming) = (depth, was_streaming);
        match streamed {
            Ok(()) => return Ok(true),
            // Only the outermost starts again, so that an error does not cost a pass for each level.
            Err(_) if was_streaming => return Err(Failed),
            Err(_) => self.streaming = Streaming::OFF,
        }
        out.truncate(written);
        self.walker.entries.truncate(entries);
        self.walker.extensions.truncate(extensions);
        Ok(false)
    }

    /// Writes a message in the quickest way that works for it. It never gives up with `Unusual`.
    #[inline(always)]
    fn stream_message(
        &mut self,
        ty: MessageType<'s>,
        body: &'a [u8],
        depth: u32,
        out: &mut JsonOut<'_, 's>,
    ) -> Streamed {
        if self.streaming.unordered & bit_of(ty) == 0
            && ty.data().well_known.is_none()
            && depth > 0
            && (body.len() < LARGE
                || has_one_usual_order(ty)
                || is_in_order(Cursor::new(body), depth))
        {
            let written = out.len();
            match self.stream_members(ty, Cursor::new(body), &[], None, depth - 1, out) {
                Err(GiveUp::Unusual) => self.take_back(written, body.len(), out)?,
                streamed => return streamed.map(drop),
            }
            self.streaming.unordered |= bit_of(ty);
        }
        self.stream_unusual_message(ty, body, depth, out)
    }

    #[inline(never)]
    fn stream_unusual_message(
        &mut self,
        ty: MessageType<'s>,
        body: &'a [u8],
        depth: u32,
        out: &mut JsonOut<'_, 's>,
    ) -> Streamed {
        let time = |time, out: &mut JsonOut<'_, 's>| Some(print_time(time, time_parts(body)?, out));
        let printed = match ty.data().well_known {
            _ if depth == 0 => None,
            Some(WellKnown::Timestamp) => time(Time::Timestamp, out),
            Some(WellKnown::Duration) => time(Time::Duration, out),
            None if self.streaming.given_up & bit_of(ty) == 0 => {
                self.stream_sorted(ty, body, depth - 1, out)?.then_some(Ok(()))
            }
            _ => None,
        };
        printed.map_or_else(|| self.walk_piece(ty, body, depth, out), |printed| Ok(printed?))
    }

    /// Finds the runs of a message, and writes them in number order. False if that is not enough.
    #[inline(always)]
    fn stream_sorted(
        &mut self,
        ty: MessageType<'s>,
        body: &'a [u8],
        depth: u32,
        out: &mut JsonOut<'_, 's>,
    ) -> Streamed<bool> {
        let mut cells = [MaybeUninit::uninit(); MOST_SORTED_RUNS];
        let mut runs = Spare::new(&mut cells);
        if !find_runs(Cursor::new(body), &mut runs)
            || !sort_distinct(runs.items(), |left, right| left.0.cmp(&right.0))
        {
            return Ok(false);
        }
        let written = out.len();
        match self.stream_members(ty, Cursor::new(&[]), runs.items(), None, depth, out) {
            Err(GiveUp::Unusual) => self.take_back(written, body.len(), out)?,
            streamed => return streamed.map(|_| true),
        }
        self.streaming.given_up |= bit_of(ty);
        Ok(false)
    }

    /// Cuts the output back to `written` bytes, after giving up on a message of `len` bytes.
    #[cold]
    fn take_back(&mut self, written: usize, len: usize, out: &mut JsonOut<'_, 's>) -> Streamed {
        out.truncate(written);
        self.streaming.wasted = self.streaming.wasted.saturating_add(len);
        let is_worthwhile =
            self.streaming.wasted / MOST_WASTED_PASSES <= self.walker.input.bytes().len();
        if is_worthwhile { Ok(()) } else { Err(GiveUp::Failed) }
    }

    /// Writes an object of the fields at `cursor`, up to `end_tag` if there is one, and then of those in the
    /// `later` runs. Returns what is after them.
    #[inline(never)]
    fn stream_members(
        &mut self,
        ty: MessageType<'s>,
        mut cursor: Cursor<'a>,
        mut later: &[(u32, Cursor<'a>)],
        end_tag: Option<u32>,
        depth: u32,
        out: &mut JsonOut<'_, 's>,
    ) -> Streamed<Cursor<'a>> {
        let (mut last_number, mut oneofs, mut missing) = (0, 0, ty.data().required.len());
        out.byte(b'{');
        loop {
            if cursor.is_empty() && end_tag.is_none() {
                let [(_, next), rest @ ..] = later else { break };
                (cursor, later) = (*next, rest);
            }
            let tag = cursor.tag().ok_or(GiveUp::Unusual)?;
            let known = ty.field_by_number(tag >> 3).filter(|field| field.data().usual_tag == tag);
            let Some(field) = known else {
                if Some(tag) == end_tag {
                    break;
                }
                cursor = skip_unknown(ty, tag, cursor, depth).ok_or(GiveUp::Unusual)?;
                continue;
            };
            let data = field.data();
            if data.number <= last_number || oneofs & data.oneof_bit() != 0 {
                return Err(GiveUp::Unusual);
            }
            (last_number, oneofs) = (data.number, oneofs | data.oneof_bit());
            missing -= usize::from(data.cardinality == Cardinality::Required);

            let before = out.len();
            out.prefix(
                &data.json_key.padded,
                data.json_key.len.ok_or(GiveUp::Unusual)?.get().into(),
            );
            match data.cardinality {
                Cardinality::Repeated => cursor = self.stream_list(field, cursor, depth, out)?,
                Cardinality::Map => cursor = self.stream_map(field, cursor, depth, out)?,
                cardinality => {
                    if self.stream_value(field, data, &mut cursor, depth, out)?
                        && cardinality == Cardinality::Implicit
                    {
                        out.truncate(before);
                    }
                }
            }
        }
        out.close_comma(b'}');
        if missing > 0 || check_size(out).is_err() { Err(GiveUp::Unusual) } else { Ok(cursor) }
    }

    /// Writes one value of `field`, whose `data` is at hand, and says whether it was its type's zero.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn stream_value(
        &mut self,
        field: Field<'s>,
        data: &FieldData,
        cursor: &mut Cursor<'a>,
        depth: u32,
        out: &mut JsonOut<'_, 's>,
    ) -> Streamed<bool> {
        let schema = field.schema;
        with_number!(data.ty, N => {
                let value = N::from_bits(cursor.value(N::WIRE_TYPE, &self.walker.input).ok_or(GiveUp::Unusual)?);
                value.print::<true>(out);
                Ok(N::to_bits(value) == 0)
            },
            Type::Enum(_) => {
                let bits = cursor.varint().ok_or(GiveUp::Unusual)?;
                let is_declared = print_enum_of(field, bits, out);
                if is_declared || !data.has_closed_enum { Ok(bits as i32 == 0) } else { Err(GiveUp::Unusual) }
            }
            Type::String => {
                let text = cursor.delimited().and_then(|bytes| self.walker.input.text(bytes)).ok_or(GiveUp::Unusual)?;
                out.string_then(text, b',');
                Ok(text.is_empty())
            }
            Type::Bytes => {
                let bytes = cursor.delimited().ok_or(GiveUp::Unusual)?;
                out.call_infallible(|out| print_bytes(bytes, out));
                Ok(bytes.is_empty())
            }
            Type::Message(id) => {
                let body = cursor.delimited().ok_or(GiveUp::Unusual)?;
                self.stream_message(MessageType { schema, id }, body, depth, out).map(|()| false)
            }
            Type::Group(id) => {
                *cursor = self.stream_group(MessageType { schema, id }, data.number, *cursor, depth, out)?;
                Ok(false)
            }
        )
    }

    #[inline(never)]
    fn stream_group(
        &mut self,
        ty: MessageType<'s>,
        number: u32,
        mut cursor: Cursor<'a>,
        depth: u32,
        out: &mut JsonOut<'_, 's>,
    ) -> Streamed<Cursor<'a>> {
        if self.streaming.unordered & bit_of(ty) == 0 && ty.data().well_known.is_none() && depth > 0
        {
            let (written, end_tag) = (out.len(), Some(wire::tag(number, END_GROUP)));
            match self.stream_members(ty, cursor, &[], end_tag, depth - 1, out) {
                Err(GiveUp::Unusual) => self.take_back(written, cursor.rest().len(), out)?,
                streamed => return streamed,
            }
            self.streaming.unordered |= bit_of(ty);
        }
        let body = cursor.skip_group(number, depth).map_err(|_| GiveUp::Unusual)?;
        self.stream_unusual_message(ty, body, depth, out).map(|()| cursor)
    }

    #[inline(never)]
    fn walk_piece(
        &mut self,
        ty: MessageType<'s>,
        body: &'a [u8],
        depth: u32,
        out: &mut JsonOut<'_, 's>,
    ) -> Streamed {
        self.walker.depth = Depth::new(depth);
        let piece = self.walker.piece(body).map_err(|_| GiveUp::Failed)?;
        self.walk_message(ty, piece, out)?;
        self.walker.entries.pop();
        Ok(())
    }

    /// Writes a list. The cursor is just past its first tag.
    #[inline(never)]
    fn stream_list(
        &mut self,
        field: Field<'s>,
        mut cursor: Cursor<'a>,
        depth: u32,
        out: &mut JsonOut<'_, 's>,
    ) -> Streamed<Cursor<'a>> {
        let data = field.data();
        out.byte(b'[');
        if data.packed {
            let bytes =
                cursor.delimited().filter(|bytes| !bytes.is_empty()).ok_or(GiveUp::Unusual)?;
            let is_whole = with_number!(data.ty, N => each_batch::<N>(bytes, &self.walker.input, |batch| PrintScalar::print_all::<true>(batch, out)),
                _ => {
                    let mut list = Cursor::new(bytes);
                    while !list.is_empty() {
                        self.stream_value(field, data, &mut list, depth, out)?;
                    }
                    true
                }
            );
            is_whole.then_some(()).ok_or(GiveUp::Unusual)?;
        } else {
            while self
                .stream_value(field, data, &mut cursor, depth, out)
                .map(|_| cursor.eat_tag(data.usual_tag))?
            {}
        }
        out.close_comma(b']');
        Ok(cursor)
    }

    /// Writes a map, with the cursor just past its first tag. A short map is sorted on the stack.
    #[inline(never)]
    fn stream_map(
        &mut self,
        field: Field<'s>,
        start: Cursor<'a>,
        depth: u32,
        out: &mut JsonOut<'_, 's>,
    ) -> Streamed<Cursor<'a>> {
        let entry = field
            .message_type()
            .filter(|_| !field.data().has_closed_enum)
            .ok_or(GiveUp::Unusual)?;
        let (key, value) = (entry.field_by_index(0).data(), entry.field_by_index(1));
        let (mut cursor, mut cells) = (start, [MaybeUninit::uninit(); SHORT_MAP]);
        let mut entries = Spare::new(&mut cells);
        loop {
            match cursor.body().and_then(|body| split_entry(body, key, value.data())) {
                Some(entry) if depth > 0 && entries.items().len() < SHORT_MAP => {
                    entries.push(entry)
                }
                _ => return self.walk_map(field, start, depth, out),
            }
            if !cursor.eat_tag(field.data().usual_tag) {
                break;
            }
        }
        let order = |entry: &(Value<'a>, _)| KeyOrder::new(key.ty, entry.0);
        if !sort_distinct(entries.items(), |left, right| order(left).compare(order(right))) {
            return self.walk_map(field, start, depth, out);
        }
        out.byte(b'{');
        for (written_key, at_value) in entries.items() {
            with_number!(key.ty, N => N::from_bits(written_key.bits()).print_key(out),
                _ => out.string_then(self.walker.input.text(written_key.bytes()).ok_or(GiveUp::Unusual)?, b','),
            );
            colon::<true>(out);
            self.stream_value(value, value.data(), at_value, depth - 1, out)?;
        }
        out.close_comma(b'}');
        Ok(cursor)
    }

    #[inline(never)]
    fn walk_map(
        &mut self,
        field: Field<'s>,
        mut cursor: Cursor<'a>,
        depth: u32,
        out: &mut JsonOut<'_, 's>,
    ) -> Streamed<Cursor<'a>> {
        let first = self.walker.entries.len();
        self.walker.depth = Depth::new(depth);
        loop {
            self.walker
                .piece(cursor.delimited().ok_or(GiveUp::Failed)?)
                .map_err(|_| GiveUp::Failed)?;
            if !cursor.eat_tag(field.data().usual_tag) {
                break;
            }
        }
        self.print_map(Run { field, values: first..self.walker.entries.len() }, out)?;
        self.walker.entries.truncate(first);
        Ok(cursor)
    }
}

/// Steps over a field that is neither known nor an extension.
#[inline(never)]
fn skip_unknown<'a>(
    ty: MessageType<'_>,
    tag: u32,
    mut cursor: Cursor<'a>,
    depth: u32,
) -> Option<Cursor<'a>> {
    let is_unknown = ty.field_by_number(tag >> 3).is_none()
        && !ty.data().is_extension_number(tag >> 3)
        && !ty.is_message_set();
    (is_unknown && cursor.skip(tag, depth).is_ok()).then_some(cursor)
}

/// The key of a map's entry and a cursor at its value, if the entry is exactly those two in that order.
#[inline(always)]
fn split_entry<'a>(
    mut entry: Cursor<'a>,
    key: &FieldData,
    value: &FieldData,
) -> Option<(Value<'a>, Cursor<'a>)> {
    entry.eat_tag(key.usual_tag).then_some(())?;
    let key = match key.ty {
        Type::String => Value::Bytes(entry.delimited()?),
        _ => Value::Bits(entry.number(key.usual_tag & 7)?),
    };
    let mut end = entry.eat_tag(value.usual_tag).then_some(entry)?;
    (end.skip(value.usual_tag, 0).is_ok() && end.is_empty()).then_some((key, entry))
}

/// The seconds and nanoseconds of a `Timestamp` or a `Duration`, if it has only those, in that order.
#[inline(always)]
fn time_parts(body: &[u8]) -> Option<(i64, i32)> {
    let mut cursor = Cursor::new(body);
    let mut part =
        |number| if cursor.eat_tag(wire::tag(number, VARINT)) { cursor.varint() } else { Some(0) };
    let parts = (part(1)? as i64, part(2)? as i32);
    cursor.is_empty().then_some(parts)
}

/// Lists the tag and the records of each run. False for too many runs, a fault or a group, since finding the
/// end of a group costs as much as writing it.
#[inline(always)]
fn find_runs<'a>(mut cursor: Cursor<'a>, runs: &mut Spare<'_, (u32, Cursor<'a>)>) -> bool {
    while !cursor.is_empty() {
        let start = cursor;
        let Some(tag) = cursor.tag().filter(|_| runs.items().len() < MOST_SORTED_RUNS) else {
            return false;
        };
        loop {
            if cursor.skip(tag, 0).is_err() {
                return false;
            }
            if !cursor.eat_tag(tag) {
                break;
            }
        }
        runs.push((tag, Cursor::new(start.until(cursor))));
    }
    true
}

/// Whether all common encoders write this type in number order. Some follow the order of declaration, and
/// Go's writes oneofs last.
fn has_one_usual_order(ty: MessageType<'_>) -> bool {
    ty.data().oneofs.is_empty() && ty.data().declared.is_sorted()
}

/// Whether the field numbers never decrease. Scanning a group would cost as much as writing it, so the
/// check stops at the first group.
#[inline(never)]
fn is_in_order(mut cursor: Cursor<'_>, depth: u32) -> bool {
    let mut last = 0;
    while let Some(tag) = cursor.tag().filter(|tag| tag & 7 != START_GROUP) {
        if core::mem::replace(&mut last, tag) > tag || cursor.skip(tag, depth).is_err() {
            return false;
        }
    }
    true
}
