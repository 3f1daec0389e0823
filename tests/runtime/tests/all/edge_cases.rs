//! Inputs that other implementations get wrong, each with its canonical binary or `error`.

use rs_hpp_runtime_tests::{Format, Subject, hex, subject};

#[allow(dead_code, reason = "the rows name only two of the types")]
mod pb {
    rs_hpp::include_protos!("edge_cases");
}

static SUBJECTS: [Subject; 2] = [subject!(pb, edge::Two), subject!(pb, edge::Three)];

#[test]
fn every_row_gives_its_result() {
    let table = include_str!("../../edge-cases/cases.tsv");
    let rows: Vec<&str> = table.lines().skip(1).collect();
    for row in &rows {
        let [name, format, input, result, _] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row} does not have five columns");
        };
        let subject = SUBJECTS.iter().find(|subject| subject.name == name).unwrap();
        let found = match format {
            "json" => subject.agreed(Format::Json, Format::Binary, input.as_bytes()),
            _ => subject.agreed(Format::Binary, Format::Binary, &hex(input)),
        };
        let expected = (result != "error").then(|| hex(&result.replace("empty", "")));
        assert_eq!(found.as_ref().ok(), expected.as_ref(), "{row}: {found:?}");
    }
    assert!(!rows.is_empty());
}
