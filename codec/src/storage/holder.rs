//! Sub-messages, and how an owning field holds one: inline or boxed. They are always filled in place,
//! because a frame that recurses must hold no message by value.

use super::{Empty, HasStore, Slot, Store};
use crate::ground::error::Step;
use alloc::boxed::Box;

/// Values of more bytes than this are constructed in a separate stack frame.
const LARGE: usize = 256;

/// How a field holds a message `M`, as a read fills it.
pub trait Holder<'a, M>: Sized {
    /// Runs `fill` on the message in `slot`, which gets an empty one first if it has none.
    fn fill<C: HasStore<'a>, R>(
        slot: &mut impl Slot<Value = Self>,
        context: &mut C,
        fill: impl FnOnce(&mut M, &mut C) -> Step<R>,
    ) -> Step<R>;

    /// Charges the budget for a box that `read_into` uses again, as it would for a new one.
    #[inline(always)]
    fn charge_reused(_: &mut impl Slot<Value = Self>, _: &mut Store<'a>) -> Step {
        Ok(())
    }

    /// Runs `sort` on the message, if it may hold a map that is not sorted yet.
    fn sort_maps(
        &mut self,
        store: &mut Store<'a>,
        sort: impl FnOnce(&mut M, &mut Store<'a>) -> Step,
    ) -> Step;
}

impl<'a, M: Empty> Holder<'a, M> for M {
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn fill<C: HasStore<'a>, R>(
        slot: &mut impl Slot<Value = Self>,
        context: &mut C,
        fill: impl FnOnce(&mut M, &mut C) -> Step<R>,
    ) -> Step<R> {
        let message = match slot.existing() {
            Some(message) => message,
            None => outside_frame::<M, _>(move || { slot }.insert_with(|| M::__EMPTY)),
        };
        fill(message, context)
    }

    #[inline(always)]
    fn sort_maps(
        &mut self,
        store: &mut Store<'a>,
        sort: impl FnOnce(&mut M, &mut Store<'a>) -> Step,
    ) -> Step {
        sort(self, store)
    }
}

impl<'a, M: Empty> Holder<'a, M> for Box<M> {
    #[inline(always)]
    fn charge_reused(slot: &mut impl Slot<Value = Self>, store: &mut Store<'a>) -> Step {
        if slot.existing().is_some() { store.charge::<M>(1) } else { Ok(()) }
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn fill<C: HasStore<'a>, R>(
        slot: &mut impl Slot<Value = Self>,
        context: &mut C,
        fill: impl FnOnce(&mut M, &mut C) -> Step<R>,
    ) -> Step<R> {
        let message = match slot.existing() {
            Some(message) => message,
            None => {
                context.store().charge::<M>(1)?;
                slot.insert_with(|| {
                    outside_frame::<M, _>(|| Box::write(Box::new_uninit(), M::__EMPTY))
                })
            }
        };
        fill(message, context)
    }

    #[inline(always)]
    fn sort_maps(
        &mut self,
        store: &mut Store<'a>,
        sort: impl FnOnce(&mut M, &mut Store<'a>) -> Step,
    ) -> Step {
        sort(self, store)
    }
}

/// Runs `make`, which briefly holds a `T` on the stack. For a large `T` the call is not inlined, so that
/// the caller's frame, which recurses, stays small.
#[inline(always)]
pub(super) fn outside_frame<T, R>(make: impl FnOnce() -> R) -> R {
    #[inline(never)]
    fn call<R>(make: impl FnOnce() -> R) -> R {
        make()
    }
    if const { size_of::<T>() > LARGE } { call(make) } else { make() }
}
