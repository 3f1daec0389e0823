//! The comments of a schema, by the full name of what they describe.

use std::collections::HashMap;

use rs_hpp::reflect::Schema;

/// The key of an enum value is the enum's full name followed by the value's name.
pub fn by_name(schema: &Schema) -> HashMap<String, String> {
    let mut comments = HashMap::new();
    for (name, location) in schema.files().flat_map(protoc_gen_rs_hpp::__locations_by_name) {
        let parts = [&location.leading_comments, &location.trailing_comments];
        let lines = parts.into_iter().flatten().flat_map(|comment| comment.lines());
        let lines: Vec<&str> =
            lines.map(|line| line.strip_prefix(' ').unwrap_or(line).trim_end()).collect();
        let text = lines.join("\n");
        if !text.trim().is_empty() {
            comments.insert(name, text.trim().into());
        }
    }
    comments
}
