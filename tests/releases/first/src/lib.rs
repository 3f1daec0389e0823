//! What release 0.1.0 generated from `proto/`, with every table feature that a user's schema can have.
//!
//! **Never regenerate or edit `frozen`, and never change a test here to make it pass.** They stand for
//! users' code: if a change breaks them, the change is wrong. A release that adds to the grammar or the
//! API adds a module and tests beside these.
//!
//! The options were `mode=both`, `const_encoding`, `bytes=frozen.Item.shared`,
//! `string_as_bytes=frozen.Crate.path` and `drop_unknown_fields=frozen.Terse`.

#![no_std]
#![forbid(unsafe_code)]

/// The generated code.
pub mod frozen;
