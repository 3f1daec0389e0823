//! Real messages, beside the JSON that Python's protobuf prints for them, and beside protoc.
//!
//! They are other people's, so these tests are compiled only if `RS_HPP_CORPUS` names their folder.
#![cfg(corpus)]

#[path = "../../runtime/tests/all/counting.rs"]
mod counting;

use counting::measure;
use rs_hpp::{Arena, binary};
use rs_hpp_runtime_tests::Format::{Binary, Json, Text};
use rs_hpp_runtime_tests::{Options, Subject, subject};
use serde_json::Value;
use std::io::Write;
use std::process::{Command, Stdio};

mod pb {
    rs_hpp::include_protos!("corpus");
}

const FOLDER: &str = env!("RS_HPP_CORPUS");

static SUBJECTS: [Subject; 9] = [
    subject!(pb, benchmarks::proto2::GoogleMessage1),
    subject!(pb, benchmarks::proto3::GoogleMessage1),
    subject!(pb, benchmarks::proto2::GoogleMessage2),
    subject!(pb, opentelemetry::proto::trace::v1::TracesData),
    subject!(pb, vector_tile::Tile),
    subject!(pb, perftools::profiles::Profile),
    subject!(pb, onnx::ModelProto),
    subject!(rs_hpp, google::protobuf::FileDescriptorSet),
    subject!(rs_hpp, google::protobuf::Struct),
];

fn read(path: &str) -> Vec<u8> {
    std::fs::read(format!("{FOLDER}/{path}")).unwrap()
}

/// Hands over each case's name, type and binary.
fn each_case(check: impl Fn(&str, &Subject, &[u8])) {
    let table = String::from_utf8(read("cases.tsv")).unwrap();
    assert_eq!(table.lines().skip(1).count(), SUBJECTS.len());
    for row in table.lines().skip(1) {
        let columns: Vec<&str> = row.split('\t').collect();
        let subject = SUBJECTS.iter().find(|subject| subject.name == columns[1]).unwrap();
        check(columns[0], subject, &read(&format!("messages/{}.binpb", columns[0])));
    }
}

/// Equal, though numbers may be spelt differently.
fn same(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Number(left), Value::Number(right)) => left.as_f64() == right.as_f64(),
        (Value::Array(left), Value::Array(right)) => {
            left.len() == right.len()
                && left.iter().zip(right).all(|(left, right)| same(left, right))
        }
        (Value::Object(left), Value::Object(right)) => {
            let is_in_right =
                |(key, left)| right.get::<String>(key).is_some_and(|right| same(left, right));
            left.len() == right.len() && left.iter().all(is_in_right)
        }
        _ => left == right,
    }
}

#[test]
fn every_case_has_its_expected_value() {
    each_case(|case, subject, encoded| {
        let expected = read(&format!("messages/{case}.json"));
        let value = |json: &[u8]| serde_json::from_slice::<Value>(json).unwrap();
        let json = subject.agreed(Binary, Json, encoded).unwrap();
        assert!(same(&value(&json), &value(&expected)), "{case}: binary to JSON");

        let canonical = subject.agreed(Binary, Binary, encoded).unwrap();
        let from_json = subject.agreed(Json, Binary, &expected).unwrap();
        for (binary, step) in [(canonical, "binary to binary"), (from_json, "JSON to binary")] {
            let mut again = Vec::new();
            rs_hpp::json::from_binary(subject.ty(), &binary, &mut again).unwrap();
            assert!(again == json, "{case}: {step}");
        }
    });
}

fn protoc(verb: &str, subject: &Subject, input: &[u8]) -> Vec<u8> {
    let mut protoc = Command::new(protoc_bin_vendored::protoc_bin_path().unwrap())
        .arg(format!("-I{FOLDER}/proto"))
        .arg(format!("-I{}", protoc_bin_vendored::include_path().unwrap().display()))
        .args([&format!("--{verb}={}", subject.name), subject.ty().file().name()])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    // protoc reads all of its input before it writes.
    protoc.stdin.take().unwrap().write_all(input).unwrap();
    let output = protoc.wait_with_output().unwrap();
    assert!(output.status.success(), "protoc --{verb} {}", subject.name);
    output.stdout
}

#[test]
fn text_is_exchanged_with_protoc() {
    each_case(|case, subject, encoded| {
        let ours = subject.agreed(Binary, Text, encoded).unwrap();
        let (ty, mut options) = (subject.ty(), Options::default());
        let mut known = Vec::new();
        binary::canonicalize(ty, &protoc("encode", subject, &ours), &mut known).unwrap();
        let [with_unknown, without] = [encoded, &known].map(|binary| {
            let mut json = Vec::new();
            rs_hpp::json::from_binary(ty, binary, &mut json).map(|()| json).unwrap()
        });
        assert!(with_unknown == without, "{case}: protoc reads our text");

        options.text_read = options.text_read.ignore_unknown_fields(true);
        let theirs = protoc("decode", subject, encoded);
        // This also shows that our binary keeps the unknown fields, which JSON cannot.
        let canonical = subject.agreed(Binary, Binary, encoded).unwrap();
        assert!(protoc("decode", subject, &canonical) == theirs, "{case}: protoc reads our binary");
        let read = subject.agreed_with(&options, Text, Binary, &theirs).unwrap();
        assert!(read == known, "{case}: we read protoc's text");
    });
}

#[test]
fn a_borrowed_profile_takes_less_than_16_times_its_size() {
    use pb::borrowing::perftools::profiles::Profile;
    let input = read("messages/profile.binpb");
    let usage = measure(|| {
        assert!(
            !binary::from_slice_in::<Profile>(&input, &Arena::new()).unwrap().sample.is_empty()
        );
    });
    println!(
        "profile: {} allocations, and a peak of {:.1} times its size",
        usage.allocations,
        usage.peak as f64 / input.len() as f64
    );
    assert!(usage.peak < 16 * input.len());
}

#[test]
#[ignore = ".ci/checks/otlp.sh makes its input"]
fn otlp_json_is_the_same_message_as_its_binary() {
    let stem = std::env::var("RS_HPP_OTLP").unwrap();
    let [json, encoded] =
        ["json", "binpb"].map(|it| std::fs::read(format!("{stem}.{it}")).unwrap());
    let (subject, all) =
        (subject!(pb, opentelemetry::proto::trace::v1::TracesData), Options::default());
    let otlp =
        Options { json_read: all.json_read.otlp(), json_write: all.json_write.otlp(), ..all };

    let canonical = subject.agreed(Binary, Binary, &encoded).unwrap();
    assert!(subject.agreed_with(&otlp, Json, Binary, &json).unwrap() == canonical);
    assert!(subject.agreed(Json, Binary, &json).unwrap() != canonical);

    let written = subject.agreed_with(&otlp, Binary, Json, &encoded).unwrap();
    let [ours, theirs] =
        [written, json].map(|json| serde_json::from_slice::<Value>(&json).unwrap());
    for field in ["traceId", "spanId", "parentSpanId", "kind", "status/code", "links/0/spanId"] {
        let path = format!("/resourceSpans/0/scopeSpans/0/spans/0/{field}");
        assert_eq!(ours.pointer(&path).unwrap(), theirs.pointer(&path).unwrap());
    }
}
