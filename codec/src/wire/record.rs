//! The fields that a message keeps encoded: extensions and unknown fields.

use super::cursor::Cursor;
use super::message_set::ITEM;
use super::{START_GROUP, tag};

/// One encoded field.
#[derive(Clone, Copy)]
pub struct Record<'a> {
    pub tag: u32,
    pub whole: &'a [u8],
    /// All that follows the tag.
    pub value: &'a [u8],
}

impl<'a> Record<'a> {
    /// Its fields, if it has the form of a message set's item.
    pub fn item(&self) -> Option<&'a [u8]> {
        let fields = (self.tag == tag(ITEM, START_GROUP))
            .then(|| Cursor::new(self.value).skip_group(ITEM, u32::MAX));
        fields?.ok()
    }
}

/// The fields of `bytes`. A read or a write has already checked them, and their depth.
pub fn records(bytes: &[u8]) -> impl Iterator<Item = Record<'_>> {
    let mut cursor = Cursor::new(bytes);
    core::iter::from_fn(move || {
        let (start, tag, value) = (cursor, cursor.tag()?, cursor);
        cursor.skip(tag, u32::MAX).ok()?;
        Some(Record { tag, whole: start.until(cursor), value: value.until(cursor) })
    })
}
