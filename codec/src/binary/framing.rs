//! What goes before each message of a stream.

use super::ReadOptions;
use crate::ground::policy::Policy;
use crate::wire::cursor::Cursor;
use crate::{Error, ErrorKind, Writable};
use alloc::{format, vec::Vec};

/// What goes before each message of a stream.
///
/// ```
/// use rs_hpp::binary::{Frame, Framing};
///
/// let mut received = &b"\0\0\0\0\x02\x08\x07\0\0\0"[..];
/// assert_eq!(Framing::Grpc.split(&mut received)?, Some(Frame::Message(b"\x08\x07")));
/// assert_eq!(Framing::Grpc.split(&mut received)?, None); // wait for more
/// assert_eq!(received.len(), 3);
/// # Ok::<(), rs_hpp::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Framing {
    /// Its length as a varint, as Java's `writeDelimitedTo` writes it.
    #[default]
    Varint,
    /// A byte of flags and a big-endian 32-bit length, as in the body of a gRPC or gRPC-web call.
    Grpc,
    /// Its length in 32 bits, big-endian.
    U32Be,
    /// Its length in 32 bits, little-endian.
    U32Le,
}

/// What [`Framing::split`] takes off the input.
///
/// ```
/// use rs_hpp::binary::{Frame, Framing};
///
/// let mut body = &b"\x80\0\0\0\x0dgrpc-status:0"[..];
/// assert_eq!(Framing::Grpc.split(&mut body)?, Some(Frame::Trailer(b"grpc-status:0")));
/// # Ok::<(), rs_hpp::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Frame<'a> {
    /// A message's bytes, unchecked.
    Message(&'a [u8]),
    /// The header lines that end a gRPC-web response.
    Trailer(&'a [u8]),
}

const GRPC_COMPRESSED: u8 = 0x01;
const GRPC_WEB_TRAILER: u8 = 0x80;
/// Nine bytes of a varint hold any length.
const LONGEST_VARINT: usize = 9;

pub(super) struct Header {
    /// The length of the header itself.
    pub width: usize,
    /// The length of the frame's body.
    pub len: usize,
    pub is_trailer: bool,
}

impl Framing {
    /// Takes the first frame off `input`, with no I/O. If that has not all arrived, it returns `None`
    /// and leaves `input` as it is. [`ReadOptions::split`] takes another size limit.
    ///
    /// # Errors
    ///
    /// `SizeLimit` as soon as a length is over the limit. `Malformed` for a header that is not valid,
    /// and for a compressed gRPC frame.
    #[doc(alias("decode_length_delimited"))]
    pub fn split<'a>(self, input: &mut &'a [u8]) -> Result<Option<Frame<'a>>, Error> {
        ReadOptions::new().split(self, input)
    }

    /// Writes `message` as one frame at the end of `buffer`, with no I/O. An error leaves `buffer` as it was.
    ///
    /// ```
    /// use rs_hpp::{binary::Framing, owning::google::protobuf::Int32Value};
    ///
    /// let mut buffer = Vec::new();
    /// Framing::Varint.append(&Int32Value::from(7), &mut buffer)?;
    /// assert_eq!(buffer, b"\x02\x08\x07");
    /// # Ok::<(), rs_hpp::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a required field is not set, or the message is over the default limit on depth or size.
    #[doc(alias("encode_length_delimited", "encode_length_delimited_to_vec"))]
    pub fn append<M: Writable>(self, message: &M, buffer: &mut Vec<u8>) -> Result<(), Error> {
        // Space for the shortest header is reserved first, so the message moves only if its varint is
        // longer.
        let (start, mut header) = (buffer.len(), [0; LONGEST_VARINT]);
        let body = start + self.write_header(0, &mut header)?;
        buffer.resize(body, 0);
        let width = super::append(message, buffer)
            .and_then(|()| self.write_header(buffer.len() - body, &mut header))
            .inspect_err(|_| buffer.truncate(start))?;
        buffer.splice(start..body, header[LONGEST_VARINT - width..].iter().copied());
        Ok(())
    }

    pub(super) fn split_within<'a>(
        self,
        input: &mut &'a [u8],
        policy: &Policy,
    ) -> Result<Option<Frame<'a>>, Error> {
        let Some(header) = self.read_header(input, policy)? else { return Ok(None) };
        let Some((body, rest)) = input[header.width..].split_at_checked(header.len) else {
            return Ok(None);
        };
        *input = rest;
        Ok(Some(if header.is_trailer { Frame::Trailer(body) } else { Frame::Message(body) }))
    }

    /// The header that `input` starts with, if all of it is there.
    pub(super) fn read_header(
        self,
        input: &[u8],
        policy: &Policy,
    ) -> Result<Option<Header>, Error> {
        let fixed = |skipped: usize, decode: fn([u8; 4]) -> u32| {
            Some((skipped + 4, decode(*input.get(skipped..)?.first_chunk()?).into()))
        };
        let (length, is_trailer) = match self {
            Self::Varint => (varint_length(input)?, false),
            Self::Grpc => (
                fixed(1, u32::from_be_bytes),
                input.first().copied().map_or(Ok(false), is_trailer)?,
            ),
            Self::U32Be => (fixed(0, u32::from_be_bytes), false),
            Self::U32Le => (fixed(0, u32::from_le_bytes), false),
        };
        let Some((width, len)) = length else { return Ok(None) };
        let len = usize::try_from(len).map_err(|_| policy.too_large())?;
        policy.check_size(len)?;
        Ok(Some(Header { width, len, is_trailer }))
    }

    /// Writes the header for `len` bytes to the end of `prefix`, and returns its width.
    pub(super) fn write_header(self, len: usize, prefix: &mut [u8]) -> Result<usize, Error> {
        let mut put = |header: &[u8]| {
            let start = prefix.len() - header.len();
            prefix[start..].copy_from_slice(header);
            header.len()
        };
        let too_long = |_| Error::new(ErrorKind::SizeLimit, "a 32-bit length ends below 4 GiB");
        let fixed = || u32::try_from(len).map_err(too_long);
        Ok(match self {
            Self::Varint => {
                let (bytes, width) = crate::wire::varint_bytes(len as u64);
                put(&bytes[..width])
            }
            // The last five bytes of the `u64` are a zero, which is the flags byte, and the 32-bit
            // length.
            Self::Grpc => put(&u64::from(fixed()?).to_be_bytes()[3..]),
            Self::U32Be => put(&fixed()?.to_be_bytes()),
            Self::U32Le => put(&fixed()?.to_le_bytes()),
        })
    }
}

