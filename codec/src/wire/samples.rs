//! Lists of varints for the kernels' tests, and the report of a kernel that cannot run.

use super::varint_bytes;
use alloc::vec::Vec;

/// Lists of every length whose values have up to a given number of bits, from 1 to 64.
pub fn lists() -> impl Iterator<Item = Vec<u64>> {
    let mut state = 1u64;
    (0..70).flat_map(|len| (1..=64).map(move |bits| (len, bits))).map(move |(len, bits)| {
        let mut next = || {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            state >> (63 - (state >> 20) % bits)
        };
        (0..len).map(|_| next()).collect()
    })
}

/// The scalar reference for encoding.
pub fn encoded(values: &[u64]) -> Vec<u8> {
    values
        .iter()
        .map(|value| varint_bytes(*value))
        .flat_map(|(bytes, len)| bytes.into_iter().take(len))
        .collect()
}

/// Says that a test could not run its kernel, since a test cannot be ignored at run time. It writes
/// past the harness's capture of output, and `.ci/run` repeats the line in its summary.
pub fn report_skipped(kernel: &str) {
    let line = std::format!("\nskipped: {kernel} (the instructions are not available)\n");
    std::io::Write::write_all(&mut std::io::stderr(), line.as_bytes()).unwrap();
}
