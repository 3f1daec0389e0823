//! An encoded field that holds a slice.

use super::{EncodedStorage, EncodedView, FormOf, by_bytes};
use super::{with_read_advice, with_write_advice};
use crate::ground::error::Step;
use crate::ground::policy::Policy;
use crate::storage::{Empty, List, Store, Tail};
use crate::typed::binary::read::BinaryReader;
use crate::typed::binary::write;
use crate::typed::message::SharedMessage;
use crate::{Arena, BorrowingMessage, Error};
use alloc::vec::Vec;
use core::marker::PhantomData;

/// A borrowing message `M` that stays in the binary format until it is needed.
///
/// The generator's option `encoded` makes a field this type. Reading the parent checks only the length, and
/// writing it copies the bytes. JSON and text see the message inside.
/// [Decoding only what is needed](crate::manual::encoded) says when that helps.
///
/// ```
/// use rs_hpp::borrowing::{Encoded, google::protobuf::StringValue};
///
/// let arena = rs_hpp::Arena::new();
/// let field = Encoded::<StringValue>::from_bytes(b"\x0a\x03Ada");
/// assert_eq!(field.read_in(&arena)?.value, "Ada");
/// # Ok::<(), rs_hpp::Error>(())
/// ```
pub struct Encoded<'a, M> {
    bytes: &'a [u8],
    message: PhantomData<fn() -> M>,
}

impl<'a, M: BorrowingMessage<'a>> Encoded<'a, M> {
    /// Encodes `message` into `arena`. It is an `M` of any lifetime, or the owning form of `M`.
    ///
    /// # Errors
    ///
    /// If a required field is not set, or the message is over the default limit on depth or size.
    pub fn new_in(message: &impl FormOf<M, true>, arena: &'a Arena) -> Result<Self, Error> {
        let bytes = write::to_vec(message, &Policy::DEFAULT).map_err(with_write_advice)?;
        Ok(Self::from_bytes(arena.alloc_slice(&bytes)))
    }

    /// Decodes the message with the default limits. For other options, or for the owning form, give
    /// [`as_bytes`](Self::as_bytes) to any verb of [`binary`](crate::binary).
    ///
    /// # Errors
    ///
    /// If the bytes are not a valid `M`, lack a required field or pass a limit. The error's path and offset
    /// start at this message, not at its parent.
    #[inline]
    pub fn read_in(&self, arena: &'a Arena) -> Result<M, Error> {
        BinaryReader::new(self.bytes, arena, &Policy::DEFAULT).message().map_err(with_read_advice)
    }
}

impl<'a, M> Encoded<'a, M> {
    /// Wraps bytes as an encoded `M`, without checking them.
    #[inline]
    pub const fn from_bytes(bytes: &'a [u8]) -> Self {
        Self { bytes, message: PhantomData }
    }

    /// The message in the binary format. The bytes may not be valid.
    #[inline]
    pub const fn as_bytes(&self) -> &'a [u8] {
        self.bytes
    }
}

by_bytes!('a);

impl<M> Clone for Encoded<'_, M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M> Copy for Encoded<'_, M> {}

impl<M> Empty for Encoded<'_, M> {
    const __EMPTY: Self = Self::from_bytes(&[]);
}

impl<M: SharedMessage> EncodedView for Encoded<'_, M> {
    type Contents<'c> = M::View<'c>;

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.bytes
    }
}

impl<'a, M: SharedMessage> EncodedStorage<'a> for Encoded<'a, M> {
    #[inline(always)]
    fn from_input(bytes: &'a [u8], _: &mut Store<'a>) -> Step<Self> {
        Ok(Self::from_bytes(bytes))
    }

    fn from_vec(bytes: Vec<u8>, store: &mut Store<'a>) -> Step<Self> {
        let mut field = Self::__EMPTY;
        field.join(&bytes, store).map(|()| field)
    }

    /// The lease does not remember a short slice, so this returns false for one even after a join. That is
    /// harmless, as checking a short slice again takes constant time.
    fn is_joined(&self, store: &mut Store<'a>) -> bool {
        store.remembers(self.bytes)
    }

    /// The bytes are a list that comes in pieces, as `storage::borrowed` describes.
    fn join(&mut self, piece: &[u8], store: &mut Store<'a>) -> Step {
        let mut tail = self.bytes.open(piece.len(), store)?;
        tail.fill(|spare| spare.extend_from_slice(piece));
        tail.close(store)
    }
}
