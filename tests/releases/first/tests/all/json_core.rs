//! The JSON core.

use std::collections::{BTreeMap, HashMap};
use std::{borrow::Cow, fmt::Debug, hash::Hash, io};

use rs_hpp_json_core::{self as core, json, object, serde};
use rs_hpp_json_core::{Array, Index, Number, NumberError, NumberStr, Object, Str, Value};
use rs_hpp_json_core::{Documents, DuplicateKeys, Event, ReadOptions, Reader, StreamReader};
use rs_hpp_json_core::{Encoding, Indent, Layout, Output, Precision, WriteOptions, Writer};
use rs_hpp_json_core::{Error, ErrorKind};

use crate::assert_traits;

const TEXT: &str = r#"{"a":[1,"b"]}"#;

fn written(write: impl FnOnce(&mut Vec<u8>) -> Result<(), Error>) -> String {
    let mut buffer = Vec::new();
    write(&mut buffer).unwrap();
    String::from_utf8(buffer).unwrap()
}

fn kind<T: Debug>(result: Result<T, Error>) -> ErrorKind {
    result.unwrap_err().kind()
}

#[test]
fn verbs() -> Result<(), Error> {
    macro_rules! verbs {
        ([$($read:tt)*], [$($write:tt)*]) => {
            let value: Value = $($read)* from_str(TEXT)?;
            assert_eq!(value, json!({"a": [1, "b"]}));
            assert_eq!(value, $($read)* from_slice(TEXT.as_bytes())?);
            assert_eq!(value, $($read)* from_reader(TEXT.as_bytes())?);
            assert_eq!($($write)* to_string(&value)?, TEXT);
            assert_eq!($($write)* to_vec(&value)?, TEXT.as_bytes());
            assert_eq!(written(|out| $($write)* append(&value, out)), TEXT);
            assert_eq!(written(|out| $($write)* to_writer(out, &value)), TEXT);
        };
    }
    verbs!([core::], [core::]);
    verbs!([ReadOptions::new().], [WriteOptions::new().]);
    assert_eq!(TEXT.parse::<Value>()?.to_string(), TEXT);

    assert_traits!(Value, Array, Object => Clone + Debug + Default + Eq + Send + Sync);
    assert_traits!(Str => Clone + Debug + Ord + Hash + AsRef<str> + Send + Sync);
    assert_traits!(ReadOptions, WriteOptions => Copy + Debug + Default + Send + Sync);
    assert_traits!(Documents, DuplicateKeys, Encoding, Layout => Copy + Debug + Default + Eq + Hash);
    assert_traits!(ErrorKind, Indent, NumberError, Precision => Copy + Debug + Eq + Hash);
    assert_traits!(Error, NumberError => std::error::Error + Send + Sync + 'static);
    assert_traits!(usize, &str, String => Index);
    assert_traits!(Vec<u8>, io::Stdout => Output);
    Ok(())
}

#[test]
fn values() {
    let mut list = Value::Array(Array::from_iter([
        Value::Null,
        Value::Bool(true),
        Value::Number(Number::from(1)),
        Value::String(Str::from("s")),
        Value::Object(Object::new()),
    ]));
    assert!(list[0].is_null() && list.get("a").is_none() && list[2].as_number().is_some());
    assert_eq!((list[1].as_bool(), list[3].as_str()), (Some(true), Some("s")));
    assert_eq!(
        (list[2].as_i64(), list[2].as_u64(), list[2].as_f64()),
        (Some(1), Some(1), Some(1.0))
    );
    assert!(list[1] == true && list[2] == 1 && list[3] == "s");
    list[4].as_object_mut().unwrap().insert("k", ());
    assert_eq!(list[4].as_object().map(Object::len), Some(1));
    assert_eq!(list.get_mut(4).unwrap().take().into_owned(), json!({"k": null}));
    list.as_array_mut().unwrap().to_mut().truncate(1);
    list[0] = Some(2.5).into();
    assert_eq!(list.as_array().unwrap()[..], [json!(2.5)]);

    let mut array = Array::new();
    array.push(1);
    array.extend([2]);
    assert_eq!(array.into_iter().collect::<Value>(), Value::from(vec![1, 2]));
    assert_eq!(Value::from(BTreeMap::from([("a", [1])])), Value::from(HashMap::from([("a", [1])])));
    let text = Str::from(Cow::Borrowed("s"));
    assert_eq!((text.as_str(), text.as_borrowed()), ("s", Some("s")));
    assert_eq!(String::from(text), "s");
}

#[test]
fn objects() {
    let mut members = Object::from_iter([("a", 1), ("b", 2)]);
    members.extend([("c", 3)]);
    assert_eq!((members.remove("a"), members.insert("b", 4)), (Some(json!(1)), Some(json!(2))));
    members.retain(|key, _| key != "c");
    *members.get_mut("b").unwrap() = json!(5);
    assert!(members.contains_key("b") && !members.is_empty());
    assert_eq!((members.keys().next(), members.values().next()), (Some("b"), members.get("b")));
    assert_eq!(object::Iter::len(&members.iter()), 1);
    assert_eq!(object::IterMut::len(&members.iter_mut()), 1);
    assert_eq!(object::IntoIter::len(&members.into_iter()), 1);
}

#[test]
fn pointers() -> Result<(), Error> {
    let mut value = json!({"a": [1]});
    assert_eq!(value.set_pointer("/a/-", 2)?, None);
    *value.pointer_mut("/a/1")? = json!(3);
    assert_eq!(value.remove_pointer("/a/0")?, 1);
    assert_eq!(*value.pointer("/a/0")?, 3);
    assert_eq!(kind(value.pointer("a")), ErrorKind::InvalidPointer);
    assert_eq!(kind(value.pointer("/b")), ErrorKind::NotFound);
    Ok(())
}

#[test]
fn numbers() -> Result<(), NumberError> {
    let number = Number::new("2.50")?.into_owned();
    let text: &NumberStr = &number;
    assert_eq!(
        (text.as_str(), text.is_finite(), text.to_f64()?, text.to_f32()?),
        ("2.50", true, 2.5, 2.5)
    );
    assert_eq!(text.rounded(Precision::DecimalPlaces(0)).to_integer::<u8>()?, 3);
    assert_eq!(Number::from(text), Number::from(2.5));
    use NumberError::{Invalid, NotIntegral, TooLarge, TooSmall};
    let errors = ["256", "-1", "0.5", "x"].map(|text| Number::new(text)?.to_integer::<u8>());
    assert_eq!(errors, [TooLarge, TooSmall, NotIntegral, Invalid].map(Err));
    Ok(())
}

#[test]
fn read_options_and_errors() -> Result<(), Error> {
    const OPTIONS: ReadOptions = ReadOptions::new().documents(Documents::One);
    let twice = |policy| OPTIONS.relaxed(true).duplicate_keys(policy).from_str(r#"{"a":1,"a":2,}"#);
    assert_eq!(twice(DuplicateKeys::First)?["a"], 1);
    assert_eq!(twice(DuplicateKeys::Last)?["a"], 2);
    assert_eq!(kind(twice(DuplicateKeys::Error)), ErrorKind::DuplicateKey);
    assert_eq!(OPTIONS.documents(Documents::First).from_str("1 x")?, 1);
    assert_eq!(kind(OPTIONS.max_depth(1_u32).from_str("[[]]")), ErrorKind::DepthLimit);
    let endless = io::Read::chain(&b"\""[..], io::repeat(b'a'));
    assert_eq!(
        kind(OPTIONS.max_token_len(9).stream_reader(endless).skip_value()),
        ErrorKind::SizeLimit
    );
    assert_eq!(kind(core::from_str("[")), ErrorKind::Truncated);
    assert_eq!(kind(core::from_slice(b"[\"\xff\"]")), ErrorKind::InvalidUtf8);
    assert_eq!(Error::from(io::Error::other("gone")).kind(), ErrorKind::Io);

    let error = core::from_str("{\"a\":\n?}").unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::Malformed, "a"));
    assert_eq!((error.offset(), error.line(), error.column()), (Some(6_u64), Some(2), Some(1)));
    assert!(error.to_string().contains(error.message()));
    Ok(())
}

