//! Reading a message: first `in_order`, and then whatever is left in `any_order`.

mod any_order;
mod blame;
mod fields;
mod in_order;
mod map;
mod packed;
mod sort_maps;

pub use fields::Decode;

use super::required::check_required;
use crate::ground::depth::Depth;
use crate::ground::error::{Failed, Step};
use crate::ground::policy::Policy;
use crate::storage::{Empty, HasStore, Store, filled};
use crate::typed::TRIES_IN_ORDER;
use crate::typed::overwrite::{Overwrite, limit_spare_capacity};
use crate::typed::table::Fill;
use crate::wire::cursor::Cursor;
use crate::wire::{self, END_GROUP};
use crate::{Arena, Error, OwningMessage};
use blame::Blame;
use in_order::{End, InOrder};

/// Reads an owning message with the default limits.
pub fn from_slice<M: OwningMessage>(input: &[u8]) -> Result<M, Error> {
    BinaryReader::new(input, &Arena::new(), &Policy::DEFAULT).message()
}

/// The state of one read.
pub struct BinaryReader<'a> {
    pub(crate) store: Store<'a>,
    policy: Policy,
    pub(crate) depth: Depth,
    /// Whether the contents of encoded fields are decoded too, only to check them.
    pub(crate) checks_encoded: bool,
    /// Whether some piece of a message lacked a required field. A later piece may still bring it.
    maybe_partial: bool,
    /// If the last packed field held values outside its closed enum, that enum's membership test.
    undeclared: Option<fn(u64) -> bool>,
    /// The start of the field that `any_order` came to last, in case it turns out to be unknown.
    field: Cursor<'a>,
    blame: Blame,
}

impl<'a> HasStore<'a> for BinaryReader<'a> {
    #[inline(always)]
    fn store(&mut self) -> &mut Store<'a> {
        &mut self.store
    }
}

impl<'a> BinaryReader<'a> {
    #[inline]
    pub(crate) fn new(input: &'a [u8], arena: &'a Arena, policy: &Policy) -> Self {
        Self {
            store: Store::new(input, arena, policy.memory_for(input.len())),
            policy: *policy,
            depth: Depth::outside_message(policy),
            checks_encoded: false,
            maybe_partial: false,
            undeclared: None,
            field: Cursor::new(input),
            blame: Blame::default(),
        }
    }

    #[inline]
    pub(crate) fn message<M: Fill<'a> + Empty>(&mut self) -> Result<M, Error> {
        filled(|message| self.read(message))
    }

    /// Reads into a message that is empty.
    #[inline]
    pub(crate) fn read<M: Fill<'a>>(&mut self, message: &mut M) -> Result<(), Error> {
        self.fill(message, read_message)
    }

    /// Merges the input into `message`. After an error, a borrowing one must not be used.
    #[inline]
    pub(crate) fn merge<M: Fill<'a>>(&mut self, message: &mut M) -> Result<(), Error> {
        self.store.is_merging = true;
        self.fill(message, read_message)
    }

    /// Replaces the contents of an owning message. After an error, it holds a mix of old and new values.
    #[inline]
    pub(crate) fn overwrite<M: Fill<'a> + Clone>(&mut self, message: &mut M) -> Result<(), Error> {
        self.store.start_overwriting();
        self.fill(message, overwrite_message)?;
        limit_spare_capacity(message, &self.store);
        Ok(())
    }

    /// Decodes one piece of an encoded field as an `M`, only to check it.
    #[cold]
    #[inline(never)]
    pub(crate) fn check_contents<M: Fill<'a> + Empty>(&mut self, piece: &'a [u8]) -> Step {
        read_message(&mut { M::__EMPTY }, Cursor::new(piece), self)
    }

    #[inline]
    fn fill<M: Fill<'a>>(
        &mut self,
        message: &mut M,
        read: impl FnOnce(&mut M, Cursor<'a>, &mut Self) -> Step,
    ) -> Result<(), Error> {
        let input = self.store.input.bytes();
        self.policy.check_size(input.len())?;
        let mut read = read(message, Cursor::new(input), self);
        if M::__BORROWS && read.is_ok() && self.store.has_unsorted_maps() {
            read = sort_maps::in_message(message, &mut self.store);
        }
        read.map_err(|Failed| self.take_error())?;
        if !M::__IS_SIMPLE && self.maybe_partial && !self.policy.allow_partial {
            check_required(message).map_err(|error| error.at(input.len()))?;
        }
        Ok(())
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn enter(&mut self, body: Cursor<'a>) -> Step {
        if self.depth.enter() { Ok(()) } else { Err(self.too_deep(body)) }
    }

    #[inline(always)]
    fn leave(&mut self) {
        self.depth.leave();
    }
}

/// Why a field codec did not store a value.
#[derive(Clone, Copy)]
pub enum Stop {
    /// The field belongs with the unknown ones.
    Unknown,
    Failed,
}

impl From<Failed> for Stop {
    #[inline(always)]
    fn from(_: Failed) -> Self {
        Self::Failed
    }
}

/// A message with more fields than this usually sets few of them, so it skips the in-order pass.
const MOST_FIELDS_IN_ORDER: usize = 128;

/// Reads all of `body` into `message`.
fn read_message<'a, M: Fill<'a>>(
    message: &mut M,
    body: Cursor<'a>,
    reader: &mut BinaryReader<'a>,
) -> Step {
    read_fields(message, body, None, reader)?;
    Ok(())
}

/// Like `read_message`, but replaces the contents of `message` and reuses its allocations.
fn overwrite_message<'a, M: Fill<'a>>(
    message: &mut M,
    body: Cursor<'a>,
    reader: &mut BinaryReader<'a>,
) -> Step {
    read_fields(&mut Overwrite::new(message, &mut reader.store), body, None, reader).map(drop)
}

/// Reads a group's fields and its end, and returns what is after them.
fn read_group<'a, M: Fill<'a>>(
    message: &mut M,
    rest: Cursor<'a>,
    number: u32,
    reader: &mut BinaryReader<'a>,
) -> Step<Cursor<'a>> {
    read_fields(message, rest, Some(wire::tag(number, END_GROUP)), reader)
}

/// Reads fields to the end of `body` or, for a group, to its end tag. Returns what is after them.
#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
fn read_fields<'a, M: Fill<'a>>(
    message: &mut M,
    body: Cursor<'a>,
    end_tag: Option<u32>,
    reader: &mut BinaryReader<'a>,
) -> Step<Cursor<'a>> {
    reader.enter(body)?;
    let mut cursor = body;
    if const { TRIES_IN_ORDER && M::__FIELD_NUMBERS.len() <= MOST_FIELDS_IN_ORDER }
        && !body.is_empty()
    {
        let mut pass = InOrder { cursor, reader, overwrites: M::__OVERWRITES };
        if let Err(End::Failed) = message.__visit_fields_mut(&mut pass) {
            return Err(pass.reader.unwind(M::__FIELD_NAMES, body, pass.cursor));
        }
        cursor = pass.cursor;
    }
    if !TRIES_IN_ORDER || !cursor.eat_end(end_tag) {
        cursor = any_order::read_rest(
            &mut &mut *message,
            cursor,
            reader,
            end_tag,
            M::__FIELD_NAMES,
            body,
        )?;
    }
    reader.leave();
    if message.__end_piece(&mut reader.store).is_some() {
        reader.maybe_partial = true;
    }
    Ok(cursor)
}
