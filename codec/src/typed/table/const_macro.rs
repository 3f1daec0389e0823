//! What `const` in front of a borrowing message's table adds: its compile-time encoder.

#[doc(hidden)]
#[macro_export]
macro_rules! __const_encoder {
    (
        $message:ident = $full_name:literal, $schema:path $([$($option:tt)*])?;
        $(oneof $oneof_field:ident;)*
        $(
            $number:literal $($field:ident)? $(($member:ident in $oneof:ident as $variant:path))?:
            $label:ident $(($key:ident))? $kind:ident $(($type:ty))?
            = $name:literal $($json_name:literal)? $([$($attribute:tt)*])?;
        )*
    ) => {
        #[allow(deprecated, missing_debug_implementations, unreachable_pub, clippy::all)]
        const _: () = {
            #[doc(hidden)]
            pub struct __Encoder;

            impl $crate::__private::constant::ConstEncode for $message<'_> {
                type Encoder = __Encoder;
                const ENCODER: __Encoder = __Encoder;
            }

            impl __Encoder {
                #[inline]
                pub const fn encode<'a>(self, message: &$message<'a>, sink: &mut $crate::__private::constant::Sink<'_>) {
                    sink.enter();
                    $($crate::__const_field! {
                        $label $($key)? ($kind $($type)?) sink $number $name
                        $((message.$field))? $((message.$oneof) $variant)?
                    })*
                    sink.bytes(message.unknown_fields.as_bytes());
                    sink.leave();
                }
            }
        };
    };
}

/// Writes one field. The arguments are its label, its type, the sink, its number, name and place.
#[doc(hidden)]
#[macro_export]
macro_rules! __const_field {
    (implicit $type:tt $sink:ident $number:literal $name:literal ($place:expr)) => {
        $sink.field_unless_default($number, $crate::__const_raw!($type &$place));
    };
    (optional $type:tt $sink:ident $number:literal $name:literal ($place:expr) $($variant:path)?) => {
        if let ::core::option::Option::Some($crate::__getter_pattern!(value $($variant)?)) = &$place {
            $crate::__const_value!($type $sink $number value);
        }
    };
    (required $type:tt $sink:ident $number:literal $name:literal ($place:expr)) => {
        ::core::assert!($place.is_some(), ::core::concat!("the required field `", $name, "` is not set"));
        $crate::__const_field!(optional $type $sink $number $name ($place));
    };
    (repeated $type:tt $sink:ident $number:literal $name:literal ($place:expr)) => {
        $crate::__const_each!(value in $place => { $crate::__const_value!($type $sink $number value); });
    };
    (packed $type:tt $sink:ident $number:literal $name:literal ($place:expr)) => {
        if !$place.is_empty() {
            let start = $sink.open($number);
            $crate::__const_each!(value in $place => { $sink.value($crate::__const_raw!($type value)); });
            $sink.close(start);
        }
    };
    (map $key:ident $type:tt $sink:ident $number:literal $name:literal ($place:expr)) => {
        $crate::__const_each!((key, value) in $place => {
            let start = $sink.open($number);
            $sink.enter();
            $crate::__const_value!(($key) $sink 1 key);
            $crate::__const_value!($type $sink 2 value);
            $sink.leave();
            $sink.close(start);
        });
    };
}

/// `for`, which a `const fn` cannot use.
#[doc(hidden)]
#[macro_export]
macro_rules! __const_each {
    ($item:pat in $items:expr => $body:block) => {{
        let mut rest = $items;
        while let [$item, after @ ..] = rest {
            $body
            rest = after;
        }
    }};
}

/// Writes one value with its tag.
#[doc(hidden)]
#[macro_export]
macro_rules! __const_value {
    ((message $type:ty) $sink:ident $number:literal $value:ident) => {{
        let start = $sink.open($number);
        $crate::__private::constant::encoder_of::<$type>($value).encode($value, $sink);
        $sink.close(start);
    }};
    ((group $type:ty) $sink:ident $number:literal $value:ident) => {{
        $sink.open_group($number);
        $crate::__private::constant::encoder_of::<$type>($value).encode($value, $sink);
        $sink.close_group($number);
    }};
    ($type:tt $sink:ident $number:literal $value:ident) => {
        $sink.field($number, $crate::__const_raw!($type $value))
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __const_raw {
    ((enum $type:ty) $value:expr) => {
        $crate::__private::constant::int32(&$value.0)
    };
    (($keyword:ident) $value:expr) => {
        $crate::__private::constant::$keyword($value)
    };
}
