//! Binary output, written in one pass to a `Target`: a growing buffer, a fixed slice, or a count.
//!
//! This module is trusted. A growing buffer is not initialised beforehand, so every byte before the end
//! must have been written. The methods of a target keep that true if each is given the position that
//! the one before returned. Only an `Output` holds a growing target, and it always passes that
//! position.

mod builder;
mod destination;
mod growing;
mod inserts;
mod out;
mod tag;
mod target;

pub use builder::{Builder, Framing};
#[cfg(feature = "bytes")]
pub use destination::to_buf;
pub use destination::{append, tighten, to_vec};
pub use growing::Growing;
pub use out::WireOut;
pub use tag::Tag;
pub use target::{Counter, Exact, Nowhere, Target};

use crate::Error;
use crate::ground::policy::Policy;

/// A target, its end, and the state `S` of whoever writes to it.
pub struct Output<T, S> {
    target: T,
    at: usize,
    max_size: usize,
    pub state: S,
}

impl<'m, T: Target<'m>, S> Output<T, S> {
    /// Runs `write`, and checks the size of what it wrote.
    #[inline(always)]
    fn run(
        &mut self,
        policy: &Policy,
        write: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<usize, Error> {
        write(self)?;
        let size = self.target.size(self.at);
        policy.check_size(size).map(|()| size)
    }

    #[inline(always)]
    fn new(target: T, policy: &Policy, state: S) -> Self {
        Self { target, at: 0, max_size: policy.size, state }
    }
}

/// Runs `write` on a target that needs no finishing, and returns the size.
#[inline]
pub fn to_target<'m, T: Target<'m>, S>(
    target: T,
    policy: &Policy,
    state: S,
    write: impl FnOnce(&mut Output<T, S>) -> Result<(), Error>,
) -> Result<usize, Error> {
    Output::new(target, policy, state).run(policy, write)
}
