//! The two imports from higher floors. No other file of the runtime imports from a floor above its own.

// A typed message names its schema, in which extensions, the types of `Any` and redaction are found.
pub(super) use crate::reflection::{Additions, MessageType, Resolver, Schema};
// Typed JSON hands `Any` and extensions to the transcoder, as a table cannot know their types.
pub(super) use crate::transcode::{JsonExtensions, parse_any, print_any, print_extensions};
