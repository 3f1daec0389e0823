//! The cases, and each library's type for them.

use crate::operation::*;
use crate::{Case, Contender, Suite, building, contenders, generated, shapes};

const MAIN: [&str; 6] = [READ_BORROWING, READ, WRITE, JSON_WRITE, JSON_READ, JSON_READ_BORROWING];

/// Adds every library to a case. Generated types are given by package, name, buffa's view and upb's
/// module.
macro_rules! libraries {
    ($case:expr, $($package:ident)::+, $name:ident, $view:ident, $upb:ident) => {
        libraries!(@ $case,
            generated::ours::owning::$($package)::+::$name,
            generated::ours::borrowing::$($package)::+::$name<'a>,
            generated::prost::$($package)::+::$name,
            generated::buffa::$($package)::+::$name,
            generated::buffa::$($package)::+::$view<'static>,
            generated::upb::$upb::$name
        )
    };
    (@ $case:expr, $owning:ty, $borrowing:ty, $prost:ty, $buffa:ty, $view:ty, $upb:ty) => {{
        struct Borrowing;
        impl contenders::ours::Family for Borrowing {
            type Message<'a> = $borrowing;
        }
        let case = &mut $case;
        contenders::ours::add::<$owning, Borrowing>(case);
        contenders::prost::add::<$prost>(case);
        #[cfg(feature = "peers")]
        {
            contenders::peers::buffa::<$buffa, $view>(case);
            contenders::peers::upb::<$upb>(case);
            contenders::peers::prost_reflect(case, <$owning as rs_hpp::Message>::FULL_NAME);
        }
    }};
}

#[cfg(corpus)]
pub fn corpus(all: &mut Vec<Contender>) {
    fn case<'l>(all: &'l mut Vec<Contender>, name: &'static str) -> Case<'l> {
        let file = |extension| crate::corpus_file(&format!("messages/{name}.{extension}"));
        let transcoding: &[&str] =
            if cfg!(feature = "peers") { &[TO_JSON, TO_BINARY] } else { &[] };
        let operations = [&MAIN, transcoding].concat().leak();
        Case {
            all,
            suite: Suite::Corpus,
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
        borrowing::FileDescriptorSet<'a>,
        pbjson_types::FileDescriptorSet,
        buffa_descriptor::generated::descriptor::FileDescriptorSet,
        buffa_descriptor::generated::descriptor::FileDescriptorSetView<'static>,
        generated::upb::descriptor::FileDescriptorSet
    );
    libraries!(@ case(all, "struct"),
        owning::Struct,
        borrowing::Struct<'a>,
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
        let operations = [&MAIN[..], &[TO_VEC, WRITE_BORROWING]].concat().leak();
        Case {
            all,
            suite: Suite::Shapes,
            name,
            binary: binary.leak(),
            json: json.leak(),
            operations,
        }
    }

    let log = shapes::log(1000);
    // The same records again, as a processor learns the branches of a small input but not a large one.
    let mut tenfold = log.clone();
    (1..10).for_each(|_| tenfold.records.extend_from_slice(&log.records));
    let operations = &[
        &MAIN[..],
        &[TO_VEC, WRITE_BORROWING, JSON_WRITE_BORROWING, PRETTY_WRITE, BUILD, BUILD_BORROWING],
    ]
    .concat();
    let mut records = Case { operations, ..case(all, "records", &log) };
    libraries!(records, shapes, Log, LogView, shapes);
    building::add(&mut records, &log);
    libraries!(
        Case { operations: &MAIN, ..case(all, "records_tenfold", &tenfold) },
        shapes,
        Log,
        LogView,
        shapes
    );

    let options = rs_hpp::json::WriteOptions::new();
    for (name, json) in [
        ("pretty_json", options.pretty(true).to_vec(&log).unwrap()),
        ("schema_keys", options.schema_field_names(true).to_vec(&log).unwrap()),
        ("shuffled_keys", shapes::shuffled_json(&log)),
    ] {
        let operations = &[JSON_READ, JSON_READ_BORROWING];
        libraries!(
            Case { json: json.leak(), operations, ..case(all, name, &log) },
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
