//! Tests of the command, through its binary.

mod compatibility;
mod convert;
mod each;
mod files;
mod json;
mod json_schema;
mod others;
mod records;
mod run;
