//! The manual. This module holds no code, and exists only in the documentation.

// The pages are links to those in `docs/`, which `cargo package` follows. They name each other through
// labels, and the first definition of a label wins, so `links.md` points them at these modules.
macro_rules! pages {
    ($($name:ident $file:literal,)*) => {$(
        #[doc = concat!(include_str!("links.md"), "\n", include_str!($file))]
        pub mod $name {}
    )*};
}

pages! {
    reading_and_writing "reading-and-writing.md",
    encoded "encoded.md",
    dynamic "dynamic.md",
    generated_code "generated-code.md",
    generator "generator.md",
    serde "serde.md",
    grpc "grpc.md",
    from_prost "from-prost.md",
    limits "limits.md",
    json_core "json-core.md",
}
