//! The getters of fields with presence.

/// One field's getter. The arguments are the label, the mode, the schema name, the struct field or oneof
/// variant, the type, the getter's name, the default, and the attributes still to apply.
#[doc(hidden)]
#[macro_export]
macro_rules! __getter {
    (implicit $($rest:tt)*) => {};
    (repeated $($rest:tt)*) => {};
    (packed $($rest:tt)*) => {};
    (map $($rest:tt)*) => {};
    ($label:tt $mode:tt $name:tt $access:tt $type:tt $old:tt $default:tt getter($getter:ident) $(, $($rest:tt)*)?) => {
        $crate::__getter! { $label $mode $name $access $type $getter $default $($($rest)*)? }
    };
    ($label:tt $mode:tt $name:tt $access:tt $type:tt $getter:tt $old:tt default($default:expr) $(, $($rest:tt)*)?) => {
        $crate::__getter! { $label $mode $name $access $type $getter ($default) $($($rest)*)? }
    };
    ($label:tt $mode:tt $name:tt $access:tt $type:tt $getter:tt $default:tt deprecated $(, $($rest:tt)*)?) => {
        $crate::__getter! { $label $mode [$name deprecated] $access $type $getter $default $($($rest)*)? }
    };
    ($label:tt $mode:tt $($name:literal)? $([$marked:literal $mark:ident])? ($field:ident $($variant:path)?) ($($type:tt)*) $getter:ident ($($default:expr)?)) => {
        #[doc = ::core::concat!("The value of `", $($name,)? $($marked,)? "`, or its default if it is not set.")]
        $(#[$mark])?
        #[inline]
        pub fn $getter(&self) -> $crate::__getter_type!($mode $($type)*) {
            match &self.$field {
                ::core::option::Option::Some($crate::__getter_pattern!(value $($variant)?)) => {
                    $crate::__getter_value!($mode value $($type)*)
                }
                _ => $crate::__getter_default!(($($default)?) $mode $($type)*),
            }
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __getter_pattern {
    ($value:ident) => {
        $value
    };
    ($value:ident $variant:path) => {
        $variant($value)
    };
}

/// Owning strings, bytes and messages are lent; everything else is copied.
#[doc(hidden)]
#[macro_export]
macro_rules! __getter_value {
    (owning $value:ident string) => {
        $value
    };
    (owning $value:ident bytes) => {
        $value
    };
    (owning $value:ident string_bytes) => {
        $value
    };
    (owning $value:ident message $type:ty) => {
        $value
    };
    (owning $value:ident group $type:ty) => {
        $value
    };
    (owning $value:ident encoded $type:ty) => {
        $value
    };
    ($mode:ident $value:ident $($type:tt)*) => {
        *$value
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __getter_default {
    (($default:expr) $($rest:tt)*) => {
        $default
    };
    (() $mode:ident enum $type:ty) => {
        <$type as ::core::default::Default>::default()
    };
    (() owning encoded $type:ty) => {{
        static EMPTY: $crate::owning::Encoded<$type> = $crate::__private::Empty::__EMPTY;
        &EMPTY
    }};
    (() borrowing encoded $type:ty) => {
        $crate::__private::Empty::__EMPTY
    };
    (() owning $nested:ident $type:ty) => {
        <$type as $crate::__private::SharedDefault>::shared_default()
    };
    (() borrowing $nested:ident $type:ty) => {
        &<$type>::DEFAULT
    };
    (() $mode:ident $scalar:ident) => {
        $crate::__private::Empty::__EMPTY
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __getter_type {
    ($mode:ident enum $type:ty) => { $type };
    (owning encoded $type:ty) => { &$crate::owning::Encoded<$type> };
    (borrowing encoded $type:ty) => { $crate::borrowing::Encoded<'a, $type> };
    (owning $nested:ident $type:ty) => { &$type };
    (borrowing $nested:ident $type:ty) => { &'a $type };
    (owning string) => { &::core::primitive::str };
    (borrowing string) => { &'a ::core::primitive::str };
    (owning bytes) => { &[::core::primitive::u8] };
    (borrowing bytes) => { &'a [::core::primitive::u8] };
    ($mode:ident string_bytes) => { $crate::__getter_type!($mode bytes) };
    ($mode:ident double) => { ::core::primitive::f64 };
    ($mode:ident float) => { ::core::primitive::f32 };
    ($mode:ident int32) => { ::core::primitive::i32 };
    ($mode:ident int64) => { ::core::primitive::i64 };
    ($mode:ident uint32) => { ::core::primitive::u32 };
    ($mode:ident uint64) => { ::core::primitive::u64 };
    ($mode:ident sint32) => { ::core::primitive::i32 };
    ($mode:ident sint64) => { ::core::primitive::i64 };
    ($mode:ident fixed32) => { ::core::primitive::u32 };
    ($mode:ident fixed64) => { ::core::primitive::u64 };
    ($mode:ident sfixed32) => { ::core::primitive::i32 };
    ($mode:ident sfixed64) => { ::core::primitive::i64 };
    ($mode:ident bool) => { ::core::primitive::bool };
}
