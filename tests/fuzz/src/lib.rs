//! What each fuzz target checks. `scripts/fuzz.sh` runs them.
//!
//! The first byte of an input chooses the message type and the options, and the rest is the data.

mod descriptors;
mod documents;
mod encoded;
mod field_stream;
mod frames;
mod messages;
mod pieces;
mod prost_trait;
mod seeds;
mod serde_reader;

pub use descriptors::descriptors;
pub use documents::{json_slice, json_stream};
pub use encoded::encoded;
pub use field_stream::field_stream;
pub use frames::frames;
pub use messages::{binary, json, text};
pub use pieces::pieces;
pub use prost_trait::prost_trait;
pub use seeds::{TARGETS, Target};
pub use serde_reader::serde_reader;

/// Whether bit `place` of the choice is set.
fn flag(choice: u8, place: u8) -> bool {
    choice >> place & 1 == 1
}

#[test]
fn every_target_passes_its_seeds() {
    for target in TARGETS {
        let seeds = (target.seeds)(8);
        assert!(!seeds.is_empty(), "{}", target.name);
        seeds.iter().for_each(|seed| (target.check)(seed));
    }
}
