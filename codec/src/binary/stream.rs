//! Streams of messages, each after its length as a varint.

use super::{ReadOptions, WriteOptions};
use crate::wire::{self, cursor::Cursor};
use crate::{Arena, BorrowingMessage, Error, ErrorKind, OwningMessage, Writable};
use alloc::{format, vec::Vec};
use std::io::{self, BufRead, BufReader, Read, Write};

/// Reads length-delimited messages, as Java's `writeDelimitedTo` and [`DelimitedWriter`] write them.
///
/// It buffers its input and holds one message at a time. Each read returns `None` at a clean end,
/// and an error of the kind [`Truncated`](ErrorKind::Truncated) if the input stops inside a message.
/// After an invalid message or a failed `std::io` call, the next read carries on.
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
    /// The length prefix so far.
    prefix: Vec<u8>,
    /// The message so far, or the last whole one if the prefix is empty.
    frame: Vec<u8>,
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
            prefix: Vec::new(),
            frame: Vec::new(),
        }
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
    /// When the reader fails, or the stream ends inside a message, or a length is over the limit.
    pub fn read_bytes(&mut self) -> Result<Option<&[u8]>, Error> {
        Ok(self.next_frame()?.then_some(&self.frame))
    }

    fn next_frame(&mut self) -> Result<bool, Error> {
        if self.prefix.is_empty() {
            self.frame.clear();
        }
        let Some(len) = self.length()? else { return Ok(false) };
        // The buffer grows with what arrives, not with what the length promises.
        let missing = len - self.frame.len();
        self.input.by_ref().take(missing as u64).read_to_end(&mut self.frame)?;
        if self.frame.len() < len {
            let cause =
                format!("the stream ends after {} of a message's {len} bytes", self.frame.len());
            return Err(Error::new(ErrorKind::Truncated, cause));
        }
        self.prefix.clear();
        Ok(true)
    }

    fn length(&mut self) -> Result<Option<usize>, Error> {
        while self.prefix.last().is_none_or(|byte| *byte >= 0x80) {
            if self.prefix.len() == 9 {
                return Err(Error::new(
                    ErrorKind::Malformed,
                    "a message's length is longer than nine bytes",
                ));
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
        let len = Cursor::new(&self.prefix).varint().and_then(|len| usize::try_from(len).ok());
        let limits = &self.options.limits;
        len.filter(|len| *len <= limits.size).map(Some).ok_or_else(|| limits.too_large())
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
    frame: Vec<u8>,
}

/// The room left for the length in front of a message.
const PREFIX: usize = 10;

impl<W: Write> DelimitedWriter<W> {
    /// Writes with the default limits.
    pub fn new(output: W) -> Self {
        Self::with_options(output, WriteOptions::new())
    }

    /// Applies `options` to each message.
    pub fn with_options(output: W, options: WriteOptions) -> Self {
        Self { output, options, frame: alloc::vec![0; PREFIX] }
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
        let (length, width) = wire::varint_bytes((self.frame.len() - PREFIX) as u64);
        let framed = &mut self.frame[PREFIX - width..];
        framed[..width].copy_from_slice(&length[..width]);
        Ok(self.output.write_all(framed)?)
    }
}
