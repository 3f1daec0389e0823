//! Binary to JSON in one pass, for a message whose fields come in number order, each in one run.
//!
//! That is how writers give them. At anything else, and at any fault, this gives up and takes its
//! output back, and the walker starts the message again. So the walker alone decides what is an error.

use super::to_json::print_enum_of;
use super::walker::{Run, Walker};
use crate::ground::error::{Failed, Step};
use crate::reflect::data::Type;
use crate::reflect::numbers::with_number;
use crate::reflect::{Cardinality, Field, MessageType};
use crate::spelling::write::{PrintScalar, check_size, print_bytes};
use crate::typed::json::Out;
use crate::wire::cursor::Cursor;
use crate::wire::packed::each_batch;
use crate::wire::{self, DELIMITED, END_GROUP, Number};

/// From this size on, the order is checked first, as giving up late would waste too much.
const LARGE: usize = 1024;
/// Streaming ends once it has given up on this many times the input. Otherwise each level of a deep
/// message could waste a pass over all those below it.
const MOST_WASTED_PASSES: usize = 4;

#[derive(Default)]
pub(super) struct Streaming {
    /// A bit for each type that has been given up on. Its other messages are likely to be alike.
    given_up: u64,
    /// The size of the messages that were given up on.
    wasted: usize,
}

impl Streaming {
    pub const OFF: Self = Self { given_up: u64::MAX, wasted: 0 };

    /// Notes a message that was given up on, and says whether streaming is still worth it.
    #[cold]
    fn goes_on_after(&mut self, bit: u64, len: usize, input_len: usize) -> bool {
        self.given_up |= bit;
        self.wasted = self.wasted.saturating_add(len);
        self.wasted / MOST_WASTED_PASSES <= input_len
    }
}

/// All that an attempt at a message can change. It may give up anywhere, also inside the walker, which
/// then closes none of its frames; so the state is put back from here, and not step by step.
struct Checkpoint {
    /// These two are put back after every attempt.
    depth: u32,
    is_streaming: bool,
    /// The length of the output and of the walker's stacks, which are cut back after a failed one.
    written: usize,
    entries: usize,
    extensions: usize,
}

enum GiveUp {
    Unusual,
    /// The walker failed on a sub-message, which a later piece might yet have mended.
    Failed,
}

impl From<Failed> for GiveUp {
    fn from(_: Failed) -> Self {
        Self::Failed
    }
}

