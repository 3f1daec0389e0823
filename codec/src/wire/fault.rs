//! Fields whose framing is not sound.

use super::cursor::Cursor;
use super::{END_GROUP, Input};
use crate::ground::depth::Depth;
use crate::ground::policy::Policy;
use crate::{Error, ErrorKind};
use alloc::string::ToString;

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

/// The error for the field at `start`, whose framing is not sound. `start` extends to the end of the
/// enclosing message, and `depth` is how deep groups may still nest.
#[cold]
pub fn framing_error(start: Cursor<'_>, input: &Input<'_>, depth: Depth, policy: &Policy) -> Error {
    let fault = { start }.record(depth.levels_left()).err().unwrap_or(WireFault::Cut);
    let offset = input.offset_of(start.rest());
    // If the outermost fields are whole, more input would not help.
    if fault == WireFault::Cut
        && offset + start.rest().len() == input.bytes().len()
        && !Cursor::new(input.bytes()).is_whole_fields(policy.depth)
    {
        return Error::new(ErrorKind::Truncated, "the input ends in the middle of a field")
            .at(offset);
    }
    fault_error(fault, policy).at(offset)
}

/// Puts the field at `start` in front of the error's path, unless its tag is at fault. Given the tag,
/// `find` returns the field's name and the index in its list. An unknown field is called by its number.
#[cold]
pub fn blame_field<'n>(
    error: Error,
    mut start: Cursor<'_>,
    find: impl FnOnce(u32) -> Option<(&'n str, Option<usize>)>,
) -> Error {
    let Some(tag) = start.tag().filter(|tag| tag >> 3 != 0 && tag & 7 != END_GROUP) else {
        return error;
    };
    match find(tag) {
        Some((name, index)) => error.inside(name, index),
        None => error.inside(&(tag as usize >> 3).to_string(), None),
    }
}

/// The error for a fault that more input could not fix.
#[cold]
pub fn fault_error(fault: WireFault, policy: &Policy) -> Error {
    let cause = match fault {
        WireFault::TooDeep => return policy.too_deep(),
        WireFault::Cut => "a field runs past the end of its message",
        WireFault::LongVarint => "a varint is longer than ten bytes",
        WireFault::BadTag => "a field number is zero or too large",
        WireFault::BadWireType => "wire types 6 and 7 do not exist",
        WireFault::StrayEndGroup => "a group ends that was not started",
    };
    Error::new(ErrorKind::Malformed, cause)
}
