//! Seeded messages of any type, each in its canonical encoding and in a scrambled one.

mod mutate;
mod values;

pub use mutate::{mutate_bytes, mutate_tokens};

use crate::wire;
use fastrand::Rng;
use rs_hpp::reflect::{Cardinality, Field, Kind, MessageType};

/// What a message may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Content {
    /// What prost keeps too.
    Portable,
    /// Also extensions and negative zero, which all of our formats keep.
    Known,
    /// Also unknown fields, which only binary keeps.
    Unknown,
}

/// Two encodings of one message.
#[derive(Clone, Debug, Default)]
pub struct Sample {
    /// What every path must write.
    pub canonical: Vec<u8>,
    /// Whole fields that read as the same: shuffled, split, interleaved, repacked and overwritten.
    pub scrambled: Vec<Vec<u8>>,
}

/// The message of this type and seed.
pub fn sample(ty: MessageType<'_>, content: Content, seed: u64) -> Sample {
    let mut rng = Rng::with_seed(seed);
    let (budget, is_large) = (rng.usize(5..80), seed.is_multiple_of(8));
    Generator { rng, content, budget, is_large }.message(ty, 5)
}

struct Generator {
    rng: Rng,
    content: Content,
    /// How many more fields may be set.
    budget: usize,
    is_large: bool,
}

impl Generator {
    fn message(&mut self, ty: MessageType<'_>, depth: usize) -> Sample {
        if let Some(canonical) = self.well_known(ty, depth) {
            return Sample { scrambled: vec![canonical.clone()], canonical };
        }
        let chosen: Vec<_> =
            ty.oneofs().filter_map(|oneof| self.rng.choice(oneof.fields())).collect();
        let mut fields: Vec<_> = ty.fields().collect();
        self.rng.shuffle(&mut fields);
        let mut set = Vec::new();
        for field in fields {
            let is_needed = field.cardinality() == Cardinality::Required
                || ty.full_name() == "google.protobuf.Value";
            if (field.oneof().is_none() || chosen.contains(&field))
                && (is_needed || self.wants(depth))
            {
                set.push((field.number(), self.field(field, depth)));
            }
        }
        set.sort_by_key(|(number, _)| *number);
        let mut parts: Vec<Sample> = set.into_iter().map(|(_, part)| part).collect();
        parts.push(self.extensions_and_unknown(ty, depth));

        let canonical = parts.iter().flat_map(|part| part.canonical.iter().copied()).collect();
        let mut queues: Vec<_> = parts.into_iter().map(|part| part.scrambled.into_iter()).collect();
        let mut scrambled = Vec::new();
        while !queues.is_empty() {
            let at = self.rng.usize(..queues.len());
            match queues[at].next() {
                Some(record) => scrambled.push(record),
                None => drop(queues.swap_remove(at)),
            }
        }
        Sample { canonical, scrambled }
    }

    fn wants(&mut self, depth: usize) -> bool {
        let wants = depth > 0 && self.budget > 0 && self.rng.u8(..5) < 2;
        self.budget -= usize::from(wants);
        wants
    }

    /// These are kept as they were read, so they are not scrambled.
    fn extensions_and_unknown(&mut self, ty: MessageType<'_>, depth: usize) -> Sample {
        let mut extensions: Vec<_> = ty.extended_by().collect();
        self.rng.shuffle(&mut extensions);
        let mut scrambled = Vec::new();
        for extension in extensions {
            if self.content == Content::Portable || !self.wants(depth) {
                continue;
            }
            scrambled.push(match extension.kind() {
                Kind::Message(item) if ty.is_message_set() => {
                    let message = wire::delimited(3, &self.message(item, depth - 1).canonical);
                    wire::group(1, &[wire::number(2, extension.number().into()), message].concat())
                }
                _ => self.field(extension, depth).canonical,
            });
        }
        while self.content == Content::Unknown && self.rng.u8(..4) == 0 {
            let number = self.rng.u32(3000..3004);
            scrambled.push(match self.rng.u8(..5) {
                0 => wire::number(number, self.bits()),
                1 => wire::field(number, 1, &self.bits().to_le_bytes()),
                2 => wire::field(number, 5, &self.bits().to_le_bytes()[..4]),
                3 => wire::group(number, &wire::group(1, &wire::number(2, 3))),
                _ => wire::delimited(number, &self.bytes()),
            });
        }
        Sample { canonical: scrambled.concat(), scrambled }
    }

