//! `serde_table!`, which only the generator's option `serde` puts in generated code.

/// Implements serde's traits for one generated type.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! serde_table {
    (owning $name:ident) => {
        $crate::serde_table! { @write $name, $crate::serde::serialize }
        $crate::serde_table! { @read $name, $crate::serde::deserialize }
    };
    (borrowing $name:ident<'a>) => {
        $crate::serde_table! { @write $name<'_>, $crate::serde::serialize }
    };
    (owning $name:ident with $options:ty) => {
        $crate::serde_table! { @write $name, $crate::serde::__private::serialize_with::<$options, _, _> }
        $crate::serde_table! { @read $name, $crate::serde::__private::deserialize_with::<$options, _, _> }
    };
    (borrowing $name:ident<'a> with $options:ty) => {
        $crate::serde_table! { @write $name<'_>, $crate::serde::__private::serialize_with::<$options, _, _> }
    };
    (enum $name:ident) => {
        $crate::serde_table! { @write $name, $crate::serde::__private::serialize_enum }
        $crate::serde_table! { @read $name, $crate::serde::__private::deserialize_enum }
    };
    (@write $type:ty, $write:path) => {
        #[allow(deprecated)]
        impl $crate::serde::__private::Serialize for $type {
            fn serialize<__S: $crate::serde::__private::Serializer>(
                &self,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                $write(self, serializer)
            }
        }
    };
    (@read $type:ty, $read:path) => {
        #[allow(deprecated)]
        impl<'de> $crate::serde::__private::Deserialize<'de> for $type {
            fn deserialize<__D: $crate::serde::__private::Deserializer<'de>>(
                deserializer: __D,
            ) -> ::core::result::Result<Self, __D::Error> {
                $read(deserializer)
            }
        }
    };
}

/// Without the feature `serde` this expands to nothing. The runtime's own types then lack the
/// traits, and other generated code gets a compile error from its `needs_feature!`.
#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! serde_table {
    ($($table:tt)*) => {};
}
