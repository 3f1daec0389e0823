//! The services as each library generates them.

#[allow(dead_code, reason = "only the spans are named")]
pub mod ours {
    rs_hpp::include_protos!("service");
}

#[allow(warnings, clippy::all)]
pub mod prost {
    include!(concat!(env!("OUT_DIR"), "/service/traffic.rs"));
}