/// The width of the varint that starts `input`, and its value. `None` if it is incomplete.
fn varint_length(input: &[u8]) -> Result<Option<(usize, u64)>, Error> {
    match input.iter().take(LONGEST_VARINT).position(|byte| *byte < 0x80) {
        Some(last) => Ok(Cursor::new(&input[..=last]).varint().map(|len| (last + 1, len))),
        None if input.len() < LONGEST_VARINT => Ok(None),
        None => {
            Err(Error::new(ErrorKind::Malformed, "a message's length is longer than nine bytes"))
        }
    }
}

fn is_trailer(flags: u8) -> Result<bool, Error> {
    let cause = match flags & !GRPC_WEB_TRAILER {
        0 => return Ok(flags == GRPC_WEB_TRAILER),
        GRPC_COMPRESSED => {
            "the gRPC frame is compressed, in the way that the call's grpc-encoding header names"
                .into()
        }
        _ => format!("a gRPC frame cannot start with the byte {flags:#04x}"),
    };
    Err(Error::new(ErrorKind::Malformed, cause))
}

#[cfg(all(test, feature = "std"))]
mod tests {
    use super::*;
    use crate::binary::{DelimitedReader, DelimitedWriter};
    use alloc::{string::ToString, vec};

    const HEADERS_OF_300: [(Framing, &[u8]); 4] = [
        (Framing::Varint, b"\xac\x02"),
        (Framing::Grpc, b"\0\0\0\x01\x2c"),
        (Framing::U32Be, b"\0\0\x01\x2c"),
        (Framing::U32Le, b"\x2c\x01\0\0"),
    ];

    #[test]
    fn a_frame_is_read_once_all_of_it_is_there() {
        let message = vec![7; 300];
        for (framing, header) in HEADERS_OF_300 {
            let mut writer = DelimitedWriter::new(Vec::new()).framing(framing);
            writer.write_bytes(&message).unwrap();
            let stream = writer.into_inner();
            assert_eq!(stream, [header, &message].concat());
            for len in 1..stream.len() {
                let mut part = &stream[..len];
                let error = DelimitedReader::new(part).framing(framing).read_bytes().unwrap_err();
                assert_eq!(error.kind(), ErrorKind::Truncated);
                assert_eq!((framing.split(&mut part).unwrap(), part.len()), (None, len));
            }
            let mut reader = DelimitedReader::new(&stream[..]).framing(framing);
            assert_eq!(reader.read_bytes().unwrap(), Some(&message[..]));
            assert_eq!(reader.read_bytes().unwrap(), None);
            assert_eq!(framing.split(&mut &stream[..]).unwrap(), Some(Frame::Message(&message)));
            let refused = ReadOptions::new().max_size(299).split(framing, &mut { header });
            assert_eq!(refused.unwrap_err().kind(), ErrorKind::SizeLimit);
        }
    }

    #[test]
    fn append_writes_a_whole_frame_or_nothing() {
        use crate::owning::google::protobuf::{BytesValue, uninterpreted_option::NamePart};

        let message = BytesValue::from(vec![7; 297]);
        for (framing, header) in HEADERS_OF_300 {
            let mut buffer = vec![1];
            framing.append(&message, &mut buffer).unwrap();
            assert!(framing.append(&NamePart::DEFAULT, &mut buffer).is_err());
            assert_eq!(buffer, [&[1], header, &crate::binary::to_vec(&message).unwrap()].concat());
        }
    }

    #[test]
    fn a_trailer_ends_the_stream_and_compression_is_named() {
        let body = b"\0\0\0\0\0\x80\0\0\0\x02ok\0\0\0\0\0";
        let mut reader = DelimitedReader::new(&body[..]).framing(Framing::Grpc);
        assert_eq!(reader.read_bytes().unwrap(), Some(&[][..]));
        assert_eq!(reader.trailer(), None);
        assert_eq!(reader.read_bytes().unwrap(), None);
        assert_eq!(reader.read_bytes().unwrap(), None);
        assert_eq!(reader.trailer(), Some(&b"ok"[..]));
        for (flags, cause) in [(0x01, "compressed"), (0x81, "compressed"), (0x0a, "0x0a")] {
            let error = Framing::Grpc.split(&mut &[flags][..]).unwrap_err();
            assert!(error.to_string().contains(cause), "{error}");
        }
    }
}
