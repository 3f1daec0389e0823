//! Random scalars, and the well-known types that only some values are valid for.

use super::{Content, Generator};
use crate::wire;
use rs_hpp::reflect::{Kind, MessageType};

/// Sorts as a map key of that value does.
pub(super) type Order = (i128, Vec<u8>);

pub(super) fn wire_type(kind: Kind<'_>) -> u8 {
    match kind {
        Kind::Double | Kind::Fixed64 | Kind::Sfixed64 => 1,
        Kind::String | Kind::Bytes | Kind::Message(_) => 2,
        Kind::Group(_) => 3,
        Kind::Float | Kind::Fixed32 | Kind::Sfixed32 => 5,
        _ => 0,
    }
}

impl Generator {
    /// Every width is as likely as any other.
    pub(super) fn bits(&mut self) -> u64 {
        let bits = match self.rng.u8(..8) {
            0 => self.rng.u64(..3),
            1 => u64::MAX >> self.rng.u32(..64),
            2 => 1 << self.rng.u32(..64),
            _ => self.rng.u64(..) >> self.rng.u32(..64),
        };
        if self.rng.u8(..5) == 0 { !bits } else { bits }
    }

    /// Mostly short, or else near a size at which the writer changes its ways.
    pub(super) fn length(&mut self) -> usize {
        match self.rng.u8(..16) {
            0 | 1 => self.rng.usize(28..36),
            2 => self.rng.usize(120..132),
            3 | 4 if self.is_large => self.rng.usize(2040..2056),
            5 if self.is_large => self.rng.usize(..300),
            _ => self.rng.usize(..10),
        }
    }

    pub(super) fn bytes(&mut self) -> Vec<u8> {
        (0..self.length()).map(|_| self.rng.u8(..)).collect()
    }

    fn text(&mut self) -> Vec<u8> {
        let (len, is_plain, mut text) = (self.length(), self.rng.bool(), String::new());
        let awkward = ['"', '\\', '\'', '\n', '\0', '\u{7f}', '/', 'é', '\u{2028}', '語', '🦀'];
        while text.len() < len {
            text.push(match is_plain || self.rng.u8(..4) > 0 {
                true => self.rng.alphanumeric(),
                false => awkward[self.rng.usize(..awkward.len())],
            });
        }
        text.into_bytes()
    }

    fn float(&mut self, is_finite: bool, any: f64) -> f64 {
        match self.rng.u8(..12) {
            0 => 0.0,
            1 if self.content > Content::Portable => -0.0,
            2 if !is_finite => [f64::NAN, f64::INFINITY, f64::NEG_INFINITY][self.rng.usize(..3)],
            3..8 if any.is_finite() && any != 0.0 => any,
            _ => f64::from(self.rng.i32(-99_999..99_999)) / 100.0,
        }
    }

    /// A value as it is encoded after its tag.
    pub(super) fn scalar(&mut self, kind: Kind<'_>, is_finite: bool) -> (Order, Vec<u8>) {
        let (bits, noise) = (self.bits(), self.rng.u64(..));
        let zigzag = |value: i64| wire::varint((value << 1 ^ value >> 63) as u64);
        let (wide, narrow) = (bits as i64, i64::from(bits as i32));
        let (order, encoded): (i128, _) = match kind {
            Kind::Double => (0, self.float(is_finite, f64::from_bits(noise)).to_le_bytes().into()),
            Kind::Float => {
                let value = self.float(is_finite, f32::from_bits(noise as u32).into());
                (0, (value as f32).to_le_bytes().into())
            }
            Kind::Int32 => (narrow.into(), wire::varint(narrow as u64)),
            Kind::Int64 => (wide.into(), wire::varint(bits)),
            Kind::Uint32 => ((bits as u32).into(), wire::varint((bits as u32).into())),
            Kind::Uint64 => (bits.into(), wire::varint(bits)),
            Kind::Sint32 => (narrow.into(), zigzag(narrow)),
            Kind::Sint64 => (wide.into(), zigzag(wide)),
            Kind::Fixed32 => ((bits as u32).into(), bits.to_le_bytes()[..4].into()),
            Kind::Fixed64 => (bits.into(), bits.to_le_bytes().into()),
            Kind::Sfixed32 => (narrow.into(), bits.to_le_bytes()[..4].into()),
            Kind::Sfixed64 => (wide.into(), bits.to_le_bytes().into()),
            Kind::Bool => ((bits & 1).into(), vec![bits as u8 & 1]),
            Kind::Enum(ty) if ty.is_closed() || ty.name() == "NullValue" || noise % 4 > 0 => {
                let value = self.rng.choice(ty.values()).expect("an enum has a value");
                (0, wire::varint(i64::from(value.number()) as u64))
            }
            Kind::Enum(_) => (0, wire::varint(narrow as u64)),
            _ => {
                let body = if kind == Kind::String { self.text() } else { self.bytes() };
                let encoded = [&wire::varint(body.len() as u64), &body[..]].concat();
                return ((0, body), encoded);
            }
        };
        ((order, Vec::new()), encoded)
    }

    pub(super) fn well_known(&mut self, ty: MessageType<'_>, depth: usize) -> Option<Vec<u8>> {
        let unit = [1, 1000, 1_000_000, 1_000_000_000][self.rng.usize(..4)];
        let nanos = self.rng.i64(0..1_000_000_000) / unit * unit;
        let time = |seconds: i64, nanos: i64| {
            let set = [(1, seconds), (2, nanos)].into_iter().filter(|(_, value)| *value != 0);
            set.flat_map(|(number, value)| wire::number(number, value as u64)).collect()
        };
        Some(match ty.full_name().strip_prefix("google.protobuf.")? {
            "Timestamp" => time(self.rng.i64(-62_135_596_800..253_402_300_800), nanos),
            "Duration" => {
                let sign = if self.rng.bool() { 1 } else { -1 };
                time(sign * (self.bits() % 315_576_000_001) as i64, sign * nanos)
            }
            "FieldMask" => ["id", "known.a_mask", "x_y_z"][..self.rng.usize(..4)]
                .iter()
                .flat_map(|path| wire::delimited(1, path.as_bytes()))
                .collect(),
            "Any" if depth == 0 => Vec::new(),
            "Any" => {
                let held = ty.schema().messages().filter(|held| {
                    let file = held.file().name();
                    !held.is_map_entry() && !file.contains("tuned")
                });
                let held = self.rng.choice(held.collect::<Vec<_>>())?;
                let url = format!("type.googleapis.com/{}", held.full_name());
                let mut any = wire::delimited(1, url.as_bytes());
                let payload = self.message(held, depth - 1).canonical;
                if !payload.is_empty() {
                    any.extend(wire::delimited(2, &payload));
                }
                any
            }
            _ => return None,
        })
    }
}
