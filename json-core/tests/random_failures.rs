//! Every type that keeps state gets bad input, short reads and writes and I/O errors at seeded points,
//! and is then called further. Each `Ok` must be true, and the calls must end.

use std::cell::RefCell;
use std::io::{self, Read, Write};

use fastrand::Rng;
use rs_hpp_json_core::__pieces::{DocumentTexts, TextPieces};
use rs_hpp_json_core::{
    Documents, DuplicateKeys, Encoding, Error, ErrorKind, Layout, Output, ReadOptions, Value,
    WriteOptions, Writer, json,
};

const READ: ReadOptions = ReadOptions::new()
    .documents(Documents::Many)
    .duplicate_keys(DuplicateKeys::Error)
    .relaxed(true)
    .max_depth(3);

#[test]
fn every_ok_is_true_and_the_calls_end() {
    let (mut resumed, mut finished) = (0, 0);
    for seed in 0..2000 {
        println!("seed {seed}");
        let rng = &mut Rng::with_seed(seed);
        let text = random_text(rng);
        resumed += check_readers(&text, rng);
        check_pieces_and_records(&text, rng);
        finished += usize::from(check_writer(rng));
        check_edits(rng);
    }
    assert!(
        resumed > 100 && finished > 200,
        "{resumed} values resumed, {finished} outputs finished"
    );
}

/// Passes only some of the bytes, and fails one call in `odds`.
struct Flaky<T> {
    inner: T,
    rng: Rng,
    odds: u32,
}

impl<T> Flaky<T> {
    fn next_len(&mut self, offered: usize, most: usize) -> io::Result<usize> {
        match self.rng.u32(..self.odds) {
            0 => Err(io::ErrorKind::TimedOut.into()),
            1 => Err(io::ErrorKind::Interrupted.into()),
            _ => Ok(offered.min(self.rng.usize(1..=most))),
        }
    }
}

impl Read for Flaky<&[u8]> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.next_len(buffer.len(), 8)?;
        self.inner.read(&mut buffer[..len])
    }
}

impl Write for Flaky<&RefCell<Vec<u8>>> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.next_len(bytes.len(), bytes.len() + 8)?;
        self.inner.borrow_mut().write(&bytes[..len])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.next_len(0, 1).map(drop)
    }
}

fn flaky<T>(inner: T, odds: u32, rng: &mut Rng) -> Flaky<T> {
    Flaky { inner, rng: rng.fork(), odds }
}

