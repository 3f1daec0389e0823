//! Many messages that all differ, as a service meets them. `scripts/traffic.sh` installs the real ones,
//! and builds this in Cargo's default release profile.

mod generated;
#[cfg(real_traffic)]
mod real;

use generated::ours::{borrowing, owning};
use rs_hpp_benches::contenders::ours::{add_compact, add_for_services};
use rs_hpp_benches::operation::*;
use rs_hpp_benches::report::{Arguments, chart, tables};
use rs_hpp_benches::timing::{self, Outcome};
use rs_hpp_benches::{Case, Contender, inputs, libraries, seeded};

/// The shapes that the means are over, and those that are only shown.
const COUNTED: &str = "counted";
const OTHERS: &str = "others";

const OPERATIONS: &[&str] = &[
    READ,
    READ_COMPACT,
    READ_INTO,
    READ_SHARED,
    READ_BORROWING,
    WRITE,
    TO_VEC,
    TO_BUF,
    JSON_WRITE,
    JSON_READ,
    JSON_READ_INTO,
    JSON_READ_BORROWING,
    SERDE_WRITE,
    SERDE_READ,
    #[cfg(feature = "peers")]
    DYNAMIC_READ,
    #[cfg(feature = "peers")]
    DYNAMIC_WRITE,
    #[cfg(feature = "peers")]
    TO_JSON,
    #[cfg(feature = "peers")]
    TO_BINARY,
];

const UNCHARTED: &[&str] =
    &[READ_COMPACT, TO_VEC, JSON_READ_INTO, SERDE_WRITE, SERDE_READ, DYNAMIC_READ, DYNAMIC_WRITE];

fn new_case<'l, M: rs_hpp::OwningMessage>(
    all: &'l mut Vec<Contender>,
    (suite, name): (&'static str, &'static str),
    messages: Vec<Vec<u8>>,
) -> Case<'l> {
    let binary = inputs(messages);
    let json =
        |bytes: &&[u8]| rs_hpp::json::to_vec(&rs_hpp::binary::from_slice::<M>(bytes).unwrap());
    let json = inputs(binary.iter().map(|bytes| json(bytes).unwrap()));
    Case { all, suite, name, binary, json, operations: OPERATIONS }
}

macro_rules! add_seeded {
    ($all:ident, $suite:ident, $($case:ident: $name:ident $view:ident),*) => {$(
        let mut case = new_case::<owning::traffic::$name>(&mut $all, ($suite, stringify!($case)), seeded::$case());
        libraries!(case, traffic, $name, $view, traffic);
        add_for_services::<owning::traffic::$name, borrowing::traffic::$name<'static>>(&mut case);
        add_compact::<generated::compact::owning::traffic::$name>(&mut case);
    )*};
}

fn contenders() -> Vec<Contender> {
    let mut all = Vec::new();
    add_seeded!(all, COUNTED, orders: Order OrderView, series: SeriesBatch SeriesBatchView);
    add_seeded!(all, COUNTED, uploads: Upload UploadView, spans: SpanBatch SpanBatchView);
    #[cfg(real_traffic)]
    real::add(&mut all);
    add_seeded!(all, OTHERS, floats: Reading ReadingView, logs: LogBatch LogBatchView);
    all
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments = Arguments::from_env();
    let mut outcomes = timing::measure(contenders(), &arguments.words, 15);
    outcomes.chunk_by_mut(|left, right| left.case == right.case).for_each(|case| {
        case.sort_by_key(|outcome| OPERATIONS.iter().position(|it| *it == outcome.operation));
    });
    let shown: Vec<&Outcome> = outcomes.iter().collect();
    let counted: Vec<&Outcome> = outcomes.iter().filter(|it| it.suite == COUNTED).collect();

    print!("{}", tables::times(&shown));
    let leads = tables::leads_by_case("Traffic: lead over the fastest peer", &counted, &shown);
    arguments.publish("traffic", &(leads + &tables::losses(&outcomes)))?;
    if let Some(docs) = &arguments.docs {
        let mut leads = tables::leads(&counted);
        leads.retain(|(operation, _)| !UNCHARTED.contains(operation));
        std::fs::write(docs.join("performance.svg"), chart::svg(&leads))?;
    }
    Ok(())
}
