//! The one tokenizer and the one emitter, on which everything else is built.
//!
//! This module serves the `rs-hpp` crate and is no part of the public API. It is safe: misuse
//! gives wrong JSON, never undefined behaviour.

mod clause;
pub mod compat;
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
mod position;
mod simd;
mod string;

pub use clause::OptionClause;
pub use cursor::Cursor;
pub(crate) use decimal::Decimal;
pub use decimal::{is_number, parse_integer};
pub use decode::{decode, detect_encoding, into_string, source_offset, utf8};
pub use fault::{Fault, Problem};
pub use float::{Float, parse_float, portable_digits};
pub use grammar::Syntax;
pub(crate) use locator::Locator;
pub use locator::{edited_path_at, path_at};
pub(crate) use nesting::Nesting;
pub use number::number_start;
pub(crate) use out::put;
pub use out::{Integer, Out, append};
pub(crate) use position::{Step, format_path};
pub use position::{line_and_column, push_key};
pub use simd::{Avx512, Kernel, MOST_INTEGERS, Portable, Wide, run_wide};
pub use string::Text;

pub(crate) const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// Serde has no exact numbers. With its feature `arbitrary_precision`, serde_json passes a number as a
/// map from this key to the number's text.
pub const SERDE_JSON_NUMBER_KEY: &str = "$serde_json::private::Number";

/// Serde has no dates. The toml crate passes one as a map from this key to the date's text.
pub const TOML_DATE_KEY: &str = "$__toml_private_datetime";
