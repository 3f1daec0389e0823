//! An encoded field that holds `Bytes`.

use super::{EncodedStorage, EncodedView, FormOf, borrowing, by_bytes};
use super::{with_read_advice, with_write_advice};
use crate::ground::error::Step;
use crate::ground::policy::Policy;
use crate::storage::{Always, Blob, Empty, Store};
use crate::typed::binary::read::BinaryReader;
use crate::typed::binary::write;
use crate::typed::table::Convert;
use crate::{Arena, Error, OwningMessage};
use alloc::vec::Vec;
use bytes::{Bytes, BytesMut};
use core::marker::PhantomData;

/// A message `M` that stays in the binary format until it is needed.
///
/// The generator's option `encoded` makes a field this type, and `grpc_encoded` what a service sends.
/// Reading the parent checks only the length, and writing it copies the bytes. JSON, text and masks see the
/// message inside. A clone shares the bytes, and so does a read from `Bytes`.
/// [Decoding only what is needed](crate::manual::encoded) says when that helps.
///
/// ```
/// use rs_hpp::owning::{Encoded, google::protobuf::StringValue};
///
/// let field = Encoded::new(&StringValue::from("Ada"))?;
/// assert_eq!(field.as_bytes(), &b"\x0a\x03Ada"[..]);
/// assert_eq!(field.read()?.value, "Ada");
/// # Ok::<(), rs_hpp::Error>(())
/// ```
pub struct Encoded<M> {
    bytes: Bytes,
    is_joined: bool,
    message: PhantomData<fn() -> M>,
}

impl<M: OwningMessage> Encoded<M> {
    /// Encodes `message`, which is an `M` or the borrowing form of `M`.
    ///
    /// ```compile_fail,E0277
    /// use rs_hpp::owning::{Encoded, google::protobuf::{Duration, Timestamp}};
    ///
    /// let field = Encoded::<Duration>::new(&Timestamp::DEFAULT);
    /// ```
    ///
    /// # Errors
    ///
    /// If a required field is not set, or the message is over the default limit on depth or size.
    #[inline]
    pub fn new(message: &impl FormOf<M, false>) -> Result<Self, Error> {
        let bytes = write::to_vec(message, &Policy::DEFAULT).map_err(with_write_advice)?;
        Ok(Self::from_bytes(bytes.into()))
    }

    /// Decodes the message with the default limits. For other options, or to borrow from the bytes, give
    /// [`as_bytes`](Self::as_bytes) to any verb of [`binary`](crate::binary).
    ///
    /// # Errors
    ///
    /// If the bytes are not a valid `M`, lack a required field or pass a limit. The error's path and offset
    /// start at this message, not at its parent.
    #[inline]
    pub fn read(&self) -> Result<M, Error> {
        self.reader(&Arena::new(), &Policy::DEFAULT).message().map_err(with_read_advice)
    }
}

impl<M> Encoded<M> {
    /// Wraps bytes as an encoded `M`, without checking them.
    #[inline]
    pub const fn from_bytes(bytes: Bytes) -> Self {
        Self { bytes, is_joined: false, message: PhantomData }
    }

    /// The message in the binary format. The bytes may not be valid.
    #[inline]
    pub const fn as_bytes(&self) -> &Bytes {
        &self.bytes
    }
}

by_bytes!();

impl<M> Clone for Encoded<M> {
    #[inline]
    fn clone(&self) -> Self {
        Self { bytes: self.bytes.clone(), ..*self }
    }
}

impl<M> Empty for Encoded<M> {
    const __EMPTY: Self = Self::from_bytes(Bytes::new());
}

impl<M: OwningMessage> EncodedView for Encoded<M> {
    type Contents<'c> = M;

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    #[inline]
    fn reader<'c>(&'c self, arena: &'c Arena, policy: &Policy) -> BinaryReader<'c> {
        let mut reader = BinaryReader::new(&self.bytes, arena, policy);
        reader.store.shared = Some(&self.bytes);
        reader
    }
}

impl<'a, M: OwningMessage> EncodedStorage<'a> for Encoded<M> {
    #[inline]
    fn from_input(bytes: &'a [u8], store: &mut Store<'a>) -> Step<Self> {
        let mut field = Self::__EMPTY;
        Bytes::put_input(&mut Always(&mut field.bytes), bytes, store).map(|()| field)
    }

    fn from_vec(bytes: Vec<u8>, store: &mut Store<'a>) -> Step<Self> {
        store.charge::<u8>(bytes.capacity()).map(|()| Self::from_bytes(bytes.into()))
    }

    fn is_joined(&self, _: &mut Store<'a>) -> bool {
        self.is_joined
    }

    fn join(&mut self, piece: &[u8], store: &mut Store<'a>) -> Step {
        append(&mut self.bytes, piece, store).map(|()| self.is_joined = true)
    }
}

/// Appends in place if nothing shares `bytes` and they have the capacity, which doubles otherwise. So many
/// pieces take linear time, over many calls too. An error leaves `bytes` as they were.
fn append(bytes: &mut Bytes, piece: &[u8], store: &mut Store<'_>) -> Step {
    store.charge_added::<u8>(piece.len())?;
    let mut joined = match core::mem::take(bytes).try_into_mut() {
        Ok(unique) if unique.capacity() - unique.len() >= piece.len() => unique,
        other => {
            let freed = other.as_ref().map_or(0, BytesMut::len);
            *bytes = other.map_or_else(|shared| shared, BytesMut::freeze);
            let capacity = bytes.len() + piece.len().max(freed);
            store.charge_growth(1, bytes.len(), capacity - freed)?;
            let mut grown = BytesMut::with_capacity(capacity);
            grown.extend_from_slice(bytes);
            grown
        }
    };
    joined.extend_from_slice(piece);
    *bytes = joined.freeze();
    Ok(())
}

impl<'a, M: Convert<'a>> Convert<'a> for Encoded<M> {
    type Borrowed = borrowing::Encoded<'a, M::Borrowed>;
    type Single = Self::Borrowed;

    fn lend(&'a self, _: &Arena) -> Self::Borrowed {
        borrowing::Encoded::from_bytes(&self.bytes)
    }

    fn own(borrowed: &Self::Borrowed) -> Self {
        Self::from_bytes(Bytes::copy_from_slice(borrowed.as_bytes()))
    }
}
