//! Repeated fields: `Vec<T>` and `&[T]`.
#![allow(unsafe_code)]

use super::store::Block;
use super::{Slot, Store};
use crate::error::Step;
use alloc::vec::Vec;
use core::mem::MaybeUninit;

/// A repeated field, as a write sees it.
pub trait ListView {
    type Item;

    fn items(&self) -> &[Self::Item];
}

impl<T> ListView for Vec<T> {
    type Item = T;

    #[inline(always)]
    fn items(&self) -> &[T] {
        self
    }
}

impl<T> ListView for &[T] {
    type Item = T;

    #[inline(always)]
    fn items(&self) -> &[T] {
        self
    }
}

/// A repeated field, as a read fills it.
pub trait List<'a>: ListView {
    type Tail<'l>: Tail<'a, Item = Self::Item>
    where
        Self: 'l;

    /// Starts appending, with room for `room` items. An empty list takes exactly that much; one
    /// that has items grows geometrically, so interleaved lists stay linear.
    fn open(&mut self, room: usize, store: &mut Store<'a>) -> Step<Self::Tail<'_>>;

    /// Makes an empty borrowing list a part of the input, and says whether it did.
    #[inline(always)]
    fn borrow_whole(&mut self, _: &'a [Self::Item]) -> bool {
        false
    }

    /// `open`, for items that take nothing else from the arena. An empty borrowing list takes all the
    /// room at hand, and `at_least` that much, and gives back the rest. Others `count` their items.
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
}

/// The end of an open list. Unsafe code trusts `spare`, so other crates must not be able to name this.
pub trait Tail<'a>: Sized {
    type Item;

    fn spare(&mut self) -> &mut [MaybeUninit<Self::Item>];

    /// # Safety
    /// The first `count` spare items must be initialised.
    unsafe fn advance(&mut self, count: usize);

    fn grow(&mut self, room: usize, store: &mut Store<'a>) -> Step;

    fn close(self, store: &mut Store<'a>) -> Step;

    /// The place for one more item.
    #[inline(always)]
    fn next<'t>(&'t mut self, store: &mut Store<'a>) -> Step<Next<'t, 'a, Self>> {
        if self.spare().is_empty() {
            self.grow(1, store)?;
        }
        Ok(Next(self, core::marker::PhantomData))
    }

    /// Lets `fill` append to the room that is there.
    #[inline(always)]
    fn fill<R>(&mut self, fill: impl FnOnce(&mut Spare<'_, Self::Item>) -> R) -> R {
        let mut spare = Spare::new(self.spare());
        let result = fill(&mut spare);
        let filled = spare.filled;
        // SAFETY: `Spare` counts only the items that it has written.
        unsafe { self.advance(filled) };
        result
    }

    /// Panics unless there is room.
    #[inline(always)]
    fn extend_from_slice(&mut self, items: &[Self::Item])
    where
        Self::Item: Copy,
    {
        self.spare()[..items.len()].write_copy_of_slice(items);
        // SAFETY: just written.
        unsafe { self.advance(items.len()) };
    }
}

/// Room at the end of a list. The first `filled` slots are initialised.
pub struct Spare<'s, T> {
    slots: &'s mut [MaybeUninit<T>],
    filled: usize,
}

impl<'s, T> Spare<'s, T> {
    #[inline(always)]
    pub(crate) fn new(slots: &'s mut [MaybeUninit<T>]) -> Self {
        Self { slots, filled: 0 }
    }

    #[inline(always)]
    pub(crate) fn items(&self) -> &[T] {
        // SAFETY: by the invariant.
        unsafe { self.slots[..self.filled].assume_init_ref() }
    }

    /// Panics unless there is room.
    #[inline(always)]
    pub(crate) fn push(&mut self, item: T) {
        self.slots[self.filled].write(item);
        self.filled += 1;
    }

    /// Appends the first `count` of `source`, converted. Where there is room it converts them all,
    /// which takes a few vectors and no loop. Panics unless there is room for `count`.
    #[inline(always)]
    pub(crate) fn extend_prefix<S: Copy, const N: usize>(
        &mut self,
        source: &[S; N],
        count: usize,
        convert: impl Fn(S) -> T,
    ) where
        T: Copy,
    {
        let count = count.min(N);
        let write = |(slot, item): (&mut MaybeUninit<T>, &S)| _ = slot.write(convert(*item));
        match self.slots[self.filled..].first_chunk_mut::<N>() {
            Some(slots) => slots.iter_mut().zip(source).for_each(write),
            None => {
                let items: [T; N] = source.map(&convert);
                self.slots[self.filled..][..count].write_copy_of_slice(&items[..count]);
            }
        }
        self.filled += count;
    }

    /// Panics unless there is room.
    ///
    /// # Safety
    /// `bytes` must be the bytes of a whole number of valid items.
    #[inline(always)]
    pub(crate) unsafe fn extend_from_bytes(&mut self, bytes: &[u8]) {
        let slots = &mut self.slots[self.filled..][..bytes.len() / size_of::<T>()];
        // SAFETY: the slots are as large as the bytes.
        unsafe {
            slots.as_mut_ptr().cast::<u8>().copy_from_nonoverlapping(bytes.as_ptr(), bytes.len())
        };
        self.filled += slots.len();
    }

