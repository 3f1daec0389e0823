//! Writing fields that a schema chooses at run time, to the same output as generated types.

use super::growing::LARGE;
use super::{Growing, Output, Tag, Target};
use crate::Error;
use crate::ground::memory::Spare;
use crate::ground::policy::Policy;
use crate::wire::{DELIMITED, END_GROUP, Number, START_GROUP};
use alloc::vec::Vec;
use core::{mem::MaybeUninit, ops::Range};

/// Binary output to a growing buffer. It borrows large strings and bytes for `'m`, and copies them
/// later.
pub type Builder<'b, 'm> = Output<Growing<'b, 'm>, ()>;

impl<'m> Builder<'_, 'm> {
    /// Appends what `build` writes. An error leaves the buffer as it was.
    pub fn append(
        buffer: &mut Vec<u8>,
        policy: &Policy,
        build: impl FnOnce(&mut Builder<'_, 'm>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        super::append(buffer, policy, (), build)
    }

    /// A number, as field `number` or else as an element of a packed list.
    #[inline(always)]
    pub fn number<N: Number>(&mut self, number: Option<u32>, value: N::Value) {
        let tag = number.map_or(Tag::NONE, |number| Tag::new(number, N::WIRE_TYPE));
        self.at = self.target.number::<N>(self.at, tag, value);
    }

    /// The elements of a packed list of varints.
    #[inline]
    pub fn varints(&mut self, values: &[u32]) {
        self.at = self.target.varints::<crate::wire::kind::Uint32>(self.at, values);
    }

    #[inline(always)]
    pub fn bytes(&mut self, number: u32, bytes: &'m [u8]) {
        self.at = self.target.delimited(self.at, Tag::new(number, DELIMITED), bytes);
    }

    /// Like the method `bytes`, for data that does not outlive the call and so is copied at once.
    pub fn copied_bytes(&mut self, number: u32, bytes: &[u8]) {
        self.at = self.target.varint(self.at, Tag::new(number, DELIMITED), bytes.len() as u64);
        self.encoded(bytes);
    }

    /// Whole fields that are encoded already.
    pub fn encoded(&mut self, fields: &[u8]) {
        self.at = self.target.copy(self.at, fields);
    }

    /// A sub-message or a packed list, framed as `framing` says.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub fn nested<E>(
        &mut self,
        number: u32,
        framing: Framing,
        build: impl FnOnce(&mut Self) -> Result<(), E>,
    ) -> Result<(), E> {
        let (tag, before) = (Tag::new(number, DELIMITED), self.at);
        self.at = match framing {
            Framing::Group => self.target.fixed(self.at, tag.with_wire_type(START_GROUP), []),
            _ => self.target.fixed(self.at, tag, [0]),
        };
        let mark = self.size();
        build(self)?;
        match (framing, self.size() - mark) {
            (Framing::Group, _) => {
                self.at = self.target.fixed(self.at, tag.with_wire_type(END_GROUP), [])
            }
            (Framing::UnlessEmpty, 0) => self.at = before,
            (_, len @ ..0x80) => self.target.set_short_length(self.at, len),
            // The message is over the size limit, so `append` will fail. Leave the length unset: bytes
            // past the limit may have been counted without being written.
            _ if self.size() > self.max_size => {}
            (_, len) => self.at = self.target.set_long_length(self.at, len),
        }
        Ok(())
    }

    /// Replaces all that was written since the output had the size `start` with these `parts` of it, which must
    /// add up to the whole. If that is too much to copy on the stack, it returns false and changes nothing.
    pub fn reorder(&mut self, start: usize, parts: impl Iterator<Item = Range<usize>>) -> bool {
        let len = self.size() - start;
        // Output past the size limit may only have been counted.
        if len >= LARGE || self.size() > self.max_size {
            return false;
        }
        let mut cells = [MaybeUninit::uninit(); LARGE];
        let mut copy = Spare::new(&mut cells);
        copy.extend_from_slice(&self.target.parts(self.at).0[self.at - len..]);
        self.at -= len;
        parts.for_each(|part| self.encoded(&copy.items()[part]));
        true
    }

    /// The size of the output so far.
    #[inline(always)]
    pub fn size(&self) -> usize {
        self.target.size(self.at)
    }
}

#[derive(Clone, Copy)]
pub enum Framing {
    Length,
    /// With a length, or not at all if there is nothing in it.
    UnlessEmpty,
    Group,
}
