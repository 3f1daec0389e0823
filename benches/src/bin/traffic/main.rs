//! Many messages that all differ, as a service meets them. `scripts/traffic.sh` installs the real ones,
//! and builds this in Cargo's default release profile.

mod cases;

use cases::{COUNTED, OPERATIONS, contenders};
use rs_hpp_benches::operation::*;
use rs_hpp_benches::race::Measurement;
use rs_hpp_benches::report::{Arguments, chart, tables};
use rs_hpp_benches::timing::{self, Outcome};
use rs_hpp_benches::{Contender, OURS};

const UNCHARTED: &[&str] = &[
    READ_COMPACT,
    TO_VEC,
    JSON_READ_INTO,
    SERDE_WRITE,
    SERDE_READ,
    DYNAMIC_READ,
    DYNAMIC_WRITE,
    PROST_DECODE,
    PROST_ENCODE,
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments = Arguments::from_env();
    if arguments.is_race() {
        let ours = contenders().into_iter().filter(|contender| contender.library == OURS);
        let measurement = |Contender { suite, case, operation, mut run, .. }| {
            let sample = Box::new(move || timing::sample(&mut run));
            Measurement { case, operation, is_counted: suite == COUNTED, sample }
        };
        return arguments.race(ours.map(measurement).collect());
    }
    let mut outcomes = timing::measure(contenders(), &arguments.words, 15);
    outcomes.chunk_by_mut(|left, right| left.case == right.case).for_each(|case| {
        case.sort_by_key(|outcome| OPERATIONS.iter().position(|it| *it == outcome.operation));
    });
    let shown: Vec<&Outcome> = outcomes.iter().collect();
    let counted: Vec<&Outcome> = outcomes.iter().filter(|it| it.suite == COUNTED).collect();

    print!("{}", tables::times(&shown));
    let leads = tables::leads_by_case("Traffic: lead over the fastest peer", &counted, &shown);
    arguments.publish("traffic", &(leads + &tables::losses(&outcomes)))?;
    let forwarding: Vec<&Outcome> = outcomes.iter().filter(|it| it.operation == FORWARD).collect();
    arguments.publish(
        "forwarding",
        &tables::leads_by_peer("Forwarding: lead over each peer", &forwarding),
    )?;
    if let Some(docs) = &arguments.docs {
        let mut leads = tables::leads(&counted);
        leads.retain(|(operation, _)| !UNCHARTED.contains(operation));
        std::fs::write(docs.join("performance.svg"), chart::svg(&leads))?;
    }
    Ok(())
}
