//! The end of the output, as generated types write to it.

use super::{Output, Tag, Target};
use crate::ground::error::{Failed, Step};
use crate::wire::Number;
use core::marker::PhantomData;

/// The end of the output, with a writer's state `S`. It is two words, and is passed by value so that it
/// stays in registers.
pub struct WireOut<'w, T, S> {
    at: usize,
    output: &'w mut Output<T, S>,
    /// Makes `'w` invariant, so that a function can give back only the `WireOut` that it was given.
    brand: PhantomData<fn(&'w ()) -> &'w ()>,
}

impl<T, S> Output<T, S> {
    /// Runs `write` at the end of the output.
    #[inline(always)]
    pub fn with_out(
        &mut self,
        write: impl for<'w> FnOnce(WireOut<'w, T, S>) -> Step<WireOut<'w, T, S>>,
    ) -> Step {
        self.at = write(WireOut { at: self.at, output: self, brand: PhantomData })?.at;
        Ok(())
    }
}

impl<'m, T: Target<'m>, S> WireOut<'_, T, S> {
    /// Lends the output to a function that is not inlined.
    #[inline(always)]
    pub fn call(
        &mut self,
        write: impl for<'w> FnOnce(WireOut<'w, T, S>) -> Step<WireOut<'w, T, S>>,
    ) -> Step {
        self.at = write(WireOut { at: self.at, output: self.output, brand: PhantomData })?.at;
        Ok(())
    }

    #[inline(always)]
    pub fn state(&mut self) -> &mut S {
        &mut self.output.state
    }

    /// The size of the message so far.
    #[inline(always)]
    pub fn size(&self) -> usize {
        self.output.target.size(self.at)
    }

    /// Fails if the output is over the size limit. Borrowing messages can share parts, so one that is
    /// small in memory can be too large to write.
    #[inline(always)]
    pub fn check_size(&self) -> Step {
        if self.size() > self.output.max_size { Err(Failed) } else { Ok(()) }
    }

    /// Says that about this many bytes follow, so that a buffer grows once.
    #[inline(always)]
    pub fn expect(&mut self, len: impl FnOnce() -> usize) {
        self.output.target.expect(self.at, len);
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub fn tag(&mut self, tag: Tag) {
        self.at = self.output.target.fixed(self.at, tag, []);
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub fn number<N: Number>(&mut self, tag: Tag, value: N::Value) {
        self.at = self.output.target.number::<N>(self.at, tag, value);
    }

    /// The elements of a packed list of varints.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub fn varints<N: Number>(&mut self, items: &[N::Value]) {
        self.at = self.output.target.varints::<N>(self.at, items);
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub fn delimited(&mut self, tag: Tag, bytes: &'m [u8]) {
        self.at = self.output.target.delimited(self.at, tag, bytes);
    }

    /// Whole fields that are encoded already.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub fn encoded(&mut self, fields: &'m [u8]) {
        self.at = self.output.target.raw(self.at, fields);
    }

    /// Writes a tag and leaves one byte for a length. Returns the size of the message so far, which
    /// `close` takes as its `mark`.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub fn open(&mut self, tag: Tag) -> usize {
        self.at = self.output.target.fixed(self.at, tag, [0]);
        self.size()
    }

    /// Fills in the length of what was written since `mark`.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub fn close(&mut self, mark: usize) -> Step {
        let len = self.size() - mark;
        if len < 0x80 {
            self.output.target.set_short_length(self.at, len);
            return Ok(());
        }
        self.check_size()?;
        self.at = self.output.target.set_long_length(self.at, len);
        Ok(())
    }
}
