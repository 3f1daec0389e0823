//! The schemas as each library generates them. The peers' code is theirs, so it is not linted.

#[allow(dead_code, reason = "only the cases' own messages are named")]
pub mod ours {
    rs_hpp::include_protos!("traffic");
}

#[cfg(not(before = "second_release"))]
#[allow(dead_code, reason = "only the cases' own messages are named")]
pub mod compact {
    rs_hpp::include_protos!("compact");
}

#[cfg(not(before = "encoded"))]
#[allow(dead_code, reason = "only the cases' own messages are named")]
pub mod forwarding {
    rs_hpp::include_protos!("forwarding");
}

#[cfg(feature = "peers")]
#[allow(warnings, unsafe_code, clippy::all, clippy::undocumented_unsafe_blocks)]
pub mod buffa_lazy {
    include!(concat!(env!("OUT_DIR"), "/lazy/mod.rs"));
}

#[cfg(all(feature = "peers", real_traffic))]
#[allow(warnings, unsafe_code, clippy::all, clippy::undocumented_unsafe_blocks)]
pub mod buffa_lazy_descriptor {
    include!(concat!(env!("OUT_DIR"), "/lazy-descriptor/mod.rs"));
}

#[cfg(not(race))]
#[allow(warnings, clippy::all)]
pub mod prost {
    include!(concat!(env!("OUT_DIR"), "/traffic/prost/mod.rs"));
}

#[cfg(feature = "peers")]
#[allow(warnings, unsafe_code, clippy::all, clippy::undocumented_unsafe_blocks)]
pub mod buffa {
    include!(concat!(env!("OUT_DIR"), "/traffic/buffa/mod.rs"));
}

#[cfg(feature = "peers")]
#[allow(warnings, unsafe_code, clippy::all, clippy::undocumented_unsafe_blocks)]
pub mod upb {
    macro_rules! packages {
        ($($name:ident: $path:literal,)*) => {$(
            pub mod $name {
                include!(concat!(env!("OUT_DIR"), "/traffic/upb/", $path, "/generated.rs"));
            }
        )*};
    }

    packages! { traffic: "traffic", }

    #[cfg(real_traffic)]
    packages! {
        onnx: "onnx",
        vector_tile: "vector_tile",
        descriptor: "descriptor/google/protobuf",
    }
}

#[cfg(feature = "peers")]
pub const DESCRIPTORS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/traffic/all.binpb"));
