//! Slots, the destinations of one decoded value: a field without presence, an `Option`, or a member of a
//! oneof.

use alloc::{collections::BTreeMap, string::String, vec::Vec};

/// What a field holds before anything is read into it.
pub trait Empty {
    /// The empty value.
    const __EMPTY: Self;

    /// Resets to the empty value, but keeps the capacity of a string or a list. Returns that capacity in
    /// bytes.
    #[inline(always)]
    fn __clear(&mut self) -> usize
    where
        Self: Sized,
    {
        *self = Self::__EMPTY;
        0
    }
}

/// Creates an empty message, lets `read` fill it, and returns it. The message is built inside the
/// `Result` to avoid a move, which would stall until the processor has finished the writes just made.
/// For a small message that stall takes as long as the read.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn filled<M: Empty, E>(read: impl FnOnce(&mut M) -> Result<(), E>) -> Result<M, E> {
    let mut result = Ok(M::__EMPTY);
    if let Ok(message) = &mut result
        && let Err(error) = read(message)
    {
        result = Err(error);
    }
    result
}

macro_rules! empty {
    ($(<$($parameter:ident),*> $type:ty = $value:expr $(, capacity for $item:ty)?;)*) => {$(
        impl<$($parameter),*> Empty for $type {
            const __EMPTY: Self = $value;

            $(#[inline(always)]
            fn __clear(&mut self) -> usize {
                self.clear();
                self.capacity() * size_of::<$item>()
            })?
        }
    )*};
}

empty! {
    <> bool = false;
    <> i32 = 0;
    <> i64 = 0;
    <> u32 = 0;
    <> u64 = 0;
    <> f32 = 0.0;
    <> f64 = 0.0;
    <> String = String::new(), capacity for u8;
    <> &str = "";
    <T> &[T] = &[];
    <T> Vec<T> = Vec::new(), capacity for T;
    <T> Option<T> = None;
    <K, V> BTreeMap<K, V> = BTreeMap::new();
}

#[cfg(feature = "bytes")]
empty! { <> bytes::Bytes = bytes::Bytes::new(); }

#[cfg(feature = "compact_str")]
impl Empty for compact_str::CompactString {
    const __EMPTY: Self = Self::const_new("");

    #[inline(always)]
    fn __clear(&mut self) -> usize {
        self.clear();
        if self.is_heap_allocated() { self.capacity() } else { 0 }
    }
}

/// A value with presence, as a write sees it: an `Option` field, or a member of a oneof.
pub trait Presence<'m> {
    type Value: 'm;

    fn present(self) -> Option<&'m Self::Value>;
}

impl<'m, T> Presence<'m> for &'m Option<T> {
    type Value = T;

    #[inline]
    fn present(self) -> Option<&'m T> {
        self.as_ref()
    }
}

impl<'m, T> Presence<'m> for Option<&'m T> {
    type Value = T;

    #[inline]
    fn present(self) -> Self {
        self
    }
}

/// The destination of one decoded value.
pub trait Slot {
    type Value;

    /// Whether `read_into` clears the value before it reads, and counts its capacity as spare then.
    const IS_CLEARED_FIRST: bool = false;

    /// The value that is there already, which a message merges into.
    fn existing(&mut self) -> Option<&mut Self::Value>;

    fn set(&mut self, value: Self::Value);

    /// Stores `make()` in a slot that has no `existing` value, and returns it, to be filled in place.
    #[inline(always)]
    fn insert_with(&mut self, make: impl FnOnce() -> Self::Value) -> &mut Self::Value {
        self.set(make());
        self.existing().expect("the slot was just set")
    }

    /// Removes the value, if the slot has presence.
    #[inline(always)]
    fn unset(&mut self) {}

    /// For a member of a oneof, which of its message's oneofs that is.
    #[inline(always)]
    fn oneof_index(&self) -> Option<usize> {
        None
    }

    /// Whether this is a member of a oneof that has a member set.
    #[inline(always)]
    fn is_taken_oneof(&self) -> bool {
        false
    }
}

/// A slot that always holds a value: a field without presence, a map value, the outermost message.
pub struct Always<'s, T>(pub &'s mut T);

impl<T> Slot for Always<'_, T> {
    type Value = T;

    const IS_CLEARED_FIRST: bool = true;

    #[inline(always)]
    fn existing(&mut self) -> Option<&mut T> {
        Some(self.0)
    }

    #[inline(always)]
    fn set(&mut self, value: T) {
        *self.0 = value;
    }
}

impl<T> Slot for &mut Option<T> {
    type Value = T;

    #[inline(always)]
    fn existing(&mut self) -> Option<&mut T> {
        self.as_mut()
    }

    #[inline(always)]
    fn set(&mut self, value: T) {
        **self = Some(value);
    }

    #[inline(always)]
    fn insert_with(&mut self, make: impl FnOnce() -> T) -> &mut T {
        self.get_or_insert_with(make)
    }

    #[inline(always)]
    fn unset(&mut self) {
        **self = None;
    }
}

/// One member of a oneof.
pub struct Member<'s, O, T, Wrap, Get> {
    oneof: &'s mut Option<O>,
    index: usize,
    wrap: Wrap,
    get: Get,
    value: core::marker::PhantomData<T>,
}

impl<'s, O, T, Wrap, Get> Member<'s, O, T, Wrap, Get>
where
    Wrap: Fn(T) -> O,
    Get: Fn(&mut O) -> Option<&mut T>,
{
    /// The member that `wrap` makes and `get` recognises, of the oneof at `index`.
    #[inline(always)]
    pub fn new(oneof: &'s mut Option<O>, index: usize, wrap: Wrap, get: Get) -> Self {
        Self { oneof, index, wrap, get, value: core::marker::PhantomData }
    }
}

impl<O, T, Wrap, Get> Slot for Member<'_, O, T, Wrap, Get>
where
    Wrap: Fn(T) -> O,
    Get: Fn(&mut O) -> Option<&mut T>,
{
    type Value = T;

    #[inline(always)]
    fn existing(&mut self) -> Option<&mut T> {
        (self.get)(self.oneof.as_mut()?)
    }

    #[inline(always)]
    fn set(&mut self, value: T) {
        if const { !core::mem::needs_drop::<O>() } {
            // Assign without moving the old value out: it may be a reference to a block that has been
            // written since.
            *self.oneof = Some((self.wrap)(value));
            return;
        }
        clear(self.oneof);
        // The oneof is `None` now, and forgetting that avoids a call to its drop glue.
        core::mem::forget(self.oneof.replace((self.wrap)(value)));
    }

    #[inline(always)]
    fn unset(&mut self) {
        clear(self.oneof);
        *self.oneof = None;
    }

    #[inline(always)]
    fn oneof_index(&self) -> Option<usize> {
        Some(self.index)
    }

    #[inline(always)]
    fn is_taken_oneof(&self) -> bool {
        self.oneof.is_some()
    }
}

/// Drops the old value out of line. There seldom is one.
#[inline(always)]
fn clear<T>(slot: &mut Option<T>) {
    #[cold]
    #[inline(never)]
    fn drop_value<T>(slot: &mut Option<T>) {
        *slot = None;
    }

    if const { core::mem::needs_drop::<T>() }
        && let Some(_) = slot
    {
        drop_value(slot);
    }
}
