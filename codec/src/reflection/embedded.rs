//! The descriptors that the root of generated code carries.

use alloc::boxed::Box;

use once_cell::race::OnceBox;

use super::Schema;

/// The body of a generated `schema()`: takes one byte string per file, each an encoded descriptor
/// set, and links them on first use.
#[doc(hidden)]
#[macro_export]
macro_rules! schema_table {
    ($($file:literal,)*) => {{
        static SCHEMA: $crate::reflect::EmbeddedSchema =
            $crate::reflect::EmbeddedSchema::new(&[$($file),*]);
        SCHEMA.get()
    }};
}

/// A schema that is built when it is first asked for.
pub struct EmbeddedSchema {
    files: &'static [&'static [u8]],
    schema: OnceBox<Schema>,
}

impl EmbeddedSchema {
    /// Holds `files` without looking at them.
    pub const fn new(files: &'static [&'static [u8]]) -> Self {
        Self { files, schema: OnceBox::new() }
    }

    /// The schema. The generator has built the same one, so this fails only on edited code.
    pub fn get(&self) -> &Schema {
        self.schema.get_or_init(|| match Schema::link(&self.files.concat()) {
            Ok(schema) => Box::new(schema),
            Err(error) => panic!("generated code holds damaged descriptors: {error}"),
        })
    }
}

/// Includes the code that `protoc_gen_rs_hpp::Config::compile` wrote from `build.rs`.
///
/// Write `mod pb { rs_hpp::include_protos!(); }`. The module then holds the trees `owning` and
/// `borrowing` and the function `schema`. For a compilation that was given a name with
/// `Config::name`, pass the same name: `rs_hpp::include_protos!("admin")`.
#[macro_export]
macro_rules! include_protos {
    () => {
        ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/rs-hpp/mod.rs"));
    };
    ($name:literal) => {
        ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/rs-hpp/", $name, "/mod.rs"));
    };
}
