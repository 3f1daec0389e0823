//! What the tests and checks share: our own schemas, random messages, and one way to send the same
//! input down the owning, borrowing, schema-driven and dynamic paths.

#[cfg(doctest)]
#[doc = include_str!("../../../docs/limits.md")]
struct Limits;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/dynamic.md")]
struct Dynamic;

mod depth;
mod paths;
pub mod random;
pub mod wide;
pub mod wire;

pub use depth::check_deepest;
pub use paths::{Format, Options, Path, Subject};

/// The schemas of this crate's `proto/testing`, and the address book.
pub mod pb {
    rs_hpp::include_protos!();
}

/// `relay.proto` as usual.
pub mod relay {
    rs_hpp::include_protos!("relay");
}

/// `relay.proto` with every field encoded that can be.
pub mod encoded_relay {
    rs_hpp::include_protos!("encoded-relay");
}

/// `relay.Envelope`, which has message fields of every kind.
pub static ENVELOPE: Subject = subject!(relay, relay::Envelope);
/// The same, with those fields encoded.
pub static ENCODED_ENVELOPE: Subject = subject!(encoded_relay, relay::Envelope);
/// `modern.Tree`, which reaches all of proto3.
pub static TREE: Subject = subject!(pb, modern::Tree);
/// `classic.Game`, which reaches all of proto2.
pub static GAME: Subject = subject!(pb, classic::Game);
/// `edition.Part`, which sets each feature of editions.
pub static PART: Subject = subject!(pb, edition::Part);

/// The bytes that hexadecimal digits spell. Spaces are ignored.
pub fn hex(digits: &str) -> Vec<u8> {
    let digits = digits.replace(' ', "");
    let byte = |at| u8::from_str_radix(&digits[at..at + 2], 16).expect("hexadecimal digits");
    (0..digits.len()).step_by(2).map(byte).collect()
}
