//! Encoding at compile time.
//!
//! A `const fn` cannot call trait methods, so this is a second, small encoder. Each message gets a
//! private type whose inherent `encode` writes its fields; [`ConstEncode`] only names that type.

use crate::ground::depth::Depth;
use crate::ground::policy::Policy;
use crate::wire::{self, DELIMITED, END_GROUP, FIXED32, FIXED64, START_GROUP, VARINT};

/// Encodes a constant borrowing message at compile time, to the `[u8; N]` that
/// [`to_vec`](crate::binary::to_vec) would give.
///
/// The message's types must have been generated with the option `const_encoding`, as the runtime's
/// own are.
///
/// ```
/// use rs_hpp::borrowing::google::protobuf::Duration;
///
/// const TIMEOUT: Duration<'_> = Duration { seconds: 30, ..Duration::DEFAULT };
/// const BYTES: &[u8] = &rs_hpp::binary::const_bytes!(TIMEOUT);
/// assert_eq!(BYTES, [8, 30]);
/// ```
///
/// A required field that is not set is a compile error:
///
/// ```compile_fail,E0080
/// use rs_hpp::borrowing::google::protobuf::uninterpreted_option::NamePart;
///
/// const BYTES: &[u8] = &rs_hpp::binary::const_bytes!(NamePart::DEFAULT);
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __const_bytes {
    ($message:expr $(,)?) => {
        const {
    let mut bytes = [0; $crate::__const_bytes!(@encode $message, &mut [])];
    $crate::__const_bytes!(@encode $message, &mut bytes);
            bytes
        }
    };
    (@encode $message:expr, $buffer:expr) => {{
        let (message, buffer): (_, &mut [::core::primitive::u8]) = (&$message, $buffer);
        let mut sink = $crate::__private::constant::Sink::new(buffer);
        $crate::__private::constant::encoder_of(message).encode(message, &mut sink);
        sink.position()
    }};
}

/// A message whose table begins with `const`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be encoded at compile time",
    note = "it must be a borrowing message that was generated with the option `const_encoding`"
)]
pub trait ConstEncode {
    type Encoder;
    const ENCODER: Self::Encoder;
}

pub const fn encoder_of<M: ConstEncode>(_: &M) -> M::Encoder {
    M::ENCODER
}

/// Any value but a message, as the wire holds it.
#[derive(Clone, Copy)]
pub enum Raw<'a> {
    Varint(u64),
    Fixed32(u32),
    Fixed64(u64),
    Bytes(&'a [u8]),
}

macro_rules! raw_values {
    ($($keyword:ident($value:ident: $type:ty) = $variant:ident($raw:expr);)*) => {$(
        pub const fn $keyword<'a>($value: &$type) -> Raw<'a> {
            Raw::$variant($raw)
        }
    )*};
}