/// A value that may repeat a key, or nest too deeply.
fn random_value(rng: &mut Rng, depth: u32) -> String {
    let kind = rng.u32(..if depth == 0 { 1 } else { 3 });
    let items = (0..rng.u32(..4)).map(|_| match kind {
        1 => random_value(rng, depth - 1),
        2 => format!("\"{}\": {}", rng.char('a'..='h'), random_value(rng, depth - 1)),
        _ => String::new(),
    });
    let items = items.collect::<Vec<_>>().join(", ");
    let scalars = ["null", "true", "1234567", "-0.5e10", r#""é😀""#, r#""a\n\"b\\""#, "/* c */ 7"];
    match kind {
        1 => format!("[{items}]"),
        2 => format!("{{{items}}}"),
        _ => scalars[rng.usize(..scalars.len())].into(),
    }
}

/// Some documents, which are damaged half of the time.
fn random_text(rng: &mut Rng) -> String {
    let mut text: Vec<char> =
        (0..4).map(|_| random_value(rng, 4) + "\n").collect::<String>().chars().collect();
    let at = rng.usize(2..text.len());
    match rng.u32(..4) {
        0 => text.truncate(at),
        1 => text[at] = rng.choice("{}[],:\"\\ x1".chars().collect::<Vec<_>>()).unwrap(),
        _ => {}
    }
    text.into_iter().collect()
}

/// What an undisturbed reader gives: each event with the offset of its end, and whether no error follows.
struct Expected {
    events: Vec<(String, u64)>,
    is_valid: bool,
}

impl Expected {
    fn of(input: &[u8]) -> Self {
        let (mut reader, mut events) = (READ.stream_reader(input), Vec::new());
        loop {
            match reader.next_event() {
                Ok(Some(event)) => events.push((format!("{event:?}"), reader.offset())),
                end => return Self { is_valid: end.is_ok(), events },
            }
        }
    }

    fn count_before(&self, offset: u64) -> usize {
        self.events.partition_point(|(_, end)| *end <= offset)
    }

    /// Checks that the events in `range` are one whole value.
    fn check_value(&self, range: std::ops::Range<usize>, value: Option<&Value<'_>>) {
        let events = self.events[range].iter().map(|(event, _)| event.clone());
        let count = |start| events.clone().filter(|event| event.starts_with(start)).count();
        assert!(events.len() > 0 && count("Begin") == count("End"));
        if let Some(value) = value {
            assert!(value.events().map(|event| format!("{event:?}")).eq(events));
        }
    }

    fn check_no_value(&self, at: usize) {
        assert!(self.events.get(at).map_or(self.is_valid, |(event, _)| event.starts_with("End")));
    }
}

/// Mixes the calls of a reader until it has ended ten times. Gives how many values it resumed.
macro_rules! drive {
    ($reader:expr, $expected:expr, $rng:expr) => {{
        let (mut reader, expected) = ($reader, $expected);
        let (mut unfinished, mut ends, mut resumed) = (None, 0, 0);
        for calls in 0.. {
            assert!(calls < 20_000, "the calls do not end");
            let before = expected.count_before(u64::try_from(reader.offset()).unwrap());
            let start = unfinished.take().unwrap_or(before);
            let outcome = match $rng.u32(..3) {
                0 => {
                    match reader.next_event() {
                        Ok(Some(event)) => {
                            assert_eq!(format!("{event:?}"), expected.events[before].0)
                        }
                        Err(error) if error.kind() == ErrorKind::Io => {}
                        end => {
                            assert_eq!(
                                (before, end.is_ok()),
                                (expected.events.len(), expected.is_valid)
                            );
                            ends += 1;
                        }
                    }
                    if ends == 10 { break } else { continue }
                }
                1 => reader.next_value().map(|value| value.map(Some)),
                _ => reader.skip_value().map(|found| found.then_some(None)),
            };
            let after = expected.count_before(u64::try_from(reader.offset()).unwrap());
            match outcome {
                Ok(Some(value)) => {
                    expected.check_value(start..after, value.as_ref());
                    resumed += usize::from(start < before);
                }
                Ok(None) => expected.check_no_value(start),
                Err(_) => unfinished = Some(start),
            }
        }
        resumed
    }};
}

fn check_readers(text: &str, rng: &mut Rng) -> usize {
    assert_eq!(drive!(READ.reader(text), Expected::of(text.as_bytes()), rng), 0);

    let mut bytes: Vec<u8> = match rng.bool() {
        true => text.into(),
        false => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    };
    if rng.u32(..8) == 0 {
        bytes.insert(rng.usize(2..=bytes.len()), 0xDC);
    }
    drive!(READ.stream_reader(flaky(&bytes[..], 4, rng)), Expected::of(&bytes), rng)
}

/// Calls `read` until it has ended three times. Gives what it read, and whether no error ended it.
fn collect(mut read: impl FnMut() -> Result<Option<String>, Error>) -> (Vec<String>, bool) {
    let (mut items, mut ends) = (Vec::new(), Vec::new());
    for _ in 0..20_000 {
        match read() {
            Ok(Some(item)) if ends.is_empty() => items.push(item),
            Ok(Some(item)) => panic!("{item} came after the end"),
            Err(error) if error.kind() == ErrorKind::Io => {}
            end => ends.push(end.is_ok()),
        }
        if let [first, second, third] = ends[..] {
            assert_eq!([second, third], [first; 2]);
            return (items, first);
        }
    }
    panic!("the calls do not end")
}

fn check_pieces_and_records(text: &str, rng: &mut Rng) {
    fn records(input: impl Read, opens_arrays: bool) -> (Vec<String>, bool) {
        let mut records = DocumentTexts::new(input, READ, opens_arrays);
        collect(|| Ok(records.read()?.map(|it| format!("{}:{} {}", it.line, it.column, it.text))))
    }
    let (bytes, opens_arrays) = (text.as_bytes(), rng.bool());
    assert_eq!(records(flaky(bytes, 4, rng), opens_arrays), records(bytes, opens_arrays));

    let mut pieces = TextPieces::new(flaky(bytes, 4, rng));
    assert_eq!(collect(|| Ok(pieces.read()?.map(String::from))).0.concat(), text);
}

/// A value whose `Serialize` goes wrong.
#[cfg(feature = "serde")]
enum Faulty {
    FailsAfterWriting,
    IgnoresAnError,
}

#[cfg(feature = "serde")]
impl serde::Serialize for Faulty {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::{Error, SerializeSeq};
        let mut list = serializer.serialize_seq(None)?;
        match self {
            Self::FailsAfterWriting => list.end().and(Err(S::Error::custom("too late"))),
            Self::IgnoresAnError => {
                _ = list.serialize_element(&[f64::NAN]);
                list.end()
            }
        }
    }
}

