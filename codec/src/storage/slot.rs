//! Places for one value: a plain field, an `Option`, or a member of a oneof.

use alloc::{collections::BTreeMap, string::String, vec::Vec};

/// What a field holds before anything is read into it.
pub trait Empty {
    /// That value.
    const __EMPTY: Self;

    /// Becomes that value, but keeps the room of a string or a list. Returns how many bytes that is.
    #[inline(always)]
    fn __clear(&mut self) -> usize
    where
        Self: Sized,
    {
        *self = Self::__EMPTY;
        0
    }
}

/// An empty message after `read` has filled it. It is made inside the result: each move of a message
/// that was just written must wait for all those stores, which for a small one takes as long as the read.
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
    ($(<$($parameter:ident),*> $type:ty = $value:expr $(, room for $item:ty)?;)*) => {$(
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
    <> String = String::new(), room for u8;
    <> &str = "";
    <T> &[T] = &[];
    <T> Vec<T> = Vec::new(), room for T;
    <T> Option<T> = None;
    <K, V> BTreeMap<K, V> = BTreeMap::new();
}

#[cfg(feature = "bytes")]
empty! { <> bytes::Bytes = bytes::Bytes::new(); }

#[cfg(feature = "compact_str")]
empty! { <> compact_str::CompactString = compact_str::CompactString::const_new(""), room for u8; }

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

/// A place that a read puts one value in.
pub trait Slot {
    type Value;

    /// The value that is there already, which a message merges into.
    fn existing(&mut self) -> Option<&mut Self::Value>;

    fn set(&mut self, value: Self::Value);

    /// Puts `make()` in a place that has no `existing` value, and returns it, to be filled in place.
    #[inline(always)]
    fn insert_with(&mut self, make: impl FnOnce() -> Self::Value) -> &mut Self::Value {
        self.set(make());
        self.existing().expect("the slot was just set")
    }

    /// Takes the value away, if the place can be without one.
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

/// A place that always holds a value: a field without presence, a map value, the outermost message.
pub struct Always<'s, T>(pub &'s mut T);

impl<T> Slot for Always<'_, T> {
    type Value = T;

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
            // The old value must not be moved out: it may refer to a block that has changed since.
            *self.oneof = Some((self.wrap)(value));
            return;
        }
        clear(self.oneof);
        // Nothing is left to drop, and saying so spares a call to the oneof's drop glue.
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
