//! Whatever keeps state between calls is used on after errors at random points. Every `Ok` must be
//! true, and the calls must end. `read_into.rs` does the same for a reused message.

use crate::grpc_stream::{framed, receive};
use fastrand::Rng;
use rs_hpp::binary::{self, DelimitedReader, DelimitedWriter, Framing};
use rs_hpp::{Arena, ErrorKind, Shared};
use rs_hpp_runtime_tests::GAME;
use rs_hpp_runtime_tests::pb::borrowing;
use rs_hpp_runtime_tests::pb::owning::classic::{Card, Game};
use rs_hpp_runtime_tests::random::{Content, mutate_bytes, sample};
use std::io::{self, Read, Write};
use tonic::Status;

const FRAMINGS: [Framing; 4] = [Framing::Varint, Framing::Grpc, Framing::U32Be, Framing::U32Le];

/// Moves a few bytes a call, and fails one call in `period`.
pub struct Flaky<T> {
    pub inner: T,
    pub rng: Rng,
    pub period: u32,
}

impl<T> Flaky<T> {
    fn next_len(&mut self, wanted: usize) -> io::Result<usize> {
        match self.rng.u32(..self.period) {
            0 => Err(io::ErrorKind::TimedOut.into()),
            1 => Err(io::ErrorKind::Interrupted.into()),
            _ => Ok(wanted.min(self.rng.usize(1..200))),
        }
    }
}

impl<T: Read> Read for Flaky<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.next_len(buffer.len())?;
        self.inner.read(&mut buffer[..len])
    }
}

impl<T: Write> Write for Flaky<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.next_len(bytes.len())?;
        self.inner.write(&bytes[..len])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

/// Encoded games, of which about one in four is damaged.
fn encoded_games(rng: &mut Rng) -> Vec<Vec<u8>> {
    let game = |_| {
        let valid = sample(GAME.ty(), Content::Known, rng.u64(..60)).canonical;
        if rng.u8(..4) == 0 { mutate_bytes(&valid, rng) } else { valid }
    };
    (0..12).map(game).collect()
}

/// What a read of these bytes alone gives, encoded again, since a NaN is not equal to itself.
fn read_alone(bytes: &[u8]) -> Option<Vec<u8>> {
    binary::from_slice::<Game>(bytes).ok().map(|game| binary::to_vec(&game).unwrap())
}

#[test]
fn a_writer_leaves_exactly_the_messages_that_it_accepted() {
    let (mut carried_on, mut stopped) = (0, 0);
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let framing = rng.choice(FRAMINGS).unwrap();
        let output = Flaky { inner: Vec::new(), rng: rng.fork(), period: 12 };
        let mut writer = DelimitedWriter::new(output).framing(framing);
        let (mut accepted, mut has_failed) = (Vec::new(), false);
        for bytes in encoded_games(&mut rng) {
            let (written, bytes) = match binary::from_slice::<Game>(&bytes) {
                Ok(game) if rng.bool() => (writer.write(&game), binary::to_vec(&game).unwrap()),
                _ => (writer.write_bytes(&bytes), bytes),
            };
            carried_on += usize::from(has_failed && written.is_ok());
            has_failed |= written.is_err();
            accepted.extend(written.ok().map(|()| bytes));
            assert_eq!(
                writer.write(&Card::DEFAULT).unwrap_err().kind(),
                ErrorKind::MissingRequired
            );
        }
        let output = writer.into_inner().inner;
        let mut reader = DelimitedReader::new(&output[..]).framing(framing);
        for bytes in &accepted {
            assert_eq!(reader.read_bytes().unwrap(), Some(&bytes[..]), "seed {seed}");
        }
        match reader.read_bytes() {
            Ok(extra) => assert_eq!(extra, None, "seed {seed}"),
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::Truncated);
                stopped += 1;
            }
        }
    }
    assert!(carried_on > 20 && stopped > 20, "{carried_on} carried on, {stopped} stopped");
}

#[test]
fn a_reader_and_its_arena_give_each_message_or_its_error() {
    for seed in 0..100 {
        let mut rng = Rng::with_seed(seed);
        let (framing, games) = (rng.choice(FRAMINGS).unwrap(), encoded_games(&mut rng));
        let mut writer = DelimitedWriter::new(Vec::new()).framing(framing);
        games.iter().for_each(|bytes| writer.write_bytes(bytes).unwrap());
        let input =
            Flaky { inner: io::Cursor::new(writer.into_inner()), rng: rng.fork(), period: 5 };
        let (mut reader, arena) = (DelimitedReader::new(input).framing(framing), Arena::new());
        let calls = std::iter::from_fn(|| {
            let game = reader.read_in::<borrowing::classic::Game>(&arena).transpose()?;
            Some(game.map(|game| binary::to_vec(&game).unwrap()))
        });
        let is_io = |error: &rs_hpp::Error| error.kind() == ErrorKind::Io;
        let results = calls.take(10_000).filter(|result| !result.as_ref().is_err_and(is_io));
        let expected: Vec<_> = games.iter().map(|bytes| read_alone(bytes)).collect();
        assert_eq!(results.map(Result::ok).collect::<Vec<_>>(), expected, "seed {seed}");
    }
}

#[test]
fn a_grpc_stream_gives_no_message_after_an_error() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let games = encoded_games(&mut rng);
        let body: Vec<u8> = games.iter().flat_map(|bytes| framed(bytes)).collect();
        let mut chunks: Vec<_> = body.chunks(rng.usize(1..900)).map(|it| Ok(it.to_vec())).collect();
        let is_reset = rng.u8(..4) == 0;
        if is_reset {
            chunks.insert(rng.usize(..chunks.len()), Err(Status::unavailable("reset")));
        }
        let owning = receive::<Game>(chunks.clone()).map(|game| binary::to_vec(&game.ok()?).ok());
        let shared = receive::<Shared<borrowing::classic::Game<'static>>>(chunks)
            .map(|game| binary::to_vec(game.ok()?.get()).ok());
        let valid: Vec<_> =
            games.iter().map(|it| read_alone(it)).take_while(Option::is_some).collect();
        for results in [owning.take(99).collect::<Vec<_>>(), shared.take(99).collect()] {
            let (messages, errors) = results.split_at(results.iter().flatten().count());
            assert!(
                if is_reset { valid.starts_with(messages) } else { valid == messages },
                "seed {seed}"
            );
            assert_eq!(errors.is_empty(), !is_reset && valid.len() == games.len(), "seed {seed}");
            // The decoder's error, and the transport's, which tonic gives twice.
            assert!(errors.len() <= if is_reset { 3 } else { 2 }, "seed {seed}: {errors:?}");
        }
    }
}

#[test]
fn an_empty_message_that_lacks_a_required_field_is_one_error() {
    let body = [framed(b""), framed(b"\x08\x01\x10\x00")].concat();
    let results = receive::<Card>(vec![Ok(body)]).take(9);
    let errors: Vec<_> = results.map(|card| card.unwrap_err().message().to_owned()).collect();
    assert!(errors.len() == 2 && errors[0].contains("required") && errors[1].contains("EOF"));
}
