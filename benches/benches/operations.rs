//! `cargo bench`: each operation on each case of the seeded traffic, beside prost.
//!
//! A benchmark is named `case/operation/library`, and one iteration goes through every message of the
//! case. CONTRIBUTING.md shows how to compare a change with a baseline.

#[path = "../src/bin/traffic/cases/mod.rs"]
mod cases;

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use std::time::Duration;

fn main() {
    // There are over 150 benchmarks, so each is short. The command line can ask for more.
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(600))
        .sample_size(10)
        .nresamples(10_000)
        .configure_from_args();

    let mut contenders = cases::contenders();
    for case in contenders.chunk_by_mut(|left, right| left.case == right.case) {
        // This puts each peer right after rs-hpp on the same operation.
        case.sort_by_key(|one| cases::OPERATIONS.iter().position(|it| *it == one.operation));
        let mut group = criterion.benchmark_group(case[0].case);
        // An iteration takes up to tens of milliseconds, which is too long for samples that grow.
        group.sampling_mode(SamplingMode::Flat);
        for contender in case {
            group.throughput(Throughput::Bytes(contender.bytes as u64));
            let id = BenchmarkId::new(contender.operation, contender.library);
            group.bench_function(id, |bencher| bencher.iter(&mut contender.run));
        }
        group.finish();
    }
    criterion.final_summary();
}
