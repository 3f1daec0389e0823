//! The field codecs for writing JSON: one for each protobuf type, for every storage.

use super::Out;
use crate::ground::error::Step;
use crate::spelling::write::{PrintScalar, check_size, close, colon, enter, item, leave, open};
use crate::spelling::write::{print_bytes, print_enum, print_unchecked_text};
use crate::storage::MapView;
use crate::typed::json::read::Plain;
use crate::typed::table::{EnumTable, HolderView, Table, WriteEntry};
use crate::wire::Number;
use crate::wire::kind;

/// Writes a kind of field from a `V`, with a comma after it.
pub trait Print<V> {
    fn print<const PLAIN: bool>(value: &V, out: &mut Out<'_, '_>) -> Step;

    /// Writes the elements of a list.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn print_all<const PLAIN: bool>(values: &[V], out: &mut Out<'_, '_>) -> Step {
        for value in values {
            item::<PLAIN>(out);
            Self::print::<PLAIN>(value, out)?;
            check_size(out)?;
        }
        Ok(())
    }

    /// Writes a map key, in quotes.
    #[inline(always)]
    fn print_key(value: &V, out: &mut Out<'_, '_>) -> Step {
        Self::print::<true>(value, out)
    }
}

impl<N: Plain + Number<Value: PrintScalar>> Print<N::Value> for kind::Scalar<N> {
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn print_all<const PLAIN: bool>(values: &[N::Value], out: &mut Out<'_, '_>) -> Step {
        PrintScalar::print_all::<PLAIN>(values, out);
        Ok(())
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn print<const PLAIN: bool>(value: &N::Value, out: &mut Out<'_, '_>) -> Step {
        value.print::<PLAIN>(out);
        Ok(())
    }

    #[inline(always)]
    fn print_key(value: &N::Value, out: &mut Out<'_, '_>) -> Step {
        value.print_key(out);
        Ok(())
    }
}

impl<E: EnumTable> Print<E> for kind::Scalar<kind::Enum<E>> {
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn print<const PLAIN: bool>(value: &E, out: &mut Out<'_, '_>) -> Step {
        let json_name = value.__spelling().map(|spelling| spelling.json_name);
        print_enum::<PLAIN>((*value).into(), json_name, E::__IS_JSON_NULL, out);
        Ok(())
    }
}

impl<V: AsRef<str>> Print<V> for kind::Str {
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn print<const PLAIN: bool>(value: &V, out: &mut Out<'_, '_>) -> Step {
        out.string_then(value.as_ref(), b',');
        Ok(())
    }
}

impl<V: AsRef<[u8]>> Print<V> for kind::StrBytes {
    #[inline]
    fn print<const PLAIN: bool>(value: &V, out: &mut Out<'_, '_>) -> Step {
        out.call(|out| print_unchecked_text(value.as_ref(), out))
    }
}

impl<V: AsRef<[u8]>> Print<V> for kind::Bytes {
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn print<const PLAIN: bool>(value: &V, out: &mut Out<'_, '_>) -> Step {
        out.call_infallible(|out| print_bytes(value.as_ref(), out));
        Ok(())
    }
}

impl<M, V: HolderView<M>, const GROUP: bool> Print<V> for kind::Nested<M, GROUP> {
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn print<const PLAIN: bool>(value: &V, out: &mut Out<'_, '_>) -> Step {
        out.call(|out| print_message::<PLAIN, _>(value.message(), out))
    }
}

fn print_message<'w, 's, const PLAIN: bool, M: Table>(
    message: &M,
    mut out: Out<'w, 's>,
) -> Step<Out<'w, 's>> {
    enter(&mut out)?;
    message.__print_json::<PLAIN>(&mut out)?;
    leave(&mut out);
    check_size(&out)?;
    Ok(out)
}

#[inline(never)]
pub(super) fn print_list<'w, 's, const PLAIN: bool, K: Print<V>, V>(
    items: &[V],
    mut out: Out<'w, 's>,
) -> Step<Out<'w, 's>> {
    open::<PLAIN>(&mut out, b'[');
    K::print_all::<PLAIN>(items, &mut out)?;
    close::<PLAIN>(&mut out, b']');
    Ok(out)
}

#[inline(never)]
pub(super) fn print_map<'w, 's, const PLAIN: bool, K: WriteEntry<M>, M: MapView>(
    map: &M,
    mut out: Out<'w, 's>,
) -> Step<Out<'w, 's>> {
    open::<PLAIN>(&mut out, b'{');
    if map.entries().len() > 0 {
        enter(&mut out)?;
        for (key, value) in map.entries() {
            item::<PLAIN>(&mut out);
            K::Key::print_key(key, &mut out)?;
            colon::<PLAIN>(&mut out);
            K::Value::print::<PLAIN>(value, &mut out)?;
            check_size(&out)?;
        }
        leave(&mut out);
    }
    close::<PLAIN>(&mut out, b'}');
    Ok(out)
}
