//! See `rs_hpp_fuzz::serde_reader`.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| rs_hpp_fuzz::serde_reader(input));
