//! Where a document's strings and containers live.
//!
//! Reading puts containers and unescaped strings in one arena, which never changes afterwards. Each
//! allocation there is preceded by a pointer to the arena, which is reference-counted. A *handle* is a
//! `Str` or an `Items`:
//!
//! - a handle *outside* the arena holds one count;
//! - a handle *inside* it holds none, is never dropped, and is only ever lent by `&`.
//!
//! So dropping or cloning what was read costs one count. A container that is about to change first
//! clones its items into a `Vec` of its own, which leaves the levels below it where they are.

#![allow(unsafe_code)]

mod builder;

use alloc::{boxed::Box, sync::Arc, vec::Vec};
use core::{
    cell::UnsafeCell,
    marker::PhantomData,
    mem::{self, MaybeUninit},
    ptr::NonNull,
    slice,
};

pub(crate) use builder::Builder;

use super::Value;

type Word = MaybeUninit<usize>;

/// Only the builder and the final drop touch the list of chunks.
#[derive(Default)]
struct Arena(UnsafeCell<Vec<Vec<Word>>>);

// SAFETY: there is one builder, which holds a count, so the drop comes after it.
unsafe impl Sync for Arena {}

impl core::panic::RefUnwindSafe for Arena {}

/// The arena of the allocation at `data`.
///
/// # Safety
/// `data` was allocated by a [`Builder`], and its arena is alive.
unsafe fn arena_of<T>(data: NonNull<T>) -> *const Arena {
    // SAFETY: the caller promises a live allocation of a `Builder`, which stores the arena's pointer just
    // before it.
    unsafe { data.cast::<*const Arena>().sub(1).read() }
}

/// Who frees a handle's data.
#[derive(Clone, Copy, PartialEq)]
enum Owner {
    /// Nobody: it is part of the input, or empty.
    None,
    Arena,
    Handle,
}

/// A length and an [`Owner`] in one word.
#[derive(Clone, Copy)]
struct Meta(u64);

impl Meta {
    /// No slice in memory is long enough to lose bits here.
    #[inline(always)]
    const fn new(len: usize, owner: Owner) -> Self {
        Self((len as u64) << 2 | owner as u64)
    }

    #[inline(always)]
    fn len(self) -> usize {
        (self.0 >> 2) as usize
    }

    #[inline(always)]
    fn owner(self) -> Owner {
        match self.0 & 3 {
            0 => Owner::None,
            1 => Owner::Arena,
            _ => Owner::Handle,
        }
    }
}

/// A string in a document: part of the input where possible, and otherwise owned.
///
/// It dereferences to `str`, and converts from `&str`, `String` and `Cow<str>`.
///
/// ```
/// use rs_hpp_json_core::Str;
///
/// assert_eq!(Str::from("lent").as_borrowed(), Some("lent"));
/// assert_eq!(Str::from(String::from("owned")).as_str(), "owned");
/// ```
pub struct Str<'a> {
    /// A `Box<str>` when the handle is the owner.
    data: NonNull<u8>,
    meta: Meta,
    input: PhantomData<&'a str>,
}

// SAFETY: the text never changes, and the arena's count is atomic.
unsafe impl Send for Str<'_> {}
// SAFETY: the text never changes, and cloning through `&self` only updates the arena's atomic count.
unsafe impl Sync for Str<'_> {}

impl<'a> Str<'a> {
    #[inline(always)]
    pub(crate) fn borrowed(text: &'a str) -> Self {
        let meta = Meta::new(text.len(), Owner::None);
        Self { data: NonNull::from_ref(text).cast(), meta, input: PhantomData }
    }

    pub(crate) fn boxed(text: Box<str>) -> Self {
        let meta = Meta::new(text.len(), Owner::Handle);
        Self { data: NonNull::from_mut(Box::leak(text)).cast(), meta, input: PhantomData }
    }

    #[inline(always)]
    fn as_ptr(&self) -> *mut str {
        core::ptr::slice_from_raw_parts_mut(self.data.as_ptr(), self.meta.len()) as *mut str
    }

    /// The text.
    #[inline(always)]
    pub fn as_str(&self) -> &str {
        // SAFETY: every handle is made from a `str`, which lives at least as long as it does.
        unsafe { &*self.as_ptr() }
    }

    /// The text with the input's lifetime, if it is borrowed from there.
    #[inline]
    pub fn as_borrowed(&self) -> Option<&'a str> {
        // SAFETY: a handle without an owner was made from a `&'a str`.
        (self.meta.owner() == Owner::None).then(|| unsafe { &*self.as_ptr() })
    }
}

