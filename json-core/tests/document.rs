//! The document type: numbers, editing, pointers, sharing and depth.

use std::collections::{BTreeMap, HashMap};

use rs_hpp_json_core::{
    Array, ErrorKind, Number, NumberError, Object, Precision, ReadOptions, Value, from_str, json,
};

#[test]
fn numbers_keep_their_text_and_convert_exactly() {
    let text = "[1.34000000,105308320612483198,-0,1E+400,340282366920938463463374607431768211455]";
    let value = from_str(text).unwrap();
    assert_eq!(value.to_string(), text);
    let number = |at: usize| value[at].as_number().unwrap();
    assert_eq!(number(0).to_integer::<i64>(), Err(NumberError::NotIntegral));
    assert_eq!(number(0).rounded(Precision::DecimalPlaces(1)).as_str(), "1.3");
    assert_eq!(value[1].as_u64(), Some(105_308_320_612_483_198));
    assert!(value[2].as_f64().unwrap().is_sign_negative());
    assert_eq!(number(3).to_f64(), Err(NumberError::TooLarge));
    assert_eq!(number(4).to_integer(), Ok(u128::MAX));
    assert_eq!(Number::new("NaN"), Err(NumberError::Invalid));
    assert_eq!(Number::from(f64::NEG_INFINITY).to_integer::<u8>(), Err(NumberError::TooSmall));
    assert!(Number::from(f32::NAN).to_f64().unwrap().is_nan());
}

