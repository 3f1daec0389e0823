//! The JSON core's document type, beside those of serde_json and sonic-rs.

use crate::{DOCUMENTS, corpus_file};
use rs_hpp_benches::operation::{PARSE, PARSE_NUMBERS, PRINT};
use rs_hpp_benches::{Case, Contender, OURS, inputs, leak};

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
        let parse = |json: &&'static [u8]| -> $value { $library::from_slice(json).unwrap() };
        $case.add(PARSE, $name, $case.json, parse);
        $case.add(PARSE_NUMBERS, $name, $case.json, move |json| sum(&parse(json)));
        let parsed = leak([parse(&$case.json[0])]);
        $case.add_writer(PRINT, $name, parsed, |$message, $out| $write.unwrap());
    }};
}

pub fn add(all: &mut Vec<Contender>) {
    for name in ["twitter", "citm_catalog", "canada"] {
        let (json, operations) =
            (inputs([corpus_file(&format!("json/{name}.json"))]), &[PARSE, PARSE_NUMBERS, PRINT]);
        let mut case = Case { all, suite: DOCUMENTS, name, binary: &[], json, operations };
        library!(case, OURS, rs_hpp_json_core, rs_hpp_json_core::Value<'_>, |value, out| {
            rs_hpp_json_core::append(value, out)
        });
        library!(case, "serde_json", serde_json, serde_json::Value, |value, out| {
            serde_json::to_writer(out, value)
        });
        #[cfg(feature = "peers")]
        {
            use sonic_rs::{JsonContainerTrait, JsonValueTrait};
            library!(
                case,
                "sonic-rs",
                sonic_rs,
                sonic_rs::Value,
                |value, out| sonic_rs::to_writer(out, value)
            );
        }
    }
}
