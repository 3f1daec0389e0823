//! Seeded data for `proto/shapes.proto`.

use crate::generated::ours::owning::shapes::*;
use fastrand::Rng;
use serde_json::Value;
use std::iter::repeat_with;
use std::ops::RangeInclusive;

fn rng() -> Rng {
    Rng::with_seed(0x5eed)
}

fn word(rng: &mut Rng, lengths: RangeInclusive<usize>) -> String {
    let len = rng.usize(lengths);
    repeat_with(|| rng.lowercase()).take(len).collect()
}

pub fn log(records: u64) -> Log {
    let rng = &mut rng();
    let attribute = |rng: &mut Rng| Attribute {
        key: word(rng, 4..=20),
        value: Some(match rng.bool() {
            true => attribute::Value::TextValue(word(rng, 2..=30)),
            false => attribute::Value::IntegerValue(rng.i64(0..100_000)),
        }),
        ..Attribute::DEFAULT
    };
    let record = |sequence_number| Record {
        sequence_number,
        service_name: word(rng, 5..=12),
        level: Level(rng.i32(1..=3)),
        unix_nanos: 1_700_000_000_000_000_000 + rng.u64(..1 << 40),
        body_text: word(rng, 10..=120),
        attributes: (0..rng.usize(..6)).map(|_| attribute(rng)).collect(),
        elapsed_seconds: f64::from(rng.u32(..5_000_000)) / 1e6,
        is_sampled: rng.bool(),
        trace_id: rng.u128(..).to_le_bytes().into(),
        status_code: [0, 200, 200, 404, 503][rng.usize(..5)],
        ..Record::DEFAULT
    };
    Log { records: (0..records).map(record).collect(), ..Log::DEFAULT }
}

/// The JSON of `log`, with the keys of every object in a random order.
pub fn shuffled_json(log: &Log) -> Vec<u8> {
    fn print(value: &Value, rng: &mut Rng) -> String {
        match value {
            Value::Array(items) => format!(
                "[{}]",
                items.iter().map(|item| print(item, rng)).collect::<Vec<_>>().join(",")
            ),
            Value::Object(members) => {
                let mut members: Vec<String> = members
                    .iter()
                    .map(|(key, value)| format!("{key:?}:{}", print(value, rng)))
                    .collect();
                rng.shuffle(&mut members);
                format!("{{{}}}", members.join(","))
            }
            scalar => scalar.to_string(),
        }
    }
    print(&serde_json::from_slice(&rs_hpp::json::to_vec(log).unwrap()).unwrap(), &mut rng())
        .into_bytes()
}

/// Lines of 2,000 characters drawn from `alphabet`.
pub fn texts(alphabet: &str) -> Texts {
    let (rng, alphabet) = (&mut rng(), alphabet.chars().collect::<Vec<_>>());
    let line = || repeat_with(|| alphabet[rng.usize(..alphabet.len())]).take(2000).collect();
    Texts { lines: repeat_with(line).take(50).collect(), ..Texts::DEFAULT }
}

/// A megabyte, this many levels down.
pub fn blob(depth: usize) -> Blob {
    let mut data = vec![0; 1 << 20];
    rng().fill(&mut data);
    let wrap = |inner, level| Blob {
        name: format!("level {level}"),
        inner: Some(Box::new(inner)),
        ..Blob::DEFAULT
    };
    (0..depth).fold(Blob { name: "payload".into(), data, ..Blob::DEFAULT }, wrap)
}

pub fn floats() -> Numbers {
    let rng = &mut rng();
    Numbers {
        floats: repeat_with(|| rng.f32() * 200.0 - 100.0).take(50_000).collect(),
        ..Numbers::DEFAULT
    }
}

pub fn varints(values: RangeInclusive<u64>) -> Numbers {
    let rng = &mut rng();
    Numbers {
        varints: repeat_with(|| rng.u64(values.clone())).take(50_000).collect(),
        ..Numbers::DEFAULT
    }
}

pub fn points() -> Points {
    let rng = &mut rng();
    let point = || Point { x: rng.i32(-60..60), y: rng.i32(-60..60), ..Point::DEFAULT };
    Points { points: repeat_with(point).take(20_000).collect(), ..Points::DEFAULT }
}
