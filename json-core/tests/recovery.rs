//! What readers do after an error, and that slices and streams fail alike.

use std::io::{self, Read};
use std::panic::{RefUnwindSafe, UnwindSafe};

use rs_hpp_json_core::{
    Documents, DuplicateKeys, Encoding, Error, ErrorKind, Event, ReadOptions, Reader, StreamReader,
    WriteOptions, from_reader, from_slice, from_str, json,
};

const LINES: ReadOptions = ReadOptions::new().documents(Documents::Many);
const RECORDS: &str = r#"{"user":"bob","note":{"user":"root"}} [7]"#;

/// Times out once, between its two parts.
struct Stalling<'a>(Option<&'a [u8]>, &'a [u8]);

impl Read for Stalling<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match &mut self.0 {
            Some([]) => {
                self.0 = None;
                Err(io::ErrorKind::TimedOut.into())
            }
            Some(first) => first.read(buffer),
            None => self.1.read(buffer),
        }
    }
}

fn stalling_at(at: usize) -> StreamReader<Stalling<'static>> {
    let (first, second) = RECORDS.as_bytes().split_at(at);
    LINES.stream_reader(Stalling(Some(first), second))
}

fn kind<T>(result: Result<T, Error>) -> Option<ErrorKind> {
    result.err().map(|error| error.kind())
}

#[test]
fn a_value_is_resumed_after_a_timeout() {
    for at in 0..RECORDS.find(' ').unwrap() {
        let mut stream = stalling_at(at);
        assert_eq!(kind(stream.next_value()), Some(ErrorKind::Io));
        let record = json!({"user": "bob", "note": {"user": "root"}});
        assert_eq!(stream.next_value().unwrap(), Some(record));
        assert_eq!(stream.next_value().unwrap(), Some(json!([7])));

        for starts_by_skipping in [false, true] {
            let mut stream = stalling_at(at);
            let first = if starts_by_skipping {
                kind(stream.skip_value())
            } else {
                kind(stream.next_value())
            };
            assert_eq!(first, Some(ErrorKind::Io));
            if starts_by_skipping && stream.depth() > 0 {
                assert_eq!(kind(stream.next_value()), Some(ErrorKind::InvalidValue));
            }
            assert!(stream.skip_value().unwrap());
            assert_eq!(stream.next_value().unwrap(), Some(json!([7])));
        }
    }
}

#[test]
fn an_event_gives_up_the_unfinished_value() {
    let mut stream = stalling_at(RECORDS.find("\"note").unwrap());
    assert_eq!(stream.next_value().unwrap_err().kind(), ErrorKind::Io);
    assert_eq!(stream.next_event().unwrap(), Some(Event::Key("note")));
    assert_eq!(stream.next_value().unwrap(), Some(json!({"user": "root"})));
}

#[test]
fn readers_that_hold_state_can_cross_threads() {
    fn check<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(_: &T) {}
    check(&Reader::new(""));
    let mut stream = stalling_at(25);
    check(&stream);
    assert_eq!(stream.next_value().unwrap_err().kind(), ErrorKind::Io);
    let record = std::thread::spawn(move || stream.next_value()).join().unwrap();
    assert_eq!(record.unwrap().unwrap()["user"], "bob");
}

#[test]
fn a_repeated_key_is_refused_by_every_call_and_again() {
    let options = LINES.duplicate_keys(DuplicateKeys::Error);
    for text in [r#"[{"a":1,"a":{"b":2}}]"#, r#"[{"a":1,"a":{"b":2,"b":?"#] {
        let (mut reader, mut stream) =
            (options.reader(text), options.stream_reader(text.as_bytes()));
        for error in [
            reader.skip_value().unwrap_err(),
            reader.next_value().unwrap_err(),
            options.stream_reader(text.as_bytes()).skip_value().unwrap_err(),
            stream.next_value().unwrap_err(),
            stream.next_value().unwrap_err(),
            stream.skip_value().unwrap_err(),
        ] {
            let found = (error.kind(), error.offset(), error.path());
            assert_eq!(found, (ErrorKind::DuplicateKey, Some(8), "[0].a"));
        }
    }
}

