//! Floor 5: the text format, which always goes through a schema and the binary format.

mod lexer;
mod names;
mod output;
mod parse;
mod print;
pub mod read;
mod scalar;
pub mod write;
