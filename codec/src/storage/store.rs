//! What one read may allocate, in the arena or on the heap.

use crate::ground::error::{Failed, Step};
use crate::ground::memory::{Arena, Lease};
use crate::wire::Input;
use rs_hpp_json_core::raw::compat;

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
    /// Whether `guess` may reserve capacity without counting. The budget must be large for the input, so
    /// that the waste cannot exhaust it.
    pub(crate) may_guess: bool,
    /// Whether new strings get spare capacity, for the next `read_into` to use.
    pub(super) rounds_capacity: bool,
    /// Whether the read failed for want of budget.
    pub(crate) exhausted: bool,
    /// In `read_into`, how many bytes the message holds beyond what the budget was charged: the spare
    /// capacity of its strings and lists. It may wrap around until the read ends.
    uncharged: usize,
    /// How many runs of entries have been appended to non-empty borrowing maps, and are not sorted yet.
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
            rounds_capacity: false,
            exhausted: false,
            uncharged: 0,
            unsorted_runs: 0,
            lease: Lease::new(arena, budget),
        }
    }

    /// How many more bytes the read may allocate.
    #[inline]
    pub(crate) fn budget(&self) -> usize {
        self.lease.budget()
    }

    /// Whether `items` is a borrowing list that this read has put together from several pieces.
    pub(crate) fn remembers<T>(&mut self, items: &[T]) -> bool {
        self.lease.remembers(items)
    }

    /// Whether the read must end by sorting maps.
    #[inline(always)]
    pub(crate) fn has_unsorted_maps(&self) -> bool {
        self.unsorted_runs > 0
    }

    /// Estimates how many items `len` bytes hold, if reserving that many is cheap. This avoids counting
    /// them in a loop whose exit branch is hard to predict on varied input.
    #[inline(always)]
    pub(crate) fn guess<T>(&self, len: usize) -> Option<usize> {
        let count = len / 16 + 1;
        (self.may_guess
            && count <= MOST_GUESSED / size_of::<T>().max(16)
            && self.lease.affords_guess(count * size_of::<T>()))
        .then_some(count)
    }

    /// Takes the size of `count` items on the heap from the budget.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(crate) fn charge<T>(&mut self, count: usize) -> Step {
        self.spend(|lease| lease.charge(count.saturating_mul(size_of::<T>())))
    }

    /// Prepares for a read into a message that holds an earlier one.
    #[inline]
    pub(crate) fn start_overwriting(&mut self) {
        // Rounding a capacity up wastes up to 31 bytes for 3 bytes of input, so it needs a large budget.
        self.rounds_capacity = self.lease.budget() / 32 >= self.input.bytes().len();
    }

    /// Notes that the message holds `bytes` more than the budget was charged.
    #[inline(always)]
    pub(crate) fn add_uncharged(&mut self, bytes: usize) {
        self.uncharged = self.uncharged.wrapping_add(bytes);
    }

    /// Reverses `add_uncharged` for `bytes` that have since been charged or freed.
    #[inline(always)]
    pub(crate) fn remove_uncharged(&mut self, bytes: usize) {
        self.uncharged = self.uncharged.wrapping_sub(bytes);
    }

    /// Whether an overwritten message is over the memory limit, with its spare capacity.
    #[inline]
    pub(crate) fn holds_too_much(&self) -> bool {
        self.uncharged.cast_signed() > self.lease.budget().cast_signed()
    }

    /// Fails the read if `allocate` is over the budget.
    #[inline(always)]
    pub(super) fn spend<R>(
        &mut self,
        allocate: impl FnOnce(&mut Lease<'a>) -> Option<R>,
    ) -> Step<R> {
        allocate(&mut self.lease).ok_or_else(|| {
            compat::cold_path();
            self.exhausted = true;
            Failed
        })
    }

    /// Runs `grow` on a list that had `earlier` items before the current run of them.
    ///
    /// In a merge the earlier items may come from other inputs, so their capacity is not charged to this
    /// read. `charge_added` charges for the merge's own items instead.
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

    /// `growing`, for `more` items of `size` bytes on the heap. It is not generic, so all lists share its
    /// code.
    #[inline(never)]
    pub(crate) fn charge_growth(&mut self, size: usize, earlier: usize, more: usize) -> Step {
        let charge = |lease: &mut Lease<'a>| lease.charge(more.saturating_mul(size));
        self.growing::<u8, _>(earlier.saturating_mul(size), charge)
    }

    /// In a merge, charges for `count` items that were appended to a non-empty list. See `growing`.
    #[inline]
    pub(crate) fn charge_added<T>(&mut self, count: usize) -> Step {
        if self.is_merging { self.charge::<[T; 2]>(count) } else { Ok(()) }
    }
}
