//! Fields whose framing is not sound.

use super::cursor::Cursor;
use crate::ground::limits::Limits;
use crate::{Error, ErrorKind};

/// What is wrong with a field's framing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "public only for the command")]
pub enum WireFault {
    /// The field runs past the end of its message.
    Cut,
    LongVarint,
    BadTag,
    BadWireType,
    StrayEndGroup,
    TooDeep,
}

/// The error for a fault in a message whose bytes end at offset `end` of the input.
#[cold]
pub fn wire_error(fault: WireFault, input: &[u8], end: usize, limits: &Limits) -> Error {
    let cause = match fault {
        WireFault::TooDeep => return limits.too_deep(),
        // If the outermost fields are whole, more input would not help.
        WireFault::Cut
            if end == input.len() && !Cursor::new(input).is_whole_fields(limits.depth) =>
        {
            return Error::new(ErrorKind::Truncated, "the input ends in the middle of a field");
        }
        WireFault::Cut => "a field runs past the end of its message",
        WireFault::LongVarint => "a varint is longer than ten bytes",
        WireFault::BadTag => "a field number is zero or too large",
        WireFault::BadWireType => "wire types 6 and 7 do not exist",
        WireFault::StrayEndGroup => "a group ends that was not started",
    };
    Error::new(ErrorKind::Malformed, cause)
}
