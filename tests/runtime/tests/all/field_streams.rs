//! `field` on the delimited reader and writer: one message, an element at a time.

use crate::counting::measure;
use crate::recovery::Flaky;
use fastrand::Rng;
use rs_hpp::binary::{self, DelimitedReader, DelimitedWriter, Framing, ReadOptions, WriteOptions};
use rs_hpp::{Error, ErrorKind};
use rs_hpp_runtime_tests::pb::owning::classic::{Card, Game};
use rs_hpp_runtime_tests::random::{Content, mutate_bytes, sample};
use rs_hpp_runtime_tests::wire::{delimited, group, number};
use rs_hpp_runtime_tests::{GAME, hex};
use std::io::Read;

const HAND: u32 = 5;

fn card() -> Card {
    binary::from_slice(&hex("0801 1002")).unwrap()
}

/// Puts a game together from its elements and its rest, and goes on after each I/O error.
fn read_game(input: impl Read) -> Result<Game, Error> {
    let (mut reader, mut hand) = (DelimitedReader::new(input).field(HAND), Vec::new());
    loop {
        match reader.read::<Card>() {
            Ok(Some(card)) => hand.push(card),
            Ok(None) => return Ok(Game { hand, ..binary::from_slice(reader.rest())? }),
            Err(error) if error.kind() == ErrorKind::Io => {
                // A message with no fields of its own accepts exactly whole records.
                binary::from_slice::<rs_hpp::owning::google::protobuf::Empty>(reader.rest())
                    .unwrap();
            }
            Err(error) => return Err(error),
        }
    }
}

#[test]
fn elements_and_rest_make_the_message_that_one_read_gives() {
    let (mut rng, mut with_hand) = (Rng::with_seed(1), 0);
    for seed in 0..600 {
        let valid = sample(GAME.ty(), Content::Unknown, seed).scrambled.concat();
        for input in [mutate_bytes(&valid, &mut rng), valid] {
            let streamed = read_game(Flaky { inner: &input[..], rng: rng.fork(), period: 4 });
            if streamed.as_ref().is_err_and(|error| error.to_string().contains("is a group")) {
                continue;
            }
            let bytes = |game: Result<Game, Error>| binary::to_vec(&game.ok()?).ok();
            with_hand += usize::from(streamed.as_ref().is_ok_and(|game| !game.hand.is_empty()));
            assert_eq!(bytes(streamed), bytes(binary::from_slice(&input)), "seed {seed}");
        }
    }
    assert!(with_hand > 150, "{with_hand}");
}

#[test]
fn only_outermost_records_with_a_length_are_elements() {
    let rest = [group(9, &delimited(HAND, b"inner")), number(HAND, 1)].concat();
    let input = [&rest[..], &delimited(HAND, b"a"), &group(HAND, b"")].concat();
    let mut reader = DelimitedReader::new(&input[..]).framing(Framing::Grpc).field(HAND);
    assert_eq!(reader.read_bytes().unwrap(), Some(&b"a"[..]));
    for _ in 0..2 {
        assert_eq!(reader.read_bytes().unwrap_err().kind(), ErrorKind::Malformed);
        assert_eq!(reader.rest(), rest);
    }
    let mut reader = DelimitedReader::new(&b"\x01a"[..]).field(HAND).framing(Framing::Varint);
    assert_eq!(reader.read_bytes().unwrap(), Some(&b"a"[..]));
}

#[test]
fn an_error_names_its_element_and_a_length_reserves_nothing() {
    let good = delimited(HAND, &hex("0801 1002"));
    for (last, kind, path) in [
        ("2a02 0801", ErrorKind::MissingRequired, "[1].suit"),
        ("2a ffffffff07 00", ErrorKind::Truncated, "[1]"),
        ("2a 8080808008", ErrorKind::SizeLimit, "[1]"),
        ("12 ffffffff03 00", ErrorKind::Truncated, ""),
        ("5b 0801", ErrorKind::Truncated, ""),
        ("5c", ErrorKind::Malformed, ""),
        (&"5b".repeat(101), ErrorKind::DepthLimit, ""),
    ] {
        let usage = measure(|| {
            let error = read_game(&[good.clone(), hex(last)].concat()[..]).unwrap_err();
            assert_eq!((error.kind(), error.path()), (kind, path), "{last}");
        });
        assert!(usage.peak < 100_000, "{usage:?}");
    }
}

#[test]
fn the_size_limit_is_for_each_element_and_for_the_rest() {
    let title = Game { title: Some("a".into()), ..Game::DEFAULT };
    let mut writer =
        DelimitedWriter::with_options(Vec::new(), WriteOptions::new().max_size(5)).field(HAND);
    (0..9).for_each(|_| writer.write(&card()).unwrap());
    writer.write_rest(&title).unwrap();
    assert_eq!(writer.write_rest(&title).unwrap_err().kind(), ErrorKind::SizeLimit);
    let output = writer.into_inner();
    assert_eq!(
        binary::from_slice::<Game>(&output).unwrap(),
        Game { hand: vec![card(); 9], ..title }
    );

    let input = output.repeat(2);
    let mut reader =
        DelimitedReader::with_options(&input[..], ReadOptions::new().max_size(5)).field(HAND);
    (0..18).for_each(|_| assert_eq!(reader.read().unwrap(), Some(card())));
    assert_eq!(reader.read::<Card>().unwrap_err().kind(), ErrorKind::SizeLimit);
}

#[test]
fn misuse_is_an_error() {
    let invalid = Err(ErrorKind::InvalidValue);
    let kind = |result: Result<(), Error>| result.map_err(|error| error.kind());
    for number in [0, 1 << 29, u32::MAX] {
        assert_eq!(
            kind(DelimitedReader::new(&b""[..]).field(number).read_bytes().map(drop)),
            invalid
        );
        let mut writer = DelimitedWriter::new(Vec::new()).field(number);
        assert_eq!([writer.write(&card()), writer.write_rest(&card())].map(kind), [invalid; 2]);
        assert!(writer.into_inner().is_empty());
    }
    assert_eq!(kind(DelimitedWriter::new(Vec::new()).write_rest(&card())), invalid);
    let mut writer = DelimitedWriter::new(Vec::new()).field((1 << 29) - 1);
    writer.write_bytes(&[0; 300]).unwrap();
    assert_eq!(writer.into_inner(), delimited((1 << 29) - 1, &[0; 300]));
}
