//! Building a `Schema` from descriptors, sound and otherwise.

use rs_hpp::owning::google::protobuf::descriptor_proto::ExtensionRange;
use rs_hpp::owning::google::protobuf::field_descriptor_proto::{Label, Type};
use rs_hpp::owning::google::protobuf::{
    DescriptorProto, Edition, EnumDescriptorProto, FeatureSet, FieldDescriptorProto,
    FileDescriptorProto, FileDescriptorSet, FileOptions, MethodDescriptorProto,
    OneofDescriptorProto, ServiceDescriptorProto, feature_set,
};
use rs_hpp::reflect::{Cardinality, Kind, MessageType, Schema};
use rs_hpp::{Error, ErrorKind, binary};

fn field(name: &str, number: i32, type_name: Option<&str>) -> FieldDescriptorProto {
    FieldDescriptorProto {
        name: Some(name.into()),
        number: Some(number),
        r#type: type_name.is_none().then_some(Type::INT32),
        type_name: type_name.map(String::from),
        ..Default::default()
    }
}

/// `shop.Order`, with an extension, in a file that imports a built-in one.
fn shop() -> FileDescriptorProto {
    let order = DescriptorProto {
        name: Some("Order".into()),
        field: vec![
            field("placed_at", 9000, Some(".google.protobuf.Timestamp")),
            FieldDescriptorProto { label: Some(Label::REPEATED), ..field("item_ids", 2, None) },
            FieldDescriptorProto { oneof_index: Some(0), ..field("parent", 1, Some("Order")) },
        ],
        oneof_decl: vec![OneofDescriptorProto {
            name: Some("origin".into()),
            ..Default::default()
        }],
        extension_range: vec![ExtensionRange {
            start: Some(10),
            end: Some(20),
            ..Default::default()
        }],
        ..Default::default()
    };
    let watch = MethodDescriptorProto {
        name: Some("Watch".into()),
        input_type: Some(".shop.Order".into()),
        output_type: Some("Order".into()),
        server_streaming: Some(true),
        ..Default::default()
    };
    FileDescriptorProto {
        name: Some("shop.proto".into()),
        package: Some("shop".into()),
        dependency: vec!["google/protobuf/timestamp.proto".into()],
        message_type: vec![order],
        extension: vec![FieldDescriptorProto {
            extendee: Some("Order".into()),
            ..field("rush", 10, None)
        }],
        service: vec![ServiceDescriptorProto {
            name: Some("Till".into()),
            method: vec![watch],
            ..Default::default()
        }],
        ..Default::default()
    }
}

fn encode(file: Vec<FileDescriptorProto>) -> Vec<u8> {
    binary::to_vec(&FileDescriptorSet { file, ..Default::default() }).unwrap()
}

fn build(files: Vec<FileDescriptorProto>) -> Result<Schema, Error> {
    Schema::from_descriptor_set(&encode(files))
}

#[test]
fn everything_can_be_looked_up() {
    let schema = build(vec![shop(), shop()]).unwrap();
    let files: Vec<_> = schema.files().map(|file| file.name()).collect();
    assert_eq!(files, ["shop.proto", "google/protobuf/timestamp.proto"]);

    let order = schema.message("shop.Order").unwrap();
    assert_eq!(Vec::from_iter(order.fields().map(|field| field.number())), [9000, 2, 1]);
    for field in order.fields() {
        assert_eq!(order.field(field.name()), Some(field));
        assert_eq!(order.field_by_number(field.number()), Some(field));
        assert_eq!(order.field_by_json_name(field.json_name()), Some(field));
        assert_eq!(field.descriptor().name(), field.name());
    }
    assert_eq!([0, 3, 10, u32::MAX].map(|number| order.field_by_number(number)), [None; 4]);
    let parent = order.field("parent").unwrap();
    assert_eq!((parent.kind(), parent.oneof().unwrap().name()), (Kind::Message(order), "origin"));
    assert_eq!(order.field("item_ids").unwrap().json_name(), "itemIds");

    let rush = schema.extension("shop.rush").unwrap();
    assert_eq!((order.extension_by_number(10), rush.json_name()), (Some(rush), "[shop.rush]"));
    let watch = schema.service("shop.Till").unwrap().methods().next().unwrap();
    assert_eq!((watch.input(), watch.output(), watch.is_server_streaming()), (order, order, true));
    assert!(schema.message("shop.rush").is_none());
}

