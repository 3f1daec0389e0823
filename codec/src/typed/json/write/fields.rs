//! The field codecs for writing JSON: one for each protobuf type, for every storage.

use super::JsonOut;
use crate::ground::error::Step;
use crate::json_form::write::{PrintScalar, check_size, close, colon, enter, item, leave, open};
use crate::json_form::write::{print_bytes, print_enum, print_unchecked_text};
use crate::storage::MapView;
use crate::typed::json::read::NonEnum;
use crate::typed::table::{EnumTable, HolderView, Table, WriteEntry};
use crate::wire::Number;
use crate::wire::kind;

/// Writes a kind of field from a `V`, with a comma after it.
pub trait Print<V> {
    fn print<const NO_OPTIONS: bool>(value: &V, out: &mut JsonOut<'_, '_>) -> Step;

    /// Writes the elements of a list.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn print_all<const NO_OPTIONS: bool>(values: &[V], out: &mut JsonOut<'_, '_>) -> Step {
        for value in values {
            item::<NO_OPTIONS>(out);
            Self::print::<NO_OPTIONS>(value, out)?;
            check_size(out)?;
        }
        Ok(())
    }

    /// Writes a map key, in quotes.
    #[inline(always)]
    fn print_key(value: &V, out: &mut JsonOut<'_, '_>) -> Step {
        Self::print::<true>(value, out)
    }
}

impl<N: NonEnum + Number<Value: PrintScalar>> Print<N::Value> for kind::Scalar<N> {
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn print_all<const NO_OPTIONS: bool>(values: &[N::Value], out: &mut JsonOut<'_, '_>) -> Step {
        PrintScalar::print_all::<NO_OPTIONS>(values, out);
        Ok(())
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn print<const NO_OPTIONS: bool>(value: &N::Value, out: &mut JsonOut<'_, '_>) -> Step {
        value.print::<NO_OPTIONS>(out);
        Ok(())
    }

    #[inline(always)]
    fn print_key(value: &N::Value, out: &mut JsonOut<'_, '_>) -> Step {
        value.print_key(out);
        Ok(())
    }
}

impl<E: EnumTable> Print<E> for kind::Scalar<kind::Enum<E>> {
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn print<const NO_OPTIONS: bool>(value: &E, out: &mut JsonOut<'_, '_>) -> Step {
        let json_name = value.__value_names().map(|names| names.json_name);
        print_enum::<NO_OPTIONS>((*value).into(), json_name, E::__IS_JSON_NULL, out);
        Ok(())
    }
}

impl<V: AsRef<str>> Print<V> for kind::Str {
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn print<const NO_OPTIONS: bool>(value: &V, out: &mut JsonOut<'_, '_>) -> Step {
        out.string_then(value.as_ref(), b',');
        Ok(())
    }
}

impl<V: AsRef<[u8]>> Print<V> for kind::StrBytes {
    #[inline]
    fn print<const NO_OPTIONS: bool>(value: &V, out: &mut JsonOut<'_, '_>) -> Step {
        out.call(|out| print_unchecked_text(value.as_ref(), out))
    }
}

impl<V: AsRef<[u8]>> Print<V> for kind::Bytes {
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn print<const NO_OPTIONS: bool>(value: &V, out: &mut JsonOut<'_, '_>) -> Step {
        out.call_infallible(|out| print_bytes(value.as_ref(), out));
        Ok(())
    }
}

impl<M, V: HolderView<M>, const GROUP: bool> Print<V> for kind::Nested<M, GROUP> {
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn print<const NO_OPTIONS: bool>(value: &V, out: &mut JsonOut<'_, '_>) -> Step {
        out.call(|out| print_message::<NO_OPTIONS, _>(value.message(), out))
    }
}

fn print_message<'w, 's, const NO_OPTIONS: bool, M: Table>(
    message: &M,
    mut out: JsonOut<'w, 's>,
) -> Step<JsonOut<'w, 's>> {
    enter(&mut out)?;
    message.__print_json::<NO_OPTIONS>(&mut out)?;
    leave(&mut out);
    check_size(&out)?;
    Ok(out)
}

#[inline(never)]
pub(super) fn print_list<'w, 's, const NO_OPTIONS: bool, K: Print<V>, V>(
    items: &[V],
    mut out: JsonOut<'w, 's>,
) -> Step<JsonOut<'w, 's>> {
    open::<NO_OPTIONS>(&mut out, b'[');
    K::print_all::<NO_OPTIONS>(items, &mut out)?;
    close::<NO_OPTIONS>(&mut out, b']');
    Ok(out)
}

#[inline(never)]
pub(super) fn print_map<'w, 's, const NO_OPTIONS: bool, K: WriteEntry<M>, M: MapView>(
    map: &M,
    mut out: JsonOut<'w, 's>,
) -> Step<JsonOut<'w, 's>> {
    open::<NO_OPTIONS>(&mut out, b'{');
    if map.entries().len() > 0 {
        enter(&mut out)?;
        for (key, value) in map.entries() {
            item::<NO_OPTIONS>(&mut out);
            K::Key::print_key(key, &mut out)?;
            colon::<NO_OPTIONS>(&mut out);
            K::Value::print::<NO_OPTIONS>(value, &mut out)?;
            check_size(&out)?;
        }
        leave(&mut out);
    }
    close::<NO_OPTIONS>(&mut out, b'}');
    Ok(out)
}
