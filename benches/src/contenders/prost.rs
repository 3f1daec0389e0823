//! prost, with pbjson.

use crate::Case;
use crate::operation::{READ, TO_VEC, WRITE};
use serde::{Serialize, de::DeserializeOwned};

/// The names of its JSON back ends.
pub const PBJSON: [&str; 2] = ["pbjson, serde_json", "pbjson, sonic-rs"];

/// Adds it for one type.
pub fn add<M: prost::Message + Default + Serialize + DeserializeOwned + 'static>(
    case: &mut Case<'_>,
) {
    let messages = case.messages(|bytes| M::decode(*bytes).unwrap());
    case.add(READ, "prost", case.binary, |bytes| M::decode(*bytes).unwrap());
    case.add_writer(WRITE, "prost", messages, |message, out| message.encode(out).unwrap());
    case.add(TO_VEC, "prost", messages, |message| message.encode_to_vec());
    case.add_buf_writer("prost", messages, |message, out| message.encode(out).unwrap());
    super::serde(case, messages, PBJSON);
}
