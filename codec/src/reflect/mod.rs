//! Schemas at run time.

/// A set of files with their types.
#[derive(Debug)]
pub struct Schema {}
