//! The options `compact_strings` and `omit_unknown_fields`.

use rs_hpp::containers::CompactString;
use rs_hpp::{Arena, ErrorKind, Shared, binary, json, text};
use rs_hpp_generated_tests::lean::{borrowing::lean as borrowing, owning::lean as owning};

const ROUTE: &str = r#"{"name":"é\n","stops":["a","one that is too long to be inline"],"notes":{"k":"v"},"address":"here","points":[{"x":1,"unit":"MILE"}],"nothing":{},"nothings":[{},{}],"open":{"[lean.remark]":"r"}}"#;

#[test]
fn every_string_is_compact() {
    let route: owning::Route = json::from_str(ROUTE).unwrap();
    let Some(owning::route::Goal::Address(address)) = &route.goal else { panic!("{route:?}") };
    let (key, value) = route.notes.first_key_value().unwrap();
    let remark = owning::REMARK.get(route.open()).unwrap().unwrap();
    let all: [&CompactString; 5] = [&route.stops[0], key, value, address, &remark];
    assert_eq!(all, ["a", "k", "v", "here", "r"]);
    assert_eq!((route.name(), owning::Route::DEFAULT.name()), ("é\n", "home"));
}

#[test]
fn they_survive_every_format_and_mode() {
    let route: owning::Route = json::from_str(ROUTE).unwrap();
    assert_eq!(json::to_string(&route).unwrap(), ROUTE);
    assert_eq!(text::from_str::<owning::Route>(&text::to_string(&route).unwrap()).unwrap(), route);

    let (bytes, arena) = (binary::to_vec(&route).unwrap(), Arena::new());
    let shared: Shared<borrowing::Route<'static>> =
        binary::from_shared(bytes.clone().into()).unwrap();
    assert_eq!(*shared.get(), arena.view(&route));
    assert_eq!(owning::Route::from(shared.get()), route);

    let mut reused: owning::Route =
        json::from_str(r#"{"stops":["another that is too long for it"],"point":{}}"#).unwrap();
    binary::read_into(&mut reused, &bytes).unwrap();
    assert_eq!(reused, route);
}

#[test]
fn a_message_of_scalars_is_copy_and_has_only_its_fields() {
    let point =
        owning::Point { x: Some(1), y: None, measure: Some(owning::point::Measure::Exact(true)) };
    let copies = [point; 2];
    assert_eq!(binary::to_vec(&copies[1]).unwrap(), [8, 2, 32, 1]);

    const POINT: borrowing::Point<'_> = borrowing::Point { x: Some(1), y: None, measure: None };
    assert_eq!(binary::const_bytes!(POINT), [8, 2]);
    assert_eq!(format!("{POINT:?}"), "Point { x: Some(1), y: None, measure: None }");
}

#[test]
fn unknown_fields_are_skipped_unless_there_are_extension_ranges() {
    let point: owning::Point = binary::from_slice(&[0x78, 1, 8, 2]).unwrap();
    assert_eq!(binary::to_vec(&point).unwrap(), [8, 2]);
    let open: owning::Open = binary::from_slice(&[0x78, 1]).unwrap();
    assert_eq!(open.unknown_fields.as_bytes(), [0x78, 1]);
}

#[test]
fn a_message_of_no_size_may_come_in_pieces() {
    // Its address is that of the list after it.
    let input = [[0x3a, 0], [0x42, 0], [0x32, 0]].repeat(40).concat();
    let arena = Arena::new();
    let route: borrowing::Route<'_> = binary::from_slice_in(&input, &arena).unwrap();
    assert_eq!((route.nothing.is_some(), route.nothings.len(), route.points.len()), (true, 40, 40));

    let route = owning::Route { nothings: vec![owning::Nothing {}], ..owning::Route::DEFAULT };
    let error = binary::WriteOptions::new().max_depth(0).to_vec(&route).unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::DepthLimit, "nothings[0]"));
}
