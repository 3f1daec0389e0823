//! The pull reader and the streaming reader, and their agreement with the document type.

mod common;

use std::io::{self, Read};

use common::{Trickle, read_every_way};
use rs_hpp_json_core::{
    Documents, DuplicateKeys, Encoding, ErrorKind, Event, ReadOptions, Reader, StreamReader,
    WriteOptions, from_reader, from_slice, json,
};

const STRICT: ReadOptions = ReadOptions::new();
const RELAXED: ReadOptions = ReadOptions::new().relaxed(true);
const MANY: ReadOptions = ReadOptions::new().documents(Documents::Many);

#[test]
fn errors_name_the_path_the_cause_and_the_place() {
    for (text, expected) in [
        ("", "the input ends before the document does (line 1, column 1)"),
        ("{\"a\": [1,\n {\"é\": tru }]}", r#"a[1]["é"]: expected a value (line 2, column 8)"#),
        ("[1,]", "[1]: a trailing comma needs the `relaxed` option (line 1, column 4)"),
        ("[1 // c\n]", "[0]: a comment needs the `relaxed` option (line 1, column 4)"),
        ("[NaN]", "[0]: a bare NaN or Infinity needs the `relaxed` option (line 1, column 2)"),
        ("{} {}", "unexpected text after the end of the document (line 1, column 4)"),
        ("{\"a\":1]", "a: expected `,` or `}` (line 1, column 7)"),
    ] {
        assert_eq!(read_every_way(text.as_bytes(), STRICT).unwrap_err().to_string(), expected);
    }
}

#[test]
fn relaxed_syntax() {
    let text = "/**/ [1, // a\r NaN /* * / */, -Infinity, {\"a\"/**/:/**/Infinity,},] // end";
    let expected = r#"[1,"NaN","-Infinity",{"a":"Infinity"}]"#;
    assert_eq!(read_every_way(text.as_bytes(), RELAXED).unwrap(), expected);
    for len in 0..text.find("] ").unwrap() {
        let error = read_every_way(&text.as_bytes()[..len], RELAXED).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Truncated, "{}", &text[..len]);
    }
    for text in ["[,]", "[1,,]", "{,}", "1 /*/", "[-NaN]", "[+1]", "1 / 2"] {
        let error = read_every_way(text.as_bytes(), RELAXED).unwrap_err();
        let expected = if text == "1 /*/" { ErrorKind::Truncated } else { ErrorKind::Malformed };
        assert_eq!(error.kind(), expected, "{text}");
    }
}

#[test]
fn every_encoding_with_and_without_a_mark() {
    use Encoding::{Utf8, Utf16Be, Utf16Le, Utf32Be, Utf32Le};
    for (encoding, unit) in [(Utf8, 1), (Utf16Le, 2), (Utf16Be, 2), (Utf32Le, 4), (Utf32Be, 4)] {
        for mark in [false, true] {
            let options = WriteOptions::new().encoding(encoding).byte_order_mark(mark);
            for value in [json!(1), json!("Ā"), json!({"é": ["😀€"]})] {
                let mut bytes = options.to_vec(&value).unwrap();
                assert_eq!(read_every_way(&bytes, STRICT).unwrap(), value.to_string());

                let len = bytes.len() as u64;
                bytes.extend(options.byte_order_mark(false).to_vec(&json!([])).unwrap());
                assert_eq!(from_slice(&bytes).unwrap_err().offset(), Some(len));
                assert_eq!(from_reader(Trickle(&bytes, 1)).unwrap_err().offset(), Some(len));
            }
            let bytes = options.to_vec(&json!(["😀"])).unwrap();
            let cut = read_every_way(&bytes[..bytes.len() - 2 * unit - 1], STRICT);
            assert_eq!(cut.unwrap_err().kind(), ErrorKind::Truncated);
        }
    }
    let error = from_reader(Trickle(b"{\"a\": \"caf\xE9 \"}", 1)).unwrap_err();
    assert_eq!(
        (error.kind(), error.offset(), error.path()),
        (ErrorKind::InvalidUtf8, Some(10), "a")
    );
    assert!(from_reader(Trickle(b"\x1F\x8B\x08\0", 1)).unwrap_err().message().contains("gzip"));
}

#[test]
fn many_documents() {
    let text = "{\"a\":1}\n[2][3] 4\ntrue\"x\"\r\n5";
    let expected = json!([{"a": 1}, [2], [3], 4, true, "x", 5]);
    let mut reader = MANY.reader(text);
    let mut stream = MANY.stream_reader(Trickle(text.as_bytes(), 1));
    for value in expected.as_array().unwrap() {
        assert_eq!(reader.next_value().unwrap().as_ref(), Some(value));
        assert_eq!(stream.next_value().unwrap().as_ref(), Some(value));
        assert_eq!(reader.offset() as u64, stream.offset());
    }
    assert_eq!((reader.next_value().unwrap(), stream.next_value().unwrap()), (None, None));
    assert_eq!(MANY.reader(" \n").next_event().unwrap(), None);

    for run_together in ["truefalse", "1-2"] {
        let mut stream = MANY.stream_reader(Trickle(run_together.as_bytes(), 1));
        assert!(stream.skip_value().unwrap());
        assert_eq!(stream.skip_value().unwrap_err().kind(), ErrorKind::Malformed);
    }
    let mut reader = MANY.reader("[1]\n{\"a\": x}");
    reader.skip_value().unwrap();
    assert_eq!(
        reader.next_value().unwrap_err().to_string(),
        "a: expected a value (line 2, column 7)"
    );
}

