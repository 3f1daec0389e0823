//! Streams in each framing: a slice and a reader that gets a few bytes at a time find the same frames.

use rs_hpp::ErrorKind;
use rs_hpp::binary::{DelimitedReader, DelimitedWriter, Frame, Framing, ReadOptions};
use std::io::{self, Read};

pub(crate) const FRAMINGS: [Framing; 4] =
    [Framing::Varint, Framing::Grpc, Framing::U32Be, Framing::U32Le];

/// Gives at most this many bytes to each read.
pub(crate) struct Trickle<'a>(pub &'a [u8], pub usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = buffer.len().min(self.1);
        self.0.read(&mut buffer[..len])
    }
}

/// Any bytes as a stream.
pub fn frames(input: &[u8]) {
    let [choice, data @ ..] = input else { return };
    let (framing, options) = (FRAMINGS[usize::from(choice & 3)], ReadOptions::new().max_size(1000));
    let trickle = Trickle(data, usize::from(choice >> 2) + 1);
    let mut reader = DelimitedReader::with_options(trickle, options).framing(framing);
    let mut rest = data;
    loop {
        let read = reader.read_bytes().map(|it| it.map(<[u8]>::to_vec)).map_err(|it| it.kind());
        let message = match options.split(framing, &mut rest) {
            Ok(Some(Frame::Message(message))) => message,
            Ok(Some(Frame::Trailer(trailer))) => {
                return assert_eq!((read, reader.trailer()), (Ok(None), Some(trailer)));
            }
            Ok(Some(other)) => panic!("the reader has no {other:?}"),
            Ok(None) if rest.is_empty() => return assert_eq!(read, Ok(None)),
            Ok(None) => return assert_eq!(read, Err(ErrorKind::Truncated)),
            Err(error) => return assert_eq!(read, Err(error.kind())),
        };
        assert_eq!(read, Ok(Some(message.to_vec())));
        let mut writer = DelimitedWriter::new(Vec::new()).framing(framing);
        writer.write_bytes(message).unwrap();
        let written = writer.into_inner();
        assert_eq!(framing.split(&mut &written[..]).unwrap(), Some(Frame::Message(message)));
    }
}
