//! A SIMD JSON reader, writer and document type.

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod encoding;
mod error;
#[doc(hidden)]
pub mod raw;

pub use encoding::Encoding;
pub use error::{Error, ErrorKind, NumberError};
