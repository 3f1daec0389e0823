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

/// What differs between the modes. `$unknown` is the field for unknown fields in brackets, if there is one.
#[doc(hidden)]
#[macro_export]
macro_rules! __mode {
    ($unknown:tt owning $name:ident = $($table:tt)*) => {
        $crate::__message! { owning [] $unknown $name = $($table)* }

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
    ($unknown:tt const borrowing $name:ident<'a> = $($table:tt)*) => {
        $crate::__message! { borrowing [const] $unknown $name<'a> = $($table)* }
        $crate::__borrowing! { $name }
    };
    ($unknown:tt borrowing $name:ident<'a> = $($table:tt)*) => {
        $crate::__message! { borrowing [] $unknown $name<'a> = $($table)* }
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

/// The only macro that parses a table's rows. `$encoder` is `const`, or nothing. The expansion avoids a `?`
/// operator for each field, which would take longer to compile.
///
/// It is one macro because its expansion is most of a debug build: a macro for each part would
/// match all the rows again. `__rt`, `__prim` and the like come from `short_names`.
#[doc(hidden)]
#[macro_export]
macro_rules! __message {
    (
        // What `__mode!` puts in front of the table.
        $mode:ident [$($encoder:ident)?] [$($unknown:ident)?]
        // The header, and the message's attributes.
        $message:ident $(<$lifetime:lifetime>)? = $full_name:literal, $schema:path
        $([$($option:ident $(($($argument:tt)*))?),*])?;
        $(oneof $oneof_field:ident;)*
        // One row for each field, which has either a `$field` or a `$member` of a oneof.
        $(
            $number:literal
            $($field:ident)? $(($member:ident in $oneof:ident as $($variant:ident)::+))?:
            $label:ident $(($key:ident))? $kind:ident $(($($type:tt)+))?
            = $name:literal $($json_name:literal)? $([$($attribute:tt)*])?;
        )*
    ) => {
        #[allow(dead_code, deprecated, unreachable_patterns, clippy::all)]
        #[allow(unused_parens, unused_variables)]
        const _: () = {
            use $crate::__private::short_names::*;

            $($($crate::__identifiers! { $($type)+ })?)*

            const __NUMBERS: &[__prim::u32] = &[$($number),*];
            const __FIELDS: __prim::usize = __NUMBERS.len();

            #[allow(non_camel_case_types)]
            enum __Oneof { $($oneof_field,)* __Count }

            // Part 1: the default message and the getters.
            impl<$($lifetime)?> $message $(<$lifetime>)? {
                /// The message with no field set.
                pub const DEFAULT: Self = Self {
                    $($($field: __rt::Empty::__EMPTY,)?)*
                    $($oneof_field: __None,)*
                    $($unknown: $crate::$mode::UnknownFields::DEFAULT,)?
                };

                $($crate::__getter! {
                    $label $mode $name
                    ($($field)? $($oneof $($variant)::+)?) ($kind $($($type)+)?)
                    $($field)? $($member)? () $($($attribute)*)?
                })*
            }

            impl<$($lifetime)?> ::core::default::Default for $message $(<$lifetime>)? {
                #[inline]
                fn default() -> Self {
                    Self::DEFAULT
                }
            }

            impl<$($lifetime)?> __rt::Empty for $message $(<$lifetime>)? {
                const __EMPTY: Self = Self::DEFAULT;
            }

            impl<$($lifetime)?> $crate::Message for $message $(<$lifetime>)? {}

            // Part 2: the fields' numbers, names and keys, and the visit that writers make.
            impl<$($lifetime)?> __rt::Table for $message $(<$lifetime>)? {
                const __PROTO_NAME: &'static __prim::str = $full_name;
                const __FIELD_NUMBERS: &'static [__prim::u32] = __NUMBERS;
                const __JSON_KEYS: __rt::Keys = __rt::KeyTable::keys(&const {
                    __rt::KeyTable::<__FIELDS, { __rt::buckets_for(__FIELDS) }>::new([$(
                        __rt::Field::new($number, $name, $crate::__json_key!($name $($json_name)?))
                    ),*])
                });
                const __FIELD_NAMES: __rt::Names = __rt::Names(
                    ::core::concat!($($number, $crate::__label_mark!($label), $name, ";"),*),
                );
                $crate::__message_option! { $mode }
                $($($crate::__message_option! { $option $($($argument)*)? })*)?

                #[inline]
                fn __compiled_schema() -> &'static $crate::reflect::Schema {
                    $schema()
                }

                $(#[inline(always)]
                fn __unknown_bytes(&self) -> &[__prim::u8] {
                    self.$unknown.as_bytes()
                })?

                #[inline]
                fn __copy_field(&mut self, source: &Self, number: __prim::u32) {
                    match number {
                        $($number => ::core::clone::Clone::clone_from(
                            $(&mut self.$field, &source.$field)?
                            $(&mut self.$oneof, &source.$oneof)?
                        ),)*
                        _ => {}
                    }
                }

                #[inline(always)]
                fn __visit_fields<'m, __V: __rt::Visit<'m>>(
                    &'m self,
                    visitor: &mut __V,
                ) -> __rt::Step {
                    $(if let __Err(stop) = <__V as __rt::Visit<'m>>::$label::<
                        ($($crate::__kind!($key),)? $crate::__kind!($kind $($($type)+)?)),
                        _,
                    >(
                        visitor,
                        $number,
                        $(&self.$field)?
                        $(match &self.$oneof {
                            __Some($($variant)::+(value)) => __Some(value),
                            _ => __None,
                        })?
                    ) {
                        return __Err(stop);
                    })*
                    __Ok(())
                }
            }

            // Part 3: the visit that readers make, of all fields or of the one with `number`.
            impl<'a> __rt::Fill<'a> for $message $(<$lifetime>)? {
                type JsonSeen = [__prim::u64; __FIELDS.div_ceil(64)];
                type __Counts = [__prim::usize; __FIELDS + __Oneof::__Count as __prim::usize];
                $($($crate::__fill_option! { $option $($($argument)*)? })*)?

                $(#[inline(always)]
                fn __unknown_sink(
                    &mut self,
                ) -> ::core::option::Option<&mut dyn __rt::UnknownSink<'a>> {
                    __Some(&mut self.$unknown)
                })?

                #[inline(always)]
                fn __visit_mut<const __ALL: __prim::bool, __V: __rt::VisitMut<'a>>(
                    &mut self,
                    number: __prim::u32,
                    visitor: &mut __V,
                ) -> ::core::result::Result<(), __V::Stop> {
                    $(if __ALL || number == $number {
                        match <__V as __rt::VisitMut<'a>>::$label::<
                            ($($crate::__kind!($key),)? $crate::__kind!($kind $($($type)+)?)),
                            _,
                        >(
                            visitor,
                            $number,
                            $(&mut self.$field)?
                            $($crate::__member!(self, $oneof, $($variant)::+))?
                        ) {
                            __Ok(()) if __ALL => {}
                            visited => return visited,
                        }
                    })*
                    __Ok(())
                }
            }

            // Part 4: the unsafe promises, and the check that supports them.

            // SAFETY: the impl of `Fill` above only hands fields to the visitor. A label can name
            // only the visitor's own methods, and `DEFAULT` fixes the type of `unknown_fields`, so
            // neither a caller's trait nor a `DerefMut` gets to see a field.
            unsafe impl<$($lifetime)?> __rt::Generated for $message $(<$lifetime>)? {}

            // To infer `Send` and `Sync`, the compiler would follow every chain of messages to its end, and
            // hit its recursion limit after about thirty. So each message implements them explicitly, and
            // this function checks its own fields.
            fn __check_fields<$($lifetime)?>(message: &mut $message $(<$lifetime>)?) {
                fn __shareable<__T: __marker::Send + __marker::Sync>(_: __T) {}
                __shareable((
                    $($(&mut message.$field,)?)*
                    $(&mut message.$oneof_field,)*
                    $(&mut message.$unknown,)?
                ));
            }

            // SAFETY: `DEFAULT` shows that the struct has no fields but those checked above.
            unsafe impl<$($lifetime)?> __marker::Send for $message $(<$lifetime>)? {}
            // SAFETY: `__check_fields` requires `Sync` of every field, and `DEFAULT` shows that it lists
            // them all.
            unsafe impl<$($lifetime)?> __marker::Sync for $message $(<$lifetime>)? {}

            // Part 5: the compile-time encoder, if the table asks for one.
            $crate::__const_encoder! {
                [$($encoder)?] $message ($($unknown)?)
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
        $crate::__private::Member::new(
            oneof,
            __Oneof::$oneof as ::core::primitive::usize,
            $($variant)::+,
            |oneof| match oneof {
                $($variant)::+(value) => ::core::option::Option::Some(value),
                _ => ::core::option::Option::None,
            },
        )
    }};
}

/// The items of `Table` that a mode or an attribute of the message sets.
#[doc(hidden)]
#[macro_export]
macro_rules! __message_option {
    (owning) => {
        #[inline]
        fn __by_number(&self) -> ::core::option::Option<&dyn $crate::__private::ByNumber> {
            ::core::option::Option::Some(self)
        }

        #[inline]
        fn __by_number_mut(&mut self) -> ::core::option::Option<&mut dyn $crate::__private::ByNumber> {
            ::core::option::Option::Some(self)
        }
    };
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

/// The character that stands for a label in `Names`.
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
