//! The schemas as each library generates them. The peers' code is theirs, so it is not linted.

#[allow(dead_code, reason = "only the cases' own messages are named")]
pub mod ours {
    rs_hpp::include_protos!("corpus");
}

#[allow(warnings, clippy::all)]
pub mod prost {
    include!(concat!(env!("OUT_DIR"), "/corpus/prost/mod.rs"));
}

#[cfg(feature = "peers")]
#[allow(warnings, unsafe_code, clippy::all, clippy::undocumented_unsafe_blocks)]
pub mod buffa {
    include!(concat!(env!("OUT_DIR"), "/corpus/buffa/mod.rs"));
}

#[cfg(feature = "peers")]
#[allow(warnings, unsafe_code, clippy::all, clippy::undocumented_unsafe_blocks)]
pub mod upb {
    macro_rules! packages {
        ($($name:ident: $path:literal,)*) => {$(
            pub mod $name {
                include!(concat!(env!("OUT_DIR"), "/corpus/upb/", $path, "/generated.rs"));
            }
        )*};
    }

    packages! { shapes: "shapes", }

    #[cfg(corpus)]
    packages! {
        message1_proto2: "benchmark_message1_proto2",
        message1_proto3: "benchmark_message1_proto3",
        message2: "benchmark_message2",
        onnx: "onnx",
        trace: "trace/opentelemetry/proto/common/v1",
        profile: "profile",
        vector_tile: "vector_tile",
        descriptor: "descriptor/google/protobuf",
        value: "struct/google/protobuf",
    }
}

#[cfg(feature = "peers")]
pub const DESCRIPTORS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/corpus/all.binpb"));
