//! prost, with pbjson.

use crate::operation::{READ, TO_VEC, WRITE};
use crate::{Case, leak};
use serde::{Serialize, de::DeserializeOwned};
use std::hint::black_box;

pub fn add<M: prost::Message + Default + Serialize + DeserializeOwned + 'static>(
    case: &mut Case<'_>,
) {
    let bytes = case.binary;
    let message = leak(M::decode(bytes).unwrap());
    case.add(READ, "prost", move || M::decode(black_box(bytes)).unwrap());
    case.add_writer(WRITE, "prost", move |out| black_box(message).encode(out).unwrap());
    case.add(TO_VEC, "prost", move || black_box(message).encode_to_vec());
    super::serde(case, message, ["pbjson, serde_json", "pbjson, sonic-rs"]);
}
