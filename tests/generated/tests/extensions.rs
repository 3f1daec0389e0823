//! Typed access to extensions.

use rs_hpp::{Arena, ErrorKind, binary};
use rs_hpp_generated_tests::pb::borrowing::extensions as borrowing;
use rs_hpp_generated_tests::pb::owning::extensions::*;
use rs_hpp_generated_tests::pb::schema;

fn note(text: &str) -> Note {
    Note { text: Some(text.into()), ..Default::default() }
}

#[test]
fn an_absent_extension_has_its_default() {
    let host = Host::DEFAULT;
    assert_eq!(OFFSET.get(&host).unwrap(), None);
    assert_eq!(OFFSET.get_or_default(&host).unwrap(), -5_000_000_000);
    assert_eq!(LABEL.get_or_default(&host).unwrap(), "none");
    assert_eq!(BLOB.get_or_default(&host).unwrap(), [0xFF]);
    assert_eq!(MOOD.get_or_default(&host).unwrap(), Mood::CALM);
    assert_eq!(NOTE.get_or_default(&host).unwrap(), Note::DEFAULT);
    assert_eq!(PACKED.get(&host).unwrap(), [0; 0]);
    assert_eq!((OFFSET::NUMBER, OFFSET::FULL_NAME), (100, "extensions.offset"));

    let arena = Arena::new();
    assert_eq!(borrowing::LABEL.get_or_default(&borrowing::Host::DEFAULT, &arena).unwrap(), "none");
}

#[test]
fn both_modes_write_the_same_bytes() {
    let mut owned = Host::DEFAULT;
    OFFSET.set(&mut owned, 9).unwrap();
    PACKED.set(&mut owned, vec![1, 2]).unwrap();
    NAMES.set(&mut owned, vec!["a".into()]).unwrap();
    PART.set(&mut owned, vec![Part::DEFAULT]).unwrap();
    NOTE.set(&mut owned, note("n")).unwrap();
    OFFSET.set(&mut owned, -1).unwrap();
    NAMES.clear(&mut owned);

    let (arena, mut host) = (Arena::new(), borrowing::Host::DEFAULT);
    let note = borrowing::Note { text: Some("n"), ..borrowing::Note::DEFAULT };
    borrowing::OFFSET.set(&mut host, 9, &arena).unwrap();
    let earlier = host;
    borrowing::PACKED.set(&mut host, &[1, 2], &arena).unwrap();
    borrowing::NAMES.set(&mut host, &["a"], &arena).unwrap();
    borrowing::PART.set(&mut host, &[borrowing::Part::DEFAULT], &arena).unwrap();
    borrowing::NOTE.set(&mut host, &note, &arena).unwrap();
    borrowing::OFFSET.set(&mut host, -1, &arena).unwrap();
    borrowing::NAMES.clear(&mut host, &arena);

    let expected = [0xCA, 6, 2, 1, 2, 0xDB, 6, 0xDC, 6, 0xC2, 6, 3, 10, 1, b'n', 0xA0, 6, 1];
    assert_eq!(binary::to_vec(&owned).unwrap(), expected);
    assert_eq!(binary::to_vec(&host).unwrap(), expected);
    assert_eq!(borrowing::NOTE.get(&host, &arena).unwrap(), Some(&note));
    assert_eq!(borrowing::OFFSET.get(&earlier, &arena).unwrap(), Some(9));
}

#[test]
fn pieces_merge_as_in_any_field() {
    let input = [
        &[0xC2, 6, 2, 16, 1][..],
        &[0xC8, 6, 7],
        &[0xC2, 6, 5, 10, 1, b'n', 16, 2],
        &[0xCA, 6, 1, 8],
        &[0xB8, 6, 2],
        // Not a `Mood`, so the value before it stands.
        &[0xB8, 6, 9],
    ];
    let host: Host = binary::from_slice(&input.concat()).unwrap();
    assert_eq!(NOTE.get(&host).unwrap(), Some(Note { marks: vec![1, 2], ..note("n") }));
    assert_eq!(PACKED.get(&host).unwrap(), [7, 8]);
    assert_eq!(MOOD.get(&host).unwrap(), Some(Mood::WILD));
}

#[test]
fn faults_name_the_extension_and_change_nothing() {
    let mut host: Host = binary::from_slice(&[0xAA, 6, 1, 0xFF]).unwrap();
    let error = LABEL.get(&host).unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::InvalidUtf8, "extensions.label"));

    NOTE.set(&mut host, note("kept")).unwrap();
    let error = NOTE.set(&mut host, Note::DEFAULT).unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::MissingRequired, "extensions.note.text"));
    assert_eq!(NOTE.get(&host).unwrap(), Some(note("kept")));
}

#[test]
fn message_sets_hold_items() {
    let number = [16, 0x80, 0xA8, 0xD6, 0xB9, 7];
    let payload = [26, 3, 10, 1, b'n'];
    let other_item = [11, 16, 7, 26, 0, 12];
    let mut set = Set::DEFAULT;
    note::ITEM.set(&mut set, note("old")).unwrap();
    other::ITEM.set(&mut set, Other::DEFAULT).unwrap();
    note::ITEM.set(&mut set, note("n")).unwrap();
    let expected = [&other_item[..], &[11], &number, &payload, &[12]].concat();
    assert_eq!(binary::to_vec(&set).unwrap(), expected);
    note::ITEM.clear(&mut set);
    assert_eq!(binary::to_vec(&set).unwrap(), other_item);

    let payload_first = [&[11][..], &payload, &number, &[12]].concat();
    let arena = Arena::new();
    let set: borrowing::Set<'_> = binary::from_slice_in(&payload_first, &arena).unwrap();
    assert_eq!(borrowing::note::ITEM.get(&set, &arena).unwrap().unwrap().text, Some("n"));
    assert_eq!(borrowing::other::ITEM.get(&set, &arena).unwrap(), None);
}

#[test]
fn custom_options_are_extensions_of_the_runtime_types() {
    let field = schema().message("extensions.Host").unwrap().field("id").unwrap();
    assert_eq!(UNIT.get(field.descriptor().options()).unwrap().as_deref(), Some("count"));
}
