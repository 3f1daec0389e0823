//! Sub-messages that stay encoded: the field type of the generator's option `encoded`.
//!
//! Binary reads and writes treat such a field as bytes. Every other format must see the message inside, so
//! it decodes the field to the generated type and runs the code that an ordinary message field would. That
//! keeps one definition of each rule.

mod binary;
pub mod borrowing;
mod json;
#[cfg(feature = "bytes")]
pub mod owning;

use super::binary::read::BinaryReader;
use super::message::{SharedMessage, ViewOf};
use super::table::Fill;
use crate::ground::depth::Depth;
use crate::ground::error::Step;
use crate::ground::policy::Policy;
use crate::storage::{Empty, Store};
use crate::wire::fault::{WireFault, fault_error};
use crate::{Arena, Error, ErrorKind, Message, OwningMessage};
use alloc::vec::Vec;

/// A generated message that has the same bytes as `M`: `M` itself, or its counterpart in the other mode.
/// `BORROWS` is the mode of `M`, which lets the compiler infer `M`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the owning or the borrowing form of `{M}`",
    note = "for a `Box` or an `Arc` of a message, pass `&*message`"
)]
pub trait FormOf<M, const BORROWS: bool>: Message {}

impl<M: OwningMessage> FormOf<M, false> for M {}

impl<F: SharedMessage + ViewOf<M>, M> FormOf<M, true> for F {}

/// An encoded field of either mode, as a write sees it.
pub trait EncodedView {
    /// The message inside, when it is decoded from bytes that live for `'c`.
    type Contents<'c>: Fill<'c> + Message;

    fn bytes(&self) -> &[u8];

    /// A reader for the message inside.
    #[inline]
    fn reader<'c>(&'c self, arena: &'c Arena, policy: &Policy) -> BinaryReader<'c> {
        BinaryReader::new(self.bytes(), arena, policy)
    }
}

/// An encoded field of either mode, as a read fills it.
pub trait EncodedStorage<'a>: EncodedView + Empty + Sized {
    /// From a part of the input.
    fn from_input(bytes: &'a [u8], store: &mut Store<'a>) -> Step<Self>;

    /// From bytes that were made during the read.
    fn from_vec(bytes: Vec<u8>, store: &mut Store<'a>) -> Step<Self>;

    /// Whether the bytes are known to come from `join`, and so to be whole fields. Checking them again
    /// for each piece would be quadratic.
    fn is_joined(&self, store: &mut Store<'a>) -> bool;

    /// Appends a later piece of the message. Both must be whole fields.
    fn join(&mut self, piece: &[u8], store: &mut Store<'a>) -> Step;
}

/// The limits that remain of a call's policy when it reaches an encoded field.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub(crate) policy: Policy,
    /// How many more levels may be entered, the field's own message included.
    pub(crate) levels: u32,
}

impl Allowance {
    /// For a field that the same call has decoded before, within its real limits.
    pub(crate) const CHECKED: Self = Self { policy: Policy::HELD, levels: u32::MAX };

    /// Decodes `field` for a call that must see inside it. Also returns the limits that remain for encoded
    /// fields in the result. With `is_deep` it checks their contents too. Required fields are left to the
    /// caller.
    fn decode<'c, V: EncodedView>(
        self,
        field: &'c V,
        arena: &'c Arena,
        is_deep: bool,
    ) -> Result<(V::Contents<'c>, Self), Error> {
        let policy = Policy { size: usize::MAX, allow_partial: true, ..self.policy };
        let mut reader = field.reader(arena, &policy);
        (reader.depth, reader.checks_encoded) = (Depth::new(self.levels), is_deep);
        let contents = reader.message().map_err(not_decoded)?;
        let policy = Policy { memory: Some(reader.store.budget()), ..self.policy };
        Ok((contents, Self { policy, ..self }))
    }
}

/// The offset is in the field's bytes and not in an input, and the caller has no `max_memory` to raise.
#[cold]
fn with_write_advice(error: Error) -> Error {
    error.with_advice(
        "`Encoded` takes no options: write the message with `binary::WriteOptions`, and give the \
         bytes to `Encoded::from_bytes`",
    )
}

#[cold]
fn with_read_advice(error: Error) -> Error {
    never_truncated(error)
        .with_advice("`Encoded` takes no options: read its `as_bytes()` with `binary::ReadOptions`")
}

#[cold]
fn not_decoded(error: Error) -> Error {
    match error.kind() {
        ErrorKind::MemoryLimit => error.with_advice(
            "read this encoded field on its own, with a higher `max_memory` in the options",
        ),
        _ => never_truncated(error),
    }
    .without_position()
}

/// `Truncated` says that more input could help, but an encoded field has all of its bytes.
fn never_truncated(error: Error) -> Error {
    match error.kind() {
        ErrorKind::Truncated => error.with_cause_of(fault_error(WireFault::Cut, &Policy::DEFAULT)),
        _ => error,
    }
}

/// The traits that both modes implement by their bytes alone, with no bound on the message.
macro_rules! by_bytes {
    ($($lifetime:lifetime)?) => {
        /// The message with no field set.
        impl<$($lifetime,)? M> Default for Encoded<$($lifetime,)? M> {
            fn default() -> Self {
                Self::__EMPTY
            }
        }

        /// Compares the bytes. Two encodings of one message may differ.
        impl<$($lifetime,)? M> PartialEq for Encoded<$($lifetime,)? M> {
            fn eq(&self, other: &Self) -> bool {
                self.bytes == other.bytes
            }
        }

        impl<$($lifetime,)? M> Eq for Encoded<$($lifetime,)? M> {}

        /// Orders by the bytes, so that a message can derive an order.
        impl<$($lifetime,)? M> Ord for Encoded<$($lifetime,)? M> {
            fn cmp(&self, other: &Self) -> core::cmp::Ordering {
                self.bytes.cmp(&other.bytes)
            }
        }

        impl<$($lifetime,)? M> PartialOrd for Encoded<$($lifetime,)? M> {
            fn partial_cmp(&self, other: &Self) -> Option<core::cmp::Ordering> {
                Some(self.cmp(other))
            }
        }

        impl<$($lifetime,)? M> core::hash::Hash for Encoded<$($lifetime,)? M> {
            fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
                self.bytes.hash(state);
            }
        }

        /// Shows only the type and the length, as the bytes may hold a redacted field.
        impl<$($lifetime,)? M: crate::Message> core::fmt::Debug for Encoded<$($lifetime,)? M> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                write!(f, "Encoded<{}>({} bytes)", M::FULL_NAME, self.bytes.len())
            }
        }
    };
}
use by_bytes;
