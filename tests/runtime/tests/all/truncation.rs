//! A part of a valid message is either valid or `Truncated`, wherever it is cut.

use rs_hpp::ErrorKind::{InvalidValue, Truncated};
use rs_hpp::owning::google::protobuf::Int32Value;
use rs_hpp_runtime_tests::Format::{self, Binary, Json};
use rs_hpp_runtime_tests::{GAME, Options, Path, Subject, TREE, everywhere};

const TREE_JSON: &str = r#" { "id" : 1.5e1, "label":"é😀\n\u00e9\ud83d\ude00", "left":null,
    "branches":[{"id":10000000000e-5},{"id":"-7"}], "scalars":{"aDouble":-1e-3,"aFloat":"NaN"},
    "lists":{"int32s":[1,22,333,0.25E+2]}, "maps":{"switches":{"true":1},"colors":{"-1":0.1e1}},
    "known":{"any":{"id":2.5e1,"@type":"a/modern.Tree","weight":2.5e1},"span":"1.5s","mask":"a,bC",
    "value":[null,true,false,-1.5,{"a":[]}],"count":1.5e1,"votes":[true]},
    "chosenNull":null, "payload":"AQID", "tags":null }"#;
const GAME_JSON: &str = r#"{"trump":{"rank":1,"suit":"SPADES"},"bids":["HEARTS",200],"lead":200,
    "table":{"game":{"round":[{"scores":[-1,300]}]}},"suits":{"1":200},"[classic.bonus]":1.5e1,
    "[classic.side]":{"game":{"id":1}},"bag":{"[classic.Chip.chip]":{"worth":1}}}"#;

fn check_prefixes(subject: &Subject, format: Format, input: &[u8]) {
    let options = everywhere!(allow_partial(true));
    for (len, path) in (0..input.len()).flat_map(|len| Path::ALL.map(|path| (len, path))) {
        if let Err(error) = subject.convert(path, &options, format, Binary, &input[..len]) {
            assert_eq!(
                error.kind(),
                Truncated,
                "{path:?} on {}: {error}",
                format.show(&input[..len])
            );
        }
    }
}

#[test]
fn every_prefix_is_valid_or_truncated() {
    for (subject, json) in [(&TREE, TREE_JSON), (&GAME, GAME_JSON)] {
        let binary = subject.agreed(Json, Binary, json.as_bytes()).unwrap();
        check_prefixes(subject, Binary, &binary);
        check_prefixes(subject, Json, json.as_bytes());
    }
}

#[test]
fn a_number_that_is_the_whole_text_is_not_truncated() {
    let error = Options::default().json_read.from_str::<Int32Value>(" 1.5").unwrap_err();
    assert_eq!(error.kind(), InvalidValue);
}
