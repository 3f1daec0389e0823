//! The field codecs of an encoded field, for binary and for field masks.

use super::{Allowance, EncodedStorage, EncodedView};
use crate::ground::error::{Failed, Step};
use crate::ground::policy::Policy;
use crate::storage::{Empty, Slot};
use crate::typed::binary::read::{BinaryReader, Decode, Stop};
use crate::typed::binary::write::{self, BinaryOut, Encode, Writer};
use crate::typed::by_number::{ByNumber, VisitChild};
use crate::typed::table::{Fill, Table};
use crate::wire::cursor::Cursor;
use crate::wire::output::{Tag, Target};
use crate::wire::{DELIMITED, kind};
use crate::{Arena, Error};

impl<'a, M: Fill<'a> + Empty, T: EncodedStorage<'a>, const REPLACES: bool> Decode<'a, T>
    for kind::Encoded<M, REPLACES>
{
    const WIRE_TYPE: u32 = DELIMITED;
    const IS_FLAT: bool = false;

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn decode(
        slot: &mut impl Slot<Value = T>,
        _: u32,
        cursor: &mut Cursor<'a>,
        reader: &mut BinaryReader<'a>,
    ) -> Result<(), Stop> {
        let piece = cursor.delimited().ok_or(Stop::Failed)?;
        if reader.checks_encoded {
            reader.check_contents::<M>(piece)?;
        }
        match if REPLACES { None } else { slot.existing() } {
            Some(earlier) if !earlier.bytes().is_empty() => join(earlier, piece, reader)?,
            _ => slot.set(T::from_input(piece, &mut reader.store)?),
        }
        Ok(())
    }

    fn edit_by_number(
        slot: &mut impl Slot<Value = T>,
        reader: &mut BinaryReader<'a>,
        edit: &mut dyn FnMut(&mut dyn ByNumber),
    ) -> Step {
        let (arena, empty) = (Arena::new(), T::__EMPTY);
        let edited = {
            let field = slot.existing().map_or(&empty, |field| field);
            let (mut contents, _) =
                Allowance::CHECKED.decode(field, &arena, false).map_err(|_| Failed)?;
            contents.__by_number_mut().map(edit).ok_or(Failed)?;
            write::to_vec(&contents, &Policy::HELD).map_err(|_| Failed)?
        };
        T::from_vec(edited, &mut reader.store).map(|field| slot.set(field))
    }
}

/// Merges a later piece of a message, by putting it after the earlier ones.
///
/// Concatenation equals a merge only if each piece consists of complete fields. Otherwise a field that is
/// truncated in one piece would continue in the next, and two invalid pieces would make a valid message.
#[cold]
#[inline(never)]
fn join<'a>(
    earlier: &mut impl EncodedStorage<'a>,
    piece: &'a [u8],
    reader: &mut BinaryReader<'a>,
) -> Step {
    if piece.is_empty() {
        return Ok(());
    }
    if !earlier.is_joined(&mut reader.store) {
        reader.check_piece(earlier.bytes(), piece)?;
    }
    reader.check_piece(piece, piece)?;
    earlier.join(piece, &mut reader.store)
}

impl<M, V: EncodedView> Encode<V> for kind::Encoded<M, false> {
    const WIRE_TYPE: u32 = DELIMITED;

    #[inline(always)]
    fn is_default(_: &V) -> bool {
        false
    }

    #[inline(always)]
    fn least_len(value: &V) -> usize {
        value.bytes().len()
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn encode<'m, T: Target<'m>>(value: &'m V, tag: Tag, out: &mut BinaryOut<'_, '_, T>) -> Step {
        if out.state().checks_encoded {
            check_contents(value, out.state())?;
        }
        out.delimited(tag, value.bytes());
        // Many fields can share one buffer, so a message that is small in memory can be too large to
        // write.
        out.check_size()
    }

    fn visit_by_number(
        value: &V,
        allowance: Allowance,
        visit: VisitChild<'_>,
    ) -> Result<(), Error> {
        let arena = Arena::new();
        let (contents, left) = allowance.decode(value, &arena, false)?;
        contents.__by_number().map_or(Ok(()), |contents| visit(contents, left))
    }
}

#[cold]
#[inline(never)]
fn check_contents(field: &impl EncodedView, writer: &mut Writer<'_>) -> Step {
    let checked = writer.allowance().decode(field, &Arena::new(), true).map(drop);
    checked.map_err(|error| writer.fail(error))
}
