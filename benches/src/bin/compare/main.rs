//! Times every contender side by side, and prints the tables.
//!
//! `compare --write DOCS` also puts them into `DOCS/performance.md`, between its markers, and draws
//! `DOCS/performance.svg`. `compare WORD…` runs only the contenders whose case or operation has each word.

mod chart;
mod tables;

use rs_hpp_benches::{Contender, OURS, Suite, operation};
use std::error::Error;
use std::path::Path;
use std::time::{Duration, Instant};
use std::{env, fs};

const ROUNDS: usize = 25;
const SAMPLE: Duration = Duration::from_millis(3);
const MARKERS: [&str; 2] = ["<!-- tables -->\n", "<!-- end of tables -->"];

/// Our time on one case, and the peers' from the fastest on, in microseconds.
struct Outcome {
    suite: Suite,
    case: &'static str,
    operation: &'static str,
    ours: f64,
    peers: Vec<(&'static str, f64)>,
}

impl Outcome {
    fn lead(&self) -> f64 {
        self.peers[0].1 / self.ours
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let (docs, words) = match arguments.as_slice() {
        [flag, docs] if flag == "--write" => (Some(Path::new(docs)), [].as_slice()),
        words => (None, words),
    };
    let mut contenders = rs_hpp_benches::contenders();
    contenders.retain(|one| {
        words.iter().all(|word| one.case.contains(word) || one.operation.contains(word))
    });

    let outcomes: Vec<Outcome> =
        contenders.chunk_by_mut(|left, right| left.case == right.case).flat_map(measure).collect();
    let tables = tables::markdown(&outcomes);
    print!("{tables}");
    if let Some(docs) = docs {
        let page = fs::read_to_string(docs.join("performance.md"))?;
        let (before, rest) = page.split_once(MARKERS[0]).ok_or("performance.md has no markers")?;
        let (_, after) = rest.split_once(MARKERS[1]).ok_or("performance.md has no markers")?;
        fs::write(
            docs.join("performance.md"),
            [before, MARKERS[0], &tables, MARKERS[1], after].concat(),
        )?;
        fs::write(docs.join("performance.svg"), chart::svg(&tables::corpus_leads(&outcomes)))?;
    }
    Ok(())
}

/// The contenders of a case take turns, so that a slow moment of the machine hits them all. Each keeps
/// its best sample.
fn measure(contenders: &mut [Contender]) -> Vec<Outcome> {
    let mut best = vec![f64::INFINITY; contenders.len()];
    for _ in 0..ROUNDS {
        for (contender, best) in contenders.iter_mut().zip(&mut best) {
            *best = best.min(sample(&mut contender.run));
        }
    }
    let timed = || contenders.iter().zip(best.iter().copied());
    let peers = |operation: Option<&str>| -> Vec<(&'static str, f64)> {
        let rivals =
            timed().filter(|(peer, _)| peer.library != OURS && Some(peer.operation) == operation);
        let mut peers: Vec<_> = rivals.map(|(peer, time)| (peer.library, time)).collect();
        peers.sort_by(|left, right| left.1.total_cmp(&right.1));
        peers
    };
    let outcome = |(&Contender { suite, case, operation, .. }, ours)| {
        let peers = [Some(operation), operation::owning_twin(operation)]
            .map(peers)
            .into_iter()
            .find(|peers| !peers.is_empty())?;
        Some(Outcome { suite, case, operation, ours, peers })
    };
    timed().filter(|(contender, _)| contender.library == OURS).filter_map(outcome).collect()
}

/// Microseconds for one run, from the last of a series of batches that double until one is long enough.
fn sample(run: &mut dyn FnMut()) -> f64 {
    run();
    let mut runs = 1;
    loop {
        let start = Instant::now();
        (0..runs).for_each(|_| run());
        let elapsed = start.elapsed();
        if elapsed >= SAMPLE {
            return elapsed.as_secs_f64() * 1e6 / f64::from(runs);
        }
        runs *= 2;
    }
}
