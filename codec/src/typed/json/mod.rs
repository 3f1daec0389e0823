//! Generated types in JSON.

pub mod read;
pub mod well_known;
pub mod write;

use super::upward::Resolver;
use crate::spelling;
use crate::spelling::write::Printer;

/// The state of a read, which can find the types of `Any` and extensions.
pub type Reader<'a, 's> = spelling::read::Reader<'a, Resolver<'s>>;

/// The end of the output, with the state of a write that can find them too.
pub type Out<'w, 's> = spelling::write::Out<'w, Resolver<'s>>;

impl Reader<'_, '_> {
    /// Goes before the value of a field that may hold bytes.
    #[inline(always)]
    pub(crate) fn begin_field(&mut self, name: &str) {
        if self.resolver.added.has_hex() {
            self.bytes_are_hex = self.resolver.added.is_hex(name);
        }
    }
}

impl Printer<Resolver<'_>> {
    /// Goes before the value of a field that may hold bytes, unless the output is plain.
    #[inline(always)]
    pub(crate) fn begin_field(&mut self, name: &str) {
        if self.resolver.added.has_hex() {
            self.bytes_are_hex = self.resolver.added.is_hex(name);
        }
    }
}
