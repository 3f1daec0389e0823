//! The option `redact`. It edits the descriptors, so all that reads them sees `debug_redact`.

use rs_hpp::owning::google::protobuf::{DescriptorProto, FieldDescriptorProto, FileDescriptorSet};

use crate::parse::is_built_in;
use crate::selector::{Selector, any_matches};

pub(crate) fn mark(set: &mut FileDescriptorSet, selectors: &[Selector]) {
    if selectors.is_empty() {
        return;
    }
    for file in set.file.iter_mut().filter(|file| !is_built_in(file.name())) {
        let package = file.package().to_owned();
        mark_fields(&mut file.extension, &package, selectors);
        mark_messages(&mut file.message_type, &package, selectors);
    }
}

fn mark_messages(messages: &mut [DescriptorProto], scope: &str, selectors: &[Selector]) {
    // A map is redacted as a whole, through its field.
    for message in messages.iter_mut().filter(|message| !message.options().map_entry()) {
        let scope = full_name(scope, message.name());
        for field in &mut message.field {
            let index = field.oneof_index.and_then(|index| usize::try_from(index).ok());
            let oneof = index.and_then(|index| message.oneof_decl.get(index));
            if oneof.is_some_and(|oneof| any_matches(selectors, &full_name(&scope, oneof.name()))) {
                mark_field(field);
            }
        }
        mark_fields(&mut message.field, &scope, selectors);
        mark_fields(&mut message.extension, &scope, selectors);
        mark_messages(&mut message.nested_type, &scope, selectors);
    }
}

fn mark_fields(fields: &mut [FieldDescriptorProto], scope: &str, selectors: &[Selector]) {
    fields
        .iter_mut()
        .filter(|field| any_matches(selectors, &full_name(scope, field.name())))
        .for_each(mark_field);
}

fn mark_field(field: &mut FieldDescriptorProto) {
    field.options.get_or_insert_default().debug_redact = Some(true);
}

fn full_name(scope: &str, name: &str) -> String {
    if scope.is_empty() { name.into() } else { format!("{scope}.{name}") }
}
