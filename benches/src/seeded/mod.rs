//! Seeded traffic for `proto/traffic.proto`: for each shape, messages that all differ.

mod orders;
mod telemetry;
mod words;

#[allow(missing_docs, reason = "the schema explains itself")]
pub mod pb {
    rs_hpp::include_protos!("seeded");
}

pub use orders::{easy_orders, orders, orders_as_json};
pub use telemetry::{logs, series, spans};

use fastrand::Rng;
use pb::owning::traffic::{Position, Reading, Upload};

/// How many bytes of messages a case has: too many for a processor to learn their branches.
pub const CASE_SIZE: usize = 3 << 19;

/// Encoded messages from `make`, until there are enough.
fn traffic<M: rs_hpp::Message>(make: impl Fn(&mut Rng) -> M) -> Vec<Vec<u8>> {
    let rng = &mut Rng::with_seed(0x5eed);
    enough(std::iter::repeat_with(|| rs_hpp::binary::to_vec(&make(rng)).unwrap()))
}

/// The first of `messages` that make up a case.
pub fn enough(messages: impl Iterator<Item = Vec<u8>>) -> Vec<Vec<u8>> {
    let mut size = 0;
    let is_wanted = |message: &Vec<u8>| {
        size += message.len();
        size - message.len() < CASE_SIZE
    };
    messages.take_while(is_wanted).collect()
}

/// Between so many values.
fn some<T, C: FromIterator<T>>(
    rng: &mut Rng,
    count: std::ops::RangeInclusive<usize>,
    mut make: impl FnMut(&mut Rng) -> T,
) -> C {
    (0..rng.usize(count)).map(|_| make(rng)).collect()
}

/// A value, this many times in a hundred.
fn maybe<T>(rng: &mut Rng, percent: u8, make: impl FnOnce(&mut Rng) -> T) -> Option<T> {
    (rng.u8(..100) < percent).then(|| make(rng))
}

/// A few fields and 1 to 64 KB of bytes.
pub fn uploads() -> Vec<Vec<u8>> {
    traffic(|rng| Upload {
        path: format!("/{}/{}.bin", words::word(rng), words::hex(rng, 12)),
        offset: rng.u64(..1 << 30),
        data: {
            let len = (1024.0 * 64f64.powf(rng.f64())) as usize;
            words::bytes(rng, len)
        },
        checksum: rng.u32(..),
        is_last: rng.bool(),
        ..Upload::DEFAULT
    })
}

/// An embedding and a track of positions.
pub fn floats() -> Vec<Vec<u8>> {
    let position = |rng: &mut Rng| Position {
        latitude: f64::from(rng.i32(-90_000_000..90_000_000)) / 1e6,
        longitude: rng.f64() * 360.0 - 180.0,
        speed: rng.f32() * 40.0,
        ..Position::DEFAULT
    };
    traffic(|rng| Reading {
        sensor: words::hex(rng, 10),
        embedding: some(rng, 64..=512, |rng| rng.f32() * 2.0 - 1.0),
        track: some(rng, 4..=40, position),
        ..Reading::DEFAULT
    })
}
