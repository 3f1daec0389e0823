//! The tokenizer's and the emitter's handling of text, and the places in their errors.

use std::convert::Infallible;

use rs_hpp_json_core::ErrorKind;
use rs_hpp_json_core::raw::{self, Cursor, Fault, Problem, Syntax};

fn skip(text: &str, syntax: Syntax) -> Result<(), Fault> {
    let mut cursor = Cursor::new(text);
    cursor.skip_value(300, syntax)?;
    cursor.end(syntax)
}

#[test]
fn strings_with_an_escape_at_every_place_match_serde_json() {
    let mut scratch = String::new();
    for len in (0..100).chain([255, 256, 257, 1000]) {
        for at in 0..=len {
            let filler = |len| "aé€😀".chars().cycle().take(len).collect::<String>();
            let special = ["", "\"", "\\", "\n", "\0\x1F"][(len + at) % 5];
            for text in [
                format!("{}{special}{}", "a".repeat(at), "b".repeat(len - at)),
                format!("{}{special}{}", filler(at), filler(len - at)),
            ] {
                let mut json = b"old".to_vec();
                let Ok(()) = raw::append::<_, Infallible>(&mut json, (), |mut out| {
                    out.string(&text);
                    Ok(out)
                });
                let json = raw::into_string(json).unwrap();
                assert_eq!(json, format!("old{}", serde_json::to_string(&text).unwrap()));

                let mut cursor = Cursor::new(&json[3..]);
                assert_eq!(cursor.clone().verbatim_string(), special.is_empty().then_some(&*text));
                assert_eq!(cursor.string(&mut scratch).unwrap().as_str(), text);
                assert_eq!(cursor.remaining(), 0);
            }
        }
    }
}

#[test]
fn faults_name_the_cause_and_the_place() {
    for (text, problem, offset) in [
        ("[1 2]", Problem::ExpectedCommaOrBracket, 3),
        ("[1,]", Problem::TrailingComma, 3),
        ("[1,/**/2]", Problem::Comment, 3),
        ("[-Infinity]", Problem::NonFinite, 1),
        ("{'a':1}", Problem::SingleQuote, 1),
        ("{a:1}", Problem::ExpectedKey, 1),
        (r#"{"a" 1}"#, Problem::ExpectedColon, 5),
        ("-01", Problem::LeadingZero, 1),
        ("[-]", Problem::InvalidNumber, 2),
        ("[1.e1]", Problem::InvalidNumber, 3),
        (r#""\ud800\n""#, Problem::LoneSurrogate, 1),
        (r#""\udc00""#, Problem::LoneSurrogate, 1),
        (r#""\u12g4""#, Problem::InvalidEscape, 5),
        ("\"a\nb\"", Problem::ControlCharacter, 2),
        ("1\0", Problem::ExpectedEnd, 1),
        (&"[".repeat(301), Problem::TooDeep, 300),
    ] {
        let fault = skip(text, Syntax::Strict).unwrap_err();
        assert_eq!((fault.problem(), fault.offset(text)), (problem, offset), "{text}");
    }
}

#[test]
fn every_prefix_of_a_document_is_truncated() {
    let strict = r#" {"a\ud83d\ude00\n": [true, false, null, -1.5e+3, {}, []], "b": ""}"#;
    let relaxed = "[/* a */ NaN, -Infinity, // b\n Infinity, {\"a\" /**/ : 1,},]";
    let deep = format!("{}0{}", "[{\"a\":[".repeat(100), "]}]".repeat(100));
    for (text, syntax) in
        [(strict, Syntax::Strict), (relaxed, Syntax::Relaxed), (&deep, Syntax::Strict)]
    {
        assert_eq!(skip(text, syntax), Ok(()));
        for len in 0..text.len() {
            let kind = skip(&text[..len], syntax).unwrap_err().kind();
            assert_eq!(kind, ErrorKind::Truncated, "{}", &text[..len]);
        }
    }
}

#[test]
fn paths_lines_and_columns() {
    let text = "{\"people\": [{}, {\"a b\": [\"],\", 1],\n \"é\\n\": 0, \"type\": nope";
    let path = |needle| raw::path_at(text, text.find(needle).unwrap());
    assert_eq!(path("{\"people"), "");
    assert_eq!(path("\"people"), "people");
    assert_eq!(path("{}"), "people[0]");
    assert_eq!(path("1]"), r#"people[1]["a b"][1]"#);
    assert_eq!(path("0,"), r#"people[1]["é\n"]"#);
    assert_eq!(
        skip(text, Syntax::Strict).unwrap_err().into_error(text).to_string(),
        "people[1].type: expected a value (line 2, column 20)"
    );
}

#[test]
fn decoding_errors() {
    let error = raw::decode(b"\xEF\xBB\xBF{\"a\":\"caf\xE9 \"}").unwrap_err();
    assert_eq!(
        (error.kind(), error.offset(), error.path()),
        (ErrorKind::InvalidUtf8, Some(12), "a")
    );
    assert!(error.message().contains("Windows-1252"));
    assert!(raw::decode(b"\x1F\x8B\x08\x00").unwrap_err().message().contains("gzip"));
    for cut in [&b"\"\xE2\x82"[..], b"\"\0a", b"\"\0\x3D\xD8", b"\0\0\0\"\0"] {
        assert_eq!(raw::decode(cut).unwrap_err().kind(), ErrorKind::Truncated, "{cut:?}");
    }
    assert_eq!(raw::decode(b"\"\0\x3D\xD8\"\0").unwrap_err().offset(), Some(2));
}

#[test]
fn a_failed_append_leaves_the_vector_as_it_was() {
    let mut bytes = b"old,".to_vec();
    let result = raw::append(&mut bytes, (), |mut out| {
        out.close(b']');
        out.call(|mut out| {
            out.fill(1000, |space| space.len() + 1);
            Err(out.len())
        })?;
        Ok(out)
    });
    assert_eq!((result, &bytes[..]), (Err(1001), &b"old,"[..]));
}
