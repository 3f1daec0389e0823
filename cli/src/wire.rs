//! The binary format without a schema: one field after another.

use std::fmt;

const MAX_NUMBER: u64 = (1 << 29) - 1;
/// The runtime's default depth limit.
pub const MAX_DEPTH: usize = 100;

#[derive(Clone, Copy)]
pub enum Value<'a> {
    Varint(u64),
    Fixed64(u64),
    Fixed32(u32),
    /// The bytes, and their offset.
    Bytes(&'a [u8], usize),
    GroupStart,
    GroupEnd,
}

pub struct Field<'a> {
    pub offset: usize,
    pub number: u64,
    pub value: Value<'a>,
}

#[derive(Debug)]
pub struct Malformed {
    cause: &'static str,
    offset: usize,
}

impl fmt::Display for Malformed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} (byte {})", self.cause, self.offset)
    }
}

impl std::error::Error for Malformed {}

pub struct Fields<'a> {
    rest: &'a [u8],
    /// The offset of the end of `rest`.
    end: usize,
    open_groups: Vec<u64>,
}

impl<'a> Fields<'a> {
    pub fn new(bytes: &'a [u8], offset: usize) -> Self {
        Self { rest: bytes, end: offset + bytes.len(), open_groups: Vec::new() }
    }

    pub fn read(&mut self) -> Result<Option<Field<'a>>, Malformed> {
        if self.rest.is_empty() && self.open_groups.is_empty() {
            return Ok(None);
        }
        let offset = self.offset();
        let (number, value) = self.field().map_err(|cause| Malformed { cause, offset })?;
        Ok(Some(Field { offset, number, value }))
    }

    fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    fn field(&mut self) -> Result<(u64, Value<'a>), &'static str> {
        if self.rest.is_empty() {
            return Err("the input ends inside a group");
        }
        let tag = varint(&mut self.rest)?;
        let number = tag >> 3;
        if !(1..=MAX_NUMBER).contains(&number) {
            return Err("a field's number is out of range");
        }
        let value = match tag & 7 {
            0 => Value::Varint(varint(&mut self.rest)?),
            1 => Value::Fixed64(u64::from_le_bytes(self.fixed()?)),
            2 => {
                let len = usize::try_from(varint(&mut self.rest)?).unwrap_or(usize::MAX);
                let offset = self.offset();
                let bytes = self.rest.split_off(..len);
                Value::Bytes(bytes.ok_or("a field is longer than the rest of the input")?, offset)
            }
            3 if self.open_groups.len() == MAX_DEPTH => return Err("groups nest too deeply"),
            3 => {
                self.open_groups.push(number);
                Value::GroupStart
            }
            4 if self.open_groups.pop() == Some(number) => Value::GroupEnd,
            4 => return Err("a group ends that is not open"),
            5 => Value::Fixed32(u32::from_le_bytes(self.fixed()?)),
            _ => return Err("a field has a wire type that does not exist"),
        };
        Ok((number, value))
    }

    fn fixed<const N: usize>(&mut self) -> Result<[u8; N], &'static str> {
        let bytes;
        (bytes, self.rest) = self.rest.split_first_chunk().ok_or("the input ends in a number")?;
        Ok(*bytes)
    }
}

pub fn varint(rest: &mut &[u8]) -> Result<u64, &'static str> {
    let mut value = 0;
    for shift in (0..64).step_by(7) {
        let byte = *rest.split_off_first().ok_or("the input ends in a varint")?;
        value |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Ok(value);
        }
    }
    Err("a varint is longer than ten bytes")
}

/// Whether the bytes are a run of whole fields.
pub fn is_message(bytes: &[u8]) -> bool {
    let mut fields = Fields::new(bytes, 0);
    std::iter::from_fn(|| fields.read().transpose()).all(|field| field.is_ok())
}

/// The bytes as a string, if a person could have typed them.
pub fn as_text(bytes: &[u8]) -> Option<&str> {
    let is_typed = |byte: &u8| !byte.is_ascii_control() || matches!(byte, b'\t' | b'\n' | b'\r');
    bytes.iter().all(is_typed).then(|| str::from_utf8(bytes).ok())?
}