#[test]
fn files_may_come_before_their_imports() {
    let mut files: Vec<_> =
        rs_hpp::schema().files().map(|file| file.descriptor().clone()).collect();
    files.reverse();
    assert_eq!(build(files).unwrap().messages().len(), rs_hpp::schema().messages().len());
}

#[test]
fn syntax_and_features_decide_presence_packing_and_encoding() {
    let resolve = |syntax: &str, features: FeatureSet| {
        let mut file = shop();
        file.message_type[0].field.push(field("plain", 3, None));
        file.options = Some(FileOptions { features: Some(features), ..Default::default() });
        (file.syntax, file.edition) = (Some(syntax.into()), Some(Edition::EDITION_2023));
        let schema = build(vec![file]).unwrap();
        let field = |name| schema.message("shop.Order").unwrap().field(name).unwrap();
        assert_eq!(schema.extension("shop.rush").unwrap().cardinality(), Cardinality::Optional);
        let delimited = matches!(field("parent").kind(), Kind::Group(_));
        (field("plain").cardinality(), field("item_ids").is_packed(), delimited)
    };
    assert_eq!(resolve("proto2", FeatureSet::DEFAULT), (Cardinality::Optional, false, false));
    assert_eq!(resolve("proto3", FeatureSet::DEFAULT), (Cardinality::Implicit, true, false));
    assert_eq!(resolve("editions", FeatureSet::DEFAULT), (Cardinality::Optional, true, false));
    let overrides = FeatureSet {
        field_presence: Some(feature_set::FieldPresence::IMPLICIT),
        repeated_field_encoding: Some(feature_set::RepeatedFieldEncoding::EXPANDED),
        message_encoding: Some(feature_set::MessageEncoding::DELIMITED),
        ..Default::default()
    };
    assert_eq!(resolve("editions", overrides), (Cardinality::Implicit, false, true));
}

