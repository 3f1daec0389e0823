//! Whole fields without a schema: the one scanner for unknown fields, extensions and descriptors.

use super::cursor::Cursor;
use super::fault::WireFault;
use super::{DELIMITED, START_GROUP};

/// The depth limit for groups in bytes whose depth a read or a write has already checked.
pub const ANY_DEPTH: u32 = u32::MAX;

/// One field in the binary format, whose framing is valid.
#[derive(Clone, Copy)]
pub struct Record<'a> {
    pub tag: u32,
    pub whole: &'a [u8],
    /// All that follows the tag.
    pub value: &'a [u8],
}

impl<'a> Record<'a> {
    /// The value, without its length or its end tag.
    pub fn payload(&self) -> &'a [u8] {
        let mut value = Cursor::new(self.value);
        match self.tag & 7 {
            DELIMITED => value.delimited().unwrap_or_default(),
            START_GROUP => value.skip_group(self.tag >> 3, ANY_DEPTH).unwrap_or_default(),
            _ => self.value,
        }
    }
}

impl<'a> Cursor<'a> {
    /// Moves past the next field, in which groups may nest `depth` deep.
    #[inline]
    pub(crate) fn record(&mut self, depth: u32) -> Result<Record<'a>, WireFault> {
        let (start, tag, value) = (*self, self.checked_tag()?, *self);
        self.skip(tag, depth)?;
        Ok(Record { tag, whole: start.until(*self), value: value.until(*self) })
    }

    /// Whether the rest is fields with sound framing, in which groups nest at most `depth` deep.
    pub(crate) fn is_whole_fields(self, depth: u32) -> bool {
        self.check_fields(depth).is_ok()
    }

    /// `is_whole_fields`, with the first fault.
    pub(crate) fn check_fields(mut self, depth: u32) -> Result<(), WireFault> {
        while !self.is_empty() {
            self.record(depth)?;
        }
        Ok(())
    }
}

/// The fields of `bytes`. A read or a write has already checked them, and their depth.
pub fn records(bytes: &[u8]) -> impl Iterator<Item = Record<'_>> {
    let mut cursor = Cursor::new(bytes);
    core::iter::from_fn(
        move || if cursor.is_empty() { None } else { cursor.record(ANY_DEPTH).ok() },
    )
}
