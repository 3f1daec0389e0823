//! Walks binary input as if it had been read into a message, without building one.
//!
//! Opening a message lists its values on a stack, checks them, drops those that a oneof overwrote
//! and sorts the rest by field. So whoever writes the output sees each field once, in number order,
//! however the input split, repeated or shuffled it. Sub-messages stay encoded until they are opened.

mod maps;
mod scan;

use crate::Error;
use crate::ground::depth::Depth;
use crate::ground::policy::Policy;
use crate::reflection::{Cardinality, Field, MessageType, Resolver};
use crate::wire::Input;
use crate::wire::cursor::Cursor;
use alloc::vec::Vec;
use core::ops::Range;

/// The field index of what belongs to no known field. It sorts last.
pub(super) const UNKNOWN: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(crate) enum Value<'a> {
    Bits(u64),
    Text(&'a str),
    /// Bytes, a piece of a message, or a whole unknown field.
    Bytes(&'a [u8]),
    /// Never empty.
    Packed(&'a [u8]),
    /// A field number, and a value from that field's packed list that its closed enum does not declare.
    Undeclared(u32, u64),
}

impl<'a> Value<'a> {
    #[inline(always)]
    pub fn bits(self) -> u64 {
        if let Self::Bits(bits) = self { bits } else { 0 }
    }

    #[inline(always)]
    pub fn text(self) -> &'a str {
        if let Self::Text(text) = self { text } else { "" }
    }

    #[inline(always)]
    pub fn bytes(self) -> &'a [u8] {
        match self {
            Self::Text(text) => text.as_bytes(),
            Self::Bytes(bytes) | Self::Packed(bytes) => bytes,
            Self::Bits(_) | Self::Undeclared(..) => &[],
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    /// The field's index in number order. Extensions follow, in the order first read.
    pub field_index: u32,
    pub value: Value<'a>,
}

/// An open message.
pub(crate) struct Frame<'s> {
    pub ty: MessageType<'s>,
    /// Its part of the stack of entries.
    pub(super) entries: Range<usize>,
    /// The first entry that `next_run` has not given.
    next: usize,
    /// Where its part of the stack of extensions starts.
    pub(super) first_extension: usize,
}

/// A field and all its values, as positions for `Walker::value` and `Walker::open`.
#[derive(Clone)]
pub(crate) struct Run<'s> {
    pub field: Field<'s>,
    pub values: Range<usize>,
}

pub(crate) struct Walker<'a, 's> {
    pub(super) input: Input<'a>,
    pub(crate) policy: Policy,
    pub(crate) resolver: Resolver<'s>,
    /// Whether known extensions count as fields. Otherwise they stay with the unknown ones.
    pub(super) expands_extensions: bool,
    /// Whether every string must be UTF-8. Otherwise only those in extensions must, and others may be
    /// `Bytes`.
    pub(crate) checks_strings: bool,
    pub(crate) depth: Depth,
    pub(super) entries: Vec<Entry<'a>>,
    pub(super) extensions: Vec<Field<'s>>,
}

impl<'a, 's> Walker<'a, 's> {
    pub fn new(
        input: &'a [u8],
        policy: Policy,
        resolver: Resolver<'s>,
        expands_extensions: bool,
    ) -> Self {
        Self {
            input: Input::new(input),
            policy,
            resolver,
            expands_extensions,
            checks_strings: true,
            depth: Depth::outside_message(&policy),
            entries: Vec::new(),
            extensions: Vec::new(),
        }
    }

    /// Makes a part of the input the one piece of a message. It stays until the open frame closes.
    pub fn piece(&mut self, bytes: &'a [u8]) -> Result<Range<usize>, Error> {
        self.push(UNKNOWN, Value::Bytes(bytes))?;
        Ok(self.entries.len() - 1..self.entries.len())
    }

    /// Opens the message that the values at `pieces` make up when merged.
    #[inline]
    pub fn open(&mut self, ty: MessageType<'s>, pieces: Range<usize>) -> Result<Frame<'s>, Error> {
        let frame = self.open_partial(ty, pieces.clone())?;
        if !ty.data().required.is_empty() && !self.policy.allow_partial {
            self.check_required(&frame, pieces)?;
        }
        Ok(frame)
    }

    /// `open`, without the check for required fields.
    #[inline]
    pub fn open_partial(
        &mut self,
        ty: MessageType<'s>,
        pieces: Range<usize>,
    ) -> Result<Frame<'s>, Error> {
        if !self.depth.enter() {
            return Err(self.locate(self.policy.too_deep(), &pieces));
        }
        let start = self.entries.len();
        let mut frame = Frame {
            ty,
            entries: start..start,
            next: start,
            first_extension: self.extensions.len(),
        };
        self.scan(&mut frame, pieces)?;
        Ok(frame)
    }

    #[inline]
    pub fn close(&mut self, frame: Frame<'s>) {
        self.entries.truncate(frame.entries.start);
        self.extensions.truncate(frame.first_extension);
        self.depth.leave();
    }

