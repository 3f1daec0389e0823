//! Generated types in the binary format.

pub mod constant;
pub mod read;
pub mod required;
pub mod write;
