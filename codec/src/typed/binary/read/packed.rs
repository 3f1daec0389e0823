//! Packed lists.

use super::Reader;
use crate::ground::error::{Failed, Step};
use crate::ground::memory::Spare;
use crate::storage::{List, Tail};
use crate::wire::cursor::Cursor;
use crate::wire::packed::{count_varints, numbers};
use crate::wire::{FIXED32, Number, VARINT};

/// Up to this many bytes, a list that can give room back takes a place for each and skips counting.
const UNCOUNTED: usize = 1024;

/// Reads a packed field, whose tag is behind the cursor.
#[inline(never)]
pub(super) fn read<'a, N: Number, L: List<'a, Item = N::Value>>(
    list: &mut L,
    mut cursor: Cursor<'a>,
    reader: &mut Reader<'a>,
) -> Step<Cursor<'a>> {
    let bytes = cursor.delimited().ok_or(Failed)?;
    if N::from_wire_bytes(bytes).is_some_and(|items| list.borrow_whole(items)) {
        return Ok(cursor);
    }
    let input = reader.store.input;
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
    let mut cursor = Cursor::new(bytes);
    while !cursor.is_empty() {
        match cursor.varint() {
            Some(bits) if N::accepts(bits) => spare.push(N::from_bits(bits)),
            Some(_) => *undeclared = Some(N::accepts),
            None => return false,
        }
    }
    true
}
