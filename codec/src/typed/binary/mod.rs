//! Generated types in the binary format.

pub mod constant;
pub mod read;
mod required;
pub mod write;
