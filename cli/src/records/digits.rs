//! Binary that is written as hex or base64, decoded as it arrives.

use std::collections::VecDeque;
use std::error::Error;
use std::io::{self, Read};

use rs_hpp_json_core::__pieces::TextPieces;

use super::{Format, Layout};

pub(super) struct Decoder<R> {
    input: TextPieces<R>,
    digits: Digits,
    decoded: VecDeque<u8>,
    /// A decoding error, held back until the bytes before it have been read.
    fault: Option<String>,
}

/// The decoder's state: the bits of the digits read so far that do not yet fill a byte.
struct Digits {
    is_hex: bool,
    bits: u32,
    count: u32,
    /// gRPC-web pads each chunk of a body. Without frames, digits after padding would be a second
    /// message, and merge into the first.
    is_stream: bool,
    is_closed: bool,
}

impl<R: Read> Decoder<R> {
    pub fn new(input: R, layout: Layout) -> Self {
        let (is_hex, is_stream) = (layout.format == Format::Hex, layout.stream().is_some());
        let digits = Digits { is_hex, bits: 0, count: 0, is_stream, is_closed: false };
        Self { input: TextPieces::new(input), digits, decoded: VecDeque::new(), fault: None }
    }

    /// Decodes the next part of the input. Returns false at the end of the input.
    fn decode_more(&mut self) -> io::Result<bool> {
        let refusal = |error| io::Error::new(io::ErrorKind::InvalidData, error);
        let text = self.input.read().map_err(|error| {
            match error.source().and_then(|it| it.downcast_ref::<io::Error>()) {
                Some(failure) => io::Error::new(failure.kind(), failure.to_string()),
                None => refusal(error),
            }
        });
        let Some(text) = text? else {
            self.fault = self.digits.end_group().err();
            return Ok(self.fault.is_some());
        };
        let refused = text.char_indices().find_map(|(at, character)| {
            let byte = self.digits.push(character);
            byte.map(|byte| self.decoded.extend(byte)).err().map(|cause| (at, cause))
        });
        if let Some((at, cause)) = refused {
            let (line, column) = self.input.line_and_column(at);
            self.fault = Some(format!("{cause} (line {line}, column {column})"));
        }
        Ok(true)
    }
}

impl<R: Read> Read for Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoded.is_empty() {
            if let Some(fault) = &self.fault {
                return Err(io::Error::new(io::ErrorKind::InvalidData, fault.clone()));
            }
            if !self.decode_more()? {
                break;
            }
        }
        self.decoded.read(buffer)
    }
}

impl Digits {
    fn push(&mut self, character: char) -> Result<Option<u8>, String> {
        let (value, width) = match character {
            _ if character.is_whitespace() => return Ok(None),
            _ if self.is_hex => (character.to_digit(16), 4),
            '=' => {
                self.is_closed = !self.is_stream;
                return self.end_group().map(|()| None);
            }
            _ if self.is_closed => {
                return Err(
                    "the base64 goes on after its padding; convert one message at a time".into()
                );
            }
            _ => (base64_value(character), 6),
        };
        let name = if self.is_hex { "hex" } else { "base64" };
        self.bits = self.bits << width
            | value.ok_or_else(|| format!("{character:?} is not a digit of {name}"))?;
        self.count += width;
        Ok(self.count.checked_sub(8).map(|left| {
            self.count = left;
            (self.bits >> left) as u8
        }))
    }

    fn end_group(&mut self) -> Result<(), String> {
        match (self.is_hex, std::mem::take(&mut self.count)) {
            (true, 4) => Err("the hex has an odd number of digits".into()),
            (false, 6) => Err("the base64 is cut short: one digit is left over".into()),
            _ => Ok(()),
        }
    }
}

/// The value of a base64 digit, in the standard or the URL-safe alphabet.
fn base64_value(character: char) -> Option<u32> {
    let after = |first: char, value: u32| Some(u32::from(character) - u32::from(first) + value);
    match character {
        'A'..='Z' => after('A', 0),
        'a'..='z' => after('a', 26),
        '0'..='9' => after('0', 52),
        '+' | '-' => Some(62),
        '/' | '_' => Some(63),
        _ => None,
    }
}
