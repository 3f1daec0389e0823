//! Generated types in JSON.

pub mod read;
pub mod well_known;
pub mod write;

use super::upward::Resolver;
use crate::json_form;
use crate::json_form::write::Printer;

/// The state of a read, which can find the types of `Any` and extensions.
pub type JsonReader<'a, 's> = json_form::read::ValueReader<'a, Resolver<'s>>;

/// The end of the output, with the state of a write, which can find the types of `Any` and extensions.
pub type JsonOut<'w, 's> = json_form::write::ValueOut<'w, Resolver<'s>>;

impl JsonReader<'_, '_> {
    /// Notes whether the options make the bytes of the field `name` hex instead of base64. Call it before
    /// reading the value of a field that may hold bytes.
    #[inline(always)]
    pub(crate) fn begin_field(&mut self, name: &str) {
        if self.resolver.added.hex.any() {
            self.bytes_are_hex = self.resolver.added.hex.contains(name);
            self.hex_may_be_base64 = self.resolver.added.hex.was_base64(name);
        }
    }
}

impl Printer<Resolver<'_>> {
    /// Notes whether the options make the bytes of the field `name` hex instead of base64. Call it before
    /// writing the value of a field that may hold bytes. A write with the default options can skip the
    /// call.
    #[inline(always)]
    pub(crate) fn begin_field(&mut self, name: &str) {
        if self.resolver.added.hex.any() {
            self.bytes_are_hex = self.resolver.added.hex.contains(name);
        }
    }
}
