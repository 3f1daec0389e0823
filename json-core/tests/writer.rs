//! The writer: its options, and that it writes valid JSON or fails.

use rs_hpp_json_core::{
    Encoding, Error, ErrorKind, Event, Indent, Layout, Precision, Value, WriteOptions, Writer,
    from_slice, from_str, json,
};

const PLAIN: WriteOptions = WriteOptions::new();

#[test]
fn layouts_with_sorted_keys() {
    let value = from_str(r#"{"b":[{"z":1,"y":{}},[]],"é":2,"a\n":3,"a":4}"#).unwrap();
    let sorted = |options: WriteOptions| options.sort_keys(true).to_string(&value).unwrap();
    assert_eq!(sorted(PLAIN), r#"{"a":4,"a\n":3,"b":[{"y":{},"z":1},[]],"é":2}"#);
    assert_eq!(
        sorted(PLAIN.layout(Layout::SingleLine).ascii_only(true)),
        r#"{"a": 4, "a\n": 3, "b": [{"y": {}, "z": 1}, []], "\u00e9": 2}"#
    );
    let tabs = "{\n\t\"a\": 4,\n\t\"a\\n\": 3,\n\t\"b\": [\n\t\t{\n\t\t\t\"y\": {},\n\t\t\t\"z\": 1\n\t\t},\
                \n\t\t[]\n\t],\n\t\"é\": 2\n}";
    let pretty = PLAIN.layout(Layout::Pretty);
    assert_eq!(sorted(pretty.indent(Indent::Tab)), tabs);
    assert_eq!(sorted(pretty.indent(Indent::Spaces(3))), tabs.replace('\t', "   "));
}

#[test]
fn sorting_and_encoding_beyond_the_buffer() {
    let object = |keys: &mut dyn Iterator<Item = u32>| {
        Value::Object(keys.map(|key| (format!("{key:05}"), "😀")).collect())
    };
    let backwards = json!([object(&mut (0..9000).rev()), object(&mut (0..9000).rev())]);
    let bytes = PLAIN.sort_keys(true).encoding(Encoding::Utf16Be).to_vec(&backwards).unwrap();
    let expected = json!([object(&mut (0..9000)), object(&mut (0..9000))]).to_string();
    assert!(bytes.into_iter().eq(expected.encode_utf16().flat_map(u16::to_be_bytes)));
}

#[test]
fn precision_for_the_document_and_for_one_value() -> Result<(), Error> {
    let mut writer = PLAIN.precision(Precision::SignificantDigits(2)).writer(Vec::new());
    writer.begin_array()?.f64(1234.5)?.f32(0.126)?.u64(12345)?.i64(-12345)?;
    writer.rounded(1.23456, Precision::DecimalPlaces(4))?;
    writer.value(&from_str("[12345, 1.2345e3]")?)?.end_array()?;
    assert_eq!(writer.finish()?, b"[1200,0.13,12345,-12345,1.2346,[12345,1200]]");
    Ok(())
}

#[test]
fn fragments_and_lines() -> Result<(), Error> {
    let mut writer = PLAIN.lines(true).ascii_only(true).writer(Vec::new());
    writer.fragment(" [\"😀\",\n1.50]\n")?.null()?;
    for bad in ["", "1 2", "[1,]", "NaN", "\"a"] {
        assert_eq!(writer.fragment(bad).unwrap_err().kind(), ErrorKind::Write);
    }
    assert_eq!(writer.finish()?, b"[\"\\ud83d\\ude00\", 1.50]\nnull\n");
    assert_eq!(PLAIN.lines(true).writer(Vec::new()).finish()?, b"");
    Ok(())
}

#[test]
fn every_sequence_of_calls_is_valid_json_or_an_error() {
    use Event::{BeginArray, BeginObject, EndArray, EndObject, Key, Null};
    let mut complete = 0;
    for code in 0..6_usize.pow(6) {
        let mut writer = PLAIN.layout(Layout::Pretty).sort_keys(true).writer(Vec::new());
        let mut accepted = Vec::new();
        for (step, key) in (0..).zip(["a", "b", "c", "d", "e", "f"]) {
            let events = [BeginArray, EndArray, BeginObject, EndObject, Key(key), Null];
            let event = events[code / 6_usize.pow(step) % 6];
            accepted.extend(writer.event(event).is_ok().then_some(event));
        }
        if let Ok(bytes) = writer.finish() {
            assert!(from_slice(&bytes).unwrap().events().eq(accepted));
            complete += 1;
        }
    }
    assert!(complete > 10_000, "{complete}");
}

#[test]
fn failures_say_where_and_leave_no_damage() {
    let value = json!({"a": [1, f64::NAN]});
    let mut bytes = b"old".to_vec();
    let error = rs_hpp_json_core::append(&value, &mut bytes).unwrap_err();
    assert_eq!(
        (&*error.to_string(), &bytes[..]),
        ("a[1]: JSON has no number for NaN", &b"old"[..])
    );

    let mut writer = Writer::new(Vec::new());
    assert_eq!(writer.f64(f64::INFINITY).unwrap_err().kind(), ErrorKind::Write);
    assert_eq!(writer.value(&value).unwrap_err().message(), "JSON has no number for NaN");
    assert!(writer.end_array().unwrap_err().message().contains("earlier failure"));
    assert!(writer.finish().unwrap_err().message().contains("earlier failure"));

    let mut writer = Writer::new(Vec::new());
    assert!(writer.null().unwrap().null().unwrap_err().message().contains("`lines` option"));

    let error = rs_hpp_json_core::to_writer(&mut [0; 4][..], &json!("too long")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Io);
}

#[test]
fn a_whole_float_in_a_value_is_rounded_as_a_float() -> Result<(), Error> {
    let options = PLAIN.precision(Precision::SignificantDigits(2));
    let value = json!([123_456.0, 123_456]);
    for value in [value.clone().into_owned(), value] {
        assert_eq!(options.to_string(&value)?, "[120000,123456]");
        assert_eq!(PLAIN.to_string(&value)?, "[123456,123456]");
        assert_eq!((value[0].as_u64(), value[0].as_f64()), (Some(123_456), Some(123_456.0)));
        assert_eq!(value[0].as_number().unwrap().as_str(), "123456");
        assert_eq!(value[0], value[1]);
    }
    Ok(())
}

#[test]
fn the_largest_floats_can_be_read_back_at_any_precision() -> Result<(), Error> {
    for digits in 1..20 {
        let options = PLAIN.precision(Precision::SignificantDigits(digits));
        let mut writer = options.writer(Vec::new());
        writer.begin_array()?.f32(f32::MAX)?.f64(f64::MAX)?.value(&json!(f64::MIN))?.end_array()?;
        let bytes = writer.finish()?;
        let read = from_slice(&bytes)?;
        assert!(read[0].as_number().unwrap().to_f32().is_ok(), "{read}");
        assert!(read[1].as_f64() >= Some(1e308) && read[2].as_f64().is_some(), "{read}");
    }
    Ok(())
}

#[test]
fn sorting_at_many_levels_of_which_some_are_in_order() {
    let text = r#"[{"a":{"k":1},"b":{"d":[{"z":1,"y":2},{"m":3}],"c":{}},"e":{"f":4}},{"h":{"i":5},"g":6}]"#;
    let sorted = r#"[{"a":{"k":1},"b":{"c":{},"d":[{"y":2,"z":1},{"m":3}]},"e":{"f":4}},{"g":6,"h":{"i":5}}]"#;
    assert_eq!(PLAIN.sort_keys(true).to_string(&from_str(text).unwrap()).unwrap(), sorted);
}
