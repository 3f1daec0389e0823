//! Packed lists.

use super::BinaryReader;
use crate::ground::error::{Failed, Step};
use crate::ground::memory::Spare;
use crate::storage::{List, Tail};
use crate::typed::TRIES_IN_ORDER;
use crate::wire::closed_enum::{PackedEnum, packed_enums};
use crate::wire::cursor::Cursor;
use crate::wire::packed::{count_varints, numbers};
use crate::wire::{FIXED32, Number, VARINT};
use core::mem::MaybeUninit;

/// For a packed field of up to this many bytes, a list that can return spare capacity reserves one item for
/// each byte, and skips counting.
const UNCOUNTED: usize = 1024;

/// Up to this many bytes, an owning list of varints is decoded first, and then allocated at its exact size.
const STAGED: usize = 256;

/// Reads a packed field. The cursor is just past the tag.
#[inline(never)]
pub(super) fn read<'a, N: Number, L: List<'a, Item = N::Value>>(
    list: &mut L,
    mut cursor: Cursor<'a>,
    reader: &mut BinaryReader<'a>,
) -> Step<Cursor<'a>> {
    let bytes = cursor.delimited().ok_or(Failed)?;
    if N::from_wire_bytes(bytes).is_some_and(|items| list.borrow_whole(items)) {
        return Ok(cursor);
    }
    let input = reader.store.input;
    if const { N::WIRE_TYPE == VARINT && !N::IS_CLOSED_ENUM && !L::IS_BORROWED && TRIES_IN_ORDER }
        && bytes.len() <= STAGED
    {
        // Decoding to the stack counts the values too, and its vector stores may pass the last one.
        let mut cells = [MaybeUninit::uninit(); STAGED + 32];
        let mut values = Spare::new(&mut cells);
        if !numbers::<N>(bytes, &input, &mut values) {
            return Err(reader.ragged(bytes));
        }
        let mut tail = list.open(values.items().len(), &mut reader.store)?;
        tail.fill(|spare| spare.extend_from_slice(values.items()));
        return tail.close(&mut reader.store).map(|()| cursor);
    }
    let count = || count_varints(bytes, &input);
    let mut tail = match N::WIRE_TYPE {
        VARINT if bytes.len() <= UNCOUNTED => {
            list.open_flat(bytes.len(), count, &mut reader.store)?
        }
        VARINT => list.open(count(), &mut reader.store)?,
        FIXED32 => list.open(bytes.len() / 4, &mut reader.store)?,
        _ => list.open(bytes.len() / 8, &mut reader.store)?,
    };
    let is_whole = tail.fill(|spare| match N::WIRE_TYPE {
        VARINT if N::IS_CLOSED_ENUM => closed_enums::<N>(bytes, spare, &mut reader.undeclared),
        _ => numbers::<N>(bytes, &reader.store.input, spare),
    });
    if !is_whole {
        return Err(reader.ragged(bytes));
    }
    tail.close(&mut reader.store)?;
    Ok(cursor)
}

#[inline(always)]
fn closed_enums<N: Number>(
    bytes: &[u8],
    spare: &mut Spare<'_, N::Value>,
    undeclared: &mut Option<fn(u64) -> bool>,
) -> bool {
    for number in packed_enums(bytes, N::accepts) {
        match number {
            PackedEnum::Declared(bits) => spare.push(N::from_bits(bits)),
            PackedEnum::Undeclared(_) => *undeclared = Some(N::accepts),
            PackedEnum::Malformed => return false,
        }
    }
    true
}
