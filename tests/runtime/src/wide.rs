//! A schema of any width, for what depends on the number of fields.

use rs_hpp::owning::google::protobuf::FileDescriptorSet;
use rs_hpp::reflect::Schema;
use rs_hpp::{binary, text};

/// Two messages of `int32` fields.
///
/// - `Wide` has the fields 1 to `4 * count`, without presence apart from its oneofs. Every fourth field
///   from 1 on is a member of one oneof. Every fourth from 2 on shares a oneof with the field after it.
/// - `Open` has the extensions 1 to `count`.
pub fn schema(count: usize) -> Schema {
    let int32 = |number| format!(r#"name: "f{number}" number: {number} type: TYPE_INT32"#);
    let (mut wide, mut extensions) = (String::from(r#"oneof_decl { name: "all" }"#), String::new());
    for index in 1..=count {
        let [one, two, three, four] = [3, 2, 1, 0].map(|before| int32(4 * index - before));
        wide += &format!(
            r#"oneof_decl {{ name: "pair{index}" }} field {{ {one} oneof_index: 0 }} field {{ {four} }}
            field {{ {two} oneof_index: {index} }} field {{ {three} oneof_index: {index} }}"#
        );
        extensions += &format!(r#"extension {{ {} extendee: "Open" }}"#, int32(index));
    }
    let set: FileDescriptorSet = text::from_str(&format!(
        r#"file {{ name: "wide.proto" syntax: "proto3" message_type {{ name: "Wide" {wide} }} }}
        file {{ name: "open.proto" {extensions}
            message_type {{ name: "Open" extension_range {{ start: 1 end: {} }} }} }}"#,
        count + 1
    ))
    .expect("the text is valid");
    let encoded = binary::to_vec(&set).expect("the set is valid");
    Schema::from_descriptor_set(&encoded).expect("the schema is valid")
}
