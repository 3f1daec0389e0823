//! `enum_table!`, and what it expands to.

use crate::storage::Empty;
use core::fmt;

/// The names of one enum value.
pub struct ValueNames {
    pub constant: &'static str,
    pub name: &'static str,
    pub json_name: &'static str,
}

/// An enum's description.
#[doc(hidden)]
pub trait EnumTable: Copy + Empty + From<i32> + Into<i32> + 'static {
    const __PROTO_NAME: &'static str;
    const __IS_CLOSED: bool;
    /// The schema's names of the values, each with a space after it. A list would cost more space.
    const __NAMES: &'static str;
    /// Whether this is `google.protobuf.NullValue`.
    const __IS_JSON_NULL: bool = false;

    /// Separate from `__value_names`, so that a program that uses only binary links no names.
    fn __is_declared(self) -> bool;

    /// The first name declared for this number.
    fn __value_names(self) -> Option<&'static ValueNames>;

    fn __from_json_name(name: &str) -> Option<Self>;
}

pub fn debug_enum<E: EnumTable>(
    value: E,
    type_name: &str,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    match value.__value_names() {
        Some(names) => f.pad(names.constant),
        None => write!(f, "{type_name}({})", value.into()),
    }
}

pub fn display_enum<E: EnumTable>(value: E, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    match value.__value_names() {
        Some(names) => f.pad(names.name),
        None => fmt::Display::fmt(&value.into(), f),
    }
}

/// Makes a generated `i32` wrapper an enum. The generator writes the calls; `docs/architecture.md`
/// gives the grammar.
#[doc(hidden)]
#[macro_export]
macro_rules! enum_table {
    (
        $openness:ident $type:ident = $full_name:literal $([$($option:ident),*])?;
        $($constant:ident = $name:literal $($json_name:literal)?;)+
    ) => {
        #[allow(deprecated, unreachable_patterns, clippy::all)]
        const _: () = {
            impl $crate::Enum for $type {
                const VALUES: &'static [Self] = &[$(Self::$constant),+];

                #[inline]
                fn from_name(name: &::core::primitive::str) -> ::core::option::Option<Self> {
                    ::core::option::Option::Some(match name {
                        $($name => Self::$constant,)+
                        _ => return ::core::option::Option::None,
                    })
                }
            }

            impl $crate::__private::EnumTable for $type {
                const __PROTO_NAME: &'static ::core::primitive::str = $full_name;
                const __NAMES: &'static ::core::primitive::str = ::core::concat!($($name, " "),+);
                $crate::__enum_option! { $openness }
                $($($crate::__enum_option! { $option })*)?

                #[inline]
                fn __is_declared(self) -> ::core::primitive::bool {
                    ::core::matches!(self, $(Self::$constant)|+)
                }

                #[inline]
                fn __value_names(self) -> ::core::option::Option<&'static $crate::__private::ValueNames> {
                    ::core::option::Option::Some(match self {
                        $(Self::$constant => &$crate::__private::ValueNames {
                            constant: ::core::stringify!($constant),
                            name: $name,
                            json_name: ($($json_name,)? $name,).0,
                        },)+
                        _ => return ::core::option::Option::None,
                    })
                }

                #[inline]
                fn __from_json_name(name: &::core::primitive::str) -> ::core::option::Option<Self> {
                    match name {
                        $($($json_name => ::core::option::Option::Some(Self::$constant),)?)+
                        _ => <Self as $crate::Enum>::from_name(name),
                    }
                }
            }

            impl $crate::__private::Empty for $type {
                const __EMPTY: Self = <Self as $crate::Enum>::VALUES[0];
            }

            impl ::core::default::Default for $type {
                #[inline]
                fn default() -> Self {
                    <Self as $crate::__private::Empty>::__EMPTY
                }
            }

            impl ::core::convert::From<::core::primitive::i32> for $type {
                #[inline]
                fn from(number: ::core::primitive::i32) -> Self {
                    Self(number)
                }
            }

            impl ::core::convert::From<$type> for ::core::primitive::i32 {
                #[inline]
                fn from(value: $type) -> Self {
                    value.0
                }
            }

            impl ::core::fmt::Debug for $type {
                #[inline]
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    $crate::__private::debug_enum(*self, ::core::stringify!($type), f)
                }
            }

            impl ::core::fmt::Display for $type {
                #[inline]
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    $crate::__private::display_enum(*self, f)
                }
            }

            $crate::__convert_by_copy!($type);
        };
    };
}

/// The items of `EnumTable` that depend on whether the enum is open or closed, or on an attribute.
#[doc(hidden)]
#[macro_export]
macro_rules! __enum_option {
    (open) => {
        const __IS_CLOSED: ::core::primitive::bool = false;
    };
    (closed) => {
        const __IS_CLOSED: ::core::primitive::bool = true;
    };
    (json_null) => {
        const __IS_JSON_NULL: ::core::primitive::bool = true;
    };
}
