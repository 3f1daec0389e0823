//! One message at a time, repeated: real ones from the folder that `RS_HPP_CORPUS` names, seeded ones of
//! extreme shapes, and JSON documents. Build it with the profile `lto`.

mod building;
mod cases;
#[cfg(corpus)]
mod documents;
mod generated;
mod shapes;
mod tables;

use rs_hpp_benches::report::{Arguments, tables::times};
use rs_hpp_benches::timing;

const CORPUS: &str = "corpus";
const SHAPES: &str = "shapes";
const DOCUMENTS: &str = "documents";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (arguments, mut all) = (Arguments::from_env(), Vec::new());
    #[cfg(corpus)]
    cases::corpus(&mut all);
    cases::shapes(&mut all);
    #[cfg(corpus)]
    documents::add(&mut all);

    let outcomes = timing::measure(all, &arguments.words, 25);
    print!(
        "{}",
        times(&outcomes.iter().filter(|outcome| outcome.suite == CORPUS).collect::<Vec<_>>())
    );
    arguments.publish("corpus", &tables::markdown(&outcomes))
}

#[cfg(corpus)]
fn corpus_file(path: &str) -> Vec<u8> {
    let path = format!("{}/{path}", env!("RS_HPP_CORPUS"));
    std::fs::read(&path).unwrap_or_else(|error| panic!("{path}: {error}"))
}

#[test]
fn every_contender_runs_and_ours_have_a_peer() {
    let mut all = Vec::new();
    cases::shapes(&mut all);
    rs_hpp_benches::try_out(&mut all);
}