raw_values! {
    bool(value: bool) = Varint(*value as u64);
    int32(value: i32) = Varint(*value as i64 as u64);
    int64(value: i64) = Varint(*value as u64);
    uint32(value: u32) = Varint(*value as u64);
    uint64(value: u64) = Varint(*value);
    sint32(value: i32) = Varint(((*value << 1) ^ (*value >> 31)) as u32 as u64);
    sint64(value: i64) = Varint(((*value << 1) ^ (*value >> 63)) as u64);
    fixed32(value: u32) = Fixed32(*value);
    fixed64(value: u64) = Fixed64(*value);
    sfixed32(value: i32) = Fixed32(*value as u32);
    sfixed64(value: i64) = Fixed64(*value as u64);
    float(value: f32) = Fixed32(value.to_bits());
    double(value: f64) = Fixed64(value.to_bits());
    string(value: &'a str) = Bytes(value.as_bytes());
    bytes(value: &'a [u8]) = Bytes(value);
    string_bytes(value: &'a [u8]) = Bytes(value);
}

/// The output. What does not fit the buffer is only counted, so an empty one measures a message.
pub struct Sink<'b> {
    buffer: &'b mut [u8],
    position: usize,
    depth: Depth,
}

impl<'b> Sink<'b> {
    pub const fn new(buffer: &'b mut [u8]) -> Self {
        Self { buffer, position: 0, depth: Depth::outside_message(&Policy::DEFAULT) }
    }

    pub const fn position(&self) -> usize {
        self.position
    }

    pub const fn field(&mut self, number: u32, value: Raw<'_>) {
        let wire_type = match value {
            Raw::Varint(_) => VARINT,
            Raw::Fixed32(_) => FIXED32,
            Raw::Fixed64(_) => FIXED64,
            Raw::Bytes(_) => DELIMITED,
        };
        self.tag(number, wire_type);
        self.value(value);
    }

    pub const fn field_unless_default(&mut self, number: u32, value: Raw<'_>) {
        if !matches!(value, Raw::Varint(0) | Raw::Fixed32(0) | Raw::Fixed64(0) | Raw::Bytes([])) {
            self.field(number, value);
        }
    }

    pub const fn value(&mut self, value: Raw<'_>) {
        match value {
            Raw::Varint(bits) => self.varint(bits),
            Raw::Fixed32(bits) => self.bytes(&bits.to_le_bytes()),
            Raw::Fixed64(bits) => self.bytes(&bits.to_le_bytes()),
            Raw::Bytes(bytes) => {
                self.varint(bytes.len() as u64);
                self.bytes(bytes);
            }
        }
    }

    pub const fn bytes(&mut self, bytes: &[u8]) {
        let start = self.position;
        self.position += bytes.len();
        if let Some((written, _)) = self.buffer.split_at_mut_checked(self.position) {
            written.split_at_mut(start).1.copy_from_slice(bytes);
        }
    }

    /// Starts a length-delimited field, and returns where its body begins.
    pub const fn open(&mut self, number: u32) -> usize {
        self.tag(number, DELIMITED);
        self.position
    }

    /// Puts the length in front of the body.
    pub const fn close(&mut self, start: usize) {
        let end = self.position;
        let length = (end - start) as u64;
        self.varint(length);
        let width = self.position - end;
        if self.position <= self.buffer.len() {
            // The body moves up in chunks, from its end, since the compiler limits the steps that
            // evaluating a constant may take.
            let (mut scratch, mut unmoved) = ([0; 1024], end);
            while unmoved > start {
                let len = (unmoved - start - 1) % scratch.len() + 1;
                let chunk = scratch.split_at_mut(len).0;
                chunk.copy_from_slice(self.buffer.split_at(unmoved).0.split_at(unmoved - len).1);
                unmoved -= len;
                self.position = unmoved + width;
                self.bytes(chunk);
            }
            self.position = start;
            self.varint(length);
            self.position = end + width;
        }
    }

    pub const fn open_group(&mut self, number: u32) {
        self.tag(number, START_GROUP);
    }

    pub const fn close_group(&mut self, number: u32) {
        self.tag(number, END_GROUP);
    }

    /// Enters a message or a map entry, which takes one level of the depth limit.
    pub const fn enter(&mut self) {
        assert!(self.depth.enter(), "the message nests too deeply");
    }

    pub const fn leave(&mut self) {
        self.depth.leave();
    }

    const fn tag(&mut self, number: u32, wire_type: u32) {
        self.varint(wire::tag(number, wire_type) as u64);
    }

    const fn varint(&mut self, value: u64) {
        let (bytes, len) = wire::varint_bytes(value);
        self.bytes(bytes.split_at(len).0);
    }
}

#[cfg(test)]
mod tests {
    use super::{Raw, Sink};
    use alloc::{vec, vec::Vec};

    #[test]
    fn a_body_of_any_length_moves_behind_its_length() {
        for len in [0, 1, 127, 128, 1023, 1024, 1025, 2048, 20_000] {
            let body: Vec<u8> = (0..len).map(|at| (at % 251) as u8).collect();
            let (mut moved, mut direct) = (vec![0; len + 4], vec![0; len + 4]);
            let mut sink = Sink::new(&mut moved);
            let start = sink.open(1);
            sink.bytes(&body);
            sink.close(start);
            let mut expected = Sink::new(&mut direct);
            expected.field(1, Raw::Bytes(&body));
            assert_eq!(sink.position(), expected.position());
            assert_eq!(moved, direct);
        }
    }
}
