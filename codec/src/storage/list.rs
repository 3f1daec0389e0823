//! The traits for the storage of a repeated field, and their impls for `Vec<T>`.

use super::{Slot, Store};
use crate::ground::error::Step;
use crate::ground::memory::Spare;
use alloc::vec::Vec;
use core::marker::PhantomData;

/// A repeated field, as a write sees it.
pub trait ListView {
    type Item;

    fn items(&self) -> &[Self::Item];
}

/// A repeated field, as a read fills it.
pub trait List<'a>: ListView {
    /// Whether the list is in the arena, where spare capacity costs little.
    const IS_BORROWED: bool = false;

    type Tail<'l>: Tail<'a, Item = Self::Item>
    where
        Self: 'l;

    /// Starts appending, with capacity for `additional` more items. An empty list allocates exactly
    /// that; one that has items grows geometrically, so reading a list that comes in many runs takes
    /// linear time.
    fn open(&mut self, additional: usize, store: &mut Store<'a>) -> Step<Self::Tail<'_>>;

    /// If this is an empty borrowing list, points it at items in the input. Returns whether it did.
    #[inline(always)]
    fn borrow_whole(&mut self, _: &'a [Self::Item]) -> bool {
        false
    }

    /// Like `open`, for items that allocate nothing else in the arena. An empty borrowing list takes the
    /// rest of the arena's chunk if `at_least` items fit there, and returns the unused part when it closes.
    /// Only otherwise is `count` called to count the items.
    #[inline(always)]
    fn open_flat(
        &mut self,
        at_least: usize,
        count: impl FnOnce() -> usize,
        store: &mut Store<'a>,
    ) -> Step<Self::Tail<'_>> {
        let _ = at_least;
        self.open(count(), store)
    }

    /// The list, if it is an owning one.
    #[inline(always)]
    fn as_vec(&mut self) -> Option<&mut Vec<Self::Item>> {
        None
    }

    /// Runs `sort` on each item, if any of them may hold a map that is not sorted yet.
    #[inline(always)]
    fn sort_maps(
        &mut self,
        _: &mut Store<'a>,
        _sort: impl FnMut(&mut Self::Item, &mut Store<'a>) -> Step,
    ) -> Step {
        Ok(())
    }
}

/// The end of an open list.
pub trait Tail<'a>: Sized {
    type Item;

    /// How many more items fit.
    fn spare_capacity(&self) -> usize;

    /// Constructs an item in place. Panics if there is no spare capacity.
    fn push_with(&mut self, make: impl FnOnce() -> Self::Item) -> &mut Self::Item;

    /// Takes the next item from an earlier message, to be overwritten, if one is left.
    #[inline(always)]
    fn take_stale(&mut self) -> Option<&mut Self::Item> {
        None
    }

    /// Lets `fill` append items within the spare capacity.
    fn fill<R>(&mut self, fill: impl FnOnce(&mut Spare<'_, Self::Item>) -> R) -> R;

    fn grow(&mut self, additional: usize, store: &mut Store<'a>) -> Step;

    fn close(self, store: &mut Store<'a>) -> Step;

    /// The slot for one more item. Grows the list if it is full.
    #[inline(always)]
    fn next<'t>(&'t mut self, store: &mut Store<'a>) -> Step<Next<'t, 'a, Self>> {
        if self.spare_capacity() == 0 {
            self.grow(1, store)?;
        }
        Ok(Next(self, PhantomData))
    }
}

/// The slot for the next item of a list that has spare capacity. Each use appends an item, so call either
/// `existing`, or, if that returns `None`, one of `set` and `insert_with`.
pub struct Next<'t, 'a, T>(&'t mut T, PhantomData<&'a ()>);

impl<'a, T: Tail<'a>> Slot for Next<'_, 'a, T> {
    type Value = T::Item;

    #[inline(always)]
    fn existing(&mut self) -> Option<&mut T::Item> {
        self.0.take_stale()
    }

    #[inline(always)]
    fn set(&mut self, item: T::Item) {
        self.0.push_with(|| item);
    }

    #[inline(always)]
    fn insert_with(&mut self, make: impl FnOnce() -> T::Item) -> &mut T::Item {
        self.0.push_with(make)
    }
}

impl<T> ListView for Vec<T> {
    type Item = T;

    #[inline(always)]
    fn items(&self) -> &[T] {
        self
    }
}

impl<'a, T> List<'a> for Vec<T> {
    type Tail<'l>
        = VecTail<'l, T>
    where
        T: 'l;

    #[inline(always)]
    fn open(&mut self, additional: usize, store: &mut Store<'a>) -> Step<VecTail<'_, T>> {
        let mut tail = VecTail { earlier: self.len(), list: self };
        if tail.list.capacity() == 0 {
            store.charge::<T>(additional)?;
            // The old `Vec` has no allocation, and forgetting it avoids a call to its drop glue.
            core::mem::forget(core::mem::replace(tail.list, Vec::with_capacity(additional)));
        } else if tail.spare_capacity() < additional {
            tail.grow(additional, store)?;
        }
        Ok(tail)
    }

    #[inline(always)]
    fn as_vec(&mut self) -> Option<&mut Self> {
        Some(self)
    }
}

/// An open owning list.
pub struct VecTail<'l, T> {
    list: &'l mut Vec<T>,
    /// Its length when it was opened.
    earlier: usize,
}

impl<'a, T> Tail<'a> for VecTail<'_, T> {
    type Item = T;

    #[inline(always)]
    fn spare_capacity(&self) -> usize {
        self.list.capacity() - self.list.len()
    }

    #[inline(always)]
    fn push_with(&mut self, make: impl FnOnce() -> T) -> &mut T {
        push_in_place(self.list, make)
    }

    #[inline(always)]
    fn fill<R>(&mut self, fill: impl FnOnce(&mut Spare<'_, T>) -> R) -> R {
        Spare::of_vec(self.list, fill)
    }

    #[inline(always)]
    fn grow(&mut self, additional: usize, store: &mut Store<'a>) -> Step {
        #[inline(never)]
        fn grow<T>(
            list: &mut Vec<T>,
            earlier: usize,
            additional: usize,
            store: &mut Store<'_>,
        ) -> Step {
            let more = additional.max(list.len());
            store.charge_growth(size_of::<T>(), earlier, more)?;
            list.reserve_exact(more);
            Ok(())
        }
        grow(self.list, self.earlier, additional, store)
    }

    #[inline(always)]
    fn close(self, store: &mut Store<'a>) -> Step {
        match self.earlier {
            0 => Ok(()),
            earlier => store.charge_added::<T>(self.list.len() - earlier),
        }
    }
}

/// Constructs an item in place; `Vec::push` would build a large one on the stack and copy it. Panics if
/// there is no spare capacity.
#[inline(always)]
pub fn push_in_place<T>(list: &mut Vec<T>, make: impl FnOnce() -> T) -> &mut T {
    let index = list.len();
    Spare::of_vec(list, |spare| spare.push_with(make));
    &mut list[index]
}
