//! The cases, and each library's type for them.

use crate::{SHAPES, building, generated, shapes};
use generated::ours::{borrowing, owning};
use rs_hpp_benches::contenders::{self, ours::add_borrowing_writes};
use rs_hpp_benches::operation::*;
use rs_hpp_benches::{Case, Contender, OURS, inputs, libraries};

const MAIN: [&str; 6] = [READ_BORROWING, READ, WRITE, JSON_WRITE, JSON_READ, JSON_READ_BORROWING];

#[cfg(corpus)]
pub fn corpus(all: &mut Vec<Contender>) {
    fn case<'l>(all: &'l mut Vec<Contender>, name: &'static str) -> Case<'l> {
        let file =
            |extension| inputs([crate::corpus_file(&format!("messages/{name}.{extension}"))]);
        let transcoding: &[&str] =
            if cfg!(feature = "peers") { &[TO_JSON, TO_BINARY] } else { &[] };
        let operations = [&MAIN, transcoding].concat().leak();
        Case {
            all,
            suite: crate::CORPUS,
            name,
            binary: file("binpb"),
            json: file("json"),
            operations,
        }
    }
    use rs_hpp::{borrowing::google::protobuf as borrowing, owning::google::protobuf as owning};

    libraries!(
        case(all, "message1_proto2"),
        benchmarks::proto2,
        GoogleMessage1,
        GoogleMessage1View,
        message1_proto2
    );
    libraries!(
        case(all, "message1_proto3"),
        benchmarks::proto3,
        GoogleMessage1,
        GoogleMessage1View,
        message1_proto3
    );
    libraries!(
        case(all, "message2"),
        benchmarks::proto2,
        GoogleMessage2,
        GoogleMessage2View,
        message2
    );
    libraries!(
        case(all, "traces"),
        opentelemetry::proto::trace::v1,
        TracesData,
        TracesDataView,
        trace
    );
    libraries!(case(all, "tile"), vector_tile, Tile, TileView, vector_tile);
    libraries!(case(all, "profile"), perftools::profiles, Profile, ProfileView, profile);
    libraries!(case(all, "model"), onnx, ModelProto, ModelProtoView, onnx);
    libraries!(@ case(all, "descriptors"),
        owning::FileDescriptorSet,
        borrowing::FileDescriptorSet<'static>,
        pbjson_types::FileDescriptorSet,
        buffa_descriptor::generated::descriptor::FileDescriptorSet,
        buffa_descriptor::generated::descriptor::FileDescriptorSetView<'static>,
        generated::upb::descriptor::FileDescriptorSet
    );
    libraries!(@ case(all, "struct"),
        owning::Struct,
        borrowing::Struct<'static>,
        pbjson_types::Struct,
        buffa_types::google::protobuf::Struct,
        buffa_types::google::protobuf::StructView<'static>,
        generated::upb::value::Struct
    );
}

pub fn shapes(all: &mut Vec<Contender>) {
    fn case<'l>(
        all: &'l mut Vec<Contender>,
        name: &'static str,
        message: &impl rs_hpp::Message,
    ) -> Case<'l> {
        let (binary, json) =
            (rs_hpp::binary::to_vec(message).unwrap(), rs_hpp::json::to_vec(message).unwrap());
        let operations = [&MAIN[..], &[TO_VEC]].concat().leak();
        Case {
            all,
            suite: SHAPES,
            name,
            binary: inputs([binary]),
            json: inputs([json]),
            operations,
        }
    }

    let log = shapes::log(1000);
    let operations = &[
        &MAIN[..],
        &[TO_VEC, WRITE_BORROWING, JSON_WRITE_BORROWING, PRETTY_WRITE, BUILD, BUILD_BORROWING],
    ]
    .concat();
    let mut records = Case { operations, ..case(all, "records", &log) };
    libraries!(records, shapes, Log, LogView, shapes);
    building::add(&mut records, &log);
    add_borrowing_writes::<borrowing::shapes::Log<'static>>(&mut records);
    pretty(&mut records, &log);

    let options = rs_hpp::json::WriteOptions::new();
    for (name, json) in [
        ("pretty_json", options.pretty(true).to_vec(&log).unwrap()),
        ("schema_keys", options.schema_field_names(true).to_vec(&log).unwrap()),
        ("shuffled_keys", shapes::shuffled_json(&log)),
    ] {
        let operations = &[JSON_READ, JSON_READ_BORROWING];
        libraries!(
            Case { json: inputs([json]), operations, ..case(all, name, &log) },
            shapes,
            Log,
            LogView,
            shapes
        );
    }
    for (name, alphabet) in
        [("non_ascii", "естьжёлтый 漢字かな 🦀é"), ("escapes", "code\t\"a\\b\"\n{x} = y;")]
    {
        libraries!(case(all, name, &shapes::texts(alphabet)), shapes, Texts, TextsView, shapes);
    }
    for (name, depth) in [("megabyte_at_top", 0), ("megabyte_ten_down", 10)] {
        libraries!(case(all, name, &shapes::blob(depth)), shapes, Blob, BlobView, shapes);
    }
    for (name, numbers) in [
        ("packed_floats", shapes::floats()),
        ("varints_1_byte", shapes::varints(0..=127)),
        ("varints_5_bytes", shapes::varints(1 << 28..=(1 << 35) - 1)),
        ("varints_10_bytes", shapes::varints(1 << 63..=u64::MAX)),
    ] {
        libraries!(case(all, name, &numbers), shapes, Numbers, NumbersView, shapes);
    }
    libraries!(case(all, "tiny_messages", &shapes::points()), shapes, Points, PointsView, shapes);
}

fn pretty(case: &mut Case<'_>, log: &owning::shapes::Log) {
    let (ours, options) =
        (case.messages(|_| log.clone()), rs_hpp::json::WriteOptions::new().pretty(true));
    case.add_writer(PRETTY_WRITE, OURS, ours, move |log, out| options.append(log, out).unwrap());
    let prost = case.messages(|bytes| prost::Message::decode(*bytes).unwrap());
    contenders::pretty::<generated::prost::shapes::Log>(case, prost, contenders::prost::PBJSON);
    #[cfg(feature = "peers")]
    {
        let buffa = case.messages(|bytes| buffa::Message::decode_from_slice(bytes).unwrap());
        contenders::pretty::<generated::buffa::shapes::Log>(
            case,
            buffa,
            contenders::peers::BUFFA_JSON,
        );
    }
}
