//! Valid inputs for each target to start from.

use crate::encoded::FORMATS;
use crate::frames::FRAMINGS;
use crate::messages::SUBJECTS;
use rs_hpp::binary::DelimitedWriter;
use rs_hpp::owning::google::protobuf::FileDescriptorSet;
use rs_hpp_runtime_tests::Format::{self, Binary, Json, Text};
use rs_hpp_runtime_tests::random::{Content, sample};
use rs_hpp_runtime_tests::{ENVELOPE, GAME, Subject};

/// A fuzz target.
pub struct Target {
    /// The name of its program.
    pub name: &'static str,
    /// What it checks.
    pub check: fn(&[u8]),
    /// Up to this many seeds.
    pub seeds: fn(u8) -> Vec<Vec<u8>>,
}

/// All of them.
pub const TARGETS: [Target; 12] = [
    Target { name: "binary", check: crate::binary, seeds: |count| messages(Binary, count) },
    Target { name: "json", check: crate::json, seeds: |count| messages(Json, count) },
    Target { name: "text", check: crate::text, seeds: |count| messages(Text, count) },
    Target { name: "json_slice", check: crate::json_slice, seeds: |count| messages(Json, count) },
    Target { name: "json_stream", check: crate::json_stream, seeds: |count| messages(Json, count) },
    Target { name: "descriptors", check: crate::descriptors, seeds: descriptor_sets },
    Target { name: "pieces", check: crate::pieces, seeds: pieces },
    Target { name: "frames", check: crate::frames, seeds: streams },
    Target { name: "encoded", check: crate::encoded, seeds: envelopes },
    Target { name: "field_stream", check: crate::field_stream, seeds: games },
    Target {
        name: "prost_trait",
        check: crate::prost_trait,
        seeds: |count| messages(Binary, count),
    },
    Target {
        name: "serde_reader",
        check: crate::serde_reader,
        seeds: |count| messages(Json, count),
    },
];

/// The choice, and a random message unless it is too long for the fuzzer.
fn message(subject: &Subject, format: Format, choice: u8) -> Option<Vec<u8>> {
    let scrambled = sample(subject.ty(), Content::Unknown, choice.into()).scrambled.concat();
    let data = if format == Binary {
        scrambled
    } else {
        subject.agreed(Binary, format, &scrambled).ok()?
    };
    (data.len() < 512).then(|| [&[choice], data.as_slice()].concat())
}

fn messages(format: Format, count: u8) -> Vec<Vec<u8>> {
    let seed = |choice: u8| message(SUBJECTS[usize::from(choice & 3)], format, choice);
    (0..count).filter_map(seed).collect()
}

fn envelopes(count: u8) -> Vec<Vec<u8>> {
    let seed = |choice: u8| message(&ENVELOPE, FORMATS[usize::from(choice & 3)], choice);
    (0..count).filter_map(seed).collect()
}

fn games(count: u8) -> Vec<Vec<u8>> {
    (0..count).filter_map(|choice| message(&GAME, Binary, choice)).collect()
}

fn pieces(count: u8) -> Vec<Vec<u8>> {
    let seed = |choice: u8| (0..9 + choice % 3 * 4).map(|at| choice.wrapping_mul(at + 1)).collect();
    (0..count).map(seed).collect()
}

fn streams(count: u8) -> Vec<Vec<u8>> {
    let seed = |choice: u8| {
        let mut writer =
            DelimitedWriter::new(vec![choice]).framing(FRAMINGS[usize::from(choice & 3)]);
        (0..3).for_each(|len| writer.write_bytes(&vec![7; len * usize::from(choice)]).unwrap());
        writer.into_inner()
    };
    (0..count).map(seed).collect()
}

/// Each file of the test schemas, with a message for its first type.
fn descriptor_sets(count: u8) -> Vec<Vec<u8>> {
    let files = rs_hpp_runtime_tests::pb::schema().files().collect::<Vec<_>>();
    let seed = |(seed, file): (u8, &rs_hpp::reflect::File<'_>)| {
        let message =
            sample(file.messages().next()?, Content::Unknown, seed.into()).scrambled.concat();
        let set = FileDescriptorSet {
            file: vec![file.descriptor().clone()],
            ..FileDescriptorSet::DEFAULT
        };
        Some(
            [vec![u8::try_from(message.len()).ok()?], message, rs_hpp::binary::to_vec(&set).ok()?]
                .concat(),
        )
    };
    let own = files.iter().filter(|file| !file.name().starts_with("google/"));
    (0..count).zip(own.cycle()).filter_map(seed).collect()
}