impl Clone for Str<'_> {
    #[inline]
    fn clone(&self) -> Self {
        match self.meta.owner() {
            Owner::None => {}
            // SAFETY: the arena is alive while `self` can be reached.
            Owner::Arena => unsafe { Arc::increment_strong_count(arena_of(self.data)) },
            Owner::Handle => return Self::boxed(self.as_str().into()),
        }
        Self { ..*self }
    }
}

impl Drop for Str<'_> {
    #[inline]
    fn drop(&mut self) {
        match self.meta.owner() {
            Owner::None => {}
            // SAFETY: a handle that is dropped is outside the arena, and holds a count.
            Owner::Arena => unsafe { Arc::decrement_strong_count(arena_of(self.data)) },
            // SAFETY: this is the box that `boxed` leaked.
            Owner::Handle => drop(unsafe { Box::from_raw(self.as_ptr()) }),
        }
    }
}

/// The elements of an array, or the keys and values of an object in turn.
pub(crate) struct Items<'a> {
    /// A `Box<Vec<Value>>` when the handle is the owner, and then `meta` has no length.
    data: NonNull<Value<'a>>,
    meta: Meta,
}

// SAFETY: shared items never change, owned ones change only through `&mut`, and the arena's count
// is atomic.
unsafe impl Send for Items<'_> {}
// SAFETY: items change only through `&mut`, and cloning through `&self` only updates atomic counts.
unsafe impl Sync for Items<'_> {}

impl<'a> Items<'a> {
    pub const EMPTY: Self = Self { data: NonNull::dangling(), meta: Meta::new(0, Owner::None) };

    pub fn from_vec(items: Vec<Value<'a>>) -> Self {
        let data = NonNull::from_mut(Box::leak(Box::new(items))).cast();
        Self { data, meta: Meta::new(0, Owner::Handle) }
    }

    #[inline(always)]
    pub fn as_slice(&self) -> &[Value<'a>] {
        // SAFETY: `data` is what its owner says, and lives as long as `self` can be reached.
        unsafe {
            match self.meta.owner() {
                Owner::Handle => self.data.cast::<Vec<Value<'a>>>().as_ref(),
                _ => slice::from_raw_parts(self.data.as_ptr(), self.meta.len()),
            }
        }
    }

    /// Whether the items are in a vector of their own, which a clone cannot share.
    pub fn is_edited(&self) -> bool {
        self.meta.owner() == Owner::Handle
    }

    fn owned(&mut self) -> Option<&mut Vec<Value<'a>>> {
        // SAFETY: with `Owner::Handle`, `data` points to a boxed `Vec` that only this handle refers to.
        (self.meta.owner() == Owner::Handle).then(|| unsafe { self.data.cast().as_mut() })
    }

    pub fn to_mut(&mut self) -> &mut Vec<Value<'a>> {
        if self.meta.owner() != Owner::Handle {
            *self = Self::from_vec(self.as_slice().to_vec());
        }
        self.owned().expect("the handle owns a vector now")
    }
}

impl Default for Items<'_> {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl Clone for Items<'_> {
    fn clone(&self) -> Self {
        match self.meta.owner() {
            Owner::None => {}
            // SAFETY: the arena is alive while `self` can be reached.
            Owner::Arena => unsafe { Arc::increment_strong_count(arena_of(self.data)) },
            Owner::Handle => return super::walk::clone_edited(self.as_slice()),
        }
        Self { ..*self }
    }
}

impl Drop for Items<'_> {
    #[inline]
    fn drop(&mut self) {
        match self.meta.owner() {
            Owner::None => {}
            // SAFETY: a handle that is dropped is outside the arena, and holds a count.
            Owner::Arena => unsafe { Arc::decrement_strong_count(arena_of(self.data)) },
            // SAFETY: this is the box that `from_vec` leaked.
            Owner::Handle => drop_flat(*unsafe { Box::from_raw(self.data.cast().as_ptr()) }),
        }
    }
}

/// Drops `items` without recursion, by emptying each container before it goes.
fn drop_flat(mut items: Vec<Value<'_>>) {
    let mut pending = Vec::new();
    loop {
        for mut item in items {
            pending.extend(item.items_mut().and_then(Items::owned).map(mem::take));
        }
        let Some(next) = pending.pop() else { return };
        items = next;
    }
}
