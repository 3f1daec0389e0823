//! The comments of a schema, by the full name of what they describe.

use std::collections::HashMap;

use rs_hpp::owning::google::protobuf::{DescriptorProto, EnumDescriptorProto, FileDescriptorProto};
use rs_hpp::reflect::Schema;

/// An enum's value is listed under the enum's name and its own.
pub fn by_name(schema: &Schema) -> HashMap<String, String> {
    let mut comments = HashMap::new();
    for file in schema.files().map(|file| file.descriptor()) {
        for location in file.source_code_info.iter().flat_map(|info| &info.location) {
            let parts = [&location.leading_comments, &location.trailing_comments];
            let lines = parts.into_iter().flatten().flat_map(|comment| comment.lines());
            let lines: Vec<&str> =
                lines.map(|line| line.strip_prefix(' ').unwrap_or(line).trim_end()).collect();
            let text = lines.join("\n");
            if !text.trim().is_empty()
                && let Some(name) = name_at(file, &location.path)
            {
                comments.insert(name, text.trim().into());
            }
        }
    }
    comments
}

enum Scope<'a> {
    File(&'a FileDescriptorProto),
    Message(&'a DescriptorProto),
    Enum(&'a EnumDescriptorProto),
    Leaf,
}

/// A path is pairs of a field number in `descriptor.proto` and a position in that list.
fn name_at(file: &FileDescriptorProto, path: &[i32]) -> Option<String> {
    let (steps, []) = path.as_chunks() else { return None };
    let (mut scope, mut full_name) = (Scope::File(file), file.package().to_owned());
    for &[list, index] in steps {
        let index = usize::try_from(index).ok()?;
        let (name, inner) = match (scope, list) {
            (Scope::File(FileDescriptorProto { message_type: list, .. }), 4)
            | (Scope::Message(DescriptorProto { nested_type: list, .. }), 3) => {
                list.get(index).map(|message| (message.name(), Scope::Message(message)))?
            }
            (Scope::File(FileDescriptorProto { enum_type: list, .. }), 5)
            | (Scope::Message(DescriptorProto { enum_type: list, .. }), 4) => {
                list.get(index).map(|ty| (ty.name(), Scope::Enum(ty)))?
            }
            (Scope::File(FileDescriptorProto { extension: list, .. }), 7)
            | (Scope::Message(DescriptorProto { extension: list, .. }), 6)
            | (Scope::Message(DescriptorProto { field: list, .. }), 2) => {
                (list.get(index)?.name(), Scope::Leaf)
            }
            (Scope::Enum(ty), 2) => (ty.value.get(index)?.name(), Scope::Leaf),
            _ => return None,
        };
        if !full_name.is_empty() {
            full_name.push('.');
        }
        full_name += name;
        scope = inner;
    }
    (!steps.is_empty()).then_some(full_name)
}
