//! See `rs_hpp_fuzz::encoded`.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| rs_hpp_fuzz::encoded(input));
