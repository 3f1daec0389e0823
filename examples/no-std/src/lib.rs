//! Binary and JSON without `std`. The program that links this supplies an allocator.

#![no_std]

extern crate alloc;

mod pb {
    rs_hpp::include_protos!();
}

use alloc::string::String;

use pb::{borrowing, owning};
use rs_hpp::{Arena, Error, binary, json};

/// The report that a device sends when it starts, encoded at compile time.
pub const HELLO: &[u8] = &binary::const_bytes!(borrowing::sensor::Report {
    device: "probe",
    samples: &[-1, 2],
    ..borrowing::sensor::Report::DEFAULT
});

/// Turns a binary report into JSON, without copying its strings.
pub fn to_json(packet: &[u8]) -> Result<String, Error> {
    let arena = Arena::new();
    let report: borrowing::sensor::Report = binary::from_slice_in(packet, &arena)?;
    json::to_string(&report)
}

/// Turns a JSON report into binary, in a buffer that the caller owns.
pub fn to_packet<'b>(text: &str, buffer: &'b mut [u8]) -> Result<&'b [u8], Error> {
    let report: owning::sensor::Report = json::from_str(text)?;
    let length = binary::to_slice(&report, buffer)?;
    Ok(&buffer[..length])
}

#[test]
fn a_report_survives_both_formats() -> Result<(), Error> {
    let text = to_json(HELLO)?;
    assert_eq!(text, r#"{"device":"probe","samples":[-1,2]}"#);
    assert_eq!(to_packet(&text, &mut [0; 32])?, HELLO);
    Ok(())
}
