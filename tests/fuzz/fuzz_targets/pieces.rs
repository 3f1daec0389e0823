//! See `rs_hpp_fuzz::pieces`.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| rs_hpp_fuzz::pieces(input));
