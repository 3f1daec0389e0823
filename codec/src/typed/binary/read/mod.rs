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
use crate::ground::error::{Failed, Step};
use crate::ground::limits::Limits;
use crate::storage::{Empty, HasStore, Store, filled};
use crate::typed::TRIES_IN_ORDER;
use crate::typed::overwrite::{Overwrite, limit_room};
use crate::typed::table::Fill;
use crate::wire::cursor::Cursor;
use crate::wire::{self, END_GROUP};
use crate::{Arena, Error, OwningMessage};
use blame::Blame;
use in_order::{End, InOrder};

/// Reads an owning message with the default limits.
pub fn from_slice<M: OwningMessage>(input: &[u8]) -> Result<M, Error> {
    Reader::new(input, &Arena::new(), &Limits::DEFAULT).message()
}

/// The state of one read.
pub struct Reader<'a> {
    pub(crate) store: Store<'a>,
    limits: Limits,
    /// How many more levels may be entered.
    depth: u32,
    /// Whether some piece of a message lacked a required field. A later piece may still bring it.
    maybe_partial: bool,
    /// Set when the packed field just read has numbers that its closed enum, this function, refuses.
    undeclared: Option<fn(u64) -> bool>,
    /// The start of the field that `any_order` came to last, in case it turns out to be unknown.
    field: Cursor<'a>,
    blame: Blame,
}

impl<'a> HasStore<'a> for Reader<'a> {
    #[inline(always)]
    fn store(&mut self) -> &mut Store<'a> {
        &mut self.store
    }
}

impl<'a> Reader<'a> {
    #[inline]
    pub(crate) fn new(input: &'a [u8], arena: &'a Arena, limits: &Limits) -> Self {
        Self {
            store: Store::new(input, arena, limits.memory_for(input.len())),
            limits: *limits,
            // The outermost message takes one too.
            depth: limits.depth.saturating_add(1),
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

    /// Replaces the contents of an owning message. After an error, it has parts of both.
    #[inline]
    pub(crate) fn overwrite<M: Fill<'a> + Clone>(&mut self, message: &mut M) -> Result<(), Error> {
        self.store.is_overwriting = true;
        self.fill(message, overwrite_message)?;
        let allowance = self.limits.memory_for(self.store.input.bytes().len());
        limit_room(message, self.store.reused, allowance);
        Ok(())
    }

    #[inline]
    fn fill<M: Fill<'a>>(
        &mut self,
        message: &mut M,
        read: impl FnOnce(&mut M, Cursor<'a>, &mut Self) -> Step,
    ) -> Result<(), Error> {
        let input = self.store.input.bytes();
        self.limits.check_size(input.len())?;
        let mut read = read(message, Cursor::new(input), self);
        if M::__BORROWS && read.is_ok() && self.store.has_unsorted_maps() {
            read = sort_maps::in_message(message, &mut self.store);
        }
        read.map_err(|Failed| self.take_error())?;
        if !M::__IS_SIMPLE && self.maybe_partial && !self.limits.allow_partial {
            check_required(message).map_err(|error| error.at(input.len()))?;
        }
        Ok(())
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn enter(&mut self, body: Cursor<'a>) -> Step {
        match self.depth.checked_sub(1) {
            Some(depth) => {
                self.depth = depth;
                Ok(())
            }
            None => Err(self.too_deep(body)),
        }
    }

    #[inline(always)]
    fn leave(&mut self) {
        self.depth += 1;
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

/// Messages with more fields than this are sparse, and look each field up at once.
const MOST_FIELDS_IN_ORDER: usize = 128;

/// Reads all of `body` into `message`.
fn read_message<'a, M: Fill<'a>>(
    message: &mut M,
    body: Cursor<'a>,
    reader: &mut Reader<'a>,
) -> Step {
    read_fields(message, body, None, reader)?;
    Ok(())
}

/// `read_message`, in place of what `message` holds.
fn overwrite_message<'a, M: Fill<'a>>(
    message: &mut M,
    body: Cursor<'a>,
    reader: &mut Reader<'a>,
) -> Step {
    read_fields(&mut Overwrite::new(message, &mut reader.store), body, None, reader).map(drop)
}

/// Reads a group's fields and its end, and returns what is after them.
fn read_group<'a, M: Fill<'a>>(
    message: &mut M,
    rest: Cursor<'a>,
    number: u32,
    reader: &mut Reader<'a>,
) -> Step<Cursor<'a>> {
    read_fields(message, rest, Some(wire::tag(number, END_GROUP)), reader)
}

/// Reads fields to the end of `body` or, for a group, to its end tag. Returns what is after them.
#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
fn read_fields<'a, M: Fill<'a>>(
    message: &mut M,
    body: Cursor<'a>,
    end_tag: Option<u32>,
    reader: &mut Reader<'a>,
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
