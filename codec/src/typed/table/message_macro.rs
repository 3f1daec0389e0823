//! `message_table!`. Its grammar is all that generated code depends on, so it may only grow.
//!
//! `__message!` makes unsafe promises about a type that it names many times. A `ty` or a `path`
//! could hold a procedural macro that names another type each time, so it takes identifiers only.

/// Makes a generated struct a message. The generator writes the calls; `docs/architecture.md` gives
/// the grammar.
#[doc(hidden)]
#[macro_export]
macro_rules! message_table {
    (without_unknown_fields $($table:tt)*) => {
        $crate::__mode! { [] $($table)* }
    };
    ($($table:tt)*) => {
        $crate::__mode! { [unknown_fields] $($table)* }
    };
}

/// What differs between the modes. `$slot` is the field for unknown fields in brackets, if there is one.
#[doc(hidden)]
#[macro_export]
macro_rules! __mode {
    ($slot:tt owning $name:ident = $($table:tt)*) => {
        $crate::__message! { owning [] $slot $name = $($table)* }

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
    ($slot:tt const borrowing $name:ident<'a> = $($table:tt)*) => {
        $crate::__message! { borrowing [const] $slot $name<'a> = $($table)* }
        $crate::__borrowing! { $name }
    };
    ($slot:tt borrowing $name:ident<'a> = $($table:tt)*) => {
        $crate::__message! { borrowing [] $slot $name<'a> = $($table)* }
        $crate::__borrowing! { $name }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __borrowing {
    ($name:ident) => {
        #[allow(dead_code, deprecated, clippy::all)]
        const _: () = {
            impl<'a> $crate::BorrowingMessage<'a> for $name<'a> {}

            // No coercion applies to `PhantomData`, so only subtyping can make this compile.
            fn __is_covariant<'long: 'short, 'short>(
                long: ::core::marker::PhantomData<$name<'long>>,
            ) -> ::core::marker::PhantomData<$name<'short>> {
                long
            }

            // SAFETY: the view is this very type, and the function above shows that it is covariant.
            unsafe impl<'a> $crate::__private::SharedMessage for $name<'a> {
                type View<'view> = $name<'view>;
            }

            impl<'a, 'b> $crate::__private::ViewOf<$name<'b>> for $name<'a> {}
        };
    };
}

/// The one place that takes a table apart. `$encoder` is `const`, or nothing. It has no `?` for each
/// field, which would take longer to compile.
#[doc(hidden)]
#[macro_export]
macro_rules! __message {
    (
        $mode:ident [$($encoder:ident)?] [$($slot:ident)?] $message:ident $(<$lifetime:lifetime>)?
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

            const __NUMBERS: &[::core::primitive::u32] = &[$($number),*];
            const __FIELDS: ::core::primitive::usize = __NUMBERS.len();

            #[allow(non_camel_case_types)]
            enum __Oneof { $($oneof_field,)* __Count }

            impl<$($lifetime)?> $message $(<$lifetime>)? {
                /// The message with no field set.
                pub const DEFAULT: Self = Self {
                    $($($field: $crate::__private::Empty::__EMPTY,)?)*
                    $($oneof_field: ::core::option::Option::None,)*
                    $($slot: $crate::$mode::UnknownFields::DEFAULT,)?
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
                const __FIELD_NUMBERS: &'static [::core::primitive::u32] = __NUMBERS;
                const __JSON_KEYS: $crate::__private::Keys = $crate::__private::KeyTable::keys(&const {
                    $crate::__private::KeyTable::<__FIELDS, { $crate::__private::slots_for(__FIELDS) }>::new([$(
                        $crate::__private::Field::new($number, $name, $crate::__json_key!($name $($json_name)?))
                    ),*])
                });
                const __FIELD_NAMES: $crate::__private::Names = $crate::__private::Names(
                    ::core::concat!($($number, $crate::__label_mark!($label), $name, ";"),*),
                );
                $crate::__message_option! { $mode }
                $($($crate::__message_option! { $option $($($argument)*)? })*)?

                #[inline]
                fn __compiled_schema() -> &'static $crate::reflect::Schema {
                    $schema()
                }

                $(#[inline(always)]
                fn __unknown_bytes(&self) -> &[::core::primitive::u8] {
                    self.$slot.as_bytes()
                })?

                #[inline(always)]
                fn __visit_fields<'m, __V: $crate::__private::Visit<'m>>(
                    &'m self,
                    visitor: &mut __V,
                ) -> $crate::__private::Step {
                    $(if let ::core::result::Result::Err(stop) = <__V as $crate::__private::Visit<'m>>::$label::<($($crate::__kind!($key),)? $crate::__kind!($kind $($($type)+)?)), _>(
                        visitor,
                        $number,
                        $(&self.$field)?
                        $(match &self.$oneof {
                            ::core::option::Option::Some($($variant)::+(value)) => ::core::option::Option::Some(value),
                            _ => ::core::option::Option::None,
                        })?
                    ) {
                        return ::core::result::Result::Err(stop);
                    })*
                    ::core::result::Result::Ok(())
                }
            }

            impl<'a> $crate::__private::Fill<'a> for $message $(<$lifetime>)? {
                type JsonSeen = [::core::primitive::u64; __FIELDS.div_ceil(64)];
                type __Counts = [::core::primitive::usize; __FIELDS + __Oneof::__Count as ::core::primitive::usize];
                $($($crate::__fill_option! { $option $($($argument)*)? })*)?

                $(#[inline(always)]
                fn __unknown_slot(&mut self) -> ::core::option::Option<&mut dyn $crate::__private::UnknownSlot<'a>> {
                    ::core::option::Option::Some(&mut self.$slot)
                })?

                #[inline(always)]
                fn __visit_mut<const __ALL: ::core::primitive::bool, __V: $crate::__private::VisitMut<'a>>(
                    &mut self,
                    number: ::core::primitive::u32,
                    visitor: &mut __V,
                ) -> ::core::result::Result<(), __V::Stop> {
                    $(if __ALL || number == $number {
                        match <__V as $crate::__private::VisitMut<'a>>::$label::<($($crate::__kind!($key),)? $crate::__kind!($kind $($($type)+)?)), _>(
                            visitor,
                            $number,
                            $(&mut self.$field)? $($crate::__member!(self, $oneof, $($variant)::+))?
                        ) {
                            ::core::result::Result::Ok(()) if __ALL => {}
                            visited => return visited,
                        }
                    })*
                    ::core::result::Result::Ok(())
                }
            }

            // SAFETY: the impl of `Fill` above only hands fields to the visitor. A label can name
            // only the visitor's own methods, and `DEFAULT` fixes the type of `unknown_fields`, so
            // neither a caller's trait nor a `DerefMut` gets to see a field.
            unsafe impl<$($lifetime)?> $crate::__private::Generated for $message $(<$lifetime>)? {}

            // Left to itself, the compiler would follow every chain of messages to its end, and
            // give up after about thirty. So each message answers for its own fields.
            fn __check_fields<$($lifetime)?>(message: &mut $message $(<$lifetime>)?) {
                fn __shareable<__T: ::core::marker::Send + ::core::marker::Sync>(_: __T) {}
                __shareable(($($(&mut message.$field,)?)* $(&mut message.$oneof_field,)* $(&mut message.$slot,)?));
            }

            // SAFETY: `DEFAULT` shows that the struct has no fields but those checked above.
            unsafe impl<$($lifetime)?> ::core::marker::Send for $message $(<$lifetime>)? {}
            // SAFETY: as for `Send`.
            unsafe impl<$($lifetime)?> ::core::marker::Sync for $message $(<$lifetime>)? {}

            $crate::__const_encoder! {
                [$($encoder)?] $message ($($slot)?)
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
        $crate::__private::Member::new(oneof, __Oneof::$oneof as ::core::primitive::usize, $($variant)::+, |oneof| match oneof {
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
    (simple) => {
        const __IS_SIMPLE: ::core::primitive::bool = true;
    };
    (drop_unknown_fields) => {
        const __KEEPS_UNKNOWN: ::core::primitive::bool = false;
    };
    (own_json $($form:ident)+) => {
        const __HAS_OWN_JSON: ::core::primitive::bool = true;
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

/// What `Names` keeps of a label.
#[doc(hidden)]
#[macro_export]
macro_rules! __label_mark {
    (repeated) => {
        "*"
    };
    (map) => {
        "*"
    };
    (required) => {
        "!"
    };
    ($other:ident) => {
        " "
    };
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
