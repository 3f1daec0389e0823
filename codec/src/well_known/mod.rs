//! What the well-known types mean, in any format.

mod calendar;
mod time;

pub(crate) use calendar::{Parts, Time};
