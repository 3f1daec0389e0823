//! What a message still holds after its read. docs/limits.md states these bounds.

use crate::counting::measure;
use crate::grpc_stream::{framed, receive};
use bytes::Bytes;
use rs_hpp::{Error, ErrorKind, Shared, binary, json};
use rs_hpp_runtime_tests::Format::{Binary, Json};
use rs_hpp_runtime_tests::pb::borrowing;
use rs_hpp_runtime_tests::pb::owning::{modern::Tree, tuned::Upload};
use rs_hpp_runtime_tests::random::{Content, sample};
use rs_hpp_runtime_tests::wire::delimited;
use rs_hpp_runtime_tests::{Options, TREE, subject};

type SharedTree = Shared<borrowing::modern::Tree<'static>>;

/// How many bytes the result of `make` holds.
fn held<T>(make: impl FnOnce() -> T) -> usize {
    let mut kept = None;
    measure(|| kept = Some(make())).held.try_into().unwrap()
}

/// The least memory limit under which `read` succeeds, which is what the limit counts.
fn counted<T>(read: impl Fn(usize) -> Result<T, Error>) -> usize {
    let (mut too_little, mut enough) = (0, 1 << 24);
    while enough - too_little > 1 {
        let middle = usize::midpoint(too_little, enough);
        *if read(middle).is_ok() { &mut enough } else { &mut too_little } = middle;
    }
    enough
}

#[track_caller]
fn assert_shared_is_small(read: impl Fn(usize) -> Result<SharedTree, Error>) {
    let bound = size_of::<borrowing::modern::Tree>() + 2 * counted(&read) + 1024;
    let held = held(|| read(usize::MAX).unwrap());
    assert!(held <= bound, "{held} bytes are held, and the bound is {bound}");
}

