//! The cases of the traffic. The traffic program and `cargo bench` both compile this module.

/// Adds our other ways to read and write a type to its case.
macro_rules! add_variants {
    ($case:ident, $($ty:ident)::+) => {
        #[cfg(not(before = "second_release"))]
        {
            use rs_hpp_benches::contenders::variants::{add_compact, add_for_services};
            add_for_services::<owning::$($ty)::+, borrowing::$($ty)::+<'static>>(&mut $case);
            add_compact::<generated::compact::owning::$($ty)::+>(&mut $case);
        }
        #[cfg(not(before = "prost"))]
        rs_hpp_benches::contenders::variants::add_prost_trait::<owning::$($ty)::+>(&mut $case);
    };
}

#[cfg(not(before = "encoded"))]
mod forwarding;
mod generated;
#[cfg(real_traffic)]
mod real;

use generated::ours::{borrowing, owning};
use rs_hpp_benches::operation::*;
use rs_hpp_benches::{Case, Contender, inputs, libraries, seeded};

/// The shapes that the means are over, and those that are only shown.
pub const COUNTED: &str = "counted";
const OTHERS: &str = "others";

/// What is measured on each case, in the order in which it is shown.
pub const OPERATIONS: &[&str] = &[
    READ,
    READ_COMPACT,
    READ_INTO,
    READ_SHARED,
    READ_BORROWING,
    WRITE,
    TO_VEC,
    TO_BUF,
    FORWARD,
    PROST_DECODE,
    PROST_ENCODE,
    JSON_WRITE,
    JSON_READ,
    JSON_READ_INTO,
    JSON_READ_BORROWING,
    SERDE_WRITE,
    SERDE_READ,
    DYNAMIC_READ,
    DYNAMIC_WRITE,
    TO_JSON,
    TO_BINARY,
];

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
        if case.name == "orders" {
            case.json = inputs(seeded::orders_as_json(case.binary.len()));
        }
        libraries!(case, traffic, $name, $view, traffic);
        add_variants!(case, traffic::$name);
        #[cfg(not(before = "encoded"))]
        forwarding::add(&mut case);
    )*};
}

/// Every library on every operation of every case.
pub fn contenders() -> Vec<Contender> {
    let mut all = Vec::new();
    add_seeded!(all, COUNTED, orders: Order OrderView, series: SeriesBatch SeriesBatchView);
    add_seeded!(all, COUNTED, uploads: Upload UploadView, spans: SpanBatch SpanBatchView);
    #[cfg(real_traffic)]
    real::add(&mut all);
    add_seeded!(all, OTHERS, easy_orders: Order OrderView);
    add_seeded!(all, OTHERS, floats: Reading ReadingView, logs: LogBatch LogBatchView);
    all
}
