//! What the well-known types mean, in any format.

mod calendar;
#[cfg(feature = "json-core")]
mod document;
mod time;

pub(crate) use calendar::{Parts, Time};
