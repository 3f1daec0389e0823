//! The corners of the wire format, on all four paths.

use crate::refused;
use rs_hpp::ErrorKind::{InvalidUtf8, Malformed, MissingRequired, Truncated};
use rs_hpp_runtime_tests::Format::Binary;
use rs_hpp_runtime_tests::{GAME, Options, PART, Subject, TREE, hex};

#[track_caller]
fn becomes(subject: &Subject, input: &str, canonical: &str) {
    let output = subject.agreed(Binary, Binary, &hex(input)).unwrap();
    assert_eq!(Binary.show(&output), canonical.replace(' ', ""));
}

#[test]
fn varints_are_cut_to_their_type_and_written_in_their_shortest_form() {
    becomes(&TREE, "08 feffffff0f", "08 feffffffffffffffff01");
    becomes(&TREE, "08 8080808010", "");
    becomes(&TREE, "8800 858000", "08 05");
    becomes(&TREE, "2a02 68 07", "2a02 68 01");
    becomes(&TREE, "2a0b 30 8180808080808080807e", "2a02 30 01");
    refused(&TREE, Binary, hex("08 8080808080808080808001"), Malformed);
}

#[test]
fn fields_are_written_in_number_order_with_unknown_ones_last() {
    becomes(&TREE, "f80107 6004 520178 0803 f00106", "0803 520178 6004 f80107 f00106");
}

#[test]
fn a_known_number_with_another_wire_type_is_unknown() {
    becomes(&TREE, "1009 0d01020304 0805", "0805 1009 0d01020304");
    becomes(&GAME, "5a020801", "5a020801");
    becomes(&PART, "2a020801 0801", "0801 2a020801");
}

#[test]
fn the_pieces_of_a_message_merge() {
    becomes(
        &TREE,
        "1a06 0801 82010178 0809 1a06 0802 82010179",
        "0809 1a0a 0802 82010178 82010179",
    );
    becomes(&GAME, "5b 0804 5c 5b 1200 5c", "5b 0804 1200 5c");
}

#[test]
fn a_oneof_merges_its_member_and_forgets_the_others() {
    becomes(&TREE, "4a03 120178 4a02 0807", "4a05 0807 120178");
    becomes(&TREE, "4a03 120178 6002 4a02 0807", "4a02 0807");
    becomes(&TREE, "5a0178 6000", "6000");
}

#[test]
fn map_entries_are_completed_merged_and_sorted() {
    becomes(&TREE, "3a02 1200", "3a06 1204 0a00 1200");
    becomes(&TREE, "3a0e 0a0c 1203120178 0a016b 12020801", "3a0c 0a0a 0a016b 1205 0801120178");
    becomes(&TREE, "3a08 3206 0801 7805 1009", "3a06 3204 0801 1009");
    becomes(
        &TREE,
        "3a12 2a04 0802 1001 2a04 0801 1001 2a04 0802 1000",
        "3a0c 2a04 0801 1001 2a04 0802 1000",
    );
}

#[test]
fn lists_are_read_packed_or_not() {
    becomes(&TREE, "3208 1801 1a020203 1a00", "3205 1a03 010203");
    becomes(&PART, "2202 0102", "2001 2002");
    refused(&TREE, Binary, hex("3205 1203 000000"), Malformed);
    refused(&TREE, Binary, hex("3206 1a020181 1801"), Malformed);
}

#[test]
fn what_is_overwritten_is_still_checked() {
    refused(&TREE, Binary, hex("1201c0 120178"), InvalidUtf8);
    refused(&TREE, Binary, hex("4a03 1201c0 6002"), InvalidUtf8);
    refused(&TREE, Binary, hex("3a09 0a05 12031201c0 0a00"), InvalidUtf8);
    refused(&GAME, Binary, hex("1203 eda080"), InvalidUtf8);
}

#[test]
fn a_closed_enum_leaves_undeclared_numbers_with_the_unknown_fields() {
    becomes(&GAME, "3002 3009", "3002 3009");
    becomes(&GAME, "4204 09020300", "4202 0200 4009 4003");
    becomes(&GAME, "4a04 08051009 4a04 08061002", "4a04 08061002 4a04 08051009");
    becomes(&GAME, "6809 7d0000803f 6803", "7d0000803f 6809 6803");
    becomes(&PART, "3805 0801", "0801 3805");
}

#[test]
fn required_fields_are_checked_after_merging() {
    becomes(&GAME, "2202 1002 2202 080c", "2204 080c 1002");
    becomes(&GAME, "7202 0801 6802", "6802");
    for (subject, input) in
        [(&GAME, "2202 080c"), (&GAME, "2204 080c 1009"), (&GAME, "5200"), (&PART, "2b2c")]
    {
        refused(subject, Binary, hex(input), MissingRequired);
    }
}

#[test]
fn broken_framing_is_refused() {
    for (input, cause) in [
        ("00", "a field number is zero or too large"),
        ("0001", "a field number is zero or too large"),
        ("0e", "wire types 6 and 7 do not exist"),
        ("0f", "wire types 6 and 7 do not exist"),
        ("0c", "a group ends that was not started"),
        ("7b 74", "a group ends that was not started"),
        ("8080808010 00", "a field number is zero or too large"),
        ("1a02 1205 0801 0801 0801", "a field runs past the end of its message"),
        ("1a02 1205", "a field runs past the end of its message"),
    ] {
        for error in refused(&TREE, Binary, hex(input), Malformed) {
            assert!(error.to_string().contains(cause), "{input}: {error}");
        }
    }
    for input in ["08", "0880", "1205 6162", "7b 0801", "0d 0102", "88"] {
        refused(&TREE, Binary, hex(input), Truncated);
    }
}

#[test]
fn extensions_are_checked_only_with_a_schema() {
    let mut options = Options::default();
    options.binary_read = options.binary_read.schema((GAME.schema)());
    for (input, kind) in [("aa0601ff", InvalidUtf8), ("ba0600", MissingRequired)] {
        becomes(&GAME, input, input);
        crate::refusals(&GAME, &options, (Binary, Binary), &hex(input), kind);
    }
}
