//! Messages at the depth limit.

use crate::{Format, Options, Path, Subject, everywhere};
use rs_hpp::ErrorKind;

/// Nests `opening`, the text that opens one or more levels, as often as the default limit allows.
///
/// Panics unless that goes through every format and path on a stack of 2 MiB, and once more is
/// refused by each reader and writer.
pub fn check_deepest(subject: &Subject, opening: &str) {
    let levels = opening.matches('{').count();
    let nest = |times: usize| opening.repeat(times) + &"}".repeat(times * levels);
    let raised = everywhere!(max_depth(200));
    let [deepest, too_deep] = [100 / levels, 100 / levels + 1].map(|times| {
        let text = nest(times);
        Format::ALL
            .map(|to| subject.agreed_with(&raised, Format::Text, to, text.as_bytes()).unwrap())
    });
    let Options { binary_read, json_read, text_read, .. } = raised;
    let raised_reads = Options { binary_read, json_read, text_read, ..Options::default() };
    let raised_writes = Options {
        binary_read: Default::default(),
        json_read: Default::default(),
        text_read: Default::default(),
        ..raised
    };

    let check = || {
        for (from, to) in (0..3).flat_map(|from| (0..3).map(move |to| (from, to))) {
            let (reads, writes) = (Format::ALL[from], Format::ALL[to]);
            assert!(subject.agreed(reads, writes, &deepest[from]).unwrap() == deepest[to]);
            for (path, options) in
                Path::ALL.iter().flat_map(|path| [(path, raised_reads), (path, raised_writes)])
            {
                // Binary does not look inside an `Any`, and the transcoder has one set of limits.
                let is_opaque = opening.contains('/') && [reads, writes].contains(&Format::Binary);
                if is_opaque || *path == Path::Schema {
                    continue;
                }
                let error = subject.convert(*path, &options, reads, writes, &too_deep[from]);
                assert_eq!(
                    error.map(drop).map_err(|error| error.kind()),
                    Err(ErrorKind::DepthLimit),
                    "{opening} {path:?} {reads:?} {writes:?}"
                );
            }
            if !(opening.contains('/') && [reads, writes] == [Format::Binary; 2]) {
                let error = subject.agreed(reads, writes, &too_deep[from]).map(drop).unwrap_err();
                assert!(
                    error.to_string().contains("depth limit of 100; `max_depth` raises it"),
                    "{error}"
                );
            }
        }
    };
    std::thread::scope(|scope| {
        let small = std::thread::Builder::new().stack_size(2 << 20);
        small.spawn_scoped(scope, check).expect("a thread starts");
    });
}
