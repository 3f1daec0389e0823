//! See `rs_hpp_fuzz::prost_trait`.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| rs_hpp_fuzz::prost_trait(input));
