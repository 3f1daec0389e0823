//! Streams of messages, each after its length.

use super::framing::Header;
use super::{Framing, ReadOptions, WriteOptions};
use crate::{Arena, BorrowingMessage, Error, ErrorKind, OwningMessage, Writable};
use alloc::{format, vec::Vec};
use std::io::{self, BufRead, BufReader, Read, Write};

/// Reads length-delimited messages, as Java's `writeDelimitedTo` and [`DelimitedWriter`] write them.
///
/// It buffers its input and holds one message at a time. Each read returns `None` at a clean end,
/// and an error of the kind [`Truncated`](ErrorKind::Truncated) if the input stops inside a message.
/// After an invalid message or a failed `std::io` call, the next read carries on. After a bad header
/// or a length over the limit the next message cannot be found, and every read gives the same error.
///
/// ```
/// use rs_hpp::owning::google::protobuf::Int32Value;
///
/// let mut reader = rs_hpp::binary::DelimitedReader::new(&b"\x02\x08\x07"[..]);
/// assert_eq!(reader.read()?, Some(Int32Value::from(7)));
/// assert_eq!(reader.read::<Int32Value>()?, None);
/// # Ok::<(), rs_hpp::Error>(())
/// ```
#[derive(Debug)]
pub struct DelimitedReader<R> {
    input: BufReader<R>,
    options: ReadOptions<'static>,
    framing: Framing,
    /// The header so far.
    prefix: Vec<u8>,
    /// The message so far, or the last whole frame if the prefix is empty.
    frame: Vec<u8>,
    has_trailer: bool,
}

impl<R: Read> DelimitedReader<R> {
    /// Reads with the default limits.
    pub fn new(input: R) -> Self {
        Self::with_options(input, ReadOptions::new())
    }

    /// Applies `options` to each message.
    pub fn with_options(input: R, options: ReadOptions<'static>) -> Self {
        Self {
            input: BufReader::with_capacity(64 << 10, input),
            options,
            framing: Framing::Varint,
            prefix: Vec::new(),
            frame: Vec::new(),
            has_trailer: false,
        }
    }

    /// Expects this before each message, in place of a varint. A gRPC-web trailer ends the stream.
    #[must_use]
    pub fn framing(self, framing: Framing) -> Self {
        Self { framing, ..self }
    }

    /// The gRPC-web trailer, once one has ended the stream. It holds the call's status.
    pub fn trailer(&self) -> Option<&[u8]> {
        self.has_trailer.then_some(&self.frame)
    }

    /// The next message.
    ///
    /// # Errors
    ///
    /// Those of [`read_bytes`](Self::read_bytes), and of reading the message.
    pub fn read<M: OwningMessage>(&mut self) -> Result<Option<M>, Error> {
        self.next_frame()?.then(|| self.options.from_slice(&self.frame)).transpose()
    }

    /// The next message, borrowing from this reader and `arena`.
    ///
    /// # Errors
    ///
    /// Those of [`read_bytes`](Self::read_bytes), and of reading the message.
    pub fn read_in<'a, M: BorrowingMessage<'a>>(
        &'a mut self,
        arena: &'a Arena,
    ) -> Result<Option<M>, Error> {
        self.next_frame()?.then(|| self.options.from_slice_in(&self.frame, arena)).transpose()
    }

    /// The next message's bytes, unchecked.
    ///
    /// # Errors
    ///
    /// When the reader fails or the stream ends inside a message, and those of [`Framing::split`].
    pub fn read_bytes(&mut self) -> Result<Option<&[u8]>, Error> {
        Ok(self.next_frame()?.then_some(&self.frame))
    }

    fn next_frame(&mut self) -> Result<bool, Error> {
        if self.has_trailer {
            return Ok(false);
        }
        if self.prefix.is_empty() {
            self.frame.clear();
        }
        let Some(Header { len, is_trailer, .. }) = self.header()? else { return Ok(false) };
        // The buffer grows with what arrives, not with what the length promises.
        let missing = len - self.frame.len();
        self.input.by_ref().take(missing as u64).read_to_end(&mut self.frame)?;
        if self.frame.len() < len {
            let cause =
                format!("the stream ends after {} of a message's {len} bytes", self.frame.len());
            return Err(Error::new(ErrorKind::Truncated, cause));
        }
        self.prefix.clear();
        self.has_trailer = is_trailer;
        Ok(!is_trailer)
    }

    fn header(&mut self) -> Result<Option<Header>, Error> {
        loop {
            if let Some(header) = self.framing.read_header(&self.prefix, &self.options.limits)? {
                return Ok(Some(header));
            }
            match self.input.fill_buf() {
                Ok([byte, ..]) => self.prefix.push(*byte),
                Ok([]) if self.prefix.is_empty() => return Ok(None),
                Ok([]) => {
                    return Err(Error::new(
                        ErrorKind::Truncated,
                        "the stream ends in a message's length",
                    ));
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(error.into()),
            }
            self.input.consume(1);
        }
    }
}

/// Writes length-delimited messages, which [`DelimitedReader`] and Java's `parseDelimitedFrom` read.
///
/// Each message goes to the output in one piece. Give it a `BufWriter` if they are small.
///
/// ```
/// use rs_hpp::owning::google::protobuf::Int32Value;
///
/// let mut writer = rs_hpp::binary::DelimitedWriter::new(Vec::new());
/// writer.write(&Int32Value::from(7))?;
/// assert_eq!(writer.into_inner(), b"\x02\x08\x07");
/// # Ok::<(), rs_hpp::Error>(())
/// ```
#[derive(Debug)]
pub struct DelimitedWriter<W> {
    output: W,
    options: WriteOptions,
    framing: Framing,
    frame: Vec<u8>,
}

/// The room left for the header in front of a message.
const PREFIX: usize = 10;

impl<W: Write> DelimitedWriter<W> {
    /// Writes with the default limits.
    pub fn new(output: W) -> Self {
        Self::with_options(output, WriteOptions::new())
    }

    /// Applies `options` to each message.
    pub fn with_options(output: W, options: WriteOptions) -> Self {
        Self { output, options, framing: Framing::Varint, frame: alloc::vec![0; PREFIX] }
    }

    /// Puts this before each message, in place of a varint.
    #[must_use]
    pub fn framing(self, framing: Framing) -> Self {
        Self { framing, ..self }
    }

    /// Writes a message. Nothing is written of one that is invalid.
    ///
    /// # Errors
    ///
    /// Those of [`to_writer`](super::to_writer).
    pub fn write<M: Writable>(&mut self, message: &M) -> Result<(), Error> {
        self.frame.truncate(PREFIX);
        self.options.append(message, &mut self.frame)?;
        self.send()
    }

    /// Writes a message that is encoded already.
    ///
    /// # Errors
    ///
    /// When the writer fails, or the message is over the size limit.
    pub fn write_bytes(&mut self, message: &[u8]) -> Result<(), Error> {
        self.options.limits.check_size(message.len())?;
        self.frame.truncate(PREFIX);
        self.frame.extend_from_slice(message);
        self.send()
    }

    /// The output, to flush or to keep.
    pub fn into_inner(self) -> W {
        self.output
    }

    fn send(&mut self) -> Result<(), Error> {
        let (room, message) = self.frame.split_at_mut(PREFIX);
        let width = self.framing.write_header(message.len(), room)?;
        Ok(self.output.write_all(&self.frame[PREFIX - width..])?)
    }
}
