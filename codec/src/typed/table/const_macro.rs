//! What `const` in front of a borrowing message's table adds: its compile-time encoder.

/// Implements `ConstEncode` if the first argument is `[const]`, and expands to nothing if it is `[]`. The
/// other arguments are the message, its field for unknown fields if it has one, and each row in brackets.
#[doc(hidden)]
#[macro_export]
macro_rules! __const_encoder {
    ([] $($table:tt)*) => {};
    ([const] $message:ident ($($unknown:ident)?) $([$($row:tt)*])*) => {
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
                    $($crate::__const_field! { sink message $($row)* })*
                    $(sink.bytes(message.$unknown.as_bytes());)?
                    sink.leave();
                }
            }
        };
    };
}

/// Writes one field. After the sink and the message come its label, type, number, name, and struct field or
/// oneof variant.
#[doc(hidden)]
#[macro_export]
macro_rules! __const_field {
    ($sink:ident $message:ident implicit $type:tt $number:literal $name:literal ($field:ident)) => {
        $sink.field_unless_default($number, $crate::__const_raw!($type &$message.$field));
    };
    ($sink:ident $message:ident optional $type:tt $number:literal $name:literal ($field:ident $($variant:tt)*)) => {
        if let ::core::option::Option::Some($crate::__getter_pattern!(value $($variant)*)) = &$message.$field {
            $crate::__const_value!($type $sink $number value);
        }
    };
    ($sink:ident $message:ident required $type:tt $number:literal $name:literal ($field:ident)) => {
        ::core::assert!($message.$field.is_some(), ::core::concat!("the required field `", $name, "` is not set"));
        $crate::__const_field!($sink $message optional $type $number $name ($field));
    };
    ($sink:ident $message:ident repeated $type:tt $number:literal $name:literal ($field:ident)) => {
        $crate::__const_each!(value in $message.$field => { $crate::__const_value!($type $sink $number value); });
    };
    ($sink:ident $message:ident packed $type:tt $number:literal $name:literal ($field:ident)) => {
        if !$message.$field.is_empty() {
            let start = $sink.open($number);
            $crate::__const_each!(value in $message.$field => { $sink.value($crate::__const_raw!($type value)); });
            $sink.close(start);
        }
    };
    ($sink:ident $message:ident map $key:ident $type:tt $number:literal $name:literal ($field:ident)) => {
        $crate::__const_each!((key, value) in $message.$field => {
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
    ((encoded $type:ty) $value:expr) => {
        $crate::__private::constant::bytes(&$value.as_bytes())
    };
    (($keyword:ident) $value:expr) => {
        $crate::__private::constant::$keyword($value)
    };
}
