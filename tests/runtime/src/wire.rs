//! A plain encoder of single fields, which shares nothing with the one under test.

/// A varint.
pub fn varint(mut value: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
    bytes
}

/// A tag, and then `value` as it is.
pub fn field(number: u32, wire_type: u8, value: &[u8]) -> Vec<u8> {
    [&varint(u64::from(number) << 3 | u64::from(wire_type)), value].concat()
}

/// A varint field.
pub fn number(number: u32, value: u64) -> Vec<u8> {
    field(number, 0, &varint(value))
}

/// A field with a length.
pub fn delimited(number: u32, body: &[u8]) -> Vec<u8> {
    [&field(number, 2, &varint(body.len() as u64)), body].concat()
}

/// A group.
pub fn group(number: u32, body: &[u8]) -> Vec<u8> {
    [field(number, 3, body), field(number, 4, &[])].concat()
}