impl<'a, 's> Walker<'a, 's> {
    /// Writes the message in `body`, or up to `end_tag`, and returns what is after it. `None` if it
    /// is one for the walker.
    #[inline(always)]
    pub(super) fn stream(
        &mut self,
        ty: MessageType<'s>,
        body: Cursor<'a>,
        end_tag: Option<u32>,
        out: &mut Out<'_, 's>,
    ) -> Step<Option<Cursor<'a>>> {
        let bit = 1 << (ty.id % 64);
        if self.streaming.given_up & bit != 0 || ty.data().well_known.is_some() || self.depth == 0 {
            return Ok(None);
        }
        if end_tag.is_none() && body.rest().len() >= LARGE && !is_in_order(body, self.depth) {
            return Ok(None);
        }
        let start = self.checkpoint(out);
        out.state_mut().is_streaming = true;
        self.depth -= 1;
        let streamed = self.stream_members(ty, body, end_tag, out);
        (self.depth, out.state_mut().is_streaming) = (start.depth, start.is_streaming);
        let (len, input_len) = (body.rest().len(), self.input.bytes().len());
        match streamed {
            Ok(rest) => return Ok(Some(rest)),
            Err(GiveUp::Unusual) if self.streaming.goes_on_after(bit, len, input_len) => {}
            // Only the outermost starts again, so that an error does not cost a pass for each level.
            Err(_) if start.is_streaming => return Err(Failed),
            Err(_) => self.streaming = Streaming::OFF,
        }
        self.roll_back(start, out);
        Ok(None)
    }

    #[inline(always)]
    fn checkpoint(&self, out: &Out<'_, 's>) -> Checkpoint {
        Checkpoint {
            depth: self.depth,
            is_streaming: out.state().is_streaming,
            written: out.len(),
            entries: self.entries.len(),
            extensions: self.extensions.len(),
        }
    }

    /// Drops what an attempt left behind.
    #[inline(always)]
    fn roll_back(&mut self, start: Checkpoint, out: &mut Out<'_, 's>) {
        out.truncate(start.written);
        self.entries.truncate(start.entries);
        self.extensions.truncate(start.extensions);
    }

    fn stream_members(
        &mut self,
        ty: MessageType<'s>,
        mut cursor: Cursor<'a>,
        end_tag: Option<u32>,
        out: &mut Out<'_, 's>,
    ) -> Result<Cursor<'a>, GiveUp> {
        let (mut last_number, mut oneofs, mut missing) = (0, 0, ty.data().required.len());
        out.byte(b'{');
        while end_tag.is_some() || !cursor.is_empty() {
            let tag = cursor.tag().ok_or(GiveUp::Unusual)?;
            let known = ty.field_by_number(tag >> 3).filter(|field| field.data().usual_tag == tag);
            let Some(field) = known else {
                if Some(tag) == end_tag {
                    break;
                }
                cursor = self.skip_unknown(ty, tag, cursor).ok_or(GiveUp::Unusual)?;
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
            if matches!(data.cardinality, Cardinality::Repeated | Cardinality::Map) {
                cursor = self.stream_run(field, cursor, out)?;
            } else if self.stream_value(field, &mut cursor, out)?
                && data.cardinality == Cardinality::Implicit
            {
                out.truncate(before);
            }
        }
        out.close_comma(b'}');
        if missing > 0 || check_size(out).is_err() { Err(GiveUp::Unusual) } else { Ok(cursor) }
    }

    /// Steps over a field that is neither known nor an extension.
    #[inline(never)]
    fn skip_unknown(
        &self,
        ty: MessageType<'s>,
        tag: u32,
        mut cursor: Cursor<'a>,
    ) -> Option<Cursor<'a>> {
        let is_unknown = ty.field_by_number(tag >> 3).is_none()
            && !ty.data().is_extension_number(tag >> 3)
            && !ty.is_message_set();
        (is_unknown && cursor.skip(tag, self.depth).is_ok()).then_some(cursor)
    }

    /// Writes one value, and says whether it was its type's zero.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn stream_value(
        &mut self,
        field: Field<'s>,
        cursor: &mut Cursor<'a>,
        out: &mut Out<'_, 's>,
    ) -> Result<bool, GiveUp> {
        let (data, schema) = (field.data(), field.schema);
        with_number!(data.ty, N => {
                let value = N::from_bits(cursor.number(N::WIRE_TYPE).ok_or(GiveUp::Unusual)?);
                value.print::<true>(out);
                Ok(N::to_bits(value) == 0)
            },
            Type::Enum(_) => {
                let bits = cursor.varint().ok_or(GiveUp::Unusual)?;
                let is_declared = print_enum_of(field, bits, out);
                if is_declared || !data.has_closed_enum { Ok(bits as i32 == 0) } else { Err(GiveUp::Unusual) }
            }
            Type::String => {
                let text = cursor.delimited().and_then(|bytes| self.input.text(bytes)).ok_or(GiveUp::Unusual)?;
                out.string_then(text, b',');
                Ok(text.is_empty())
            }
            Type::Bytes => {
                let bytes = cursor.delimited().ok_or(GiveUp::Unusual)?;
                out.call_infallible(|out| print_bytes(bytes, out));
                Ok(bytes.is_empty())
            }
            Type::Message(id) => {
                let (ty, body) = (MessageType { schema, id }, cursor.delimited().ok_or(GiveUp::Unusual)?);
                if self.stream(ty, Cursor::new(body), None, out)?.is_none() {
                    self.walk_piece(ty, body, out)?;
                }
                Ok(false)
            }
            Type::Group(id) => {
                *cursor = self.stream_group(MessageType { schema, id }, data.number, *cursor, out)?;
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
        out: &mut Out<'_, 's>,
    ) -> Result<Cursor<'a>, GiveUp> {
        if let Some(rest) = self.stream(ty, cursor, Some(wire::tag(number, END_GROUP)), out)? {
            return Ok(rest);
        }
        let body = cursor.skip_group(number, self.depth).map_err(|_| GiveUp::Unusual)?;
        self.walk_piece(ty, body, out).map(|()| cursor)
    }

    #[inline(never)]
    fn walk_piece(
        &mut self,
        ty: MessageType<'s>,
        body: &'a [u8],
        out: &mut Out<'_, 's>,
    ) -> Result<(), GiveUp> {
        let piece = self.piece(body).map_err(|_| GiveUp::Unusual)?;
        self.walk_message(ty, piece, out)?;
        self.entries.pop();
        Ok(())
    }

    /// Writes a list or a map, whose first tag is behind the cursor.
    #[inline(never)]
    fn stream_run(
        &mut self,
        field: Field<'s>,
        mut cursor: Cursor<'a>,
        out: &mut Out<'_, 's>,
    ) -> Result<Cursor<'a>, GiveUp> {
        let data = field.data();
        if data.cardinality == Cardinality::Map {
            return self.stream_map(field, cursor, out);
        }
        out.byte(b'[');
        if data.packed {
            let bytes =
                cursor.delimited().filter(|bytes| !bytes.is_empty()).ok_or(GiveUp::Unusual)?;
            let is_whole = with_number!(data.ty, N => each_batch::<N>(bytes, &self.input, |batch| PrintScalar::print_all::<true>(batch, out)),
                _ => {
                    let mut list = Cursor::new(bytes);
                    while !list.is_empty() {
                        self.stream_value(field, &mut list, out)?;
                    }
                    true
                }
            );
            is_whole.then_some(()).ok_or(GiveUp::Unusual)?;
        } else {
            while self
                .stream_value(field, &mut cursor, out)
                .map(|_| cursor.eat_tag(data.usual_tag))?
            {}
        }
        out.close_comma(b']');
        Ok(cursor)
    }

    /// Entries have to be sorted, so they go to the walker.
    #[inline(never)]
    fn stream_map(
        &mut self,
        field: Field<'s>,
        mut cursor: Cursor<'a>,
        out: &mut Out<'_, 's>,
    ) -> Result<Cursor<'a>, GiveUp> {
        let first = self.entries.len();
        loop {
            let entry = cursor
                .delimited()
                .filter(|_| !field.data().has_closed_enum)
                .ok_or(GiveUp::Unusual)?;
            self.piece(entry).map_err(|_| GiveUp::Unusual)?;
            if !cursor.eat_tag(wire::tag(field.number(), DELIMITED)) {
                break;
            }
        }
        self.print_map(Run { field, values: first..self.entries.len() }, out)?;
        self.entries.truncate(first);
        Ok(cursor)
    }
}

/// Whether the field numbers never fall. Looking into groups would cost as much as writing them, so
/// the check ends at the first.
#[inline(never)]
fn is_in_order(mut cursor: Cursor<'_>, depth: u32) -> bool {
    let mut last = 0;
    while let Some(tag) = cursor.tag().filter(|tag| tag & 7 != wire::START_GROUP) {
        if core::mem::replace(&mut last, tag) > tag || cursor.skip(tag, depth).is_err() {
            return false;
        }
    }
    true
}