#[test]
fn input_is_truncated_only_if_more_could_mend_it() {
    use ErrorKind::{InvalidUtf8, Malformed, Truncated};
    let relaxed = ReadOptions::new().relaxed(true);
    for (input, expected) in [
        (&b"not json: caf\xE9"[..], Malformed),
        (b"not json: caf\xE9 au lait", Malformed),
        (b"\"caf\xE9", Truncated),
        (b"1 // caf\xE9", Truncated),
        (b"\xEF\xBB", Truncated),
        (b"\xE9", InvalidUtf8),
        (b"[1, \xE9", InvalidUtf8),
        (b"[tr\xE9", InvalidUtf8),
        (b"{} \xE9", InvalidUtf8),
        (b"\"\\\xE9", InvalidUtf8),
        (b"\x1F\x8B\x08\0", InvalidUtf8),
        (b"\"\0\x3D\xD8", Truncated),
        (b"[\0\x3D\xD8", InvalidUtf8),
        (b"?\0[", Malformed),
    ] {
        let slice = relaxed.from_slice(input).unwrap_err();
        let stream = relaxed.from_reader(input).unwrap_err();
        assert_eq!(slice.kind(), expected, "{}", input.escape_ascii());
        assert_eq!(
            (format!("{slice:?}"), slice.offset()),
            (format!("{stream:?}"), stream.offset())
        );
    }
}

#[test]
fn only_one_byte_order_mark_is_taken_and_it_has_no_column() {
    for (encoding, mark) in [(Encoding::Utf8, 3), (Encoding::Utf16Le, 2), (Encoding::Utf32Be, 4)] {
        let options = WriteOptions::new().encoding(encoding).byte_order_mark(true);
        let once = options.to_vec(&json!(1)).unwrap();
        let twice = [&once[..mark], &once].concat();
        for error in [from_slice(&twice).unwrap_err(), from_reader(&twice[..]).unwrap_err()] {
            assert_eq!(error.to_string(), "expected a value (line 1, column 1)");
            assert_eq!(error.offset(), Some(mark as u64));
        }
        #[cfg(feature = "serde")]
        assert_eq!(
            rs_hpp_json_core::serde::from_slice::<u8>(&twice).unwrap_err().kind(),
            ErrorKind::Malformed
        );
    }
    assert_eq!(from_str("\u{FEFF} ?").unwrap_err().column(), Some(2));
}

#[test]
fn a_read_that_reports_too_much_is_an_error() {
    struct Boastful;
    impl Read for Boastful {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            Ok(buffer.len() + 1)
        }
    }
    assert_eq!(kind(from_reader(Boastful)), Some(ErrorKind::Io));
    #[cfg(feature = "serde")]
    assert_eq!(kind(rs_hpp_json_core::serde::from_reader::<u8>(Boastful)), Some(ErrorKind::Io));
}

#[test]
fn every_short_input_ends_the_same_in_a_slice_and_in_a_stream() {
    const BYTES: &[u8] = b"[]\"\\1-N/ \0\xC3\xA9\xFF";
    let outcome = |result: Result<_, Error>| result.map_err(|e| (format!("{e:?}"), e.offset()));
    for code in 0..BYTES.len().pow(4) {
        let input = [0, 1, 2, 3].map(|place| BYTES[code / BYTES.len().pow(place) % BYTES.len()]);
        for options in [ReadOptions::new(), ReadOptions::new().relaxed(true)] {
            let slice = options.from_slice(&input).map(|value| value.into_owned());
            let stream = options.from_reader(&input[..]);
            assert_eq!(outcome(slice), outcome(stream), "{}", input.escape_ascii());
        }
    }
}
