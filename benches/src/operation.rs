//! The names of what is measured.
#![allow(missing_docs, reason = "each is its own description")]

pub const READ_BORROWING: &str = "Binary read, borrowing";
pub const READ: &str = "Binary read, owning";
pub const WRITE: &str = "Binary write";
pub const JSON_WRITE: &str = "JSON write";
pub const JSON_READ: &str = "JSON read, owning";
pub const JSON_READ_BORROWING: &str = "JSON read, borrowing";
pub const TO_JSON: &str = "Transcode to JSON";
pub const TO_BINARY: &str = "Transcode to binary";

pub const READ_SHARED: &str = "Binary read, `Shared`";
pub const READ_INTO: &str = "Binary `read_into`";
pub const READ_COMPACT: &str = "Binary read, compact strings";
pub const JSON_READ_INTO: &str = "JSON `read_into`";
pub const TO_BUF: &str = "Binary `to_buf`";
pub const WRITE_BORROWING: &str = "Binary write, borrowing";
pub const JSON_WRITE_BORROWING: &str = "JSON write, borrowing";
pub const TO_VEC: &str = "Binary `to_vec`";
pub const PRETTY_WRITE: &str = "JSON write, pretty";
pub const BUILD: &str = "Build and write, owning";
pub const BUILD_BORROWING: &str = "Build and write, borrowing";

pub const FORWARD: &str = "Forwarding";
pub const PROST_DECODE: &str = "`decode` of prost's trait";
pub const PROST_ENCODE: &str = "`encode_to_vec` of prost's trait";

pub const SERDE_WRITE: &str = "serde_json write, against pbjson";
pub const SERDE_READ: &str = "serde_json read, against pbjson";
pub const DYNAMIC_READ: &str = "Dynamic read";
pub const DYNAMIC_WRITE: &str = "Dynamic write";

pub const PARSE: &str = "Parse";
pub const PARSE_NUMBERS: &str = "Parse and read every number";
pub const PRINT: &str = "Write";

/// What peers do in place of an operation that they do not have.
pub fn stand_in(operation: &'static str) -> &'static str {
    match operation {
        READ_BORROWING | READ_SHARED | READ_INTO | READ_COMPACT | PROST_DECODE => READ,
        PROST_ENCODE => TO_VEC,
        JSON_READ_BORROWING | JSON_READ_INTO => JSON_READ,
        WRITE_BORROWING => WRITE,
        JSON_WRITE_BORROWING => JSON_WRITE,
        BUILD_BORROWING => BUILD,
        same => same,
    }
}

/// Whether an operation reads or writes JSON, so that its throughput counts bytes of JSON.
pub fn is_on_json(operation: &str) -> bool {
    operation.to_lowercase().contains("json")
        || [TO_BINARY, PARSE, PARSE_NUMBERS, PRINT].contains(&operation)
}
