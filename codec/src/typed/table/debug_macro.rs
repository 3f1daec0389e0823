//! `debug_table!`: the derive's output, without redacted values or an empty `unknown_fields`.

use core::fmt;

/// Stands for a value that must not be shown.
pub struct Redacted;

impl fmt::Debug for Redacted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("[REDACTED]")
    }
}

/// `names` is the struct's name and then each field's, with a space after each: one string takes less space
/// in a program than a list. The last value, `unknown_fields`, is left out if it `ends_empty`.
pub fn debug_message(
    f: &mut fmt::Formatter<'_>,
    mut names: &str,
    values: &[&dyn fmt::Debug],
    ends_empty: bool,
) -> fmt::Result {
    let mut next_name = || {
        let len = names.bytes().position(|byte| byte == b' ').unwrap_or(0);
        let name = names.get(..len).unwrap_or_default();
        names = names.get(len + 1..).unwrap_or_default();
        name.strip_prefix("r#").unwrap_or(name)
    };
    let mut fields = f.debug_struct(next_name());
    for value in values.iter().take(values.len().saturating_sub(ends_empty.into())) {
        fields.field(next_name(), value);
    }
    fields.finish()
}

/// Implements `Debug` for a generated struct. The generator writes the calls; `docs/architecture.md`
/// gives the grammar.
#[doc(hidden)]
#[macro_export]
macro_rules! debug_table {
    (without_unknown_fields struct $($table:tt)*) => {
        $crate::debug_table! { [] $($table)* }
    };
    (struct $($table:tt)*) => {
        $crate::debug_table! { [unknown_fields] $($table)* }
    };
    ([$($unknown:ident)?] $name:ident $(<$lifetime:lifetime>)? { $($field:ident $([$mark:ident])?),* }) => {
        #[allow(deprecated, clippy::all)]
        impl<$($lifetime)?> ::core::fmt::Debug for $name $(<$lifetime>)? {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::debug_message(
                    f,
                    ::core::concat!(
                        ::core::stringify!($name), " ",
                        $(::core::stringify!($field), " ",)* $(::core::stringify!($unknown), " ")?
                    ),
                    &[$($crate::__shown!($($mark)? (&self.$field)),)* $(&self.$unknown)?],
                    false $(|| self.$unknown.is_empty())?,
                )
            }
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __shown {
    (redacted $value:tt) => {
        &$crate::__private::Redacted
    };
    (($value:expr)) => {
        $value
    };
}