#[test]
fn each_inconsistency_is_named() {
    type Damage = fn(&mut FileDescriptorProto);
    let cases: [(Damage, &str); 14] = [
        (|f| f.name = None, "a file has no name"),
        (|f| f.dependency.push("gone.proto".into()), "shop.proto: imports gone.proto"),
        (|f| f.syntax = Some("editions".into()), "unsupported edition EDITION_UNKNOWN"),
        (|f| f.package = Some("a..b".into()), r#""" is not a valid name"#),
        (|f| f.message_type.push(f.message_type[0].clone()), "shop.Order: defined twice"),
        (|f| f.message_type[0].field[0].number = Some(2), "two fields have number 2"),
        (|f| f.message_type[0].field[0].number = Some(-1), "placed_at: cannot have number -1"),
        (|f| f.message_type[0].field[0].number = Some(1 << 29), "cannot have number 536870912"),
        (
            |f| f.message_type[0].field[0].name = Some("parent".into()),
            "two fields are named parent",
        ),
        (
            |f| f.message_type[0].field[0].type_name = Some("Gone".into()),
            r#""Gone" is not defined"#,
        ),
        (|f| f.message_type[0].field[1].oneof_index = Some(0), "a oneof member must be optional"),
        (|f| f.message_type[0].field[2].oneof_index = Some(-1), "there is no oneof -1"),
        (|f| f.extension[0].number = Some(20), "shop.Order does not allow extension number 20"),
        (
            |f| {
                f.enum_type
                    .push(EnumDescriptorProto { name: Some("E".into()), ..Default::default() })
            },
            "shop.E: an enum needs",
        ),
    ];
    for (damage, expected) in cases {
        let mut file = shop();
        damage(&mut file);
        let error = build(vec![file]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidSchema);
        assert!(error.to_string().contains(expected), "{error}");
    }
    let other = FileDescriptorProto { package: None, ..shop() };
    assert!(build(vec![shop(), other]).unwrap_err().to_string().contains("two different files"));
}

#[test]
fn copies_of_a_file_may_differ_in_what_is_implied() {
    let mut spelt_out = FileDescriptorProto { syntax: Some("proto2".into()), ..shop() };
    spelt_out.options = Some(FileOptions::DEFAULT);
    spelt_out.message_type[0].field[0].json_name = Some("placedAt".into());
    spelt_out.message_type[0].field[0].label = Some(Label::OPTIONAL);
    // buf keeps its notes in field 8042.
    binary::merge(&mut spelt_out, b"\xd2\xf6\x03\x02\x08\x01").unwrap();
    assert_eq!(build(vec![shop(), spelt_out.clone(), shop()]).unwrap().files().len(), 2);

    spelt_out.message_type[0].field[0].json_name = Some("when".into());
    assert!(build(vec![shop(), spelt_out]).unwrap_err().to_string().contains("two different"));
}

#[test]
fn only_another_file_may_reuse_an_extension_number() {
    let late = FieldDescriptorProto { extendee: Some("Order".into()), ..field("late", 10, None) };
    let mut same = shop();
    same.extension.push(late.clone());
    assert!(build(vec![same]).unwrap_err().to_string().contains("in one file have number 10"));

    let holder = DescriptorProto {
        name: Some("Holder".into()),
        extension: vec![late],
        ..Default::default()
    };
    let other = FileDescriptorProto {
        name: Some("other.proto".into()),
        package: Some("shop".into()),
        message_type: vec![holder],
        ..Default::default()
    };
    let schema = build(vec![shop(), other]).unwrap();
    let order = schema.message("shop.Order").unwrap();
    assert_eq!(order.extension_by_number(10), schema.extension("shop.rush"));
    assert_eq!(schema.extension("shop.Holder.late").unwrap().number(), 10);
}

/// Node's gRPC loader names an entry after its field alone, and writes names without a scope.
#[test]
fn a_map_entry_may_have_any_name() {
    let built_in = rs_hpp::schema().file("google/protobuf/struct.proto").unwrap();
    for name in ["Fields", "Value"] {
        let mut file = built_in.descriptor().clone();
        let object = &mut file.message_type[0];
        object.field[0].type_name = Some(name.into());
        object.nested_type[0].name = Some(name.into());
        object.nested_type[0].field[1].type_name = Some("Value".into());
        let schema = build(vec![file]).unwrap();
        let ty = schema.message("google.protobuf.Struct").unwrap();
        let mut json = Vec::new();
        rs_hpp::json::from_binary(ty, b"\x0a\x07\x0a\x01k\x12\x02\x20\x01", &mut json).unwrap();
        assert_eq!(json, br#"{"k":true}"#);
    }
}

#[test]
fn code_from_an_earlier_generator_keeps_a_schema_that_is_now_refused() {
    // `enum E { A = 1; }` in proto2, and `message M { E e = 1; }` in proto3.
    const FILES: &[&[u8]] = &[
        b"\n\x0f\n\x01a*\n\n\x01E\x12\x05\n\x01A\x10\x01",
        b"\n\x1a\n\x01b\"\r\n\x01M\x12\x08\n\x01e\x18\x012\x01Eb\x06proto3",
    ];
    let error = Schema::from_descriptor_set(&FILES.concat()).unwrap_err();
    assert!(error.to_string().contains("M.e: the enum E starts at A = 1"), "{error}");
    assert!(rs_hpp::reflect::EmbeddedSchema::new(FILES).get().message("M").is_some());
}

#[test]
fn long_scopes_cannot_multiply_memory() {
    let message = |n| DescriptorProto { name: Some(format!("M{n}")), ..Default::default() };
    let message_type = (0..20_000).map(message).collect();
    let file = FileDescriptorProto { package: Some("p".repeat(500_000)), message_type, ..shop() };
    assert!(build(vec![file]).unwrap_err().to_string().contains("full names are too long"));
}

#[test]
fn a_damaged_set_is_refused_or_sound() {
    fn walk(message: MessageType<'_>) {
        assert_eq!(message.descriptor().name(), message.name());
        for field in message.fields().chain(message.extended_by()) {
            assert_eq!((field.message(), field.descriptor().name()), (message, field.name()));
            if let (Cardinality::Map, Kind::Message(entry)) = (field.cardinality(), field.kind()) {
                assert!(entry.field_by_number(1).and(entry.field_by_number(2)).is_some());
            }
        }
        assert!(
            message.oneofs().all(|oneof| oneof.fields().all(|field| field.oneof() == Some(oneof)))
        );
    }
    let built_in = rs_hpp::schema().file("google/protobuf/struct.proto").unwrap();
    let sound = encode(vec![shop(), built_in.descriptor().clone()]);
    let mut outcomes = [0; 2];
    for (position, change) in (0..sound.len()).flat_map(|at| [1, 2, 8, 0x7F].map(|bits| (at, bits)))
    {
        let mut bytes = sound.clone();
        bytes[position] ^= change;
        let schema = Schema::from_descriptor_set(&bytes);
        schema.iter().flat_map(Schema::messages).for_each(walk);
        outcomes[usize::from(schema.is_ok())] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 100), "{outcomes:?}");
}
