//! The options of reading binary, and the verbs that apply them.

use super::{Frame, Framing};
use crate::dynamic::{self, DynamicMessage};
use crate::ground::policy::{Policy, policy_setters};
use crate::reflect::{MessageType, Schema};
use crate::storage::filled;
use crate::transcode;
use crate::typed::binary::read::BinaryReader;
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
    pub(super) policy: Policy,
    extensions: Option<ExtensionCheck<'s>>,
}

/// Checks extensions through a function pointer that only `schema` sets, so that other programs do not link
/// the transcoder.
#[derive(Clone, Copy, Debug)]
struct ExtensionCheck<'s> {
    schema: &'s Schema,
    check: CheckExtensions,
}

/// The signature of `transcode::check_extensions`.
type CheckExtensions = fn(&Schema, &str, &[u8], Policy, bool) -> Result<(), Error>;

/// What the input has been read as before its extensions are checked.
#[derive(Clone, Copy, PartialEq)]
enum Checked {
    Whole,
    /// Part of a message, which may lack required fields.
    Piece,
    #[cfg(feature = "tonic")]
    Nothing,
}

impl<'s> ReadOptions<'s> {
    /// The default limits.
    pub const fn new() -> Self {
        Self { policy: Policy::DEFAULT, extensions: None }
    }

    /// Also checks the extensions that `schema` knows, and the contents of encoded fields. Otherwise each
    /// is checked when it is used.
    #[must_use]
    pub const fn schema(mut self, schema: &'s Schema) -> Self {
        self.extensions = Some(ExtensionCheck { schema, check: transcode::check_extensions });
        self
    }

    policy_setters!(read: policy);
    policy_setters!(utf8: policy);

    /// See [`from_slice`](super::from_slice).
    #[inline]
    pub fn from_slice<M: OwningMessage>(&self, input: &[u8]) -> Result<M, Error> {
        filled(|message| self.read(message, &mut self.reader(input, &Arena::new())))
    }

    /// See [`from_slice_as`](super::from_slice_as).
    pub fn from_slice_as<'t>(
        &self,
        ty: MessageType<'t>,
        input: &[u8],
    ) -> Result<DynamicMessage<'t>, Error> {
        let message = dynamic::read::from_slice(ty, input, &self.policy)?;
        self.check_extensions(ty.full_name(), input, Checked::Whole)?;
        Ok(message)
    }

    /// See [`from_slice_in`](super::from_slice_in).
    #[inline]
    pub fn from_slice_in<'a, M: BorrowingMessage<'a>>(
        &self,
        input: &'a [u8],
        arena: &'a Arena,
    ) -> Result<M, Error> {
        filled(|message| self.read(message, &mut self.reader(input, arena)))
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
        self.reader(input, &Arena::new())
            .overwrite(message)
            .and_then(|()| self.check_extensions(M::FULL_NAME, input, Checked::Whole))
            .inspect_err(|_| *message = M::__EMPTY)
    }

    /// See [`from_reader`](super::from_reader).
    #[cfg(feature = "std")]
    pub fn from_reader<M: OwningMessage>(&self, reader: impl std::io::Read) -> Result<M, Error> {
        self.from_slice(&self.policy.read_all(reader)?)
    }

    /// See [`from_buf`](super::from_buf).
    #[cfg(feature = "bytes")]
    pub fn from_buf<M: OwningMessage>(&self, mut buf: impl bytes::Buf) -> Result<M, Error> {
        self.policy.check_size(buf.remaining())?;
        let (input, arena) = (buf.copy_to_bytes(buf.remaining()), Arena::new());
        let mut reader = self.reader(&input, &arena);
        reader.store.shared = Some(&input);
        filled(|message| self.read(message, &mut reader))
    }

    /// See [`merge`](super::merge).
    #[inline]
    pub fn merge<M: OwningMessage>(&self, message: &mut M, input: &[u8]) -> Result<(), Error> {
        self.reader(input, &Arena::new()).merge(message)?;
        self.check_extensions(M::FULL_NAME, input, Checked::Piece)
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
        self.reader(input, arena).merge(&mut merged)?;
        self.check_extensions(M::FULL_NAME, input, Checked::Piece)?;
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
        transcode::canonicalize(ty, input, output, self.policy)?;
        self.check_extensions(ty.full_name(), input, Checked::Whole)
            .inspect_err(|_| output.truncate(start))
    }

    /// See [`Framing::split`].
    pub fn split<'a>(
        &self,
        framing: Framing,
        input: &mut &'a [u8],
    ) -> Result<Option<Frame<'a>>, Error> {
        framing.split_within(input, &self.policy)
    }

    /// Wraps `input` as an `Encoded`, after checking its size and, if a `schema` is set, its contents.
    #[cfg(feature = "tonic")]
    pub(crate) fn keep_encoded<M: Message>(
        &self,
        input: Bytes,
    ) -> Result<crate::owning::Encoded<M>, Error> {
        self.policy.check_size(input.len())?;
        self.check_extensions(M::FULL_NAME, &input, Checked::Nothing)?;
        Ok(crate::owning::Encoded::from_bytes(input))
    }

    #[inline]
    fn check_extensions(&self, message: &str, input: &[u8], checked: Checked) -> Result<(), Error> {
        let Some(ExtensionCheck { schema, check }) = self.extensions else { return Ok(()) };
        let policy = self.policy.partial_if(checked == Checked::Piece);
        // A read knows which strings were generated as bytes, and the schema does not.
        check(schema, message, input, policy, !matches!(checked, Checked::Whole | Checked::Piece))
    }

    #[inline(always)]
    fn reader<'a>(&self, input: &'a [u8], arena: &'a Arena) -> BinaryReader<'a> {
        let mut reader = BinaryReader::new(input, arena, &self.policy);
        reader.checks_encoded = self.extensions.is_some();
        reader
    }

    #[inline]
    fn read<'a, M: Fill<'a> + Message>(
        &self,
        message: &mut M,
        reader: &mut BinaryReader<'a>,
    ) -> Result<(), Error> {
        reader.read(message)?;
        self.check_extensions(M::__PROTO_NAME, reader.store.input.bytes(), Checked::Whole)
    }
}
