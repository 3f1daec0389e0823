//! Floor 1: what every other floor stands on. Errors, limits and memory.

pub mod depth;
pub mod error;
pub mod hint;
pub mod memory;
pub mod policy;
