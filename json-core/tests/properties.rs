//! Seeded properties, with serde_json as the second opinion.

mod common;

use common::read_every_way;
use proptest::{collection::vec, prelude::*, sample::Index};
use rs_hpp_json_core::{Layout, ReadOptions, WriteOptions, from_str};
use serde_json::Value as Theirs;

fn document() -> impl Strategy<Value = Theirs> {
    let text = || vec(any::<char>(), 0..24).prop_map(String::from_iter);
    let leaf = prop_oneof![
        Just(Theirs::Null),
        any::<bool>().prop_map(Theirs::from),
        (any::<i64>(), 0..64_u32).prop_map(|(value, shift)| Theirs::from(value >> shift)),
        any::<f64>().prop_map(Theirs::from),
        text().prop_map(Theirs::from),
    ];
    leaf.prop_recursive(4, 32, 5, move |inner| {
        prop_oneof![
            vec(inner.clone(), 0..5).prop_map(Theirs::from),
            vec((text(), inner), 0..5).prop_map(Theirs::from_iter),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(1000)
    })]

    #[test]
    fn the_same_text_as_serde_json(theirs in document()) {
        let (compact, pretty) = (format!("{theirs}"), format!("{theirs:#}"));
        prop_assert_eq!(&read_every_way(pretty.as_bytes(), ReadOptions::new()).unwrap(), &compact);
        let ours = from_str(&compact).unwrap();
        prop_assert_eq!(&rs_hpp_json_core::to_string(&ours).unwrap(), &compact);
        prop_assert_eq!(format!("{ours:#}"), pretty);
        prop_assert_eq!(ours.clone().into_owned().to_string(), compact.as_str());

        let options = WriteOptions::new().layout(Layout::SingleLine).ascii_only(true).sort_keys(true);
        let ascii = options.to_string(&ours).unwrap();
        prop_assert!(ascii.is_ascii());
        prop_assert_eq!(&from_str(&ascii).unwrap(), &ours);
        prop_assert_eq!(serde_json::from_str::<Theirs>(&ascii).unwrap(), theirs);
    }

    #[test]
    fn the_same_verdict_on_damaged_text(
        theirs in document(),
        edits in vec((any::<Index>(), 0..3_usize, any::<Index>()), 1..3),
    ) {
        const PIECES: &[&str] = &[
            "", "\"", "\\", "\\u", "\\ud800", ",", ":", "[", "]", "{", "}", "0", "-", ".", " ", "\n",
            "\x01", "/", "/*", "*/", "//", "NaN", "-Inf", "null", "é",
        ];
        let mut bytes = theirs.to_string().into_bytes();
        for (at, removed, piece) in edits {
            let at = at.index(bytes.len() + 1);
            bytes.splice(at..bytes.len().min(at + removed), piece.get(PIECES).bytes());
        }
        let ours = read_every_way(&bytes, ReadOptions::new());
        let relaxed = read_every_way(&bytes, ReadOptions::new().relaxed(true));
        prop_assert!(ours.is_err() || relaxed.is_ok());
        match serde_json::from_slice::<Theirs>(&bytes) {
            Ok(theirs) => prop_assert_eq!(serde_json::from_str::<Theirs>(&ours?)?, theirs),
            // Numbers beyond a double are valid JSON, which only serde_json refuses.
            Err(error) => prop_assert!(ours.is_err() || error.to_string().contains("out of range")),
        }
    }
}
