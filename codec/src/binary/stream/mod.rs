//! Streams of messages: each after its length, or as the elements of one field of an outer message.

mod elements;
mod reader;
mod writer;

pub use reader::DelimitedReader;
pub use writer::DelimitedWriter;

use super::Framing;
use crate::wire::{self, DELIMITED};
use crate::{Error, ErrorKind};
use alloc::format;

/// How the messages of a stream are told apart.
#[derive(Clone, Copy, Debug)]
enum Layout {
    Frames(Framing),
    /// The elements of the field with this number, which may not be valid.
    Elements(u32),
}

/// The tag in front of each element of a field.
fn element_tag(number: u32) -> Result<u32, Error> {
    const LAST_NUMBER: u32 = u32::MAX >> 3;
    if (1..=LAST_NUMBER).contains(&number) {
        return Ok(wire::tag(number, DELIMITED));
    }
    let cause = format!("{number} is not a field number, which is from 1 to {LAST_NUMBER}");
    Err(Error::new(ErrorKind::InvalidValue, cause))
}
