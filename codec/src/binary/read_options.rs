//! The options of reading binary, and the verbs that apply them.

use super::{Frame, Framing};
use crate::dynamic::{self, DynamicMessage};
use crate::ground::limits::{Limits, limit_setters};
use crate::reflect::{MessageType, Schema};
use crate::storage::filled;
use crate::transcode;
use crate::typed::binary::read::Reader;
use crate::typed::table::Fill;
use crate::{Arena, BorrowingMessage, Error, Message, OwningMessage};
use alloc::vec::Vec;
#[cfg(feature = "bytes")]
use {
    crate::{Shared, SharedMessage},
    bytes::Bytes,
};

/// How binary is read. The lifetime is that of the [`schema`](Self::schema), if one is given.
///
/// ```
/// use rs_hpp::owning::google::protobuf::StringValue;
///
/// let small = rs_hpp::binary::ReadOptions::new().max_size(4);
/// assert!(small.from_slice::<StringValue>(b"\x0a\x02Al").is_ok());
/// assert!(small.from_slice::<StringValue>(b"\x0a\x03Ada").is_err());
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct ReadOptions<'s> {
    pub(super) limits: Limits,
    extensions: Option<ExtensionCheck<'s>>,
}

/// The check goes through a pointer that only `schema` sets, so that other programs do not link it.
#[derive(Clone, Copy, Debug)]
struct ExtensionCheck<'s> {
    schema: &'s Schema,
    check: fn(&Schema, &str, &[u8], Limits) -> Result<(), Error>,
}

impl<'s> ReadOptions<'s> {
    /// The default limits.
    pub const fn new() -> Self {
        Self { limits: Limits::DEFAULT, extensions: None }
    }

    /// Also checks the extensions that `schema` knows. Otherwise each is checked when it is used.
    #[must_use]
    pub const fn schema(mut self, schema: &'s Schema) -> Self {
        self.extensions = Some(ExtensionCheck { schema, check: transcode::check_extensions });
        self
    }

    limit_setters!(read: limits);
    limit_setters!(utf8: limits);

    /// See [`from_slice`](super::from_slice).
    #[inline]
    pub fn from_slice<M: OwningMessage>(&self, input: &[u8]) -> Result<M, Error> {
        filled(|message| self.read(message, &mut Reader::new(input, &Arena::new(), &self.limits)))
    }

    /// See [`from_slice_as`](super::from_slice_as).
    pub fn from_slice_as<'t>(
        &self,
        ty: MessageType<'t>,
        input: &[u8],
    ) -> Result<DynamicMessage<'t>, Error> {
        let message = dynamic::read::from_slice(ty, input, &self.limits)?;
        self.check_extensions(ty.full_name(), input, true)?;
        Ok(message)
    }

    /// See [`from_slice_in`](super::from_slice_in).
    #[inline]
    pub fn from_slice_in<'a, M: BorrowingMessage<'a>>(
        &self,
        input: &'a [u8],
        arena: &'a Arena,
    ) -> Result<M, Error> {
        filled(|message| self.read(message, &mut Reader::new(input, arena, &self.limits)))
    }

    /// See [`from_shared`](super::from_shared).
    #[cfg(feature = "bytes")]
    #[inline]
    pub fn from_shared<M: SharedMessage>(&self, input: Bytes) -> Result<Shared<M>, Error> {
        Shared::read(input, |input, arena| self.from_slice_in(input, arena))
    }

    /// See [`read_into`](super::read_into).
    #[inline]
    pub fn read_into<M: OwningMessage>(&self, message: &mut M, input: &[u8]) -> Result<(), Error> {
        Reader::new(input, &Arena::new(), &self.limits)
            .overwrite(message)
            .and_then(|()| self.check_extensions(M::FULL_NAME, input, true))
            .inspect_err(|_| *message = M::__EMPTY)
    }

    /// See [`from_reader`](super::from_reader).
    #[cfg(feature = "std")]
    pub fn from_reader<M: OwningMessage>(&self, reader: impl std::io::Read) -> Result<M, Error> {
        self.from_slice(&self.limits.read_all(reader)?)
    }

    /// See [`from_buf`](super::from_buf).
    #[cfg(feature = "bytes")]
    pub fn from_buf<M: OwningMessage>(&self, mut buf: impl bytes::Buf) -> Result<M, Error> {
        self.limits.check_size(buf.remaining())?;
        let (input, arena) = (buf.copy_to_bytes(buf.remaining()), Arena::new());
        let mut reader = Reader::new(&input, &arena, &self.limits);
        reader.store.shared = Some(&input);
        filled(|message| self.read(message, &mut reader))
    }

    /// See [`merge`](super::merge).
    #[inline]
    pub fn merge<M: OwningMessage>(&self, message: &mut M, input: &[u8]) -> Result<(), Error> {
        Reader::new(input, &Arena::new(), &self.limits).merge(message)?;
        self.check_extensions(M::FULL_NAME, input, false)
    }

    /// See [`merge_in`](super::merge_in).
    #[inline]
    pub fn merge_in<'a, M: BorrowingMessage<'a>>(
        &self,
        message: &mut M,
        input: &'a [u8],
        arena: &'a Arena,
    ) -> Result<(), Error> {
        let mut merged = *message;
        Reader::new(input, arena, &self.limits).merge(&mut merged)?;
        self.check_extensions(M::FULL_NAME, input, false)?;
        *message = merged;
        Ok(())
    }

    /// See [`canonicalize`](super::canonicalize).
    pub fn canonicalize(
        &self,
        ty: MessageType<'_>,
        input: &[u8],
        output: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let start = output.len();
        transcode::canonicalize(ty, input, output, self.limits)?;
        self.check_extensions(ty.full_name(), input, true).inspect_err(|_| output.truncate(start))
    }

    /// See [`Framing::split`].
    pub fn split<'a>(
        &self,
        framing: Framing,
        input: &mut &'a [u8],
    ) -> Result<Option<Frame<'a>>, Error> {
        framing.split_within(input, &self.limits)
    }

    /// Input that is not a `whole` message may lack required fields.
    #[inline]
    fn check_extensions(&self, message: &str, input: &[u8], whole: bool) -> Result<(), Error> {
        let Some(ExtensionCheck { schema, check }) = self.extensions else { return Ok(()) };
        check(schema, message, input, self.limits.partial_if(!whole))
    }

    #[inline]
    fn read<'a, M: Fill<'a> + Message>(
        &self,
        message: &mut M,
        reader: &mut Reader<'a>,
    ) -> Result<(), Error> {
        reader.read(message)?;
        self.check_extensions(M::__PROTO_NAME, reader.store.input.bytes(), true)
    }
}
