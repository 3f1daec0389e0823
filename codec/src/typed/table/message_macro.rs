//! `message_table!`. Its grammar is all that generated code depends on, so it may only grow.
//!
//! `__message!` makes unsafe promises about a type that it names many times. A `ty` or a `path`
//! could hold a procedural macro that names another type each time, so it takes identifiers only.

/// Makes a generated struct a message. The generator writes the calls; `docs/architecture.md` gives
/// the grammar.
#[doc(hidden)]
#[macro_export]
macro_rules! message_table {
    (owning $name:ident = $($table:tt)*) => {
        $crate::__message! { owning [] $name = $($table)* }

        #[allow(deprecated)]
        const _: () = {
            impl $crate::OwningMessage for $name {}

            impl $crate::__private::SharedDefault for $name {
                #[inline]
                fn shared_default() -> &'static Self {
                    static DEFAULT: $name = $name::DEFAULT;
                    &DEFAULT
                }
            }
        };
    };
    (const borrowing $name:ident<'a> = $($table:tt)*) => {
        $crate::__message! { borrowing [const] $name<'a> = $($table)* }

        #[allow(deprecated)]
        impl<'a> $crate::BorrowingMessage<'a> for $name<'a> {}
    };
    (borrowing $name:ident<'a> = $($table:tt)*) => {
        $crate::__message! { borrowing [] $name<'a> = $($table)* }

        #[allow(deprecated)]
        impl<'a> $crate::BorrowingMessage<'a> for $name<'a> {}
    };
}

/// The one place that takes a table apart. `$encoder` is `const`, or nothing.
#[doc(hidden)]
#[macro_export]
macro_rules! __message {
    (
        $mode:ident [$($encoder:ident)?] $message:ident $(<$lifetime:lifetime>)?
        = $full_name:literal, $schema:path
        $([$($option:ident $(($($argument:tt)*))?),*])?;
        $(oneof $oneof_field:ident;)*
        $(
            $number:literal $($field:ident)? $(($member:ident in $oneof:ident as $($variant:ident)::+))?:
            $label:ident $(($key:ident))? $kind:ident $(($($type:tt)+))?
            = $name:literal $($json_name:literal)? $([$($attribute:tt)*])?;
        )*
    ) => {
        #[allow(dead_code, deprecated, unreachable_patterns, unused_parens, unused_variables, clippy::all)]
        const _: () = {
            $($($crate::__identifiers! { $($type)+ })?)*

            const __FIELDS: ::core::primitive::usize = <[::core::primitive::u32]>::len(&[$($number),*]);

            impl<$($lifetime)?> $message $(<$lifetime>)? {
                /// The message with no field set.
                pub const DEFAULT: Self = Self {
                    $($($field: $crate::__private::Empty::__EMPTY,)?)*
                    $($oneof_field: ::core::option::Option::None,)*
                    unknown_fields: $crate::$mode::UnknownFields::DEFAULT,
                };

                $($crate::__getter! {
                    $label $mode $name ($($field)? $($oneof $($variant)::+)?) ($kind $($($type)+)?)
                    $($field)? $($member)? () $($($attribute)*)?
                })*
            }

            impl<$($lifetime)?> ::core::default::Default for $message $(<$lifetime>)? {
                #[inline]
                fn default() -> Self {
                    Self::DEFAULT
                }
            }

            impl<$($lifetime)?> $crate::__private::Empty for $message $(<$lifetime>)? {
                const __EMPTY: Self = Self::DEFAULT;
            }

            impl<$($lifetime)?> $crate::Message for $message $(<$lifetime>)? {}

            impl<$($lifetime)?> $crate::__private::Table for $message $(<$lifetime>)? {
                const __PROTO_NAME: &'static ::core::primitive::str = $full_name;
                const __FIELD_COUNT: ::core::primitive::usize = __FIELDS;
                const __JSON_KEYS: $crate::__private::Keys = $crate::__private::KeyTable::keys(&const {
                    $crate::__private::KeyTable::<__FIELDS, { $crate::__private::slots_for(__FIELDS) }>::new([$(
                        $crate::__private::Field::new($number, $name, $crate::__json_key!($name $($json_name)?))
                    ),*])
                });
                const __FIELD_NAMES: $crate::__private::Names = $crate::__private::Names(
                    ::core::concat!($($number, " ", ::core::stringify!($label), " ", $name, ";"),*),
                );
                $crate::__message_option! { $mode }
                $($($crate::__message_option! { $option $($($argument)*)? })*)?

                #[inline]
                fn __compiled_schema() -> &'static $crate::reflect::Schema {
                    $schema()
                }

                #[inline(always)]
                fn __unknown_bytes(&self) -> &[::core::primitive::u8] {
                    self.unknown_fields.as_bytes()
                }

                #[inline(always)]
                fn __visit_fields<'m, __V: $crate::__private::Visit<'m>>(
                    &'m self,
                    visitor: &mut __V,
                ) -> $crate::__private::Step {
                    $(<__V as $crate::__private::Visit<'m>>::$label::<($($crate::__kind!($key),)? $crate::__kind!($kind $($($type)+)?)), _>(
                        visitor,
                        $number,
                        $(&self.$field)?
                        $(match &self.$oneof {
                            ::core::option::Option::Some($($variant)::+(value)) => ::core::option::Option::Some(value),
                            _ => ::core::option::Option::None,
                        })?
                    )?;)*
                    ::core::result::Result::Ok(())
                }
            }

            impl<'a> $crate::__private::Fill<'a> for $message $(<$lifetime>)? {
                type UnknownSlot = $crate::$mode::UnknownFields<$($lifetime)?>;
                type JsonSeen = [::core::primitive::u64; __FIELDS.div_ceil(64)];
                $($($crate::__fill_option! { $option $($($argument)*)? })*)?

                #[inline(always)]
                fn __unknown_slot(&mut self) -> &mut Self::UnknownSlot {
                    &mut self.unknown_fields
                }

                #[inline(always)]
                fn __visit_fields_mut<__V: $crate::__private::VisitMut<'a>>(
                    &mut self,
                    visitor: &mut __V,
                ) -> ::core::result::Result<(), __V::Stop> {
                    $(<__V as $crate::__private::VisitMut<'a>>::$label::<($($crate::__kind!($key),)? $crate::__kind!($kind $($($type)+)?)), _>(
                        visitor,
                        $number,
                        $(&mut self.$field)? $($crate::__member!(self, $oneof, $($variant)::+))?
                    )?;)*
                    ::core::result::Result::Ok(())
                }

                #[inline(always)]
                fn __visit_number<__V: $crate::__private::VisitMut<'a>>(
                    &mut self,
                    number: ::core::primitive::u32,
                    visitor: &mut __V,
                ) -> ::core::result::Result<(), __V::Stop> {
                    match number {
                        $($number => <__V as $crate::__private::VisitMut<'a>>::$label::<($($crate::__kind!($key),)? $crate::__kind!($kind $($($type)+)?)), _>(
                            visitor,
                            $number,
                            $(&mut self.$field)? $($crate::__member!(self, $oneof, $($variant)::+))?
                        ),)*
                        _ => visitor.no_such_field(),
                    }
                }
            }

            // SAFETY: the impl of `Fill` above only hands fields to the visitor. A label can name
            // only the visitor's own methods, and `DEFAULT` fixes the type of `unknown_fields`, so
            // neither a caller's trait nor a `DerefMut` gets to see a field.
            unsafe impl<$($lifetime)?> $crate::__private::Generated for $message $(<$lifetime>)? {}

            // Left to itself, the compiler would follow every chain of messages to its end, and
            // give up after about thirty. So each message answers for its own fields.
            fn __check_fields<$($lifetime)?>(message: &$message $(<$lifetime>)?) {
                fn __shareable<__T: ::core::marker::Send + ::core::marker::Sync>(_: &__T) {}
                $($(__shareable(&message.$field);)?)*
                $(__shareable(&message.$oneof_field);)*
                __shareable(&message.unknown_fields);
            }

            // SAFETY: `DEFAULT` shows that the struct has no fields but those checked above.
            unsafe impl<$($lifetime)?> ::core::marker::Send for $message $(<$lifetime>)? {}
            // SAFETY: as for `Send`.
            unsafe impl<$($lifetime)?> ::core::marker::Sync for $message $(<$lifetime>)? {}

            $crate::__const_encoder! {
                [$($encoder)?] $message
                $([
                    $label $($key)? ($kind $($($type)+)?) $number $name
                    ($($field)? $($oneof $($variant)::+)?)
                ])*
            }
        };
    };
}

