//! Reads descriptors in which protoc has passed on comments that are not UTF-8.

use rs_hpp::owning::google::protobuf::FileDescriptorSet;
use rs_hpp::reflect::{Kind, MessageType};
use rs_hpp::{OwningMessage, binary};

use crate::Error;

const MAX_DEPTH: usize = 100;

pub(crate) fn read_descriptors(bytes: &[u8]) -> Result<FileDescriptorSet, Error> {
    read_leniently(bytes, "google.protobuf.FileDescriptorSet").map_err(Error::descriptors)
}

/// Reads one of the runtime's messages, taking stray bytes in its strings as Latin-1.
pub(crate) fn read_leniently<M: OwningMessage>(
    bytes: &[u8],
    full_name: &str,
) -> Result<M, rs_hpp::Error> {
    binary::from_slice(bytes).or_else(|error| {
        match rs_hpp::schema().message(full_name).and_then(|ty| repair(ty, bytes, 0)) {
            Some(repaired) => binary::from_slice(&repaired),
            None => Err(error),
        }
    })
}

pub(super) fn utf8_or_latin1(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    text
}

/// Copies a message, mending its strings. `None` if it is damaged in any other way.
fn repair(ty: MessageType<'_>, mut input: &[u8], depth: usize) -> Option<Vec<u8>> {
    let mut output = Vec::with_capacity(input.len());
    let mut open_groups = 0_usize;
    while !input.is_empty() {
        let tag = read_varint(&mut input)?;
        write_varint(tag, &mut output);
        match tag & 7 {
            0 => write_varint(read_varint(&mut input)?, &mut output),
            1 => output.extend(input.split_off(..8)?),
            5 => output.extend(input.split_off(..4)?),
            3 => open_groups += 1,
            4 => open_groups = open_groups.checked_sub(1)?,
            2 => {
                let length = usize::try_from(read_varint(&mut input)?).ok()?;
                let body = input.split_off(..length)?;
                let field = ty.field_by_number(u32::try_from(tag >> 3).ok()?);
                let body = match field.filter(|_| open_groups == 0).map(|field| field.kind()) {
                    Some(Kind::String) => utf8_or_latin1(body).into_bytes(),
                    Some(Kind::Message(ty)) if depth < MAX_DEPTH => repair(ty, body, depth + 1)?,
                    _ => body.to_vec(),
                };
                write_varint(body.len() as u64, &mut output);
                output.extend(body);
            }
            _ => return None,
        }
    }
    Some(output)
}

fn read_varint(input: &mut &[u8]) -> Option<u64> {
    let last = input.iter().take(10).position(|byte| byte & 0x80 == 0)?;
    let bytes = input.split_off(..=last)?;
    Some(bytes.iter().rfold(0, |value, byte| value << 7 | u64::from(byte & 0x7F)))
}

fn write_varint(mut value: u64, output: &mut Vec<u8>) {
    while value >= 0x80 {
        output.push(value as u8 | 0x80);
        value >>= 7;
    }
    output.push(value as u8);
}
