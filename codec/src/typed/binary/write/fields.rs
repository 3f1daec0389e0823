//! The field codecs for writing binary: one for each protobuf type, for every storage.

use super::{BinaryOut, write_group, write_list, write_message};
use crate::Error;
use crate::ground::error::Step;
use crate::typed::by_number::VisitChild;
use crate::typed::encoded::Allowance;
use crate::typed::table::{HolderView, Table};
use crate::wire::kind;
use crate::wire::output::{Tag, Target};
use crate::wire::{DELIMITED, END_GROUP, Number, START_GROUP, VARINT};

/// Writes a kind of field from a `V`.
pub trait Encode<V>: Sized {
    const WIRE_TYPE: u32;

    /// Whether a field without presence leaves this value out. Negative zero is written.
    fn is_default(value: &V) -> bool;

    fn encode<'m, T: Target<'m>>(value: &'m V, tag: Tag, out: &mut BinaryOut<'_, '_, T>) -> Step;

    /// A lower bound on a value's encoded size, where that is cheap to know.
    #[inline(always)]
    fn least_len(_: &V) -> usize {
        0
    }

    /// Runs `visit` on the value, if it is an owning message.
    #[inline]
    fn visit_by_number(_: &V, _: Allowance, _visit: VisitChild<'_>) -> Result<(), Error> {
        Ok(())
    }

    /// Only numbers can be packed; anything else is written one by one.
    fn encode_packed<'w, 'l, 'm, T: Target<'m>>(
        items: &'m [V],
        tag: Tag,
        out: BinaryOut<'w, 'l, T>,
    ) -> Step<BinaryOut<'w, 'l, T>> {
        write_list::<Self, V, T>(items, tag.with_wire_type(Self::WIRE_TYPE), out)
    }
}

impl<N: Number> Encode<N::Value> for kind::Scalar<N> {
    const WIRE_TYPE: u32 = N::WIRE_TYPE;

    #[inline(always)]
    fn is_default(value: &N::Value) -> bool {
        N::to_bits(*value) == 0
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn encode<'m, T: Target<'m>>(
        value: &'m N::Value,
        tag: Tag,
        out: &mut BinaryOut<'_, '_, T>,
    ) -> Step {
        out.number::<N>(tag, *value);
        Ok(())
    }

    #[inline(never)]
    fn encode_packed<'w, 'l, 'm, T: Target<'m>>(
        items: &'m [N::Value],
        tag: Tag,
        mut out: BinaryOut<'w, 'l, T>,
    ) -> Step<BinaryOut<'w, 'l, T>> {
        if let Some(bytes) = N::as_wire_bytes(items) {
            out.delimited(tag, bytes);
            return Ok(out);
        }
        let mark = out.open(tag);
        if N::WIRE_TYPE == VARINT {
            out.varints::<N>(items);
        } else {
            items.iter().try_for_each(|item| Self::encode(item, Tag::NONE, &mut out))?;
        }
        out.close(mark)?;
        Ok(out)
    }
}

macro_rules! encode_as_bytes {
    ($($kind:ty),*) => {$(
        impl<V: AsRef<[u8]>> Encode<V> for $kind {
            const WIRE_TYPE: u32 = DELIMITED;

            #[inline(always)]
            fn is_default(value: &V) -> bool {
                value.as_ref().is_empty()
            }

            #[inline(always)]
            fn least_len(value: &V) -> usize {
                value.as_ref().len()
            }

            #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
            fn encode<'m, T: Target<'m>>(value: &'m V, tag: Tag, out: &mut BinaryOut<'_, '_, T>) -> Step {
                out.delimited(tag, value.as_ref());
                Ok(())
            }
        }
    )*};
}

encode_as_bytes!(kind::Str, kind::Bytes, kind::StrBytes);

impl<M, V: HolderView<M>, const GROUP: bool> Encode<V> for kind::Nested<M, GROUP> {
    const WIRE_TYPE: u32 = if GROUP { START_GROUP } else { DELIMITED };

    #[inline(always)]
    fn is_default(_: &V) -> bool {
        false
    }

    #[inline]
    fn visit_by_number(
        value: &V,
        allowance: Allowance,
        visit: VisitChild<'_>,
    ) -> Result<(), Error> {
        value.message().__by_number().map_or(Ok(()), |message| visit(message, allowance))
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn encode<'m, T: Target<'m>>(value: &'m V, tag: Tag, out: &mut BinaryOut<'_, '_, T>) -> Step {
        let message = value.message();
        if GROUP {
            out.tag(tag);
            out.call(|out| write_group(message, tag.with_wire_type(END_GROUP), out))
        } else {
            out.open(tag);
            out.call(|out| write_message(message, out))
        }
    }
}
