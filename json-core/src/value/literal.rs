//! The `json!` macro.

/// Builds a [`Value`](crate::Value) from JSON written in Rust.
///
/// Any expression that converts into a `Value` can stand for a value. A key is a literal, a
/// variable, or an expression in parentheses.
///
/// ```
/// use rs_hpp_json_core::json;
///
/// let (name, unit) = ("Ada", "years");
/// let person = json!({"name": name, "age": {unit: 30 + 6}, "tags": [null, true, -1.5]});
/// assert_eq!(person.to_string(), r#"{"name":"Ada","age":{"years":36},"tags":[null,true,-1.5]}"#);
/// ```
#[macro_export]
macro_rules! json {
    (null) => { $crate::Value::Null };
    ([]) => { $crate::Value::Array($crate::Array::new()) };
    ({}) => { $crate::Value::Object($crate::Object::new()) };
    ([$($elements:tt)+]) => { $crate::__json_array!([] $($elements)+) };
    ({$($members:tt)+}) => { $crate::__json_object!([] $($members)+) };
    ($value:expr) => { $crate::Value::from($value) };
}

/// Collects an array's converted elements in the leading `[…]`. Once every remaining element is a
/// single token, all are converted in one step, which keeps long literals within the recursion limit.
#[doc(hidden)]
#[macro_export]
macro_rules! __json_array {
    ([$($done:expr,)*] $($value:tt),* $(,)?) => {
        $crate::Value::from([$($done,)* $($crate::json!($value),)*])
    };
    ([$($done:expr,)*] $value:tt, $($rest:tt)*) => {
        $crate::__json_array!([$($done,)* $crate::json!($value),] $($rest)*)
    };
    ([$($done:expr,)*] $value:expr $(, $($rest:tt)*)?) => {
        $crate::__json_array!([$($done,)* $crate::json!($value),] $($($rest)*)?)
    };
}

/// As `__json_array`, for members.
#[doc(hidden)]
#[macro_export]
macro_rules! __json_object {
    ([$($done:expr,)*] $($key:tt : $value:tt),* $(,)?) => {
        $crate::Value::Object(::core::iter::FromIterator::from_iter([
            $($done,)* $(($crate::Str::from($key), $crate::json!($value)),)*
        ]))
    };
    ([$($done:expr,)*] $key:tt : $value:tt, $($rest:tt)*) => {
        $crate::__json_object!([$($done,)* ($crate::Str::from($key), $crate::json!($value)),] $($rest)*)
    };
    ([$($done:expr,)*] $key:tt : $value:expr $(, $($rest:tt)*)?) => {
        $crate::__json_object!([$($done,)* ($crate::Str::from($key), $crate::json!($value)),] $($($rest)*)?)
    };
}
