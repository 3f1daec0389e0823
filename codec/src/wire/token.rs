//! The binary format one tag and value at a time, for a tool that has no schema.

use super::cursor::Cursor;
use super::fault::WireFault;
use super::{DELIMITED, END_GROUP, FIXED32, FIXED64, START_GROUP, VARINT};
use crate::ground::policy::Policy;
use alloc::vec::Vec;

/// How deep messages and groups may nest, unless options say otherwise.
pub const MAX_DEPTH: u32 = Policy::DEFAULT.depth;

/// What follows a tag. The fields of a group come between its two tokens.
#[derive(Clone, Copy)]
pub enum Token<'a> {
    Varint(u64),
    Fixed64(u64),
    Fixed32(u32),
    Bytes(&'a [u8]),
    GroupStart,
    GroupEnd,
}

/// Reads a tag and the number after it: a scalar's bits, the length of a delimited value, or zero for
/// the start or the end of a group. The delimited value itself need not have arrived.
pub(crate) fn read_head(cursor: &mut Cursor<'_>) -> Result<(u32, u64), WireFault> {
    let tag = cursor.checked_tag()?;
    let mut value = *cursor;
    let number = match tag & 7 {
        _ if tag >> 3 == 0 => None,
        START_GROUP | END_GROUP => Some(0),
        wire_type @ (VARINT | FIXED32 | FIXED64 | DELIMITED) => cursor.number(wire_type),
        _ => None,
    };
    Ok((tag, number.ok_or_else(|| value.skip(tag, 0).err().unwrap_or(WireFault::Cut))?))
}

/// Takes a field number and its token from the front of `input`.
pub fn read_token<'a>(input: &mut &'a [u8]) -> Result<(u32, Token<'a>), WireFault> {
    let mut cursor = Cursor::new(input);
    let (tag, number) = read_head(&mut cursor)?;
    let token = match tag & 7 {
        START_GROUP => Token::GroupStart,
        END_GROUP => Token::GroupEnd,
        DELIMITED => {
            let bytes = usize::try_from(number).ok().and_then(|len| cursor.take(len));
            Token::Bytes(bytes.ok_or(WireFault::Cut)?)
        }
        FIXED32 => Token::Fixed32(number as u32),
        FIXED64 => Token::Fixed64(number),
        _ => Token::Varint(number),
    };
    *input = cursor.rest();
    Ok((tag >> 3, token))
}

/// The field numbers of the groups that have started and not ended.
#[derive(Debug, Default)]
pub struct OpenGroups(Vec<u32>);

impl OpenGroups {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn start(&mut self, number: u32, max_depth: u32) -> Result<(), WireFault> {
        if self.0.len() >= max_depth as usize {
            return Err(WireFault::TooDeep);
        }
        self.0.push(number);
        Ok(())
    }

    pub fn end(&mut self, number: u32) -> Result<(), WireFault> {
        self.0.pop_if(|open| *open == number).map(drop).ok_or(WireFault::StrayEndGroup)
    }
}

/// Takes a varint from the front of `input`. After a fault, nothing is left there.
pub fn read_varint(input: &mut &[u8]) -> Option<u64> {
    let mut cursor = Cursor::new(input);
    let value = cursor.varint();
    *input = if value.is_some() { cursor.rest() } else { &[] };
    value
}

/// Whether the bytes are a run of whole fields.
pub fn is_message(bytes: &[u8]) -> bool {
    Cursor::new(bytes).is_whole_fields(MAX_DEPTH)
}