    /// Appends as many items as there is room for.
    #[inline(always)]
    pub(crate) fn extend(&mut self, items: impl Iterator<Item = T>) {
        let mut count = 0;
        for (slot, item) in self.slots[self.filled..].iter_mut().zip(items) {
            slot.write(item);
            count += 1;
        }
        self.filled += count;
    }
}

/// The place for the next item of a list that has room for it.
pub struct Next<'t, 'a, T>(&'t mut T, core::marker::PhantomData<&'a ()>);

impl<'a, T: Tail<'a>> Slot for Next<'_, 'a, T> {
    type Value = T::Item;

    #[inline(always)]
    fn existing(&mut self) -> Option<&mut T::Item> {
        None
    }

    #[inline(always)]
    fn set(&mut self, item: T::Item) {
        self.insert_with(|| item);
    }

    #[inline(always)]
    fn insert_with(&mut self, make: impl FnOnce() -> T::Item) -> &mut T::Item {
        let item: *mut T::Item = self.0.spare()[0].write(make());
        // SAFETY: the item was just written. Advancing changes only the length, so it stays where it
        // is, and the result borrows the list.
        unsafe {
            self.0.advance(1);
            &mut *item
        }
    }
}

impl<'a, T> List<'a> for Vec<T> {
    type Tail<'l>
        = &'l mut Vec<T>
    where
        T: 'l;

    #[inline(always)]
    fn open(mut self: &mut Self, room: usize, store: &mut Store<'a>) -> Step<&mut Self> {
        if self.capacity() == 0 {
            store.charge::<T>(room)?;
            core::mem::forget(core::mem::replace(self, Vec::with_capacity(room)));
        } else if self.capacity() - self.len() < room {
            Tail::grow(&mut self, room, store)?;
        }
        Ok(self)
    }
}

impl<'a, T> Tail<'a> for &mut Vec<T> {
    type Item = T;

    #[inline(always)]
    fn spare(&mut self) -> &mut [MaybeUninit<T>] {
        self.spare_capacity_mut()
    }

    #[inline(always)]
    unsafe fn advance(&mut self, count: usize) {
        // SAFETY: the caller has initialised that many spare items.
        unsafe { self.set_len(self.len() + count) }
    }

    #[inline(always)]
    fn grow(&mut self, room: usize, store: &mut Store<'a>) -> Step {
        #[inline(never)]
        fn grow<T>(list: &mut Vec<T>, room: usize, store: &mut Store<'_>) -> Step {
            let more = room.max(list.len());
            store.charge::<T>(more)?;
            list.reserve_exact(more);
            Ok(())
        }
        grow(self, room, store)
    }

    #[inline(always)]
    fn close(self, _: &mut Store<'a>) -> Step {
        Ok(())
    }
}

impl<'a, T: Copy> List<'a> for &'a [T] {
    type Tail<'l>
        = SliceTail<'l, 'a, T>
    where
        Self: 'l;

    #[inline(always)]
    fn open(&mut self, room: usize, store: &mut Store<'a>) -> Step<Self::Tail<'_>> {
        #[inline(never)]
        fn reopen<'a, T: Copy>(
            items: &'a [T],
            room: usize,
            store: &mut Store<'a>,
        ) -> Step<Block<'a, T>> {
            store.reopen(items, room)
        }
        let block = if self.is_empty() { store.block(room)? } else { reopen(self, room, store)? };
        Ok(SliceTail { field: self, block })
    }

    #[inline(always)]
    fn borrow_whole(&mut self, items: &'a [T]) -> bool {
        let was_empty = self.is_empty();
        if was_empty {
            *self = items;
        }
        was_empty
    }

    #[inline(always)]
    fn open_flat(
        &mut self,
        at_least: usize,
        count: impl FnOnce() -> usize,
        store: &mut Store<'a>,
    ) -> Step<Self::Tail<'_>> {
        if !self.is_empty() {
            return self.open(count(), store);
        }
        Ok(SliceTail { field: self, block: store.largest_block(at_least)? })
    }
}

/// An open borrowing list. The field keeps its old value until the list is closed.
pub struct SliceTail<'l, 'a, T> {
    pub(super) field: &'l mut &'a [T],
    pub(super) block: Block<'a, T>,
}

impl<'a, T: Copy> Tail<'a> for SliceTail<'_, 'a, T> {
    type Item = T;

    #[inline(always)]
    fn spare(&mut self) -> &mut [MaybeUninit<T>] {
        self.block.spare()
    }

    #[inline(always)]
    unsafe fn advance(&mut self, count: usize) {
        // SAFETY: the caller has initialised that many spare items.
        unsafe { self.block.advance(count) }
    }

    #[inline(always)]
    fn grow(&mut self, room: usize, store: &mut Store<'a>) -> Step {
        store.grow(&mut self.block, room)
    }

    #[inline(always)]
    fn close(self, store: &mut Store<'a>) -> Step {
        #[inline(never)]
        fn close_reopened<'a, T: Copy>(
            block: Block<'a, T>,
            store: &mut Store<'a>,
        ) -> Step<&'a [T]> {
            store.close_reopened(block, false)
        }
        *self.field = match self.field.is_empty() {
            true => store.trim(self.block),
            false => close_reopened(self.block, store)?,
        };
        Ok(())
    }
}