#[test]
fn equality_ignores_order_and_spelling() {
    let equal = |a, b| from_str(a).unwrap() == from_str(b).unwrap();
    assert!(equal(r#"{"a":[1,0,120],"b":"\u0078"}"#, r#"{"b":"x","a":[10e-1,-0.0,1.20e2]}"#));
    assert!(!equal(r#"{"a":1,"b":2}"#, r#"{"b":1,"a":2}"#));
    assert!(!equal(r#"{"a":1}"#, r#"{"b":1}"#));
    assert!(!equal(r#"{"a":1}"#, r#"["a",1]"#));
    assert!(!equal("[1]", "[1,1]"));
    assert!(!equal("1", "-1"));
    assert!(!equal("9007199254740993", "9007199254740992"));
    assert!(!equal("1e99999999999999999998", "1e99999999999999999999"));
}

#[test]
fn strings_are_borrowed_unless_escaped() {
    let value = from_str(r#"["plain", "tab\t"]"#).unwrap();
    let borrowed = |at: usize| match &value[at] {
        Value::String(text) => text.as_borrowed(),
        other => panic!("{other}"),
    };
    assert_eq!((borrowed(0), borrowed(1)), (Some("plain"), None));
}

#[test]
fn edits_leave_clones_and_parts_alone() {
    let text = String::from(r#"{"z":{"s":"a\n","list":[1,[2],3]},"a":null}"#);
    let mut value = from_str(&text).unwrap();
    let (before, part) = (value.clone(), value["z"]["s"].clone());
    value["z"]["list"][1].as_array_mut().unwrap().push("x");
    value["a"]["new"] = 1.5.into();
    let object = value["z"].as_object_mut().unwrap();
    assert_eq!(object.insert("s", false), Some(json!("a\n")));
    assert_eq!(object.insert(String::from("t"), ()), None);
    assert_eq!(object.remove("s"), Some(json!(false)));
    let edited = r#"{"z":{"list":[1,[2,"x"],3],"t":null},"a":{"new":1.5}}"#;
    assert_eq!(value.clone().to_string(), edited);
    assert_eq!(before.to_string(), text);

    drop(before);
    std::thread::scope(|scope| _ = scope.spawn(move || assert_eq!(part, "a\n")));
    let owned = value.into_owned();
    drop(text);
    assert_eq!(owned.to_string(), edited);
}

#[test]
fn objects_keep_order_and_never_repeat_a_key() {
    let mut object = Object::from_iter([("b", 1), ("a", 2), ("b", 3), ("c", 4)]);
    object.extend([("a", 5), ("d", 6)]);
    object.retain(|key, _| key != "c");
    object.iter_mut().for_each(|(key, value)| *value = json!([String::from(key), value.take()]));
    assert_eq!(Value::from(object.clone()).to_string(), r#"{"b":["b",3],"a":["a",5],"d":["d",6]}"#);
    assert_eq!(object, object.iter().rev().collect());
    assert_ne!(object, object.iter().skip(1).collect());
    let keys: Vec<String> = object.into_iter().map(|(key, _)| key.into()).collect();
    assert_eq!(keys, ["b", "a", "d"]);
}

#[test]
fn conversions_and_literals() {
    let name = String::from("n");
    let value = json!({
        "map": BTreeMap::from([("b", vec![Some(1_u8), None])]),
        "hash": HashMap::from([(String::from("k"), [0.1_f32])]),
        (&name): &name,
        "mixed": [-1, 2 + 3, [], {}, {"a": null}, 'c', &[true][..], u128::MAX,],
    });
    let expected = concat!(
        r#"{"map":{"b":[1,null]},"hash":{"k":[0.1]},"n":"n","#,
        r#""mixed":[-1,5,[],{},{"a":null},"c",[true],340282366920938463463374607431768211455]}"#
    );
    assert_eq!(value.to_string(), expected);
    assert_eq!((value.get(0), value["n"].get("x"), value["mixed"].get(8)), (None, None, None));
    assert_eq!((value["n"].as_i64(), value["mixed"][0].as_u64()), (None, None));
}

#[test]
fn the_pointers_of_rfc_6901() {
    let members = [
        ("", "/", "#/"),
        ("a/b", "/a~1b", "#/a~1b"),
        ("c%d", "/c%d", "#/c%25d"),
        ("e^f", "/e^f", "#/e%5Ef"),
        ("g|h", "/g|h", "#/g%7Ch"),
        ("i\\j", "/i\\j", "#/i%5Cj"),
        ("k\"l", "/k\"l", "#/k%22l"),
        (" ", "/ ", "#/%20"),
        ("m~n", "/m~0n", "#/m~0n"),
        ("~1", "/~01", "#/~01"),
    ];
    let mut value = Value::from(Object::from_iter(members.iter().map(|member| member.0).zip(0..)));
    value["foo"] = json!(["bar", "baz"]);
    for ((_, plain, fragment), expected) in members.into_iter().zip(0..) {
        assert_eq!(*value.pointer(plain).unwrap(), expected);
        assert_eq!(*value.pointer(fragment).unwrap(), expected);
    }
    for start in ["", "#"] {
        assert_eq!(value.pointer(start).unwrap(), &value);
        assert_eq!(*value.pointer(&format!("{start}/foo")).unwrap(), json!(["bar", "baz"]));
        assert_eq!(value.pointer(&format!("{start}/foo/0")).unwrap(), "bar");
    }
    for missing in ["/foo/2", "/foo/-", "/foo/01", "/foo/+1", "/foo/0/x", "/x"] {
        assert_eq!(value.pointer(missing).unwrap_err().kind(), ErrorKind::NotFound, "{missing}");
    }
    for malformed in ["foo", "/~", "/~2", "/~~0", "#/%2", "#/%FF", "#foo"] {
        assert_eq!(
            value.pointer(malformed).unwrap_err().kind(),
            ErrorKind::InvalidPointer,
            "{malformed}"
        );
    }
}

#[test]
fn editing_by_pointer() {
    let mut value = from_str(r#"{"a":[1],"0":null}"#).unwrap();
    assert_eq!(value.set_pointer("/a/0", 2).unwrap(), Some(json!(1)));
    assert_eq!(value.set_pointer("/a/1", 3).unwrap(), None);
    assert_eq!(value.set_pointer("/b/-/c", 4).unwrap(), None);
    *value.pointer_mut("/0").unwrap() = json!(5);
    assert_eq!(value.remove_pointer("/a/0").unwrap(), 2);

    let error = value.set_pointer("/a/9/x", 0).unwrap_err();
    assert_eq!(error.to_string(), r#"the array at /a has length 1, and no element "9""#);
    let error = value.set_pointer("/0/x", 0).unwrap_err();
    assert_eq!(error.to_string(), r#"the value at /0 is a number, and has no "x""#);
    let error = value.remove_pointer("/x").unwrap_err();
    assert_eq!(error.to_string(), r#"the object at the top level has no member "x""#);
    assert_eq!(value.remove_pointer("").unwrap().to_string(), r#"{"a":[3],"0":5,"b":[{"c":4}]}"#);
}

#[test]
fn nothing_recurses_on_a_deep_document() {
    const DEPTH: usize = 50_000;
    let text = format!("{}1{}", "[{\"a\":".repeat(DEPTH), "}]".repeat(DEPTH));
    let error = from_str(&text).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::DepthLimit);
    assert!(error.to_string().len() < 250, "{error}");

    let read = ReadOptions::new().max_depth(u32::MAX).from_str(&text).unwrap();
    let wrap = |inner, _| Array::from_iter([Object::from_iter([("a", inner)])]).into();
    let built: Value<'_> = (0..DEPTH).fold(json!(1), wrap);
    let mut edited = read.clone();
    edited.set_pointer(&"/0/a".repeat(DEPTH), 1).unwrap();
    for value in [built, edited] {
        assert!(value.clone() == read);
        assert!(format!("{value:?}") == text);
        assert!(rs_hpp_json_core::to_string(&value.into_owned()).unwrap() == text);
    }
}