#[test]
fn a_shared_holds_twice_what_it_uses() {
    let mut binaries = vec![[delimited(3, b""), delimited(10, &[7; 16_000])].concat()];
    let long = "a".repeat(1 << 20);
    let mut texts = vec![format!(r#"{{"label": "{long}\n"}}"#), format!(r#"{{"{long}\n": 1}}"#)];
    for seed in 0..40 {
        let sample = sample(TREE.ty(), Content::Known, seed);
        texts.push(
            String::from_utf8(TREE.agreed(Binary, Json, &sample.canonical).unwrap()).unwrap(),
        );
        binaries.extend([sample.canonical, sample.scrambled.concat()]);
    }
    for input in binaries.into_iter().map(Bytes::from) {
        let options = binary::ReadOptions::new();
        assert_shared_is_small(|limit| options.max_memory(limit).from_shared(input.clone()));
    }
    for input in texts.into_iter().map(Bytes::from) {
        let options = json::ReadOptions::new().ignore_unknown_fields(true);
        assert_shared_is_small(|limit| options.max_memory(limit).from_shared(input.clone()));
    }
}

#[test]
fn a_large_shared_takes_few_allocations() {
    let leaves = delimited(4, b"").repeat(40_000);
    let parents = delimited(4, &delimited(3, b"")).repeat(50_000);
    let input = Bytes::from([delimited(4, &leaves), delimited(4, &parents)].concat());
    let options = binary::ReadOptions::new().max_memory(usize::MAX);
    let read = || drop::<SharedTree>(options.from_shared(input.clone()).unwrap());
    assert!(measure(read).allocations < 40);
}

#[test]
fn a_shared_does_not_keep_the_scratch_of_sorting_a_map() {
    let entry = |key: u32| delimited(2, &delimited(1, format!("{key:04}").as_bytes()));
    let input = Bytes::from(delimited(7, &(0..5000).rev().flat_map(entry).collect::<Vec<u8>>()));
    let held = held(|| -> SharedTree { binary::from_shared(input.clone()).unwrap() });
    assert!(held < 5000 * size_of::<(&str, &str)>() + 2048, "{held}");
}

#[test]
fn a_small_grpc_message_does_not_hold_the_buffer_of_its_stream() {
    for (first_len, last_len) in [(0, 18), (3 << 20, 18), (3 << 20, 100_000)] {
        let body = |number| {
            let frame = |len| Ok(framed(&delimited(number, &vec![7; len])));
            vec![frame(first_len), frame(last_len)]
        };
        let shared = held(|| receive::<SharedTree>(body(10)).last().unwrap().unwrap());
        let owning = held(|| receive::<Upload>(body(1)).last().unwrap().unwrap());
        assert!(shared.max(owning) < last_len + 1024, "{shared} and {owning} for {last_len}");
    }
}

#[test]
fn a_reused_message_holds_no_more_than_the_limit() {
    let (limit, count) = (4 << 20, 160_000);
    let (options, input) =
        (binary::ReadOptions::new().max_memory(limit), delimited(16, b"a").repeat(count));
    let mut tree = Tree::DEFAULT;
    let usage = measure(|| options.read_into(&mut tree, &input).unwrap());
    assert!(usage.peak <= limit && tree.tags.len() == count, "{usage:?}");

    // Each string is once the long one, and would keep that capacity.
    let mut tree = Tree::DEFAULT;
    let usage = measure(|| {
        for long in 0..40 {
            let tag = |at| delimited(16, &vec![b'a'; if at == long { 1 << 20 } else { 1 }]);
            options.read_into(&mut tree, &(0..40).flat_map(tag).collect::<Vec<u8>>()).unwrap();
        }
    });
    assert!(usage.held as usize <= limit, "{usage:?}");
}

#[test]
fn a_reused_box_counts_as_a_new_one_does() {
    let input = (0..50).fold(Vec::new(), |inner, _| delimited(3, &inner));
    let mut tree: Tree = binary::from_slice(&input).unwrap();
    let options = binary::ReadOptions::new().max_memory(49 * size_of::<Tree>());
    assert_eq!(options.read_into(&mut tree, &input).unwrap_err().kind(), ErrorKind::MemoryLimit);
}

#[test]
fn a_value_that_fits_the_limit_once_is_not_copied() {
    let (long, limit) = ("a".repeat(600_000), 1 << 20);
    for key in ["label", "chosenText", "payload", "tags"] {
        let value = if key == "tags" { format!(r#"["{long}"]"#) } else { format!(r#""{long}""#) };
        let text = format!(r#"{{"{key}": {value}}}"#);
        let mut tree: Tree = json::from_str(&text).unwrap();
        let input = binary::to_vec(&tree).unwrap();
        let usage = measure(|| {
            binary::ReadOptions::new().max_memory(limit).read_into(&mut tree, &input).unwrap();
            json::ReadOptions::new()
                .max_memory(limit)
                .read_into(&mut tree, text.as_bytes())
                .unwrap();
        });
        assert_eq!(usage.allocations, 0, "{key}");
    }
}

#[test]
fn owning_and_dynamic_messages_hold_what_the_limit_counted() {
    for seed in 0..40 {
        let input = sample(TREE.ty(), Content::Unknown, seed).scrambled.concat();
        let owning =
            |limit| binary::ReadOptions::new().max_memory(limit).from_slice::<Tree>(&input);
        let dynamic =
            |limit| binary::ReadOptions::new().max_memory(limit).from_slice_as(TREE.ty(), &input);
        // The limit does not count the few words at the head of each node of a map.
        assert!(held(|| owning(usize::MAX).unwrap()) <= counted(owning) * 9 / 8, "seed {seed}");
        assert!(held(|| dynamic(usize::MAX).unwrap()) <= counted(dynamic) * 9 / 8, "seed {seed}");
    }
}

#[test]
fn any_json_fits_the_default_limit_as_a_value() {
    use rs_hpp as runtime;
    let subject = subject!(runtime, google::protobuf::Value);
    let nested = |open: &str, close: &str| format!("{}0{}", open.repeat(30), close.repeat(30));
    for element in [r#"{"a":1}"#.into(), "0".into(), nested("[", "]"), nested(r#"{"":"#, "}")] {
        let text = format!("[{}]", vec![&*element; 1_200_000 / (element.len() + 1)].join(","));
        subject.agreed(Json, Binary, text.as_bytes()).unwrap();

        let tight = json::ReadOptions::new().max_memory(100_000);
        let options = Options { json_read: tight, ..Options::default() };
        for read in [subject.owning, subject.borrowing] {
            let error = read(&options, Json, Binary, text.as_bytes()).unwrap_err();
            assert!(
                error.kind() == ErrorKind::MemoryLimit && error.path().starts_with('['),
                "{error}"
            );
        }
    }
}
