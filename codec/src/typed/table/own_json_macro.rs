//! What the attribute `own_json(FORM)` expands to, for a well-known type or a copy of one.

/// The items of `Table` that write the given JSON form.
#[doc(hidden)]
#[macro_export]
macro_rules! __write_own_json {
    (bare) => {
        $crate::__print_json! { |message| write_bare::<__NO_OPTIONS>(message) }
    };
    (value $oneof:ident $number:ident) => {
        const __IS_JSON_VALUE: ::core::primitive::bool = true;
        $crate::__print_json! {
            |value| write_value::<__NO_OPTIONS>(value, value.$oneof.is_some(), value.$number())
        }
    };
    (time $time:ident $seconds:ident $nanos:ident) => {
        $crate::__print_json! {
            |time| write_time($crate::__private::own_json::$time, (time.$seconds, time.$nanos))
        }
    };
    (mask $paths:ident $kind:ident) => {
        $crate::__print_json! { |mask| write_mask(&mask.$paths) }
    };
    (any $url:ident $kind:ident $value:ident) => {
        $crate::__print_json! { |any| write_any(any.$url.as_ref(), &any.$value) }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __print_json {
    (|$message:ident| $write:ident $(::<$no_options:ident>)? ($($argument:expr),*)) => {
        #[inline]
        fn __print_json<const __NO_OPTIONS: ::core::primitive::bool>(
            &self,
            out: &mut $crate::__private::JsonOut<'_, '_>,
        ) -> $crate::__private::Step {
            let $message = self;
            $crate::__private::own_json::$write $(::<$no_options>)? ($($argument,)* out)
        }
    };
}

/// The method of `Fill` that reads the given JSON form. It reaches each field through a pattern, as
/// `.` could run a user's `DerefMut`.
#[doc(hidden)]
#[macro_export]
macro_rules! __read_own_json {
    (bare) => {
        $crate::__parse_json! { |message, cursor, reader| {
            $crate::__private::own_json::read_bare(message, cursor, reader)
        } }
    };
    (value $oneof:ident $number:ident) => {
        $crate::__parse_json! { |value, cursor, reader| {
            $crate::__private::own_json::read_value(value, cursor, reader)
        } }
    };
    (time $time:ident $seconds:ident $nanos:ident) => {
        $crate::__parse_json! { |Self { $seconds: seconds, $nanos: nanos, .. }, cursor, reader| {
            let time = $crate::__private::own_json::$time;
            let (parts, rest) = $crate::__private::own_json::read_time(time, cursor, reader)?;
            (*seconds, *nanos) = parts;
            ::core::result::Result::Ok(rest)
        } }
    };
    (mask $paths:ident $kind:ident) => {
        $crate::__parse_json! { |Self { $paths: paths, .. }, cursor, reader| {
            $crate::__private::own_json::read_mask::<$crate::__kind!($kind), _>(paths, cursor, reader)
        } }
    };
    (any $url:ident $kind:ident $value:ident) => {
        $crate::__parse_json! { |Self { $url: url, $value: value, .. }, cursor, reader| {
            let (parts, rest) =
                $crate::__private::own_json::read_any::<$crate::__kind!($kind), _, _>(cursor, reader)?;
            (*url, *value) = parts;
            ::core::result::Result::Ok(rest)
        } }
    };
}

/// The method's signature, in a macro apart from the forms, so that a table cannot supply the body.
#[doc(hidden)]
#[macro_export]
macro_rules! __parse_json {
    (|$message:pat_param, $cursor:ident, $reader:ident| $body:block) => {
        #[inline]
        fn __parse_json(
            &mut self,
            $cursor: $crate::__private::JsonCursor<'a>,
            $reader: &mut $crate::__private::JsonReader<'a, '_>,
        ) -> $crate::__private::Step<$crate::__private::JsonCursor<'a>> {
            let $message = self;
            $body
        }
    };
}
