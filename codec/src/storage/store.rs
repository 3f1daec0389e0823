//! What one read may allocate, in the arena or on the heap.

use crate::ground::error::{Failed, Step};
use crate::ground::memory::{Arena, Lease};
use crate::wire::Input;

/// The most bytes that `Store::guess` reserves for one list.
const MOST_GUESSED: usize = 2048;

/// The state of a read in any format.
pub trait HasStore<'a> {
    fn store(&mut self) -> &mut Store<'a>;
}

pub struct Store<'a> {
    pub(crate) input: Input<'a>,
    /// The input again, when `Bytes` fields can share it.
    #[cfg(feature = "bytes")]
    pub(crate) shared: Option<&'a bytes::Bytes>,
    /// Whether the message had contents before the read.
    pub(crate) is_merging: bool,
    /// Whether the budget is so ample for the input that guesses are small beside it.
    pub(crate) may_guess: bool,
    /// Whether the read replaces an earlier message, as the next one is then likely to.
    pub(crate) is_overwriting: bool,
    /// Whether the read failed for want of budget.
    pub(crate) exhausted: bool,
    /// How many bytes of room the read has kept from an earlier message.
    pub(crate) reused: usize,
    /// How many runs of entries have been added to a borrowing map that had some, and not sorted in.
    pub(super) unsorted_runs: usize,
    pub(super) lease: Lease<'a>,
}

impl<'a> Store<'a> {
    #[inline]
    pub(crate) fn new(input: &'a [u8], arena: &'a Arena, budget: usize) -> Self {
        Self {
            input: Input::new(input),
            #[cfg(feature = "bytes")]
            shared: None,
            is_merging: false,
            may_guess: budget / MOST_GUESSED * 4 >= input.len(),
            is_overwriting: false,
            exhausted: false,
            reused: 0,
            unsorted_runs: 0,
            lease: Lease::new(arena, budget),
        }
    }

    /// Whether the read must end by sorting maps.
    #[inline(always)]
    pub(crate) fn has_unsorted_maps(&self) -> bool {
        self.unsorted_runs > 0
    }

    /// Room in the arena for the items that are likely to be in `len` bytes, if that is little. Counting
    /// them ends on a branch that varied input makes hard to predict.
    #[inline(always)]
    pub(crate) fn guess<T>(&self, len: usize) -> Option<usize> {
        let count = len / 16 + 1;
        (self.may_guess && count <= MOST_GUESSED / size_of::<T>().max(16)).then_some(count)
    }

    /// Takes the size of `count` items on the heap from the budget.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(crate) fn charge<T>(&mut self, count: usize) -> Step {
        self.spend(|lease| lease.charge(count.saturating_mul(size_of::<T>())))
    }

    #[inline(always)]
    pub(crate) fn note_reused(&mut self, bytes: usize) {
        self.reused = self.reused.wrapping_add(bytes);
    }

    /// Fails the read if `allocate` is over the budget.
    #[inline(always)]
    pub(super) fn spend<R>(
        &mut self,
        allocate: impl FnOnce(&mut Lease<'a>) -> Option<R>,
    ) -> Step<R> {
        allocate(&mut self.lease).ok_or_else(|| {
            core::hint::cold_path();
            self.exhausted = true;
            Failed
        })
    }

    /// Runs `grow` on a list that had `earlier` items before the current run of them.
    ///
    /// In a merge they may be from other inputs, so the room that they need is free. The merge pays
    /// for its own items in `charge_added` instead.
    #[inline]
    pub(super) fn growing<T, R>(
        &mut self,
        earlier: usize,
        grow: impl FnOnce(&mut Lease<'a>) -> Option<R>,
    ) -> Step<R> {
        let budget = self.is_merging.then(|| self.lease.budget());
        if let Some(budget) = budget {
            let free = earlier.saturating_mul(size_of::<T>()).saturating_mul(4);
            self.lease.set_budget(budget.saturating_add(free));
        }
        let grown = self.spend(grow);
        if let Some(budget) = budget {
            self.lease.set_budget(budget.min(self.lease.budget()));
        }
        grown
    }

    /// `growing`, for `more` items of this `size` on the heap. All lists share the one copy.
    #[inline(never)]
    pub(super) fn charge_growth(&mut self, size: usize, earlier: usize, more: usize) -> Step {
        let charge = |lease: &mut Lease<'a>| lease.charge(more.saturating_mul(size));
        self.growing::<u8, _>(earlier.saturating_mul(size), charge)
    }

    /// Ends a run of `count` items that joined a list that had some. See `growing`.
    #[inline]
    pub(super) fn charge_added<T>(&mut self, count: usize) -> Step {
        if self.is_merging { self.charge::<[T; 2]>(count) } else { Ok(()) }
    }
}
