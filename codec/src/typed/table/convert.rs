//! `conversions!`: from an owning value to its borrowing counterpart and back.

use crate::{Arena, BorrowingMessage, OwningMessage, borrowing, owning};
use alloc::{boxed::Box, collections::BTreeMap, string::String, vec::Vec};

/// An owning value that has a borrowing counterpart.
#[doc(hidden)]
pub trait Convert<'a>: Sized + 'a {
    type Borrowed: Copy + 'a;
    /// The borrowing counterpart in a singular field or a oneof, where messages are behind a reference.
    type Single: Single<'a, Self::Borrowed>;

    fn lend(&'a self, arena: &'a Arena) -> Self::Borrowed;

    fn own(borrowed: &Self::Borrowed) -> Self;

    fn lend_list(items: &'a [Self], arena: &'a Arena) -> &'a [Self::Borrowed] {
        arena.alloc_iter(items.iter().map(|item| item.lend(arena)))
    }
}

impl Arena {
    /// The borrowing counterpart of an owning message, for schemas generated in both modes. Strings, bytes
    /// and lists of numbers are borrowed, not copied. `From` converts the other way.
    pub fn view<'a, M>(&'a self, message: &'a M) -> M::Borrowed
    where
        M: OwningMessage + Convert<'a, Borrowed: BorrowingMessage<'a>>,
    {
        message.lend(self)
    }
}

/// A `T`, or a reference to one in the arena.
pub trait Single<'a, T>: Copy + 'a {
    fn hold(value: T, arena: &'a Arena) -> Self;

    fn held(&self) -> &T;
}

impl<'a, T: Copy + 'a> Single<'a, T> for T {
    fn hold(value: T, _: &'a Arena) -> T {
        value
    }

    fn held(&self) -> &T {
        self
    }
}

impl<'a, T: Copy> Single<'a, T> for &'a T {
    fn hold(value: T, arena: &'a Arena) -> &'a T {
        arena.alloc(value)
    }

    fn held(&self) -> &T {
        self
    }
}

/// For types that are the same in both modes.
#[doc(hidden)]
#[macro_export]
macro_rules! __convert_by_copy {
    ($($type:ident),*) => {$(
        impl<'a> $crate::__private::Convert<'a> for $type {
            type Borrowed = Self;
            type Single = Self;

            #[inline]
            fn lend(&self, _: &$crate::Arena) -> Self {
                *self
            }

            #[inline]
            fn own(borrowed: &Self) -> Self {
                *borrowed
            }

            #[inline]
            fn lend_list(items: &'a [Self], _: &$crate::Arena) -> &'a [Self] {
                items
            }
        }
    )*};
}

__convert_by_copy!(bool, u8, i32, i64, u32, u64, f32, f64);

macro_rules! convert_text {
    ($type:ty) => {
        impl<'a> Convert<'a> for $type {
            type Borrowed = &'a str;
            type Single = &'a str;

            fn lend(&'a self, _: &Arena) -> &'a str {
                self
            }

            fn own(borrowed: &&str) -> Self {
                Self::from(*borrowed)
            }
        }
    };
}

convert_text!(String);
#[cfg(feature = "compact_str")]
convert_text!(compact_str::CompactString);

#[cfg(feature = "bytes")]
impl<'a> Convert<'a> for bytes::Bytes {
    type Borrowed = &'a [u8];
    type Single = &'a [u8];

    fn lend(&'a self, _: &Arena) -> &'a [u8] {
        self
    }

    fn own(borrowed: &&[u8]) -> Self {
        Self::copy_from_slice(borrowed)
    }
}

impl<'a, T: Convert<'a>> Convert<'a> for Vec<T> {
    type Borrowed = &'a [T::Borrowed];
    type Single = Self::Borrowed;

    fn lend(&'a self, arena: &'a Arena) -> Self::Borrowed {
        T::lend_list(self, arena)
    }

    fn own(borrowed: &Self::Borrowed) -> Self {
        borrowed.iter().map(T::own).collect()
    }
}

impl<'a, K: Convert<'a> + Ord, V: Convert<'a>> Convert<'a> for BTreeMap<K, V> {
    type Borrowed = &'a [(K::Borrowed, V::Borrowed)];
    type Single = Self::Borrowed;

    fn lend(&'a self, arena: &'a Arena) -> Self::Borrowed {
        arena.alloc_iter(self.iter().map(|(key, value)| (key.lend(arena), value.lend(arena))))
    }

    fn own(borrowed: &Self::Borrowed) -> Self {
        borrowed.iter().map(|(key, value)| (K::own(key), V::own(value))).collect()
    }
}

impl<'a, T: Convert<'a>> Convert<'a> for Box<T> {
    type Borrowed = T::Borrowed;
    type Single = T::Single;

    fn lend(&'a self, arena: &'a Arena) -> T::Borrowed {
        T::lend(self, arena)
    }

    fn own(borrowed: &T::Borrowed) -> Self {
        Box::new(T::own(borrowed))
    }
}

impl<'a, T: Convert<'a>> Convert<'a> for Option<T> {
    type Borrowed = Option<T::Single>;
    type Single = Self::Borrowed;

    fn lend(&'a self, arena: &'a Arena) -> Self::Borrowed {
        self.as_ref().map(|value| lend_single(value, arena))
    }

    fn own(borrowed: &Self::Borrowed) -> Self {
        borrowed.as_ref().map(own_single)
    }
}

