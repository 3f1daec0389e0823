//! `extension_table!`. Its grammar is all that generated code depends on, so it may only grow.

/// Makes a generated constant an extension. The generator writes the calls:
///
/// ```text
/// owning PRIORITY = "shop.priority" extends Order;
/// 100 as i32: optional int32 [default(3)];
/// ```
///
/// The second line is as in `message_table!`, with the Rust type of the value in place of a field.
/// `[message_set]` follows the extended message's name if that is a message set.
#[doc(hidden)]
#[macro_export]
macro_rules! extension_table {
    (
        $mode:ident $name:ident = $full_name:literal extends $message:ty [message_set];
        $number:literal as $value:ty: $($row:tt)*
    ) => {
        $crate::__extension! { $mode $name $full_name $message, Item $number 3 $value, $($row)* }
    };
    (
        $mode:ident $name:ident = $full_name:literal extends $message:ty;
        $number:literal as $value:ty: $($row:tt)*
    ) => {
        $crate::__extension! { $mode $name $full_name $message, Field $number $number $value, $($row)* }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __extension {
    (
        $mode:ident $name:ident $full_name:literal $message:ty, $key:ident $number:literal
        $carried_as:literal $value:ty, $label:ident $kind:ident $(($($type:tt)+))? $([$($attribute:tt)*])?;
    ) => {
        #[allow(dead_code, deprecated, clippy::all)]
        const _: () = {
            const __KEY: $crate::__private::ExtensionKey = $crate::__private::ExtensionKey::$key($number);

            $crate::__extension_carrier! {
                $mode $full_name $label $message, $value,
                $carried_as value: $label $kind $(($($type)+))? = $full_name $([$($attribute)*])?;
            }

            impl $name {
                /// The name in the schema, with its scope.
                pub const FULL_NAME: &'static ::core::primitive::str = $full_name;
                /// The field number.
                pub const NUMBER: ::core::primitive::u32 = $number;

                $crate::__extension_methods! { $mode }
                $crate::__extension_default! { $label $mode $kind }
            }
        };
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __extension_storage {
    (optional $value:ty) => { ::core::option::Option<$value> };
    ($list:ident $value:ty) => { $value };
}

/// Declares the carrier, a private message whose one field is the extension, and names the extension's
/// types so that each is expanded only once.
#[doc(hidden)]
#[macro_export]
macro_rules! __extension_carrier {
    (owning $full_name:literal $label:ident $message:ty, $value:ty, $($row:tt)*) => {
        type __Extendee = $message;
        type __Value = $value;
        type __Storage = $crate::__extension_storage!($label __Value);

        #[derive(Clone, Debug, PartialEq)]
        struct __Carrier {
            value: __Storage,
            unknown_fields: $crate::owning::UnknownFields,
        }
        $crate::message_table! {
            owning __Carrier = $full_name, $crate::schema [drop_unknown_fields]; $($row)*
        }
    };
    (borrowing $full_name:literal $label:ident $message:ty, $value:ty, $($row:tt)*) => {
        type __Extendee<'a> = $message;
        type __Value<'a> = $value;
        type __Storage<'a> = $crate::__extension_storage!($label __Value<'a>);

        #[derive(Clone, Copy, Debug, PartialEq)]
        struct __Carrier<'a> {
            value: __Storage<'a>,
            unknown_fields: $crate::borrowing::UnknownFields<'a>,
        }
        $crate::message_table! {
            borrowing __Carrier<'a> = $full_name, $crate::schema [drop_unknown_fields]; $($row)*
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __extension_methods {
    (owning) => {
        /// Decodes the extension's value in `message`. It fails if the bytes there are not valid.
        #[inline]
        pub fn get(self, message: &__Extendee) -> ::core::result::Result<__Storage, $crate::Error> {
            __KEY.read(&message.unknown_fields).map(|carrier: __Carrier| carrier.value)
        }

        /// Encodes `value` in place of any earlier one. It fails where writing the value would,
        /// and then leaves `message` as it was.
        #[inline]
        pub fn set(
            self,
            message: &mut __Extendee,
            value: __Value,
        ) -> ::core::result::Result<(), $crate::Error> {
            let carrier = __Carrier { value: value.into(), ..__Carrier::DEFAULT };
            __KEY.write(&mut message.unknown_fields, &carrier)
        }

        /// Removes the extension from `message`.
        #[inline]
        pub fn clear(self, message: &mut __Extendee) {
            __KEY.clear(&mut message.unknown_fields);
        }
    };
    (borrowing) => {
        /// Decodes the extension's value in `message`. It fails if the bytes there are not valid.
        #[inline]
        pub fn get<'a>(
            self,
            message: &__Extendee<'a>,
            arena: &'a $crate::Arena,
        ) -> ::core::result::Result<__Storage<'a>, $crate::Error> {
            __KEY
                .read_in(&message.unknown_fields, arena)
                .map(|carrier: __Carrier<'a>| carrier.value)
        }

        /// Encodes `value` in place of any earlier one. It fails where writing the value would,
        /// and then leaves `message` as it was.
        #[inline]
        pub fn set<'a>(
            self,
            message: &mut __Extendee<'a>,
            value: __Value<'a>,
            arena: &'a $crate::Arena,
        ) -> ::core::result::Result<(), $crate::Error> {
            let carrier = __Carrier { value: value.into(), ..__Carrier::DEFAULT };
            __KEY.write_in(&mut message.unknown_fields, &carrier, arena)
        }

        /// Removes the extension from `message`.
        #[inline]
        pub fn clear<'a>(self, message: &mut __Extendee<'a>, arena: &'a $crate::Arena) {
            __KEY.clear_in(&mut message.unknown_fields, arena);
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __extension_default {
    (optional owning $kind:ident) => {
        /// The extension's value in `message`, or its default if it is not set. It fails as `get` does.
        #[inline]
        pub fn get_or_default(self, message: &__Extendee) -> ::core::result::Result<__Value, $crate::Error> {
            let default = || $crate::__extension_owned!($kind __Carrier::DEFAULT.value());
            self.get(message).map(|value| value.unwrap_or_else(default))
        }
    };
    (optional borrowing $kind:ident) => {
        /// The extension's value in `message`, or its default if it is not set. It fails as `get` does.
        #[inline]
        pub fn get_or_default<'a>(self, message: &__Extendee<'a>, arena: &'a $crate::Arena) -> ::core::result::Result<__Value<'a>, $crate::Error> {
            __KEY.read_in(&message.unknown_fields, arena).map(|carrier: __Carrier<'a>| carrier.value())
        }
    };
    ($list:ident $($rest:tt)*) => {};
}

/// Converts what an owning getter returns by reference into an owned value.
#[doc(hidden)]
#[macro_export]
macro_rules! __extension_owned {
    (message $lent:expr) => {
        ::core::clone::Clone::clone($lent)
    };
    (group $lent:expr) => {
        ::core::clone::Clone::clone($lent)
    };
    ($kind:ident $lent:expr) => {
        ::core::convert::Into::into($lent)
    };
}
