//! Writing a stream of messages.

use super::{Layout, element_tag};
use crate::binary::{Framing, WriteOptions};
use crate::wire::varint_bytes;
use crate::{Error, ErrorKind, Writable};
use alloc::vec::Vec;
use std::io::{self, Write};

/// Writes length-delimited messages, which [`DelimitedReader`](super::DelimitedReader) and Java's `parseDelimitedFrom` read.
///
/// Each message goes to the output in one piece. Give it a `BufWriter` if they are small.
///
/// A message can be read back exactly if its write returned `Ok`. After an invalid message, or an I/O
/// error before the output took any of the message, the next write carries on. If the output took only
/// a part, nothing can follow that, and every later write fails with the kind [`Io`](ErrorKind::Io).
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
#[doc(alias("encode_length_delimited", "write_length_delimited_to_writer"))]
pub struct DelimitedWriter<W> {
    output: W,
    options: WriteOptions,
    layout: Layout,
    frame: Vec<u8>,
    /// Whether the output ends in the middle of a message.
    is_cut: bool,
    /// How many bytes `write_rest` has written.
    rest_len: usize,
}

/// How many bytes are left for the header in front of a message: enough for a tag and a varint.
const PREFIX: usize = 15;

impl<W: Write> DelimitedWriter<W> {
    /// Writes with the default limits.
    pub fn new(output: W) -> Self {
        Self::with_options(output, WriteOptions::new())
    }

    /// Applies `options` to each message.
    pub fn with_options(output: W, options: WriteOptions) -> Self {
        Self {
            output,
            options,
            layout: Layout::Frames(Framing::Varint),
            frame: alloc::vec![0; PREFIX],
            is_cut: false,
            rest_len: 0,
        }
    }

    /// Puts this before each message, in place of a varint.
    #[must_use]
    pub fn framing(self, framing: Framing) -> Self {
        Self { layout: Layout::Frames(framing), ..self }
    }

    /// Writes each message as an element of the repeated field `number`, so that the whole output is one
    /// message, which may be larger than memory. The later of `field` and [`framing`](Self::framing) wins.
    ///
    /// ```
    /// use rs_hpp::owning::google::protobuf::{Api, Method};
    ///
    /// let mut writer = rs_hpp::binary::DelimitedWriter::new(Vec::new()).field(2);
    /// writer.write_rest(&Api { name: "shop".into(), ..Api::DEFAULT })?;
    /// writer.write(&Method { name: "Buy".into(), ..Method::DEFAULT })?;
    /// assert_eq!(writer.into_inner(), b"\x0a\x04shop\x12\x05\x0a\x03Buy");
    /// # Ok::<(), rs_hpp::Error>(())
    /// ```
    #[must_use]
    pub fn field(self, number: u32) -> Self {
        Self { layout: Layout::Elements(number), ..self }
    }

    /// With [`field`](Self::field), writes the fields of `message` as fields of the outer message. It may
    /// come before, between or after the elements.
    ///
    /// # Errors
    ///
    /// If no valid `field` was set, if all calls of `write_rest` together exceed the size limit, or for the
    /// reasons that [`write`](Self::write) fails.
    pub fn write_rest<M: Writable>(&mut self, message: &M) -> Result<(), Error> {
        let Layout::Elements(number) = self.layout else {
            let cause = "`write_rest` needs `field`: a stream of frames has no outer message";
            return Err(Error::new(ErrorKind::InvalidValue, cause));
        };
        element_tag(number)?;
        self.frame.truncate(PREFIX);
        self.options.append(message, &mut self.frame)?;
        let rest_len = self.rest_len.saturating_add(self.frame.len() - PREFIX);
        self.options.policy.check_size(rest_len)?;
        self.send_from(PREFIX).map(|()| self.rest_len = rest_len)
    }

    /// Writes a message. Nothing is written of one that is invalid.
    ///
    /// # Errors
    ///
    /// If a required field is not set, or the message exceeds the limit on depth or size. `Io` if the
    /// output fails, or an earlier write left a partial message in it.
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
        self.options.policy.check_size(message.len())?;
        self.frame.truncate(PREFIX);
        self.frame.extend_from_slice(message);
        self.send()
    }

    /// The output, to flush or to keep.
    pub fn into_inner(self) -> W {
        self.output
    }

    fn send(&mut self) -> Result<(), Error> {
        let (prefix, message) = self.frame.split_at_mut(PREFIX);
        let start = match self.layout {
            Layout::Frames(framing) => PREFIX - framing.write_header(message.len(), prefix)?,
            Layout::Elements(number) => {
                let (tag, tag_len) = varint_bytes(element_tag(number)?.into());
                let start = PREFIX - Framing::Varint.write_header(message.len(), prefix)? - tag_len;
                prefix[start..][..tag_len].copy_from_slice(&tag[..tag_len]);
                start
            }
        };
        self.send_from(start)
    }

    fn send_from(&mut self, start: usize) -> Result<(), Error> {
        if self.is_cut {
            let cause = "an earlier write left a part of its message in the output, so no message can follow";
            return Err(io::Error::other(cause).into());
        }
        // Like `write_all`, which cannot be used as it does not tell whether it wrote anything before it
        // failed.
        let mut unsent = &self.frame[start..];
        while !unsent.is_empty() {
            match self.output.write(unsent) {
                Ok(0) => return Err(io::Error::from(io::ErrorKind::WriteZero).into()),
                Ok(len) => unsent = &unsent[len..],
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(error.into()),
            }
            self.is_cut = !unsent.is_empty();
        }
        Ok(())
    }
}
