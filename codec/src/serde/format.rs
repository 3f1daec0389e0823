//! What kind of format a deserializer reads, which decides whether it is told the type of each value.
//!
//! A format is normally asked for a string, a bool, a list or a map, as a derived struct asks. That
//! makes some formats refuse input that the JSON mapping allows. Serde has no way to ask a format about
//! this, or to try a value twice, so they are recognized by the names of their types.

use core::any::type_name;
use serde_core::Deserializer;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    /// JSON input is already in the form of the protobuf JSON mapping, so it is read without a schema.
    Json,
    /// Each value has its type, so a hint gains nothing. It could only refuse an integer key of a
    /// string map, or demand `Some(…)` around a field that may be null, as RON does.
    Typed,
    /// The type of a value may depend on the hint: YAML, query strings, environment variables.
    Hinted,
}

impl Format {
    /// The test for JSON folds to a constant, so a program that reads only JSON links no schema.
    #[inline(always)]
    pub fn of<'de, D: Deserializer<'de>>() -> Self {
        // An adapter such as serde_path_to_error keeps the error type of the format inside it.
        let error = type_name::<D::Error>();
        if has_prefix(error, b"serde_json::")
            || has_prefix(error, b"rs_hpp_json_core::")
            || has_prefix(error, b"simd_json::")
            || has_prefix(error, b"sonic_rs::")
        {
            return Self::Json;
        }
        if is_typed(type_name::<D>(), error) { Self::Typed } else { Self::Hinted }
    }
}

/// Unlike `str::starts_with`, this folds to a constant in a build that is optimized for size too.
#[inline(always)]
fn has_prefix<const N: usize>(name: &str, prefix: &[u8; N]) -> bool {
    matches!(name.as_bytes().first_chunk::<N>(), Some(start) if *start == *prefix)
}

fn is_typed(deserializer: &str, error: &str) -> bool {
    let error_crate = error.split("::").next().unwrap_or_default();
    // Serde buffers the values under `flatten`, `tag` and `untagged`, with the types that they came in.
    let is_buffer = deserializer.starts_with("serde") && deserializer.contains("::private::");
    let is_yaml_tree = deserializer.ends_with("::Value")
        && ["yaml", "yml", "norway"].iter().any(|name| error_crate.contains(name));
    is_buffer
        || is_yaml_tree
        || ["toml", "toml_edit", "ron", "plist", "ciborium"].contains(&error_crate)
}
