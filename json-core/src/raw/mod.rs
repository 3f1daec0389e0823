//! The one tokenizer and the one emitter, on which everything else is built.
//!
//! This module serves the `rs-hpp` crate and is no part of the public API. It is safe: misuse
//! gives wrong JSON, never undefined behaviour.

mod cursor;
mod decimal;
mod decode;
mod fault;
mod float;
mod grammar;
mod locator;
mod nesting;
mod number;
mod out;
mod place;
mod simd;
mod string;

#[cfg(feature = "std")]
pub use crate::read::stream::{Record, Records, TextPieces};
pub use cursor::Cursor;
pub(crate) use decimal::Decimal;
pub use decimal::{is_number, parse_integer};
pub use decode::{decode, detect_encoding, into_string, source_offset, utf8};
pub use fault::{Fault, Problem};
pub use float::{Float, parse_float, portable_digits};
pub use grammar::Syntax;
pub(crate) use locator::Locator;
pub use locator::path_at;
pub(crate) use nesting::Nesting;
pub use number::number_start;
pub(crate) use out::put;
pub use out::{Integer, Out, append};
pub(crate) use place::{Step, format_path};
pub use place::{line_and_column, push_key};
pub use simd::{Avx512, Kernel, MOST_INTEGERS, Portable, Wide, run_wide};
pub use string::Text;