    fn field(&mut self, field: Field<'_>, depth: usize) -> Sample {
        match (field.cardinality(), field.kind()) {
            (Cardinality::Map, Kind::Message(entry)) => self.map(field, entry, depth),
            (Cardinality::Repeated, kind) if values::wire_type(kind) < 2 => self.numbers(field),
            (Cardinality::Repeated, kind) if values::wire_type(kind) == 5 => self.numbers(field),
            (Cardinality::Repeated, _) => {
                let mut list = Sample::default();
                for _ in 0..self.rng.usize(1..4) {
                    let element = self.single(field, depth, false);
                    list.canonical.extend(element.canonical);
                    list.scrambled.extend(element.scrambled);
                }
                list
            }
            (cardinality, _) => {
                let mut value = self.single(field, depth, true);
                let tag_len = wire::field(field.number(), 0, &[]).len();
                let is_zero = value.canonical[tag_len..].iter().all(|byte| *byte == 0);
                // prost leaves out a map's value whose required fields are all zero.
                if cardinality == Cardinality::Required
                    && is_zero
                    && self.content == Content::Portable
                {
                    return self.field(field, depth);
                }
                if cardinality == Cardinality::Implicit && is_zero {
                    value.canonical.clear();
                }
                // An earlier value, or an earlier member of the oneof, is overwritten.
                let earlier = field.oneof().and_then(|oneof| self.rng.choice(oneof.fields()));
                let earlier = earlier.unwrap_or(field);
                let merges = matches!(field.kind(), Kind::Message(_) | Kind::Group(_));
                if self.rng.u8(..3) == 0 && !(merges && earlier == field) {
                    value.scrambled.insert(0, self.single(earlier, depth.min(1), false).canonical);
                }
                value
            }
        }
    }

    /// One value with its tag. A message that `may_split` comes in several pieces.
    fn single(&mut self, field: Field<'_>, depth: usize, may_split: bool) -> Sample {
        let (number, kind) = (field.number(), field.kind());
        let (Kind::Message(ty) | Kind::Group(ty)) = kind else {
            let is_json = field.message().full_name() == "google.protobuf.Value";
            let value = self.scalar(kind, is_json).1;
            let canonical = wire::field(number, values::wire_type(kind), &value);
            return Sample { scrambled: vec![canonical.clone()], canonical };
        };
        let frame = if kind == Kind::Group(ty) { wire::group } else { wire::delimited };
        let body = self.message(ty, depth.saturating_sub(1));
        let mut pieces = vec![Vec::new()];
        for record in body.scrambled {
            if may_split && self.rng.u8(..3) == 0 {
                pieces.push(Vec::new());
            }
            pieces.last_mut().expect("there is a piece").extend(record);
        }
        Sample {
            canonical: frame(number, &body.canonical),
            scrambled: pieces.iter().map(|piece| frame(number, piece)).collect(),
        }
    }

    fn numbers(&mut self, field: Field<'_>) -> Sample {
        let (number, kind) = (field.number(), field.kind());
        let encode = |values: &[Vec<u8>], packed: bool| match packed {
            true => wire::delimited(number, &values.concat()),
            false => values
                .iter()
                .flat_map(|value| wire::field(number, values::wire_type(kind), value))
                .collect(),
        };
        let len = self.length().clamp(1, 300);
        let values: Vec<_> = (0..len).map(|_| self.scalar(kind, false).1).collect();
        let (mut scrambled, mut rest) = (Vec::new(), &values[..]);
        while !rest.is_empty() {
            let run = rest.split_off(..self.rng.usize(..=rest.len())).expect("in range");
            scrambled.push(encode(run, self.rng.bool()));
        }
        Sample { canonical: encode(&values, field.is_packed()), scrambled }
    }

    fn map(&mut self, field: Field<'_>, entry: MessageType<'_>, depth: usize) -> Sample {
        let [key, value] = [1, 2].map(|number| entry.field_by_number(number).expect("an entry"));
        let (mut entries, mut scrambled) = (std::collections::BTreeMap::new(), Vec::new());
        for _ in 0..self.rng.usize(1..6) {
            let (order, encoded) = self.scalar(key.kind(), false);
            let key = wire::field(1, values::wire_type(key.kind()), &encoded);
            let mut value = self.single(value, depth, true);
            entries.insert(
                order,
                wire::delimited(field.number(), &[&key[..], &value.canonical].concat()),
            );
            value.scrambled.insert(self.rng.usize(..=value.scrambled.len()), key);
            scrambled.push(wire::delimited(field.number(), &value.scrambled.concat()));
        }
        Sample { canonical: entries.into_values().flatten().collect(), scrambled }
    }
}
