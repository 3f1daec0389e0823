//! Sub-messages: inline, boxed, or behind a reference into the arena. They are always filled in
//! place, because a frame that recurses must hold no message by value.

use super::{HasStore, List, Map, Slot, Store};
use crate::error::Step;
use crate::table::{Fill, ReadEntry, ReadField, Table, VisitMut};
use alloc::boxed::Box;
use core::slice;

/// Values larger than this are made in a frame of their own.
const LARGE: usize = 256;

/// How a field holds an `M`, as a write sees it.
pub trait Child<M> {
    /// Always `M`. Named so, it is known to live as long as the field.
    type Message<'m>: Table + 'm
    where
        Self: 'm;

    fn message(&self) -> &Self::Message<'_>;
}

impl<M: Table> Child<M> for M {
    type Message<'m>
        = M
    where
        Self: 'm;

    #[inline(always)]
    fn message(&self) -> &M {
        self
    }
}

impl<M: Table> Child<M> for Box<M> {
    type Message<'m>
        = M
    where
        Self: 'm;

    #[inline(always)]
    fn message(&self) -> &M {
        self
    }
}

impl<M: Table> Child<M> for &M {
    type Message<'m>
        = M
    where
        Self: 'm;

    #[inline(always)]
    fn message(&self) -> &M {
        self
    }
}

/// How a field holds an `M`, as a read fills it.
pub trait Holder<'a, M>: Sized {
    /// Runs `fill` on the message in `slot`, which gets an empty one first if it has none.
    fn fill<C: HasStore<'a>, R>(
        slot: &mut impl Slot<Value = Self>,
        context: &mut C,
        fill: impl FnOnce(&mut M, &mut C) -> Step<R>,
    ) -> Step<R>;

    /// Settles the maps below a message that this read reopened.
    fn settle(&mut self, _: &mut Store<'a>) -> Step {
        Ok(())
    }
}

impl<'a, M: Fill<'a>> Holder<'a, M> for M {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fill<C: HasStore<'a>, R>(
        slot: &mut impl Slot<Value = Self>,
        context: &mut C,
        fill: impl FnOnce(&mut M, &mut C) -> Step<R>,
    ) -> Step<R> {
        // Settling after every piece would be quadratic.
        let is_last = !slot.has_later_piece();
        let message = match slot.existing() {
            Some(message) => message,
            None => insert_outside_frame(slot, || M::__EMPTY),
        };
        let result = fill(message, context)?;
        if M::__BORROWS && is_last && context.store().unsettled {
            settle(message, context.store())?;
        }
        Ok(result)
    }
}

impl<'a, M: Fill<'a>> Holder<'a, M> for Box<M> {
    #[cfg_attr(not(debug_assertions), inline(always))]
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
}

impl<'a, M: Fill<'a> + Copy> Holder<'a, M> for &'a M {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fill<C: HasStore<'a>, R>(
        slot: &mut impl Slot<Value = Self>,
        context: &mut C,
        fill: impl FnOnce(&mut M, &mut C) -> Step<R>,
    ) -> Step<R> {
        let earlier = slot.existing().copied();
        let store = context.store();
        let message = match earlier {
            None => outside_frame::<M, _>(|| store.place(|| M::__EMPTY))?,
            Some(earlier) => store.reopen_message(earlier)?.into_mut(),
        };
        let result = fill(message, context);
        if result.is_ok() && earlier.is_none() && context.store().unsettled {
            settle(message, context.store())?;
        }
        slot.set(message);
        result
    }

    fn settle(&mut self, store: &mut Store<'a>) -> Step {
        if let Some(mut block) = store.remembered(slice::from_ref(*self)) {
            let result = settle(&mut block.items()[0], store);
            *self = &block.publish()[0];
            result?;
        }
        Ok(())
    }
}

/// Runs `make`, which has a `T` on its stack for a moment.
#[inline(always)]
fn outside_frame<T, R>(make: impl FnOnce() -> R) -> R {
    #[inline(never)]
    fn call<R>(make: impl FnOnce() -> R) -> R {
        make()
    }
    if size_of::<T>() > LARGE { call(make) } else { make() }
}

#[inline(always)]
pub(super) fn insert_outside_frame<S: Slot>(
    slot: &mut S,
    make: impl FnOnce() -> S::Value,
) -> &mut S::Value {
    outside_frame::<S::Value, _>(move || {
        let slot = slot;
        slot.insert_with(make)
    })
}

/// Sorts the maps that came in several runs, in a message at the end of its first piece and in the
/// sub-messages that were reopened meanwhile. Every other one below it was settled at its own end.
#[cold]
#[inline(never)]
fn settle<'a, M: Fill<'a>>(message: &mut M, store: &mut Store<'a>) -> Step {
    message.__visit_fields_mut(&mut Settler(store))
}

/// What settling does to a singular field of one kind.
pub trait Settle<'a, T> {
    fn settle(_: &mut T, _: &mut Store<'a>) -> Step {
        Ok(())
    }
}

struct Settler<'s, 'a>(&'s mut Store<'a>);

impl<'a> VisitMut<'a> for Settler<'_, 'a> {
    type Stop = crate::error::Failed;

    #[inline]
    fn optional<K: ReadField<'a, S::Value>, S: Slot>(&mut self, _: u32, mut slot: S) -> Step {
        slot.existing().map_or(Ok(()), |value| K::settle(value, self.0))
    }

    #[inline]
    fn repeated<K: ReadField<'a, L::Item>, L: List<'a>>(&mut self, _: u32, _: &mut L) -> Step {
        Ok(())
    }

    #[inline]
    fn map<K: ReadEntry<'a, M>, M: Map<'a>>(&mut self, _: u32, map: &mut M) -> Step {
        map.settle(self.0)
    }
}
