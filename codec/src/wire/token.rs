//! The binary format one tag and value at a time, for a tool that has no schema.

use super::cursor::Cursor;
use super::fault::WireFault;
use super::{DELIMITED, END_GROUP, FIXED32, FIXED64, START_GROUP};
use crate::ground::limits::Limits;

/// How deep messages and groups may nest, unless options say otherwise.
pub const MAX_DEPTH: u32 = Limits::DEFAULT.depth;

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

/// Takes a field number and its token from the front of `input`.
pub fn read_token<'a>(input: &mut &'a [u8]) -> Result<(u32, Token<'a>), WireFault> {
    let mut cursor = Cursor::new(input);
    let tag = cursor.checked_tag()?;
    let mut value = cursor;
    let token = match tag & 7 {
        START_GROUP if tag >> 3 != 0 => Some(Token::GroupStart),
        END_GROUP if tag >> 3 != 0 => Some(Token::GroupEnd),
        wire_type => {
            cursor.skip(tag, 0)?;
            match wire_type {
                DELIMITED => value.delimited().map(Token::Bytes),
                FIXED32 => value.number(FIXED32).map(|bits| Token::Fixed32(bits as u32)),
                FIXED64 => value.number(FIXED64).map(Token::Fixed64),
                _ => value.varint().map(Token::Varint),
            }
        }
    };
    *input = cursor.rest();
    Ok((tag >> 3, token.ok_or(WireFault::Cut)?))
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
