//! A message set holds each extension in a group, the item, with its number and its message as fields.
//!
//! The functions that take an `item` take the fields of that group, whose framing and depth are checked.

use super::cursor::Cursor;
use super::record::{Record, records};
use super::{DELIMITED, END_GROUP, START_GROUP, VARINT, tag};

/// The number of the item's field that holds the extension's message.
pub const MESSAGE_FIELD: u32 = 3;

pub const START_TAG: u32 = tag(1, START_GROUP);
const NUMBER_TAG: u32 = tag(2, VARINT);
pub const MESSAGE_TAG: u32 = tag(MESSAGE_FIELD, DELIMITED);
const END_TAG: u32 = tag(1, END_GROUP);

impl<'a> Record<'a> {
    /// The fields inside this record, if it is the group of a message-set item.
    pub fn item(&self) -> Option<&'a [u8]> {
        (self.tag == START_TAG).then(|| self.payload())
    }
}

/// The number of an item's extension: the first that it gives.
pub fn number(item: &[u8]) -> Option<u32> {
    let record = records(item).find(|record| record.tag == NUMBER_TAG)?;
    u32::try_from(Cursor::new(record.value).varint()?).ok()
}

/// The fields of an item that hold its message.
pub fn message_records(item: &[u8]) -> impl Iterator<Item = Record<'_>> {
    records(item).filter(|record| record.tag == MESSAGE_TAG)
}

/// The pieces of an item's message. The first is empty, so that an item with no message field still
/// sets the extension.
pub fn pieces(item: &[u8]) -> impl Iterator<Item = &[u8]> {
    core::iter::once(&item[..0]).chain(message_records(item).map(|record| record.payload()))
}

/// Writes an item to `out`. `framing` writes tags that are encoded already, `varint` writes a number
/// without a tag, and `message` writes the whole `MESSAGE_FIELD`.
#[inline]
pub fn write_item<O, E>(
    out: &mut O,
    number: u32,
    framing: impl Fn(&mut O, &'static [u8]),
    varint: impl FnOnce(&mut O, u32),
    message: impl FnOnce(&mut O) -> Result<(), E>,
) -> Result<(), E> {
    framing(out, &[START_TAG as u8, NUMBER_TAG as u8]);
    varint(out, number);
    message(out)?;
    framing(out, &[END_TAG as u8]);
    Ok(())
}