/// Accepts a path that is made of identifiers, with at most a lifetime after it.
#[doc(hidden)]
#[macro_export]
macro_rules! __identifiers {
    ($(::)? $($segment:ident)::+ $(<$lifetime:lifetime>)?) => {};
}

/// The slot for one member of a oneof. A pattern finds the field, as `.` could run a `DerefMut`.
#[doc(hidden)]
#[macro_export]
macro_rules! __member {
    ($message:ident, $oneof:ident, $($variant:ident)::+) => {{
        let Self { $oneof: oneof, .. } = $message;
        $crate::__private::Member::new(oneof, $($variant)::+, |oneof| match oneof {
            $($variant)::+(value) => ::core::option::Option::Some(value),
            _ => ::core::option::Option::None,
        })
    }};
}

/// The items of `Table` that a mode or an attribute of the message sets.
#[doc(hidden)]
#[macro_export]
macro_rules! __message_option {
    (owning) => {};
    (borrowing) => {
        const __BORROWS: ::core::primitive::bool = true;
    };
    (extensions $($range:expr),*) => {
        const __EXTENSION_RANGES: &'static [::core::ops::RangeInclusive<::core::primitive::u32>] =
            &[$($range),*];
    };
    (message_set) => {
        const __IS_MESSAGE_SET: ::core::primitive::bool = true;
    };
    (drop_unknown_fields) => {
        const __KEEPS_UNKNOWN: ::core::primitive::bool = false;
    };
    (own_json $($form:ident)+) => {
        $crate::__write_own_json! { $($form)+ }
    };
}

/// The items of `Fill` that an attribute of the message sets.
#[doc(hidden)]
#[macro_export]
macro_rules! __fill_option {
    (own_json $($form:ident)+) => {
        $crate::__read_own_json! { $($form)+ }
    };
    ($other:ident $($argument:tt)*) => {};
}

#[doc(hidden)]
#[macro_export]
macro_rules! __json_key {
    ($name:literal) => {
        ::core::concat!("\"", $name, "\":")
    };
    ($name:literal $json_name:literal) => {
        $crate::__json_key!($json_name)
    };
}
