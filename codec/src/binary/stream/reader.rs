//! Reading a stream of messages.

use super::elements::{Rest, cut_record};
use super::{Layout, element_tag};
use crate::binary::framing::Header;
use crate::binary::{Framing, ReadOptions};
use crate::wire::cursor::Cursor;
use crate::{Arena, BorrowingMessage, Error, ErrorKind, OwningMessage};
use alloc::{collections::BTreeSet, format, vec::Vec};
use std::io::{self, BufRead, BufReader, Read};

/// Reads length-delimited messages, as Java's `writeDelimitedTo` and [`DelimitedWriter`](super::DelimitedWriter) write them.
///
/// It reads ahead, so keep one reader for the whole stream; for a slice, [`Framing::split`] takes exactly
/// one message. It holds one message at a time. Each read returns `None` at a clean end,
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
#[doc(alias("decode_length_delimited"))]
pub struct DelimitedReader<R> {
    input: BufReader<R>,
    options: ReadOptions<'static>,
    layout: Layout,
    /// The header so far.
    prefix: Vec<u8>,
    /// The message so far, or the last whole frame if the prefix is empty.
    frame: Vec<u8>,
    has_trailer: bool,
    /// How many messages have arrived whole.
    count: usize,
    rest: Rest,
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
            layout: Layout::Frames(Framing::Varint),
            prefix: Vec::new(),
            frame: Vec::new(),
            has_trailer: false,
            count: 0,
            rest: Rest::default(),
        }
    }

    /// Expects this before each message, in place of a varint. A gRPC-web trailer ends the stream.
    #[must_use]
    pub fn framing(self, framing: Framing) -> Self {
        Self { layout: Layout::Frames(framing), ..self }
    }

    /// Treats the input as one message, and yields the elements of its repeated message field `number`.
    /// That outer message may thus be larger than memory. Its other fields are kept for
    /// [`rest`](Self::rest).
    ///
    /// The size limit applies to each element and to the rest, not to the whole. The path of an error in an
    /// element starts with its index. Input that is cut between two fields cannot be told from its end. The
    /// later of `field` and [`framing`](Self::framing) wins.
    ///
    /// ```
    /// use rs_hpp::binary::{self, DelimitedReader};
    /// use rs_hpp::owning::google::protobuf::{Api, Method};
    ///
    /// let api = b"\x0a\x04shop\x12\x05\x0a\x03Buy";
    /// let mut reader = DelimitedReader::new(&api[..]).field(2);
    /// while let Some(method) = reader.read::<Method>()? {
    ///     assert_eq!(method.name, "Buy");
    /// }
    /// assert_eq!(binary::from_slice::<Api>(reader.rest())?.name, "shop");
    /// # Ok::<(), rs_hpp::Error>(())
    /// ```
    #[must_use]
    pub fn field(self, number: u32) -> Self {
        Self { layout: Layout::Elements(number), ..self }
    }

    /// With [`field`](Self::field), the outer message's other fields so far, encoded and in whole records.
    /// It is complete once a read has returned `None`.
    pub fn rest(&self) -> &[u8] {
        self.rest.whole_records()
    }

    /// For the `rs-hpp` command, which does not need the outer message's other fields. From the first call
    /// on they are skipped instead of kept, and this returns their numbers.
    #[doc(hidden)]
    pub fn __skip_rest(&mut self) -> &BTreeSet<u32> {
        self.rest.skipped.get_or_insert_default()
    }

    /// The gRPC-web trailer, once one has ended the stream. It holds the call's status.
    pub fn trailer(&self) -> Option<&[u8]> {
        self.has_trailer.then_some(&self.frame)
    }

    /// The next message.
    ///
    /// # Errors
    ///
    /// If the stream fails or its framing is not valid, as in [`read_bytes`](Self::read_bytes), or if the
    /// message is malformed, lacks a required field or exceeds a limit.
    pub fn read<M: OwningMessage>(&mut self) -> Result<Option<M>, Error> {
        self.read_with(|options, frame| options.from_slice(frame))
    }

    /// The next message, borrowing from this reader and `arena`.
    ///
    /// # Errors
    ///
    /// If the stream fails or its framing is not valid, as in [`read_bytes`](Self::read_bytes), or if the
    /// message is malformed, lacks a required field or exceeds a limit.
    pub fn read_in<'a, M: BorrowingMessage<'a>>(
        &'a mut self,
        arena: &'a Arena,
    ) -> Result<Option<M>, Error> {
        self.read_with(|options, frame| options.from_slice_in(frame, arena))
    }

    /// The next message's bytes, unchecked.
    ///
    /// # Errors
    ///
    /// If the input fails or ends inside a message, a header is not valid, or a length is over the size
    /// limit. With [`field`](Self::field), also if the number is not valid or a group has it.
    pub fn read_bytes(&mut self) -> Result<Option<&[u8]>, Error> {
        Ok(self.next_frame()?.then_some(&self.frame))
    }

    #[inline]
    fn read_with<'a, M>(
        &'a mut self,
        decode: impl FnOnce(&ReadOptions<'static>, &'a [u8]) -> Result<M, Error>,
    ) -> Result<Option<M>, Error> {
        let (layout, index) = (self.layout, self.count);
        let name_element = |error: Error| match layout {
            Layout::Elements(_) => error.inside("", Some(index)),
            Layout::Frames(_) => error,
        };
        match self.next_frame() {
            Ok(true) => decode(&self.options, &self.frame).map(Some).map_err(name_element),
            Ok(false) => Ok(None),
            Err(error) => Err(if self.is_at_element() { name_element(error) } else { error }),
        }
    }

    /// Whether the record that is being read is an element, and not a part of the rest.
    fn is_at_element(&self) -> bool {
        let Layout::Elements(number) = self.layout else { return false };
        let tag = Cursor::new(&self.prefix).tag();
        self.rest.is_between_records()
            && element_tag(number).is_ok_and(|wanted| tag == Some(wanted))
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
        self.count = self.count.saturating_add(1);
        Ok(!is_trailer)
    }

    fn header(&mut self) -> Result<Option<Header>, Error> {
        loop {
            let policy = &self.options.policy;
            let header = match self.layout {
                Layout::Frames(framing) => framing.read_header(&self.prefix, policy)?,
                Layout::Elements(number) => {
                    let header =
                        self.rest.take_header(&mut self.prefix, element_tag(number)?, policy)?;
                    self.rest.read_value(&mut self.input)?;
                    header
                }
            };
            if header.is_some() {
                return Ok(header);
            }
            match self.input.fill_buf() {
                Ok([byte, ..]) => self.prefix.push(*byte),
                Ok([]) if self.prefix.is_empty() && self.rest.is_between_records() => {
                    return Ok(None);
                }
                Ok([]) if matches!(self.layout, Layout::Elements(_)) => return Err(cut_record()),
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
