//! Every destination of a write gets the same bytes, in no more memory than it needs.

use crate::counting::measure;
use bytes::{BufMut, BytesMut};
use rs_hpp::{ErrorKind, binary, json, text};
use rs_hpp_runtime_tests::pb::owning::{classic::Card, modern::Tree};

/// Large fields and large bodies, on both sides of each size at which the output changes its course.
fn trees() -> impl Iterator<Item = Tree> {
    let sizes = [0, 100, 1900, 1970, 2047, 2048, 5000, 16_383, 16_384, 70_000];
    sizes.into_iter().flat_map(|size| {
        let leaf = Tree {
            payload: (0..size).map(|at| at as u8).collect(),
            weight: Some(1),
            ..Tree::DEFAULT
        };
        let many = Tree { tags: vec!["tag".into(); size / 6], ..Tree::DEFAULT };
        let nested = |tree: &Tree| Tree { id: 1, left: Some(tree.clone().into()), ..leaf.clone() };
        let wide = Tree { branches: vec![leaf.clone(); 70], ..Tree::DEFAULT };
        [nested(&nested(&leaf)), nested(&many), wide, many, leaf.clone()]
    })
}

#[test]
fn every_destination_gets_the_same_bytes() {
    for tree in trees() {
        let mut expected = vec![0; binary::encoded_len(&tree).unwrap()];
        binary::to_slice(&tree, &mut expected).unwrap();
        assert!(binary::to_vec(&tree).unwrap() == expected);

        let len = expected.len();
        for capacity in [0, 2100, 8192, len + 1, len + 60, 2 * len + 4096] {
            let mut buf = BytesMut::with_capacity(capacity);
            buf.put_u8(7);
            binary::to_buf(&tree, &mut buf).unwrap();
            assert!(buf[0] == 7 && buf[1..] == expected, "{len} bytes into {capacity}");
        }

        let mut fixed = vec![7; len + 4096];
        binary::to_buf(&tree, &mut fixed.as_mut_slice()).unwrap();
        assert!(fixed[..len] == expected && fixed[len..] == [7; 4096]);
    }
}

#[test]
fn a_failed_write_leaves_the_buffer_as_it_was() {
    let (mut fixed, mut growing) = ([7; 4096], BytesMut::with_capacity(4096));
    let partial = Card { rank: Some(1), ..Card::DEFAULT };
    for written in [
        binary::to_buf(&partial, &mut growing),
        binary::to_buf(&partial, &mut fixed.as_mut_slice()),
    ] {
        assert_eq!(written.unwrap_err().kind(), ErrorKind::MissingRequired);
    }
    let large = Tree { payload: vec![0; 4096], ..Tree::DEFAULT };
    let error = binary::to_buf(&large, &mut fixed.as_mut_slice()).unwrap_err();
    assert_eq!((error.kind(), growing.len(), fixed), (ErrorKind::BufferTooSmall, 0, [7; 4096]));
}

#[test]
fn a_buffer_with_room_is_written_directly() {
    for tree in trees() {
        let mut buf = BytesMut::with_capacity(2 * binary::encoded_len(&tree).unwrap() + 4096);
        assert_eq!(measure(|| binary::to_buf(&tree, &mut buf).unwrap()).allocations, 0);
    }
}

#[test]
fn a_large_field_is_copied_only_to_where_it_stays() {
    let tree = Tree { id: 1, payload: vec![1; 1 << 20], ..Tree::DEFAULT };
    let into_new = measure(|| drop(binary::to_vec(&tree).unwrap()));
    let mut buf = BytesMut::with_capacity(8192);
    let into_small = measure(|| binary::to_buf(&tree, &mut buf).unwrap());
    assert!(into_new.peak.max(into_small.peak) < (1 << 20) + 4096, "{into_new:?} {into_small:?}");
}

#[test]
fn a_new_buffer_is_at_most_twice_its_length_and_64_bytes() {
    let pretty = json::WriteOptions::new().pretty(true);
    for tree in trees().take(35).chain([Tree::DEFAULT]) {
        for buffer in [
            binary::to_vec(&tree).unwrap(),
            json::to_vec(&tree).unwrap(),
            json::to_string(&tree).unwrap().into(),
            pretty.to_string(&tree).unwrap().into(),
            text::to_string(&tree).unwrap().into(),
        ] {
            assert!(
                buffer.capacity() <= 2 * buffer.len() + 64,
                "{} of {}",
                buffer.len(),
                buffer.capacity()
            );
        }
    }
}
