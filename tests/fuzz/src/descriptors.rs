//! Descriptor sets: whatever is accepted as a schema can drive every format.

use rs_hpp::reflect::{MessageType, Schema};
use rs_hpp::{binary, json, text};

/// The first byte is the length of a message, and the descriptor set follows that.
pub fn descriptors(input: &[u8]) {
    let [len, rest @ ..] = input else { return };
    let Some((message, set)) = rest.split_at_checked(usize::from(*len)) else { return };
    let Ok(schema) = Schema::from_descriptor_set(set) else { return };
    for ty in schema.messages().take(8) {
        for field in ty.fields().chain(ty.extended_by()) {
            assert_eq!((field.message(), field.descriptor().name()), (ty, field.name()));
        }
        drive(ty, message);
    }
}

fn drive(ty: MessageType<'_>, message: &[u8]) {
    let (mut canonical, mut again) = (Vec::new(), Vec::new());
    if binary::canonicalize(ty, message, &mut canonical).is_err() {
        return;
    }
    binary::canonicalize(ty, &canonical, &mut again).unwrap();
    assert_eq!(again, canonical);

    let (mut direct, mut ordered) = (Vec::new(), Vec::new());
    let results = (
        json::from_binary(ty, message, &mut direct),
        json::from_binary(ty, &canonical, &mut ordered),
    );
    assert_eq!((results.0.is_ok(), &direct), (results.1.is_ok(), &ordered));
    if results.0.is_ok() {
        serde_json::from_slice::<serde::de::IgnoredAny>(&direct).expect("output is JSON");
        // A schema may give two fields one key, so reading back need only not panic.
        let _ = json::to_binary(ty, &direct, &mut again);
    }
    direct.clear();
    if text::from_binary(ty, message, &mut direct).is_ok() {
        let _ = text::to_binary(ty, &direct, &mut again);
    }
}
