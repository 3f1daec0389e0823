//! `&M` as a sub-message.

use super::reclaim;
use crate::ground::error::Step;
use crate::storage::holder::outside_frame;
use crate::storage::{Empty, HasStore, Holder, Slot, Store};
use core::slice;

impl<'a, M: Empty + Copy> Holder<'a, M> for &'a M {
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn fill<C: HasStore<'a>, R>(
        slot: &mut impl Slot<Value = Self>,
        context: &mut C,
        fill: impl FnOnce(&mut M, &mut C) -> Step<R>,
    ) -> Step<R> {
        /// Stands in for the earlier value of `Store::unsorted_runs`. It never equals the real count, so a
        /// reopened message is always remembered below.
        const REOPENED: usize = usize::MAX;

        let store = context.store();
        let (message, unsorted_runs) = match slot.existing() {
            None => {
                let allocate = || store.spend(|lease| lease.alloc_with(|| M::__EMPTY));
                (outside_frame::<M, _>(allocate)?, store.unsorted_runs)
            }
            Some(field) => (reopen(field, store)?, REOPENED),
        };
        let result = fill(message, context)?;
        let store = context.store();
        slot.set(match store.unsorted_runs == unsorted_runs {
            true => message,
            false => remember(message, store)?,
        });
        Ok(result)
    }

    fn sort_maps(
        &mut self,
        store: &mut Store<'a>,
        sort: impl FnOnce(&mut M, &mut Store<'a>) -> Step,
    ) -> Step {
        let Some(message) = reclaim_message(self, store) else { return Ok(()) };
        let sorted = sort(message, store);
        *self = message;
        sorted
    }
}

/// Makes the field's message writable for a later piece: reclaims its block if this read has remembered it,
/// and otherwise copies the message to a new block.
#[cold]
#[inline(never)]
fn reopen<'a, M: Copy>(field: &mut &'a M, store: &mut Store<'a>) -> Step<&'a mut M> {
    match reclaim_message(field, store) {
        Some(message) => Ok(message),
        None => store.spend(|lease| lease.alloc_with(|| **field)),
    }
}

#[cold]
#[inline(never)]
fn remember<'a, M>(message: &'a mut M, store: &mut Store<'a>) -> Step<&'a M> {
    store.spend(|lease| lease.remember_one(message))
}

fn reclaim_message<'a, M: Copy>(field: &mut &'a M, store: &mut Store<'a>) -> Option<&'a mut M> {
    reclaim(slice::from_ref(*field), store)?.into_items().first_mut()
}