    /// The next field that has values.
    #[inline(always)]
    pub fn next_run(&self, frame: &mut Frame<'s>) -> Option<Run<'s>> {
        let (first, rest) = self.entries[frame.next..frame.entries.end].split_first()?;
        let field = self.field(frame, first.field_index)?;
        let start = frame.next;
        frame.next +=
            1 + rest.iter().take_while(|entry| entry.field_index == first.field_index).count();
        Some(Run { field, values: start..frame.next })
    }

    /// The values of the field at this index in number order, which may be none.
    #[inline]
    pub fn run(&self, frame: &Frame<'s>, field_index: usize) -> Run<'s> {
        let entries = &self.entries[frame.entries.clone()];
        let before = |field_index: usize| {
            frame.entries.start
                + entries.partition_point(|entry| (entry.field_index as usize) < field_index)
        };
        Run {
            field: frame.ty.field_by_index(field_index),
            values: before(field_index)..before(field_index + 1),
        }
    }

    /// What is left after the last run: whole unknown fields as `Bytes`, and `Undeclared` numbers.
    pub fn unknown(&self, frame: &Frame<'s>) -> impl Iterator<Item = Value<'a>> {
        self.entries[frame.next..frame.entries.end].iter().map(|entry| entry.value)
    }

    #[inline(always)]
    pub fn value(&self, position: usize) -> Value<'a> {
        self.entries[position].value
    }

    /// The value of a singular field that is not a message: the last one, or zero.
    #[inline(always)]
    pub fn last(&self, run: &Run<'s>) -> Value<'a> {
        run.values.clone().next_back().map_or(Value::Bits(0), |position| self.value(position))
    }

    /// Visits the wire bits of each number in a list, packed or not.
    #[inline(always)]
    pub fn each_number(
        &self,
        values: Range<usize>,
        wire_type: u32,
        mut each: impl FnMut(u64),
    ) -> Result<(), Error> {
        for entry in &self.entries[values] {
            let Value::Packed(bytes) = entry.value else {
                each(entry.value.bits());
                continue;
            };
            let mut cursor = Cursor::new(bytes);
            while !cursor.is_empty() {
                each(
                    cursor
                        .number(wire_type)
                        .ok_or_else(|| Error::ragged_list().at(self.input.offset_of(bytes)))?,
                );
            }
        }
        Ok(())
    }

    /// Checks a message that is not written, as something later replaced it.
    pub(super) fn check(&mut self, ty: MessageType<'s>, pieces: Range<usize>) -> Result<(), Error> {
        let mut frame = self.open_partial(ty, pieces)?;
        while let Some(Run { field, values }) = self.next_run(&mut frame) {
            match (field.message_type(), field.data().cardinality) {
                (None, _) => self.each_number(values, field.data().ty.wire_type(), drop),
                (Some(ty), Cardinality::Repeated) => {
                    values.into_iter().try_for_each(|at| self.check(ty, at..at + 1))
                }
                (Some(ty), Cardinality::Map) => {
                    values.into_iter().try_for_each(|at| self.check_entry(ty, at))
                }
                (Some(ty), _) => self.check(ty, values),
            }
            .map_err(|error| error.inside(field.name(), None))?;
        }
        self.close(frame);
        Ok(())
    }

    /// `check` for a map entry, whose message value counts as a level even if it is left out.
    pub(super) fn check_entry(
        &mut self,
        entry: MessageType<'s>,
        position: usize,
    ) -> Result<(), Error> {
        let frame = self.open_partial(entry, position..position + 1)?;
        let value = self.run(&frame, 1);
        if let Some(ty) = value.field.message_type() {
            self.check(ty, value.values)?;
        }
        self.close(frame);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn field(&self, frame: &Frame<'s>, field_index: u32) -> Option<Field<'s>> {
        let fields = &frame.ty.data().fields;
        match (field_index as usize).checked_sub(fields.len()) {
            None => {
                Some(Field { schema: frame.ty.schema, id: fields.start + field_index as usize })
            }
            Some(_) if field_index == UNKNOWN => None,
            Some(extension) => Some(self.extensions[frame.first_extension + extension]),
        }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, field_index: u32, value: Value<'a>) -> Result<(), Error> {
        if self.entries.len() == self.entries.capacity() {
            self.grow()?;
        }
        self.entries.push(Entry { field_index, value });
        Ok(())
    }

    #[cold]
    fn grow(&mut self) -> Result<(), Error> {
        let (len, input_len) = (self.entries.len(), self.input.bytes().len());
        let more = len
            .max(64)
            .min((self.policy.memory_for(input_len) / size_of::<Entry>()).saturating_sub(len));
        if more == 0 {
            return Err(self.policy.out_of_memory(input_len));
        }
        self.entries.reserve_exact(more);
        Ok(())
    }

    fn check_required(&self, frame: &Frame<'s>, pieces: Range<usize>) -> Result<(), Error> {
        let mut slots =
            self.entries[frame.entries.clone()].iter().map(|entry| entry.field_index as usize);
        match frame
            .ty
            .data()
            .required
            .iter()
            .find(|required| !slots.any(|field_index| field_index == **required))
        {
            Some(&field_index) => Err(self
                .locate(Error::missing_required(), &pieces)
                .inside(self.run(frame, field_index).field.name(), None)),
            None => Ok(()),
        }
    }

    #[cold]
    fn locate(&self, error: Error, pieces: &Range<usize>) -> Error {
        match pieces.clone().next() {
            Some(first) => error.at(self.input.offset_of(self.value(first).bytes())),
            None => error,
        }
    }
}
