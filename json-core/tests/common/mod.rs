//! Every way to read a document, side by side.

use std::io::{self, Read};

use rs_hpp_json_core::{Error, Event, ReadOptions};

/// Gives at most this many bytes for each read.
pub struct Trickle<'a>(pub &'a [u8], pub usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = buffer.len().min(self.1);
        self.0.read(&mut buffer[..len])
    }
}

/// Collects the events of a reader of either kind.
macro_rules! events {
    ($reader:expr) => {{
        let (mut reader, mut events) = ($reader, Vec::new());
        loop {
            match reader.next_event() {
                Ok(Some(event)) => events.push(show(event)),
                Ok(None) => break Ok(events),
                Err(error) => break Err(describe(&error)),
            }
        }
    }};
}

fn show(event: Event<'_>) -> String {
    format!("{event:?}")
}

fn describe(error: &Error) -> String {
    format!("{error:?} at {:?}", error.offset())
}

/// Reads `input` as a document, by the pull reader, and as a stream in pieces of several sizes.
/// Returns the document's compact text, and panics unless all agree, down to their errors.
pub fn read_every_way(input: &[u8], options: ReadOptions) -> Result<String, Error> {
    let shown = String::from_utf8_lossy(&input[..input.len().min(200)]);
    let document = options.from_slice(input);
    let streamed = events!(options.stream_reader(Trickle(input, 1)));
    assert_eq!(streamed.is_ok(), document.is_ok(), "{shown}");
    for piece in [3, usize::MAX] {
        assert_eq!(events!(options.stream_reader(Trickle(input, piece))), streamed, "{shown}");
    }
    if let Ok(document) = &document {
        let again = options.from_reader(Trickle(input, 1)).unwrap();
        assert!(again.events().map(show).eq(document.events().map(show)), "{shown}");
    }
    // A slice is decoded before it is parsed and a stream as it goes, so where both are at fault
    // they can differ.
    if let Ok(text) = str::from_utf8(input)
        && !input.iter().take(2).any(|&byte| matches!(byte, 0 | 0xEF))
    {
        let error = document.as_ref().err().map(describe);
        assert_eq!(streamed.as_ref().err(), error.as_ref(), "{shown}");
        assert_eq!(events!(options.reader(text)), streamed, "{shown}");
        let mut skipper = options.reader(text);
        let skipped = skipper.skip_value().and_then(|_| skipper.next_event().map(drop));
        assert_eq!(skipped.as_ref().err().map(describe), error, "{shown}");
    }
    document.map(|document| document.to_string())
}
