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

/// Nothing: the runtime's own types do without serde, and other code has a `needs_feature!`.
#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! serde_table {
    ($($table:tt)*) => {};
}