/// Makes the call numbered `call`, and says whether it returned `Ok`.
fn write(writer: &mut Writer<impl Output>, call: u32) -> bool {
    let refused = |result: Result<(), Error>| result.map(|()| panic!("call {call} was accepted"));
    match call {
        0 => refused(writer.value(&json!([1, f64::NAN])).map(drop)),
        #[cfg(feature = "serde")]
        1 => refused(writer.serialize(&Faulty::FailsAfterWriting).map(drop)),
        #[cfg(feature = "serde")]
        2 => refused(writer.serialize(&Faulty::IgnoresAnError).map(drop)),
        3 => writer.string(&"é".repeat(17_000)).map(drop),
        _ => match call % 10 {
            0 => refused(writer.f64(f64::NAN).map(drop)),
            1 => refused(writer.fragment("[1,").map(drop)),
            2 => writer.begin_array().map(drop),
            3 => writer.end_array().map(drop),
            4 => writer.begin_object().map(drop),
            5 => writer.end_object().map(drop),
            6 => writer.key(&call.to_string()).map(drop),
            7 => writer.value(&json!({"b": [call], "a": null})).map(drop),
            8 => writer.u64(call.into()).map(drop),
            _ => writer.flush(),
        },
    }
    .is_ok()
}

/// The output must be that of the calls that returned `Ok`. Says whether it was finished.
fn check_writer(rng: &mut Rng) -> bool {
    // A number for a key that waits, and each closing bracket.
    const CLOSING: [u32; 3] = [8, 13, 5];
    let options = WriteOptions::new()
        .lines(true)
        .sort_keys(rng.bool())
        .layout(if rng.bool() { Layout::Pretty } else { Layout::Compact })
        .encoding(if rng.bool() { Encoding::Utf16Be } else { Encoding::Utf8 });
    let output = RefCell::default();
    let mut writer = options.writer(flaky(&output, 100, rng));
    let mut undisturbed = options.writer(Vec::new());
    for call in (0..20).map(|_| rng.u32(..150)).chain(CLOSING.repeat(8)) {
        if write(&mut writer, call) {
            assert!(write(&mut undisturbed, call), "call {call}");
        }
    }
    let is_finished = writer.finish().is_ok();
    if is_finished {
        let output = output.into_inner();
        assert!(output == undisturbed.finish().unwrap());
        let mut reader = ReadOptions::new().documents(Documents::Many).stream_reader(&output[..]);
        while reader.skip_value().unwrap() {}
    }
    is_finished
}

fn check_edits(rng: &mut Rng) {
    let mut document = json!({"a": [1, {"b": 2}], "b": "c"});
    for _ in 0..10 {
        let steps = ["/a", "/b", "/0", "/1", "/9", "/-", "/~", "x"];
        let pointer: String = (0..rng.u32(1..4)).map(|_| steps[rng.usize(..steps.len())]).collect();
        let before = document.clone();
        let old = match rng.bool() {
            true => document.set_pointer(&pointer, 7),
            false => document.remove_pointer(&pointer).map(Some),
        };
        match old {
            Ok(old) => assert_eq!(old.as_ref(), before.pointer(&pointer).ok()),
            Err(_) => assert_eq!(document.to_string(), before.to_string()),
        }
    }
}
