//! Generated code in a demanding crate: no `std`, no `unsafe`, and documented throughout.

#![no_std]
#![forbid(unsafe_code)]

use rs_hpp as runtime;

/// The awkward schemas, in both modes.
pub mod pb {
    rs_hpp::include_protos!();
}

/// A schema with the options that change its types.
pub mod tuned {
    rs_hpp::include_protos!("tuned");
}

/// A schema with compact strings and no unknown fields.
pub mod lean {
    rs_hpp::include_protos!("lean");
}

/// A schema with encoded fields.
pub mod routing {
    rs_hpp::include_protos!("routing");
}

/// The borrowing mode alone, mounted deeper.
pub mod alone {
    /// The root.
    pub mod pb {
        rs_hpp::include_protos!("borrowing");
    }
}

/// The schema of the manual's examples.
pub mod addressbook {
    rs_hpp::include_protos!("addressbook");
}

#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../../../README.md")]
    mod readme {}
    #[doc = include_str!("../../../codec/README.md")]
    mod runtime_readme {}
    #[doc = include_str!("../../../protoc-gen-rs-hpp/README.md")]
    mod generator_readme {}
    #[doc = include_str!("../../../docs/encoded.md")]
    mod encoded {}
    #[doc = include_str!("../../../docs/from-prost.md")]
    mod from_prost {}
    #[doc = include_str!("../../../docs/generated-code.md")]
    mod generated_code {}
    #[doc = include_str!("../../../docs/generator.md")]
    mod generator {}
    #[doc = include_str!("../../../docs/grpc.md")]
    mod grpc {}
    #[doc = include_str!("../../../docs/reading-and-writing.md")]
    mod reading_and_writing {}
    #[doc = include_str!("../../../docs/serde.md")]
    mod serde {}
}
