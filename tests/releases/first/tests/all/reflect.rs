//! `Schema` and its handles.

use std::{fmt::Debug, hash::Hash};

use rs_hpp::ErrorKind;
use rs_hpp::reflect::{Cardinality, EnumType, EnumValue, Field, File, Kind, MessageType};
use rs_hpp::reflect::{Method, Oneof, Schema, Service};

use crate::{assert_traits, schema};

fn message(name: &str) -> MessageType<'static> {
    schema().message(name).unwrap()
}

#[test]
fn schemas_and_files() {
    assert_traits!(Schema => Debug + Send + Sync + 'static);
    assert_traits!(
        File, MessageType, Field, Oneof, EnumType, EnumValue, Service, Method, Kind, Cardinality =>
        Copy + Debug + Eq + Hash + Send + Sync
    );
    assert_eq!(Schema::from_descriptor_set(b"\x0a\x03\x0a\x01a").unwrap().files().len(), 1);
    let unlinked = Schema::from_descriptor_set(b"\x0a\x06\x0a\x01a\x1a\x01b").unwrap_err();
    assert_eq!(unlinked.kind(), ErrorKind::InvalidSchema);
    assert!(schema().messages().any(|ty| ty.full_name() == "frozen.Crate.Lid"));

    let file = schema().file("modern.proto").unwrap();
    assert_eq!((file.name(), file.package()), (file.descriptor().name(), "frozen"));
    assert!(file.imports().any(|import| import.name() == "google/protobuf/any.proto"));
    let counts = (file.messages().len(), file.enums().len(), file.extensions().len());
    assert_eq!((counts, file.services().len()), ((3, 1, 0), 1));
}

#[test]
fn messages() {
    let (ty, lid) = (message("frozen.Crate"), message("frozen.Crate.Lid"));
    assert_eq!(
        (ty.name(), ty.descriptor().name(), ty.file().name()),
        ("Crate", "Crate", "classic.proto")
    );
    assert_eq!((lid.parent(), ty.schema().message("frozen.Crate")), (Some(ty), Some(ty)));
    assert_eq!((ty.fields().len(), ty.messages().len(), ty.enums().len()), (10, 2, 0));
    assert_eq!((ty.extensions().len(), ty.extended_by().len()), (0, 7));
    assert_eq!(ty.extension_ranges().next(), Some(100..=199));
    assert_eq!((ty.is_map_entry(), message("frozen.Bundle").is_message_set()), (false, true));

    let shelf = schema().extension("frozen.shelf").unwrap();
    assert_eq!((ty.extension_by_number(100), shelf.is_extension()), (Some(shelf), true));
    assert_eq!((shelf.message(), shelf.parent(), shelf.file()), (ty, None, ty.file()));
}

#[test]
fn fields_and_oneofs() {
    let (item, classic) = (message("frozen.Item"), message("frozen.Crate"));
    let field = item.field("display_name").unwrap();
    assert_eq!([item.field_by_json_name("displayName"), item.field_by_number(1)], [Some(field); 2]);
    assert_eq!((field.name(), field.json_name()), (field.descriptor().name(), "displayName"));
    assert_eq!((field.full_name(), field.number()), ("frozen.Item.display_name".to_owned(), 1_u32));
    assert!(item.field("steps").unwrap().is_packed());

    use Cardinality::{Implicit, Map, Optional, Repeated, Required};
    let labels = [(item, 1), (item, 8), (classic, 1), (item, 5), (item, 6)]
        .map(|(ty, number)| ty.field_by_number(number).unwrap().cardinality());
    assert_eq!(labels, [Implicit, Optional, Required, Repeated, Map]);

    use Kind::*;
    let kinds: Vec<Kind> = message("frozen.Scalars").fields().map(Field::kind).collect();
    assert_eq!(kinds[..8], [Double, Float, Int32, Int64, Uint32, Uint64, Sint32, Sint64]);
    assert_eq!(kinds[8..], [Fixed32, Fixed64, Sfixed32, Sfixed64, Bool, String, Bytes]);
    assert_eq!(item.field("parent").unwrap().kind(), Message(item));
    assert_eq!(classic.field("lid").unwrap().kind(), Group(message("frozen.Crate.Lid")));
    assert_eq!(
        item.field("color").unwrap().kind(),
        Enum(schema().enum_type("frozen.Color").unwrap())
    );

    let oneof = item.field("url").unwrap().oneof().unwrap();
    assert_eq!(
        (item.oneofs().next(), oneof.message(), oneof.fields().len()),
        (Some(oneof), item, 2)
    );
    assert_eq!([oneof.name(), oneof.descriptor().name()], ["source"; 2]);
}

#[test]
fn enums() {
    let ty = schema().enum_type("frozen.Color").unwrap();
    assert_eq!((ty.name(), ty.full_name()), (ty.descriptor().name(), "frozen.Color"));
    assert_eq!((ty.file().name(), ty.parent(), ty.is_closed()), ("modern.proto", None, false));
    let red = ty.values().nth(1).unwrap();
    let found =
        [ty.value("COLOR_DARK_RED"), ty.value_by_json_name("dark-red"), ty.value_by_number(1)];
    assert_eq!(found, [Some(red); 3]);
    assert_eq!(
        (red.name(), red.json_name(), red.number()),
        (red.descriptor().name(), "dark-red", 1)
    );
}

#[test]
fn services() {
    let store = schema().service("frozen.Store").unwrap();
    assert_eq!((store.name(), store.full_name()), (store.descriptor().name(), "frozen.Store"));
    assert_eq!(store.file().name(), "modern.proto");
    let watch = store.methods().next().unwrap();
    assert_eq!([watch.name(), watch.descriptor().name()], ["Watch"; 2]);
    assert_eq!((watch.input(), watch.output()), (message("frozen.Terse"), message("frozen.Item")));
    assert_eq!((watch.is_client_streaming(), watch.is_server_streaming()), (false, true));
}