#[test]
fn readers() -> Result<(), Error> {
    macro_rules! check {
        ($($reader:expr),*) => {$(
            let mut reader = $reader;
            assert_eq!(reader.next_event()?, Some(Event::BeginArray));
            assert_eq!((reader.skip_value()?, reader.next_value()?), (true, Some(json!([]))));
            assert_eq!((reader.depth(), reader.offset()), (1, 5));
        )*};
    }
    let (text, many) = ("[1,[]]", ReadOptions::new().documents(Documents::Many));
    check!(Reader::new(text), many.reader(text));
    check!(StreamReader::new(text.as_bytes()), many.stream_reader(text.as_bytes()));

    let mut first = many.documents(Documents::First).stream_reader(&b"[]rest"[..]);
    first.skip_value()?;
    assert_eq!(io::read_to_string(first.into_rest())?, "rest");

    use Event::*;
    let (value, one) = (json!({"k": [null, true, 1, "s"]}), core::Number::from(1));
    let inside = [Key("k"), BeginArray, Null, Bool(true), Number(&one), String("s"), EndArray];
    assert!(value.events().eq([BeginObject].into_iter().chain(inside).chain([EndObject])));
    Ok(())
}

#[test]
fn writers() -> Result<(), Error> {
    let mut writer = Writer::new(Vec::new());
    writer.begin_object()?.key("a")?.begin_array()?.null()?.bool(true)?.i64(-1)?.u64(1)?;
    writer.f32(0.5)?.f64(1.5)?.rounded(2.25, Precision::SignificantDigits(2))?;
    writer.number(&Number::from(3))?.string("s")?.fragment("[]")?.value(&json!({}))?;
    writer.event(Event::Null)?.serialize(&[4])?.end_array()?.end_object()?.flush()?;
    assert_eq!(writer.finish()?, br#"{"a":[null,true,-1,1,0.5,1.5,2.3,3,"s",[],{},null,[4]]}"#);
    assert_eq!(kind(WriteOptions::new().writer(Vec::new()).end_array()), ErrorKind::Write);
    Ok(())
}

#[test]
fn write_options() -> Result<(), Error> {
    const OPTIONS: WriteOptions = WriteOptions::new().layout(Layout::Compact);
    let tidy = OPTIONS.sort_keys(true).ascii_only(true).precision(Precision::DecimalPlaces(1));
    assert_eq!(
        tidy.layout(Layout::SingleLine).lines(true).to_string(&json!({"b": 0.25, "a": "é"}))?,
        "{\"a\": \"\\u00e9\", \"b\": 0.3}\n",
    );
    let pretty = |indent| OPTIONS.layout(Layout::Pretty).indent(indent).to_string(&json!([1]));
    assert_eq!([pretty(Indent::Tab)?, pretty(Indent::Spaces(1))?], ["[\n\t1\n]", "[\n 1\n]"]);
    for (encoding, expected) in [
        (Encoding::Utf8, &b"\xef\xbb\xbf1"[..]),
        (Encoding::Utf16Le, b"\xff\xfe1\0"),
        (Encoding::Utf16Be, b"\xfe\xff\x001"),
        (Encoding::Utf32Le, b"\xff\xfe\0\x001\0\0\0"),
        (Encoding::Utf32Be, b"\0\0\xfe\xff\0\0\x001"),
    ] {
        assert_eq!(OPTIONS.encoding(encoding).byte_order_mark(true).to_vec(&json!(1))?, expected);
    }
    Ok(())
}

#[test]
fn serde_types() -> Result<(), Error> {
    type Pair = (u8, bool);
    let (pair, text, options): (Pair, _, _) = ((1, true), "[1,true]", ReadOptions::new());
    let read: [Pair; 7] = [
        serde::from_str(text)?,
        serde::from_slice(text.as_bytes())?,
        serde::from_reader(text.as_bytes())?,
        serde::from_value(&serde::to_value(&pair)?)?,
        options.deserialize_str(text)?,
        options.deserialize_slice(text.as_bytes())?,
        Reader::new(text).deserialize()?.unwrap(),
    ];
    assert_eq!(read, [pair; 7]);
    assert_eq!(serde::to_string(&serde::from_str::<Value>(text)?)?, text);
    assert_eq!(serde::to_vec(&pair)?, text.as_bytes());
    assert_eq!(written(|out| serde::to_writer(out, &pair)), text);
    assert_eq!(kind(serde::from_str::<Pair>("{}")), ErrorKind::InvalidValue);
    Ok(())
}
