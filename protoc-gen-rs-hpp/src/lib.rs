//! Generates Rust code for [rs-hpp](rs_hpp) from `.proto` files.
//!
//! In `build.rs`, with nothing else installed:
//!
//! ```no_run
//! fn main() -> Result<(), protoc_gen_rs_hpp::Error> {
//!     protoc_gen_rs_hpp::Config::new()
//!         .mode(protoc_gen_rs_hpp::Mode::Both)
//!         .compile(&["proto/addressbook.proto"], &["proto"])
//! }
//! ```
//!
//! The crate then mounts the result with `mod pb { rs_hpp::include_protos!(); }`.
//!
//! The binary of this package is a plugin for protoc and buf, and takes the same options:
//!
//! ```sh
//! protoc --rs-hpp_out=src/pb --rs-hpp_opt=mode=both -I proto addressbook.proto
//! ```

#![allow(clippy::needless_doctest_main, reason = "the example is a whole build script")]

mod compile;
mod config;
mod descriptors;
mod emit;
mod error;
mod generate;
mod ineffective;
mod model;
mod option_value;
mod parse;
mod plugin;
mod redact;
mod selector;
mod watch;

pub use config::{Config, Mode, Root};
pub use error::Error;
#[doc(hidden)]
pub use model::comments::locations_by_name as __locations_by_name;
pub use parse::descriptor_set;
#[doc(hidden)]
pub use parse::package_root as __package_root;
#[doc(hidden)]
pub use plugin::run_plugin;