#[test]
fn stopping_after_the_first_document() {
    let first = STRICT.documents(Documents::First);
    let input = b" {\"a\": 1} \xFF\xFEbinary";
    assert_eq!(first.from_slice(input).unwrap(), json!({"a": 1}));
    assert_eq!(first.from_slice(b"[\"\xFF\"]").unwrap_err().kind(), ErrorKind::InvalidUtf8);

    let mut stream = first.stream_reader(&input[..]);
    assert!(stream.skip_value().unwrap());
    assert_eq!(stream.next_event().unwrap(), None);
    assert_eq!(stream.offset(), 9);
    let mut rest = Vec::new();
    stream.into_rest().read_to_end(&mut rest).unwrap();
    assert_eq!(rest, input[9..]);
}

#[test]
fn values_inside_a_document() {
    let mut reader = STRICT.max_depth(2).reader("[[1], {\"a\": 2}, [[3]]]");
    assert_eq!(reader.next_event().unwrap(), Some(Event::BeginArray));
    assert_eq!(reader.next_value().unwrap(), Some(json!([1])));
    assert_eq!(reader.next_event().unwrap(), Some(Event::BeginObject));
    assert_eq!(reader.next_value().unwrap_err().kind(), ErrorKind::InvalidValue);
    assert_eq!(reader.next_event().unwrap(), Some(Event::Key("a")));
    assert!(reader.skip_value().unwrap());
    assert!(!reader.skip_value().unwrap());
    assert_eq!(reader.next_event().unwrap(), Some(Event::EndObject));
    assert_eq!(reader.next_value().unwrap_err().kind(), ErrorKind::DepthLimit);
    assert_eq!(Reader::new("\u{FEFF}null").next_event().unwrap(), Some(Event::Null));
}

#[test]
fn duplicate_keys() {
    let padding = |count| (0..count).map(|key| format!("\"{key}\":0,")).collect::<String>();
    for padding in [0, 1, 20, 300].map(padding) {
        let text = format!(r#"[{{"k":[1],{padding}"\u006b":2}}]"#);
        let read = |policy| read_every_way(text.as_bytes(), STRICT.duplicate_keys(policy)).unwrap();
        let with = |value| format!("[{{\"k\":{value},{padding}}}]").replace(",}", "}");
        assert_eq!(read(DuplicateKeys::First), with("[1]"));
        assert_eq!(read(DuplicateKeys::Last), with("2"));

        let refusing = STRICT.duplicate_keys(DuplicateKeys::Error);
        for error in [refusing.from_str(&text), refusing.from_reader(text.as_bytes())] {
            let error = error.unwrap_err();
            assert_eq!((error.kind(), error.path()), (ErrorKind::DuplicateKey, "[0].k"));
            assert_eq!(error.offset(), Some(10 + padding.len() as u64));
        }
    }
}

/// Scanning each of these from its start after every byte would take hours.
#[test]
fn long_tokens_a_byte_at_a_time() {
    let long = |piece: &str| piece.repeat(100_000);
    let text =
        format!("[\"{}\", /*{}*/ //{}\n{}]", long("\\\""), long("* /"), long("x"), long("1"));
    let value = RELAXED.from_reader(Trickle(text.as_bytes(), 1)).unwrap();
    assert_eq!(value[0], long("\""));
    assert_eq!(value[1].to_string(), long("1"));

    let endless = b"[\"".chain(io::repeat(b'a'));
    let error = STRICT.max_token_len(1 << 20).from_reader(endless).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::SizeLimit, Some(1)));
}

#[test]
fn a_stream_is_read_only_when_needed_and_can_be_resumed() {
    struct Script(Vec<io::Result<&'static str>>);
    impl Read for Script {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.remove(0)?.as_bytes().read(buffer)
        }
    }
    let mut stream = StreamReader::new(Script(vec![
        Ok("[\"a long"),
        Err(io::ErrorKind::Interrupted.into()),
        Err(io::ErrorKind::WouldBlock.into()),
        Ok("\"]"),
    ]));
    assert_eq!(stream.next_event().unwrap(), Some(Event::BeginArray));
    let error = stream.next_event().unwrap_err();
    let source = std::error::Error::source(&error).unwrap().downcast_ref::<io::Error>();
    assert_eq!(source.unwrap().kind(), io::ErrorKind::WouldBlock);
    assert_eq!(stream.next_event().unwrap(), Some(Event::String("a long")));
    assert_eq!(stream.next_event().unwrap(), Some(Event::EndArray));
}
