//! Known enums, `Debug`, and the well-known types beside other crates' types.

use std::fmt::Debug;

use rs_hpp::owning::google::protobuf::{
    Duration, Empty, ListValue, NullValue, Struct, Timestamp, Value,
};
use rs_hpp::{Error, ErrorKind, binary, json};

mod pb {
    rs_hpp::include_protos!("vault");
}

#[test]
fn a_known_enum_has_a_variant_for_each_number() {
    use pb::borrowing::vault::{KnownState_, State};
    let name = |state: State| match state.known() {
        Some(KnownState_::Open) => "open",
        Some(KnownState_::Shut) => "shut",
        Some(KnownState_::Self_) => "self",
        None => "none",
    };
    assert_eq!(
        [State::OPEN, State::CLOSED, State::SELF, State(1)].map(name),
        ["open", "shut", "self", "none"]
    );
    assert_eq!(State::from(KnownState_::Shut), State(-4));
}

#[test]
fn debug_shows_unknown_fields_only_if_there_are_some() -> Result<(), Error> {
    assert_eq!(format!("{:?}", Empty::DEFAULT), "Empty");
    let newer: Duration = binary::from_slice(b"\x08\x01\x18\x01")?;
    assert_eq!(
        format!("{newer:?}"),
        "Duration { seconds: 1, nanos: 0, unknown_fields: [2 bytes] }"
    );
    assert!("1s".parse::<Duration>()? < newer && newer < "2s".parse()?);

    let phone = rs_hpp_generated_tests::addressbook::owning::tutorial::person::PhoneNumber::DEFAULT;
    assert!(format!("{phone:#?}").starts_with("PhoneNumber {\n    number: \"\",\n    type: "));
    Ok(())
}

#[test]
fn times_are_spelt_as_in_json() {
    assert_eq!(format!("{:>9}", "-0.5s".parse::<Duration>().unwrap()), "  -0.500s");
    let broken = Timestamp { seconds: 1, nanos: -1, ..Timestamp::DEFAULT };
    assert_eq!(broken.to_string(), "out of range (1 s, -1 ns)");
    let error = "noon".parse::<Timestamp>().unwrap_err();
    assert!(error.to_string().starts_with(r#""noon" is not "#), "{error}");
}

#[track_caller]
fn both_ways<M, T>(text: &str, native: T)
where
    M: std::str::FromStr<Err = Error> + TryFrom<T, Error = Error> + Clone + PartialEq + Debug,
    T: TryFrom<M, Error = Error> + PartialEq + Debug,
{
    let message: M = text.parse().unwrap();
    assert_eq!(T::try_from(message.clone()).unwrap(), native);
    assert_eq!(M::try_from(native).unwrap(), message);
}

#[test]
fn times_convert_on_both_sides_of_zero() {
    for (instant, span, millis) in
        [("1969-12-31T23:59:58.750Z", "-1.25s", -1250), ("1970-01-01T00:00:01.250Z", "1.25s", 1250)]
    {
        both_ways::<Timestamp, _>(
            instant,
            chrono::DateTime::from_timestamp_millis(millis).unwrap(),
        );
        both_ways::<Timestamp, _>(instant, jiff::Timestamp::from_millisecond(millis).unwrap());
        both_ways::<Timestamp, _>(
            instant,
            time::OffsetDateTime::UNIX_EPOCH + time::Duration::milliseconds(millis),
        );
        both_ways::<Duration, _>(span, chrono::TimeDelta::milliseconds(millis));
        both_ways::<Duration, _>(span, jiff::SignedDuration::from_millis(millis));
        both_ways::<Duration, _>(span, time::Duration::milliseconds(millis));
    }
    let last: Timestamp = "9999-12-31T23:59:59Z".parse().unwrap();
    let errors = [
        jiff::Timestamp::try_from(last).unwrap_err(),
        Timestamp::try_from(jiff::Timestamp::MIN).unwrap_err(),
        Duration::try_from(time::Duration::MIN).unwrap_err(),
        chrono::TimeDelta::try_from(Duration { seconds: 1, nanos: -1, ..Duration::DEFAULT })
            .unwrap_err(),
    ];
    assert_eq!(
        errors[0].to_string(),
        "9999-12-31T23:59:59Z is outside the range of jiff::Timestamp"
    );
    assert!(errors.iter().all(|error| error.kind() == ErrorKind::InvalidValue));
}

#[test]
fn values_are_built_from_what_they_hold() -> Result<(), Error> {
    let list = ListValue::from_iter([Value::from(1), "a".into(), NullValue::NULL_VALUE.into()]);
    assert_eq!(json::to_string(&Struct::from_iter([("list", list)]))?, r#"{"list":[1,"a",null]}"#);
    Ok(())
}
