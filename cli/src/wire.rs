//! The fields of a binary message without a schema, with their offsets, up to the first fault.

use std::fmt;

use rs_hpp::__tools::{self, OpenGroups, WireFault, read_token};
pub use rs_hpp::__tools::{Token, is_message, read_varint};

pub const MAX_DEPTH: usize = __tools::MAX_DEPTH as usize;

pub struct Field<'a> {
    pub offset: usize,
    /// The offset of what follows it.
    pub end: usize,
    pub number: u32,
    pub value: Token<'a>,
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
    open_groups: OpenGroups,
}

impl<'a> Fields<'a> {
    pub fn new(bytes: &'a [u8], offset: usize) -> Self {
        Self { rest: bytes, end: offset + bytes.len(), open_groups: OpenGroups::default() }
    }

    pub fn read(&mut self) -> Result<Option<Field<'a>>, Malformed> {
        if self.rest.is_empty() && self.open_groups.is_empty() {
            return Ok(None);
        }
        let offset = self.offset();
        let (number, value) = self.field().map_err(|cause| Malformed { cause, offset })?;
        Ok(Some(Field { offset, end: self.offset(), number, value }))
    }

    fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    fn field(&mut self) -> Result<(u32, Token<'a>), &'static str> {
        if self.rest.is_empty() {
            return Err("the input ends inside a group");
        }
        let (number, token) = read_token(&mut self.rest).map_err(describe)?;
        match token {
            Token::GroupStart => {
                self.open_groups.start(number, __tools::MAX_DEPTH).map_err(describe)?
            }
            Token::GroupEnd => self.open_groups.end(number).map_err(describe)?,
            _ => {}
        }
        Ok((number, token))
    }
}

/// The fields up to the first fault.
pub fn fields_of(bytes: &[u8]) -> impl Iterator<Item = Field<'_>> {
    let mut fields = Fields::new(bytes, 0);
    std::iter::from_fn(move || fields.read().ok()?)
}

/// Whether `bytes` are whole fields, and if not, why.
pub fn check(bytes: &[u8]) -> Result<(), Malformed> {
    let mut fields = Fields::new(bytes, 0);
    while fields.read()?.is_some() {}
    Ok(())
}

fn describe(fault: WireFault) -> &'static str {
    match fault {
        WireFault::Cut => "a field is longer than the rest of the input",
        WireFault::LongVarint => "a varint is longer than ten bytes",
        WireFault::BadTag => "a field's number is out of range",
        WireFault::BadWireType => "a field has a wire type that does not exist",
        WireFault::StrayEndGroup => "a group ends that is not open",
        WireFault::TooDeep => "groups nest too deeply",
    }
}

/// The bytes as a string, if a person could have typed them.
pub fn as_text(bytes: &[u8]) -> Option<&str> {
    let is_typed = |byte: &u8| !byte.is_ascii_control() || matches!(byte, b'\t' | b'\n' | b'\r');
    bytes.iter().all(is_typed).then(|| str::from_utf8(bytes).ok())?
}
