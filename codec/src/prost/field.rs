//! Taking one whole field out of the buffer that prost is reading.

use crate::ground::policy::Policy;
use crate::wire::cursor::Cursor;
use crate::wire::fault::{WireFault, fault_error};
use crate::wire::token::read_head;
use crate::wire::{DELIMITED, END_GROUP, START_GROUP, varint_bytes};
use crate::{Error, ErrorKind};
use alloc::vec::Vec;
use bytes::{Buf, BufMut};

/// A field up to this size, with its tag, is copied to the stack.
const SMALL: usize = 256;

/// Runs `read` on a contiguous copy of the field whose `tag` has been taken from `buf`.
pub(super) fn with_copy(
    tag: u32,
    buf: &mut dyn Buf,
    policy: &Policy,
    read: &mut dyn FnMut(&[u8]) -> Result<(), Error>,
) -> Result<(), Error> {
    let (tag_bytes, tag_len) = varint_bytes(tag.into());
    let mut small = [0; SMALL];
    small[..tag_len].copy_from_slice(&tag_bytes[..tag_len]);
    let (start_len, _, value_len) = take_start(&mut small, tag_len, buf, policy)?;
    if tag & 7 != START_GROUP && value_len <= SMALL - start_len {
        buf.copy_to_slice(&mut small[start_len..][..value_len]);
        return read(&small[..start_len + value_len]);
    }

    // A group has no length, so its records are copied up to its end. The read checks that the ends match.
    let mut field = Vec::new();
    let (mut record, mut open_groups) = ((start_len, tag, value_len), 0usize);
    loop {
        let (start_len, tag, value_len) = record;
        policy.check_size(field.len().saturating_add(value_len))?;
        field.reserve(start_len + value_len);
        field.extend_from_slice(&small[..start_len]);
        field.put(buf.take(value_len));
        match tag & 7 {
            START_GROUP => open_groups += 1,
            END_GROUP => open_groups -= 1,
            _ => {}
        }
        if open_groups == 0 {
            return read(&field);
        }
        record = take_start(&mut small, 0, buf, policy)?;
    }
}

/// Moves bytes from `buf` to `start`, which holds `len` already, until it holds a tag and its scalar value
/// or length prefix. Returns the new `len`, the tag, and the length of the value that is still in `buf`.
fn take_start(
    start: &mut [u8; SMALL],
    mut len: usize,
    buf: &mut dyn Buf,
    policy: &Policy,
) -> Result<(usize, u32, usize), Error> {
    let cut = || Error::new(ErrorKind::Truncated, "the input ends in the middle of a field");
    loop {
        match read_head(&mut Cursor::new(&start[..len])) {
            Ok((tag, _)) if tag & 7 != DELIMITED => return Ok((len, tag, 0)),
            Ok((tag, value_len)) if value_len <= buf.remaining() as u64 => {
                return Ok((len, tag, value_len as usize));
            }
            Ok(_) => return Err(cut()),
            Err(WireFault::Cut) => start[len] = buf.try_get_u8().map_err(|_| cut())?,
            Err(fault) => return Err(fault_error(fault, policy)),
        }
        len += 1;
    }
}
