//! Conversions from Rust values, and comparisons with them.

use alloc::{
    borrow::Cow,
    collections::{BTreeMap, BTreeSet, VecDeque},
    string::String,
    vec::Vec,
};
use core::{borrow::Borrow, cmp::Ordering, fmt, hash, ops::Deref};
#[cfg(feature = "std")]
use std::collections::{HashMap, HashSet};

use super::{Array, Number, NumberStr, Object, Str, Value};

impl<'a> From<&'a str> for Str<'a> {
    #[inline(always)]
    fn from(text: &'a str) -> Self {
        Self::borrowed(text)
    }
}

impl<'a> From<&'a String> for Str<'a> {
    fn from(text: &'a String) -> Self {
        Self::borrowed(text)
    }
}

impl From<String> for Str<'_> {
    fn from(text: String) -> Self {
        Self::boxed(text.into())
    }
}

impl From<char> for Str<'_> {
    fn from(character: char) -> Self {
        String::from(character).into()
    }
}

impl<'a> From<Cow<'a, str>> for Str<'a> {
    fn from(text: Cow<'a, str>) -> Self {
        match text {
            Cow::Borrowed(text) => text.into(),
            Cow::Owned(text) => text.into(),
        }
    }
}

impl From<Str<'_>> for String {
    fn from(text: Str<'_>) -> Self {
        text.as_str().into()
    }
}

impl Deref for Str<'_> {
    type Target = str;

    #[inline(always)]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl AsRef<str> for Str<'_> {
    fn as_ref(&self) -> &str {
        self
    }
}

impl Borrow<str> for Str<'_> {
    fn borrow(&self) -> &str {
        self
    }
}

impl<T: AsRef<str> + ?Sized> PartialEq<T> for Str<'_> {
    fn eq(&self, other: &T) -> bool {
        self.as_str() == other.as_ref()
    }
}

impl Eq for Str<'_> {}

impl PartialOrd for Str<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Str<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_str().cmp(other)
    }
}

impl hash::Hash for Str<'_> {
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        self.as_str().hash(state);
    }
}

impl fmt::Display for Str<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}

impl fmt::Debug for Str<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}

macro_rules! wrap {
    ($($variant:ident: $($type:ty),*;)*) => {$($(
        impl<'a> From<$type> for Value<'a> {
            #[inline(always)]
            fn from(value: $type) -> Self {
                Self::$variant(value.into())
            }
        }
    )*)*};
}

wrap! {
    Bool: bool;
    Number: Number<'a>, &'a NumberStr, u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, f32, f64;
    String: Str<'a>, &'a str, &'a String, String, char, Cow<'a, str>;
    Array: Array<'a>;
    Object: Object<'a>;
}

impl<'a> From<&Value<'a>> for Value<'a> {
    fn from(value: &Self) -> Self {
        value.clone()
    }
}

impl From<()> for Value<'_> {
    fn from((): ()) -> Self {
        Self::Null
    }
}

impl<'a, T: Into<Value<'a>>> From<Option<T>> for Value<'a> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

impl<'a, T: Into<Value<'a>> + Clone> From<&[T]> for Value<'a> {
    fn from(elements: &[T]) -> Self {
        elements.iter().cloned().collect()
    }
}

/// Collects an array.
impl<'a, T: Into<Value<'a>>> FromIterator<T> for Value<'a> {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Self::Array(elements.into_iter().collect())
    }
}

macro_rules! collect {
    ($($(#[$cfg:meta])* $variant:ident<$($key:ident)?; $($extra:ident)*> $type:ty;)*) => {$(
        $(#[$cfg])*
        impl<'a, $($key: Into<Str<'a>>,)? T: Into<Value<'a>>, $($extra),*> From<$type> for Value<'a> {
            fn from(container: $type) -> Self {
                Self::$variant(container.into_iter().collect())
            }
        }
    )*};
}

collect! {
    Array<;> Vec<T>;
    Array<;> VecDeque<T>;
    Array<;> BTreeSet<T>;
    Object<K;> BTreeMap<K, T>;
    #[cfg(feature = "std")]
    Array<; S> HashSet<T, S>;
    #[cfg(feature = "std")]
    Object<K; S> HashMap<K, T, S>;
}

impl<'a, T: Into<Value<'a>>, const N: usize> From<[T; N]> for Value<'a> {
    fn from(elements: [T; N]) -> Self {
        elements.into_iter().collect()
    }
}

macro_rules! compare {
    ($($($type:ty),* => |$value:ident, $other:ident| $equal:expr;)*) => {$($(
        impl PartialEq<$type> for Value<'_> {
            fn eq(&self, $other: &$type) -> bool {
                let $value = self;
                $equal
            }
        }
    )*)*};
}

compare! {
    bool => |value, other| value.as_bool() == Some(*other);
    str, &str, String => |value, other| value.as_str() == Some(other);
    i32, i64, u32, u64, usize => |value, other| {
        value.as_number().is_some_and(|number| number.to_integer() == Ok(*other))
    };
    f64 => |value, other| value.as_f64() == Some(*other);
}
