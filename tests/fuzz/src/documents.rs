//! The JSON core, against serde_json, which is scalar, and against itself.

use crate::flag;
use rs_hpp_json_core::{ReadOptions, WriteOptions};
use std::io::{self, Read};

/// A document from a slice has serde_json's verdict and value, and reads back as itself.
pub fn json_slice(input: &[u8]) {
    let [choice, data @ ..] = input else { return };
    let ours = ReadOptions::new().relaxed(flag(*choice, 0)).from_slice(data);
    let written =
        ours.as_ref().ok().and_then(|value| Some((value, rs_hpp_json_core::to_vec(value).ok()?)));
    if let Some((value, compact)) = &written {
        let escaped = WriteOptions::new().ascii_only(true).to_vec(value).unwrap();
        for text in [compact, &escaped] {
            assert_eq!(
                &rs_hpp_json_core::to_vec(&rs_hpp_json_core::from_slice(text).unwrap()).unwrap(),
                compact
            );
        }
    }
    // serde_json knows no other encodings and no relaxed syntax.
    if flag(*choice, 0) || data.contains(&0) || data.first().is_some_and(|first| !first.is_ascii())
    {
        return;
    }
    match (serde_json::from_slice::<serde_json::Value>(data), written) {
        (Ok(theirs), Some((_, compact))) => {
            assert_eq!(serde_json::from_slice::<serde_json::Value>(&compact).unwrap(), theirs)
        }
        (Ok(_), None) => panic!("refused valid JSON: {ours:?}"),
        // We keep any number as its text, and allow deeper nesting.
        (Err(error), Some(_)) => assert!(
            ["out of range", "recursion limit"]
                .iter()
                .any(|cause| error.to_string().contains(cause)),
            "{error}"
        ),
        (Err(_), None) => {}
    }
}

/// A stream, in pieces of any size, has the same verdict and value as the slice.
pub fn json_stream(input: &[u8]) {
    let [choice, data @ ..] = input else { return };
    let options = ReadOptions::new().relaxed(flag(*choice, 0));
    let pieces = || Pieces { data, len: usize::from(choice >> 1) + 1 };
    let whole = options.from_slice(data).ok();
    assert_eq!(options.from_reader(pieces()).ok(), whole);

    let mut events = options.stream_reader(pieces());
    let end = std::iter::repeat_with(|| events.next_event().map(|event| event.is_some()))
        .find(|more| !matches!(more, Ok(true)));
    assert_eq!(matches!(end, Some(Ok(_))), whole.is_some());
}

struct Pieces<'a> {
    data: &'a [u8],
    len: usize,
}

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.len.min(buffer.len());
        self.data.read(&mut buffer[..len])
    }
}
