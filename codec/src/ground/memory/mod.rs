//! Uninitialised memory: the arena, and the spare capacity of lists.
//!
//! This module is trusted. Raw pointers stay inside it, and all that it exports is safe to call with
//! any argument, except for `Lease::reclaim`.
#![allow(unsafe_code)]

mod arena;
mod block;
mod chunk;
mod lease;
mod registry;
mod spare;

pub use arena::Arena;
pub use block::Block;
pub use lease::Lease;
pub use spare::Spare;

/// Every block starts at a multiple of this.
const ALIGN: usize = align_of::<chunk::Word>();
