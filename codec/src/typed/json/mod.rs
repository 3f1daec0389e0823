//! Generated types in JSON.

pub mod read;
pub mod well_known;
pub mod write;

use super::upward::Resolver;
use crate::spelling;

/// The state of a read, which can find the types of `Any` and extensions.
pub type Reader<'a, 's> = spelling::read::Reader<'a, Resolver<'s>>;

/// The end of the output, with the state of a write that can find them too.
pub type Out<'w, 's> = spelling::write::Out<'w, Resolver<'s>>;
