//! Writing fields that a schema chooses at run time, to the same output as generated types.

use super::{Growing, Output, Tag, Target};
use crate::Error;
use crate::ground::limits::Limits;
use crate::wire::{DELIMITED, END_GROUP, Number, START_GROUP};
use alloc::vec::Vec;

/// Output whose large strings and bytes live for `'m`.
pub type Builder<'b, 'm> = Output<Growing<'b, 'm>, ()>;

impl<'m> Builder<'_, 'm> {
    /// Appends what `build` writes. An error leaves the buffer as it was.
    pub fn append(
        buffer: &mut Vec<u8>,
        limits: &Limits,
        build: impl FnOnce(&mut Builder<'_, 'm>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        super::append(buffer, limits, (), build)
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

    /// `bytes`, for those that do not outlive the call.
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
            // `append` will refuse the message, and a part of it may only have been counted.
            _ if self.size() > self.max_size => {}
            (_, len) => self.at = self.target.set_long_length(self.at, len),
        }
        Ok(())
    }

    #[inline(always)]
    fn size(&self) -> usize {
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
