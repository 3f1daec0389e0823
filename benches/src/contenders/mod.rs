//! Each library's contenders for one message type.

pub mod ours;
#[cfg(feature = "peers")]
pub mod peers;
pub mod prost;

use crate::Case;
use crate::operation::{JSON_READ, JSON_WRITE, PRETTY_WRITE};
use serde::{Serialize, de::DeserializeOwned};
use std::hint::black_box;

/// A peer's JSON, through each of the serde back ends, whose `names` follow.
fn serde<M: Serialize + DeserializeOwned>(
    case: &mut Case<'_>,
    message: &'static M,
    names: [&'static str; 2],
) {
    let json = case.json;
    case.add(JSON_READ, names[0], move || serde_json::from_slice::<M>(black_box(json)).unwrap());
    case.add_writer(JSON_WRITE, names[0], move |out| {
        serde_json::to_writer(out, black_box(message)).unwrap()
    });
    case.add_writer(PRETTY_WRITE, names[0], move |out| {
        serde_json::to_writer_pretty(out, black_box(message)).unwrap()
    });
    #[cfg(feature = "peers")]
    {
        case.add(JSON_READ, names[1], move || sonic_rs::from_slice::<M>(black_box(json)).unwrap());
        case.add_writer(JSON_WRITE, names[1], move |out| {
            sonic_rs::to_writer(out, black_box(message)).unwrap()
        });
        case.add_writer(PRETTY_WRITE, names[1], move |out| {
            sonic_rs::to_writer_pretty(out, black_box(message)).unwrap()
        });
    }
}
