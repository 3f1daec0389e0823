//! What the benchmarks measure: for each case and operation, a closure for each library.
//!
//! Every library gets the same input and its default limits, writes into a buffer that is used again,
//! and drops what it read inside the measurement. `benches/codecs.rs` gives the closures to criterion,
//! and `src/bin/compare.rs` times them side by side for the table and the chart.

mod building;
mod cases;
mod contenders;
#[cfg(corpus)]
mod documents;
mod generated;
mod shapes;

/// The name of our own contender.
pub const OURS: &str = "rs-hpp";

/// Where a case's data comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Suite {
    /// Real messages, from the folder that `RS_HPP_CORPUS` names.
    Corpus,
    /// Seeded data for `proto/shapes.proto`.
    Shapes,
    /// Plain JSON from the corpus, for the JSON core.
    Documents,
}

/// One library doing one operation on one case.
pub struct Contender {
    /// Where the data comes from.
    pub suite: Suite,
    /// The data.
    pub case: &'static str,
    /// One of the names in [`operation`].
    pub operation: &'static str,
    /// [`OURS`] or a peer.
    pub library: &'static str,
    /// Does it once.
    pub run: Box<dyn FnMut()>,
}

/// The names of what is measured.
#[allow(missing_docs, reason = "each is its own description")]
pub mod operation {
    pub const READ_BORROWING: &str = "Binary read, borrowing";
    pub const READ: &str = "Binary read, owning";
    pub const WRITE: &str = "Binary write";
    pub const JSON_WRITE: &str = "JSON write";
    pub const JSON_READ: &str = "JSON read, owning";
    pub const JSON_READ_BORROWING: &str = "JSON read, borrowing";
    pub const TO_JSON: &str = "Transcode to JSON";
    pub const TO_BINARY: &str = "Transcode to binary";

    pub const WRITE_BORROWING: &str = "Binary write, borrowing";
    pub const JSON_WRITE_BORROWING: &str = "JSON write, borrowing";
    pub const TO_VEC: &str = "Binary write, fresh buffer";
    pub const PRETTY_WRITE: &str = "JSON write, pretty";
    pub const BUILD: &str = "Build and write, owning";
    pub const BUILD_BORROWING: &str = "Build and write, borrowing";

    pub const PARSE: &str = "Parse";
    pub const PARSE_NUMBERS: &str = "Parse and read every number";
    pub const PRINT: &str = "Write";

    /// What peers do in place of an operation on borrowing types that they do not have.
    pub fn owning_twin(operation: &str) -> Option<&'static str> {
        match operation {
            READ_BORROWING => Some(READ),
            JSON_READ_BORROWING => Some(JSON_READ),
            WRITE_BORROWING => Some(WRITE),
            JSON_WRITE_BORROWING => Some(JSON_WRITE),
            BUILD_BORROWING => Some(BUILD),
            _ => None,
        }
    }
}

/// All the contenders, with their inputs loaded.
pub fn contenders() -> Vec<Contender> {
    let mut all = Vec::new();
    #[cfg(corpus)]
    cases::corpus(&mut all);
    cases::shapes(&mut all);
    #[cfg(corpus)]
    documents::add(&mut all);
    all
}

/// The data of one case, and the list that its contenders join.
struct Case<'l> {
    all: &'l mut Vec<Contender>,
    suite: Suite,
    name: &'static str,
    binary: &'static [u8],
    json: &'static [u8],
    /// The operations to measure.
    operations: &'l [&'static str],
}

impl Case<'_> {
    /// Adds a contender whose result is dropped.
    fn add<T>(
        &mut self,
        operation: &'static str,
        library: &'static str,
        mut run: impl FnMut() -> T + 'static,
    ) {
        if self.operations.contains(&operation) {
            let run = Box::new(move || _ = std::hint::black_box(&run()));
            self.all.push(Contender {
                suite: self.suite,
                case: self.name,
                operation,
                library,
                run,
            });
        }
    }

    /// Adds a contender that writes to a buffer, which is used again.
    fn add_writer(
        &mut self,
        operation: &'static str,
        library: &'static str,
        mut write: impl FnMut(&mut Vec<u8>) + 'static,
    ) {
        let mut buffer = Vec::new();
        self.add(operation, library, move || {
            buffer.clear();
            write(&mut buffer);
            std::hint::black_box(buffer.as_slice()).len()
        });
    }
}

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

#[cfg(corpus)]
fn corpus_file(path: &str) -> &'static [u8] {
    let path = format!("{}/{path}", env!("CORPUS"));
    std::fs::read(&path).unwrap_or_else(|error| panic!("{path}: {error}")).leak()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_contender_runs_and_ours_have_a_peer() {
        let mut all = contenders();
        all.retain(|contender| {
            contender.suite == Suite::Shapes && !contender.case.contains("tenfold")
        });
        all.iter_mut().for_each(|contender| (contender.run)());
        for ours in all.iter().filter(|contender| contender.library == OURS) {
            let is_rival = |peer: &Contender| {
                let is_same = [Some(ours.operation), operation::owning_twin(ours.operation)]
                    .contains(&Some(peer.operation));
                peer.library != OURS && peer.case == ours.case && is_same
            };
            assert!(all.iter().any(is_rival), "{}: {}", ours.case, ours.operation);
        }
    }
}
