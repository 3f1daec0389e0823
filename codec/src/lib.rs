//! Protocol Buffers for plain Rust structs.
