//! A message set holds each extension in a group, the item, with its number and its message as fields.

use super::cursor::Cursor;
use super::{DELIMITED, VARINT, tag};

pub const ITEM: u32 = 1;
pub const ITEM_NUMBER: u32 = 2;
pub const ITEM_MESSAGE: u32 = 3;

/// The number of an item's extension: the first that it gives.
pub fn number(item: &[u8], depth: u32) -> Option<u32> {
    u32::try_from(values(item, tag(ITEM_NUMBER, VARINT), depth).next()?.varint()?).ok()
}

/// The pieces of an item's message.
pub fn pieces(item: &[u8], depth: u32) -> impl Iterator<Item = &[u8]> {
    values(item, tag(ITEM_MESSAGE, DELIMITED), depth).filter_map(|mut value| value.delimited())
}

fn values(item: &[u8], wanted: u32, depth: u32) -> impl Iterator<Item = Cursor<'_>> {
    let mut cursor = Cursor::new(item);
    core::iter::from_fn(move || {
        let (tag, value) = (cursor.tag()?, cursor);
        cursor.skip(tag, depth).ok().map(|()| (tag == wanted).then_some(value))
    })
    .flatten()
}
