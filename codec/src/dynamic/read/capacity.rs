//! A dynamic message is a `Vec` with one entry for each field that is set. This estimates the
//! number of entries before the message is read, so that the `Vec` is allocated once.

use crate::reflection::MessageType;
use crate::wire::cursor::Cursor;
use crate::wire::{DELIMITED, END_GROUP, START_GROUP};

/// Capacity for up to this many entries is reserved without counting the fields in the input.
const UNCOUNTED: usize = 8;
/// How many fields of the input are counted. A message with more grows as it is read.
const MOST_COUNTED: usize = 64;

/// Estimates how many distinct fields the message at `cursor` sets. Each needs one entry.
#[inline(always)]
pub(super) fn expected_entries(ty: MessageType<'_>, mut cursor: Cursor<'_>) -> usize {
    let data = ty.data();
    let most = data.fields.len().min(cursor.rest().len() / 2);
    // A message that is one oneof, such as `Value`, holds one field.
    if data.oneofs.len() == 1
        && ty.schema.oneofs[data.oneofs.start].fields.len() == data.fields.len()
    {
        return most.min(1);
    }
    if most <= UNCOUNTED {
        return most;
    }
    let (mut count, mut last) = (0, 0);
    for _ in 0..MOST_COUNTED {
        let Some(tag) = cursor.tag() else { break };
        count += usize::from(core::mem::replace(&mut last, tag) != tag);
        let is_skipped = match tag & 7 {
            DELIMITED => cursor.delimited().is_some(),
            // Finding the end of a group costs as much as reading it.
            START_GROUP | END_GROUP => false,
            wire_type => cursor.number(wire_type).is_some(),
        };
        if !is_skipped {
            break;
        }
    }
    count.min(most)
}
