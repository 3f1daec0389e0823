//! Every contender under criterion, named `case/operation/library`.

use criterion::Criterion;
use std::time::Duration;

fn main() {
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_millis(800))
        .sample_size(20)
        .configure_from_args();
    for mut contender in rs_hpp_benches::contenders() {
        let name = format!("{}/{}/{}", contender.case, contender.operation, contender.library);
        criterion.bench_function(&name, |bencher| bencher.iter(&mut contender.run));
    }
    criterion.final_summary();
}
