//! The `serde` feature, with serde_json as the second opinion.

use std::{borrow::Cow, collections::BTreeMap};

use rs_hpp_json_core::serde::{from_slice, from_str, from_value, to_string, to_value};
use rs_hpp_json_core::{Documents, Encoding, ErrorKind, ReadOptions, Value, WriteOptions, json};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Id(i64);

#[derive(Serialize, Deserialize, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Shape {
    Empty,
    Circle(u8),
    Line(i8, i8),
    Box { side: u16 },
}

#[derive(Serialize, Deserialize, Debug, PartialEq)]
#[serde(untagged)]
enum Either {
    Number(f64),
    Text(String),
}

#[derive(Serialize, Deserialize, Debug, PartialEq)]
struct Everything<'a> {
    borrowed: &'a str,
    #[serde(borrow)]
    escaped: Cow<'a, str>,
    numbers: (u128, i128, f32, char, ()),
    shapes: Vec<Option<Shape>>,
    by_id: BTreeMap<Id, Either>,
    by_shape: BTreeMap<Shape, BTreeMap<bool, u8>>,
}

#[test]
fn the_same_text_as_serde_json_and_back() {
    let shapes = [Shape::Empty, Shape::Circle(1), Shape::Line(-1, 2), Shape::Box { side: 3 }];
    let value = Everything {
        borrowed: "é",
        escaped: "a\n".into(),
        numbers: (u128::MAX, i128::MIN, 0.1, '"', ()),
        shapes: shapes.into_iter().map(Some).chain([None]).collect(),
        by_id: [(Id(-7), Either::Number(1.5)), (Id(8), Either::Text("x".into()))].into(),
        by_shape: [(Shape::Empty, [(true, 1)].into())].into(),
    };
    assert_eq!(to_string(&value).unwrap(), serde_json::to_string(&value).unwrap());
    let pretty = serde_json::to_string_pretty(&value).unwrap();
    assert_eq!(from_str::<Everything<'_>>(&pretty).unwrap(), value);
    for len in 0..pretty.len() {
        let error = from_slice::<Everything<'_>>(&pretty.as_bytes()[..len]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Truncated, "{len}: {error}");
    }
}

#[test]
fn errors_have_a_path_and_a_place() {
    let error = |text| from_str::<BTreeMap<Id, Vec<Shape>>>(text).unwrap_err().to_string();
    assert_eq!(
        error(r#"{"1": ["Empty", {"Circle": 256}]}"#),
        r#"["1"][1].Circle: cannot read 256 as u8: the number is too large (line 1, column 28)"#
    );
    assert_eq!(
        error(r#"{"x": []}"#),
        r#"x: invalid type: string "x", expected i64 (line 1, column 2)"#
    );
    assert_eq!(
        error(r#"{"1": [{"Box": {"other": [1]}}]}"#),
        r#"["1"][0].Box: missing field `side` (line 1, column 16)"#
    );
    assert!(error(r#"{"1": [{"Line": [1, 2, 3]}]}"#).contains("more elements than expected"));
    assert!(error(r#"{"1": [{}]}"#).contains("an empty object"));

    let error = to_string(&[BTreeMap::from([((1, 2), 3)])]).unwrap_err();
    assert!(error.to_string().starts_with("[0]: a map's key must be"), "{error}");
    assert_eq!(to_string(&[f64::NAN]).unwrap_err().kind(), ErrorKind::Write);
    assert_eq!(
        from_str::<Value<'_>>(&"[".repeat(100_000)).unwrap_err().kind(),
        ErrorKind::DepthLimit
    );
}

#[test]
fn options_and_encodings() {
    let relaxed = ReadOptions::new().relaxed(true);
    let pair: (u8, f32) = relaxed.deserialize_str("[1e2, /**/ -Infinity,]").unwrap();
    assert_eq!(pair, (100, f32::NEG_INFINITY));

    let utf16 = WriteOptions::new().encoding(Encoding::Utf16Le).to_vec(&json!(["é"])).unwrap();
    assert_eq!(from_slice::<Vec<String>>(&utf16).unwrap(), ["é"]);

    let mut lines = ReadOptions::new().documents(Documents::Many).reader("1\n2\n");
    let ids = std::iter::from_fn(|| lines.deserialize().unwrap());
    assert_eq!(ids.collect::<Vec<Id>>(), [Id(1), Id(2)]);
}

#[test]
fn documents_are_serde_types() {
    let text = r#"{"b":[1,-2,0.5,null,true],"a":"x"}"#;
    let value: Value<'_> = serde_json::from_str(text).unwrap();
    assert_eq!(serde_json::to_string(&value).unwrap(), text);
    assert_eq!(to_value(&Shape::Line(1, 2)).unwrap(), json!({"Line": [1, 2]}));
    assert_eq!(from_value::<Shape>(&json!({"Circle": 1})).unwrap(), Shape::Circle(1));

    let deep = (0..100_000).fold(json!(1), |inner, _| json!([inner]));
    assert!(to_string(&deep).unwrap_err().message().contains("too deeply"));
}

/// A `T`, or `None` if reading one fails.
#[derive(Debug, PartialEq)]
struct Lenient<T>(Option<T>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Lenient<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self(T::deserialize(deserializer).ok()))
    }
}

#[test]
fn a_swallowed_error_skips_its_value_and_hides_no_fault() {
    #[derive(Deserialize, Debug, PartialEq)]
    struct Point {
        x: u8,
    }
    #[derive(Deserialize, Debug, PartialEq)]
    struct Row {
        p: Lenient<Point>,
    }
    for bad in ["{}", r#"{"x":300}"#, r#"{"x":[[1]],"y":2}"#, "[1,2]", "\"x\"", "1e999"] {
        let text = format!(r#"[{}{{"p":{{"x":1}}}}]"#, format!(r#"{{"p":{bad}}},"#).repeat(300));
        let rows: Vec<Row> = from_str(&text).unwrap();
        assert_eq!((&rows[299].p.0, &rows[300].p.0), (&None, &Some(Point { x: 1 })), "{bad}");
        assert_eq!(from_str::<Lenient<Point>>(bad).unwrap(), Lenient(None));
    }
    for text in [r#"{"p":}"#, r#"{"p":{"x":1,}"#, r#"{"p":{"x":300,]}"#, r#"{"p":"\x"}"#] {
        let expected = rs_hpp_json_core::from_str(text).unwrap_err().to_string();
        assert_eq!(from_str::<Row>(text).unwrap_err().to_string(), expected);
    }
    let shapes: Vec<Lenient<Shape>> = from_str(r#"[{"Oval":[1]},{"Line":[1]},"Empty"]"#).unwrap();
    assert_eq!(shapes, [None, None, Some(Shape::Empty)].map(Lenient));
}

#[test]
fn raw_values_are_written_as_their_json() {
    let raw = serde_json::value::RawValue::from_string(r#"{"a": [1.50]}"#.into()).unwrap();
    assert_eq!(to_string(&(&raw, 2)).unwrap(), r#"[{"a": [1.50]},2]"#);
    let error = from_str::<Box<serde_json::value::RawValue>>("1").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidValue);
}

#[test]
fn a_whole_float_is_rounded_on_every_route() {
    let options = WriteOptions::new().precision(rs_hpp_json_core::Precision::SignificantDigits(2));
    fn serialized(options: WriteOptions, value: &impl Serialize) -> String {
        let mut writer = options.writer(Vec::new());
        writer.serialize(value).unwrap();
        String::from_utf8(writer.finish().unwrap()).unwrap()
    }
    let (pair, expected) = ((123_456.0, 123_456), "[120000,123456]");
    assert_eq!(serialized(options, &pair), expected);
    for value in [json!([pair.0, pair.1]), to_value(&pair).unwrap()] {
        assert_eq!(value.to_string(), "[123456,123456]");
        assert_eq!(options.to_string(&value).unwrap(), expected);
        assert_eq!(serialized(options, &value), expected);
    }
}

/// The input is what serde_json passes on with `arbitrary_precision`. The feature itself would be turned
/// on for every crate of the workspace.
#[test]
fn a_map_of_one_reserved_key_is_a_number_or_a_date() {
    let read = |text| serde_json::from_str::<Value<'_>>(text).unwrap().to_string();
    assert_eq!(read(r#"[{"$serde_json::private::Number":"1.50"}]"#), "[1.50]");
    assert_eq!(read(r#"{"$__toml_private_datetime":"1979-05-27"}"#), r#""1979-05-27""#);
    for object in
        [r#"{"$serde_json::private::Number":"x"}"#, r#"{"$serde_json::private::Number":"1","a":2}"#]
    {
        assert_eq!(read(object), object);
    }
}
