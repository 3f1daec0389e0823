//! The JSON core's document type, beside those of serde_json and sonic-rs.

use crate::operation::{PARSE, PARSE_NUMBERS, PRINT};
use crate::{Case, Contender, OURS, Suite, corpus_file, leak};
use std::hint::black_box;

/// Adds a library that has serde_json's functions and accessors.
macro_rules! library {
    ($case:ident, $name:expr, $library:ident, $value:ty, |$message:ident, $out:ident| $write:expr) => {{
        fn sum(value: &$value) -> f64 {
            if let Some(items) = value.as_array() {
                items.iter().map(sum).sum()
            } else if let Some(members) = value.as_object() {
                members.iter().map(|(_, value)| sum(value)).sum()
            } else {
                value.as_f64().unwrap_or(0.0)
            }
        }
        let json = $case.json;
        let parse = move || -> $value { $library::from_slice(black_box(json)).unwrap() };
        $case.add(PARSE, $name, parse);
        $case.add(PARSE_NUMBERS, $name, move || sum(&parse()));
        let $message = leak(parse());
        $case.add_writer(PRINT, $name, move |$out| $write.unwrap());
    }};
}

pub fn add(all: &mut Vec<Contender>) {
    for name in ["twitter", "citm_catalog", "canada"] {
        let (json, operations) =
            (corpus_file(&format!("json/{name}.json")), &[PARSE, PARSE_NUMBERS, PRINT]);
        let mut case = Case { all, suite: Suite::Documents, name, binary: &[], json, operations };
        library!(case, OURS, rs_hpp_json_core, rs_hpp_json_core::Value<'_>, |value, out| {
            rs_hpp_json_core::append(black_box(value), out)
        });
        library!(case, "serde_json", serde_json, serde_json::Value, |value, out| {
            serde_json::to_writer(out, black_box(value))
        });
        #[cfg(feature = "peers")]
        {
            use sonic_rs::{JsonContainerTrait, JsonValueTrait};
            library!(
                case,
                "sonic-rs",
                sonic_rs,
                sonic_rs::Value,
                |value, out| sonic_rs::to_writer(out, black_box(value))
            );
        }
    }
}
