//! `read_into` gives what a fresh read does, whatever the message held before.

use crate::counting::measure;
use fastrand::Rng;
use rs_hpp::{ErrorKind, OwningMessage, binary, json};
use rs_hpp_runtime_tests::Format::{Binary, Json};
use rs_hpp_runtime_tests::pb::owning::{classic::Game, edition::Part, modern::Tree};
use rs_hpp_runtime_tests::random::{Content, mutate_bytes, mutate_tokens, sample};
use rs_hpp_runtime_tests::wire::delimited;
use rs_hpp_runtime_tests::{GAME, PART, Subject, TREE};

/// Reads a random sequence of valid and damaged messages, in both formats, into one value.
fn check_sequence<M: OwningMessage>(subject: &Subject) {
    let (mut message, mut rng) = (M::default(), Rng::with_seed(7));
    let (mut accepted, mut refused) = (0, 0);
    let lenient = json::ReadOptions::new().ignore_unknown_fields(true);
    let canonical = |message: &M| binary::to_vec(message).unwrap();
    for _ in 0..1500 {
        // Few seeds, so that a message often meets one of its own shape.
        let sample = sample(subject.ty(), Content::Unknown, rng.u64(1..40));
        let mut input = if rng.bool() { sample.canonical } else { sample.scrambled.concat() };
        let (is_json, is_damaged) = (rng.bool(), rng.u8(..4) == 0);
        if is_json {
            let options = json::WriteOptions::new().schema_field_names(rng.bool());
            let whole: M = binary::from_slice(&input).unwrap();
            input = options.default_values(rng.u8(..4) == 0).to_vec(&whole).unwrap();
        }
        if is_damaged {
            input = if is_json { mutate_tokens } else { mutate_bytes }(&input, &mut rng);
        }
        let (reused, fresh) = match is_json {
            true => (lenient.read_into(&mut message, &input), lenient.from_slice::<M>(&input)),
            false => (binary::read_into(&mut message, &input), binary::from_slice(&input)),
        };
        let shown = if is_json { Json } else { Binary }.show(&input);
        match (reused, fresh) {
            // As bytes, since a NaN is not equal to itself.
            (Ok(()), Ok(fresh)) => {
                assert!(
                    canonical(&message) == canonical(&fresh),
                    "{shown}\n{message:?}\n{fresh:?}"
                );
                accepted += 1;
            }
            (Err(reused), Err(fresh)) => {
                assert_eq!((reused.to_string(), &message), (fresh.to_string(), &M::default()));
                refused += 1;
            }
            differing => panic!("{shown}: {differing:?}"),
        }
    }
    assert!(accepted > 1000 && refused > 100, "{accepted} accepted, {refused} refused");
}

#[test]
fn each_success_equals_a_fresh_read() {
    check_sequence::<Tree>(&TREE);
    check_sequence::<Game>(&GAME);
    check_sequence::<Part>(&PART);
}

#[test]
fn an_earlier_message_supplies_no_required_field_and_takes_no_oneof() {
    let full = br#"{"trump": {"rank": 1, "suit": "CLUBS"}, "stakedSum": 1}"#;
    let read = |binary: Option<&[u8]>, json: &[u8]| {
        let mut game: Game = json::from_slice(full).unwrap();
        match binary {
            Some(input) => binary::read_into(&mut game, input),
            None => json::read_into(&mut game, json),
        }
        .map_err(|error| error.kind())
    };
    assert_eq!(read(Some(&delimited(4, b"")), b""), Err(ErrorKind::MissingRequired));
    assert_eq!(read(None, br#"{"trump": {}}"#), Err(ErrorKind::MissingRequired));
    assert_eq!(read(None, br#"{"stakedSuit": 0}"#), Ok(()));
    assert_eq!(read(None, br#"{"stakedSuit": 0, "stakedSum": 1}"#), Err(ErrorKind::DuplicateField));
    assert_eq!(read(None, br#"{"stakedSum": 1, "stakedSuit": 0}"#), Err(ErrorKind::DuplicateField));
}

#[test]
fn a_message_of_the_same_shape_allocates_nothing() {
    let text = br#"{"label": "a", "left": {"tags": ["b", "c"]}, "branches": [{"chosenText": "d"}],
        "lists": {"int32s": [1, 2], "blobs": ["ZQ=="]}, "payload": "Zg=="}"#;
    let mut tree: Tree = json::from_slice(text).unwrap();
    // Out of order, with a list in two runs.
    let input = [binary::to_vec(&tree).unwrap(), delimited(4, &delimited(2, b"g"))].concat();
    binary::read_into(&mut tree, &input).unwrap();
    assert_eq!(measure(|| binary::read_into(&mut tree, &input).unwrap()).allocations, 0);
    json::read_into(&mut tree, text).unwrap();
    assert_eq!(measure(|| json::read_into(&mut tree, text).unwrap()).allocations, 0);
}

#[test]
fn room_that_is_there_already_counts_against_the_limit() {
    for input in [delimited(4, b"").repeat(100), delimited(2, &[b'a'; 5000])] {
        let mut tree: Tree = binary::from_slice(&input).unwrap();
        let error = binary::ReadOptions::new().max_memory(4000).read_into(&mut tree, &input);
        assert_eq!(error.unwrap_err().kind(), ErrorKind::MemoryLimit);
    }
}

#[test]
fn room_from_earlier_messages_does_not_add_up() {
    let options = binary::ReadOptions::new().max_memory(200_000);
    let inputs: Vec<Vec<u8>> = (0..100)
        .map(|long| {
            (0..100)
                .flat_map(move |at| delimited(16, &vec![b'a'; if at == long { 50_000 } else { 0 }]))
                .collect()
        })
        .collect();
    let mut tree = Tree::DEFAULT;
    let usage =
        measure(|| inputs.iter().for_each(|input| options.read_into(&mut tree, input).unwrap()));
    assert!(usage.peak < 500_000, "{usage:?}");
}
