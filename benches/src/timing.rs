//! Timing contenders side by side.

use crate::{Contender, OURS, operation};
use std::time::{Duration, Instant};

const SAMPLE: Duration = Duration::from_millis(3);

/// Our time on one case, and the peers' from the fastest on, in microseconds for each message.
#[allow(missing_docs, reason = "as in `Contender`")]
pub struct Outcome {
    pub suite: &'static str,
    pub case: &'static str,
    pub operation: &'static str,
    pub ours: f64,
    pub peers: Vec<(&'static str, f64)>,
}

impl Outcome {
    /// The fastest peer's time over ours.
    pub fn lead(&self) -> f64 {
        self.peers[0].1 / self.ours
    }
}

/// Times the contenders whose case or operation has each of the `words`.
///
/// Each keeps its best sample. All take turns in every round, so that the samples of one are spread
/// over the whole run, and a slow minute of the machine spoils only a few.
pub fn measure(mut contenders: Vec<Contender>, words: &[String], rounds: usize) -> Vec<Outcome> {
    contenders.retain(|one| is_chosen(one.case, one.operation, words));
    let mut timed: Vec<_> = contenders.into_iter().map(|one| (one, f64::INFINITY)).collect();
    for _ in 0..rounds {
        for (contender, best) in &mut timed {
            *best = best.min(sample(&mut contender.run) / contender.messages as f64);
        }
    }
    timed.chunk_by(|(left, _), (right, _)| left.case == right.case).flat_map(outcomes).collect()
}

/// Whether each of the `words` is in the name of the case or of the operation.
pub fn is_chosen(case: &str, operation: &str, words: &[String]) -> bool {
    words.iter().all(|word| case.contains(word) || operation.contains(word))
}

/// The middle one of some samples.
pub fn median(mut samples: Vec<f64>) -> f64 {
    let middle = samples.len() / 2;
    *samples.select_nth_unstable_by(middle, f64::total_cmp).1
}

/// Sets each of ours on one case against its peers.
fn outcomes(case: &[(Contender, f64)]) -> Vec<Outcome> {
    let timed = || case.iter().map(|(contender, time)| (contender, *time));
    let peers = |operation: &str| -> Vec<(&'static str, f64)> {
        let rivals =
            timed().filter(|(peer, _)| peer.library != OURS && peer.operation == operation);
        let mut peers: Vec<_> = rivals.map(|(peer, time)| (peer.library, time)).collect();
        peers.sort_by(|left, right| left.1.total_cmp(&right.1));
        peers
    };
    let outcome = |(&Contender { suite, case, operation, .. }, ours)| {
        let peers = [operation, operation::stand_in(operation)]
            .map(peers)
            .into_iter()
            .find(|peers| !peers.is_empty())?;
        Some(Outcome { suite, case, operation, ours, peers })
    };
    timed().filter(|(contender, _)| contender.library == OURS).filter_map(outcome).collect()
}

/// Microseconds for one run, from the last of a series of batches that double until one is long enough.
pub fn sample(run: &mut dyn FnMut()) -> f64 {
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
