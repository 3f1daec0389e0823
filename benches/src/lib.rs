//! The harness of the benchmarks: for each case and operation, a closure for each library.
//!
//! Every library gets the same input and its default limits, writes into a buffer that is used again,
//! and drops what it read inside the measurement. Each program in `src/bin` brings its own cases and
//! generated code, so that it builds only what it times.

pub mod contenders;
pub mod operation;
pub mod race;
pub mod report;
pub mod seeded;
pub mod timing;

use std::hint::black_box;

/// The name of our own contender.
pub const OURS: &str = "rs-hpp";

/// One library doing one operation on one case.
pub struct Contender {
    /// The table that the case belongs in.
    pub suite: &'static str,
    /// The data.
    pub case: &'static str,
    /// One of the names in [`operation`].
    pub operation: &'static str,
    /// [`OURS`] or a peer.
    pub library: &'static str,
    /// How many messages one run goes through.
    pub messages: usize,
    /// The size of those messages in bytes, as JSON if [`operation::is_on_json`] and else as binary.
    pub bytes: usize,
    /// Runs the operation once on each message.
    pub run: Box<dyn FnMut()>,
}

/// Messages in one format.
pub type Inputs = &'static [&'static [u8]];

/// The data of one case, and the list that its contenders join.
#[allow(missing_docs, reason = "as in `Contender`")]
pub struct Case<'l> {
    pub all: &'l mut Vec<Contender>,
    pub suite: &'static str,
    pub name: &'static str,
    pub binary: Inputs,
    pub json: Inputs,
    /// The operations to measure.
    pub operations: &'l [&'static str],
}

impl Case<'_> {
    /// Adds a contender that runs on each of `items`. Its results are dropped.
    pub fn add<I, T>(
        &mut self,
        operation: &'static str,
        library: &'static str,
        items: &'static [I],
        mut run: impl FnMut(&'static I) -> T + 'static,
    ) {
        if self.operations.contains(&operation) {
            let (suite, case, messages) = (self.suite, self.name, items.len());
            let encoded = if operation::is_on_json(operation) { self.json } else { self.binary };
            let bytes = encoded.iter().map(|message| message.len()).sum();
            let run = Box::new(move || {
                items.iter().for_each(|item| _ = black_box(&run(black_box(item))))
            });
            self.all.push(Contender { suite, case, operation, library, messages, bytes, run });
        }
    }

    /// Adds a contender that writes each of `items` to a buffer, which is used again.
    pub fn add_writer<I>(
        &mut self,
        operation: &'static str,
        library: &'static str,
        items: &'static [I],
        mut write: impl FnMut(&'static I, &mut Vec<u8>) + 'static,
    ) {
        let mut buffer = Vec::new();
        self.add(operation, library, items, move |item| {
            buffer.clear();
            write(item, &mut buffer);
            black_box(buffer.as_slice()).len()
        });
    }

    /// Adds a contender that writes each of `items` to a buffer like gRPC's, which is used again.
    pub fn add_buf_writer<I>(
        &mut self,
        library: &'static str,
        items: &'static [I],
        mut write: impl FnMut(&'static I, &mut bytes::BytesMut) + 'static,
    ) {
        let mut buffer = bytes::BytesMut::with_capacity(8 << 10);
        self.add(operation::TO_BUF, library, items, move |item| {
            buffer.clear();
            write(item, &mut buffer);
            black_box(&buffer[..]).len()
        });
    }

    /// The case's messages, as `read` gives them.
    pub fn messages<M>(&self, read: impl FnMut(&&'static [u8]) -> M) -> &'static [M] {
        self.binary.iter().map(read).collect::<Vec<M>>().leak()
    }
}

/// A value that lasts as long as the benchmark.
pub fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

/// Messages that last as long as the benchmark.
pub fn inputs(messages: impl IntoIterator<Item = Vec<u8>>) -> Inputs {
    messages.into_iter().map(|message| &*message.leak()).collect::<Vec<_>>().leak()
}

/// Runs every contender once. Panics unless each of ours has a peer to be set against.
pub fn try_out(all: &mut [Contender]) {
    all.iter_mut().for_each(|contender| (contender.run)());
    for ours in all.iter().filter(|contender| contender.library == OURS) {
        let is_rival = |peer: &Contender| {
            peer.library != OURS
                && peer.case == ours.case
                && [ours.operation, operation::stand_in(ours.operation)].contains(&peer.operation)
        };
        assert!(all.iter().any(is_rival), "{}: {}", ours.case, ours.operation);
    }
}