impl<'a> Convert<'a> for owning::UnknownFields {
    type Borrowed = borrowing::UnknownFields<'a>;
    type Single = Self::Borrowed;

    fn lend(&'a self, arena: &'a Arena) -> Self::Borrowed {
        borrowing::UnknownFields::from_encoded(self.as_bytes(), arena)
    }

    fn own(borrowed: &Self::Borrowed) -> Self {
        Self::from_encoded(borrowed.as_bytes().into())
    }
}

pub fn lend_single<'a, T: Convert<'a>>(value: &'a T, arena: &'a Arena) -> T::Single {
    Single::hold(value.lend(arena), arena)
}

pub fn own_single<'a, T: Convert<'a>>(single: &T::Single) -> T {
    T::own(single.held())
}

/// Pairs a borrowing struct or oneof with its owning counterpart. The generator writes the calls;
/// `docs/architecture.md` gives the grammar.
#[doc(hidden)]
#[macro_export]
macro_rules! conversions {
    (struct $name:ident<'a> = $($owning:ident)::+ { $($field:ident),* $(,)? }) => {
        $crate::conversions! {
            without_unknown_fields struct $name<'a> = $($owning)::+ { $($field,)* unknown_fields }
        }
    };
    (without_unknown_fields struct $name:ident<'a> = $($owning:ident)::+ { $($field:ident),* $(,)? }) => {
        #[allow(deprecated, unused_variables)]
        const _: () = {
            impl<'a> $crate::__private::Convert<'a> for $($owning)::+ {
                type Borrowed = $name<'a>;
                type Single = &'a $name<'a>;

                #[inline]
                fn lend(&'a self, arena: &'a $crate::Arena) -> $name<'a> {
                    $name {
                        $($field: $crate::__private::Convert::lend(&self.$field, arena),)*
                    }
                }

                #[inline]
                fn own(borrowed: &$name<'a>) -> Self {
                    Self {
                        $($field: $crate::__private::Convert::own(&borrowed.$field),)*
                    }
                }
            }

            impl $crate::__private::FormOf<$($owning)::+, false> for $name<'_> {}
            impl $crate::__private::FormOf<$name<'_>, true> for $($owning)::+ {}

            impl ::core::convert::From<&$name<'_>> for $($owning)::+ {
                #[inline]
                fn from(borrowed: &$name<'_>) -> Self {
                    $crate::__private::Convert::own(borrowed)
                }
            }

            impl ::core::convert::From<$name<'_>> for $($owning)::+ {
                #[inline]
                fn from(borrowed: $name<'_>) -> Self {
                    $crate::__private::Convert::own(&borrowed)
                }
            }
        };
    };
    (enum $name:ident $(<$lifetime:lifetime>)? = $($owning:ident)::+ { $($variant:ident),* $(,)? }) => {
        #[allow(deprecated)]
        impl<'a> $crate::__private::Convert<'a> for $($owning)::+ {
            type Borrowed = $name $(<$lifetime>)?;
            // The type is written out, because `Self::Borrowed` would be ambiguous if the oneof had a
            // variant `Borrowed`.
            type Single = $name $(<$lifetime>)?;

            #[inline]
            fn lend(&'a self, arena: &'a $crate::Arena) -> $name $(<$lifetime>)? {
                match self {
                    $(Self::$variant(value) => $name::$variant($crate::__private::lend_single(value, arena)),)*
                }
            }

            #[inline]
            fn own(borrowed: &$name $(<$lifetime>)?) -> Self {
                match borrowed {
                    $($name::$variant(value) => Self::$variant($crate::__private::own_single(value)),)*
                }
            }
        }
    };
}
