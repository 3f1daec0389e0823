//! A borrowing message together with what it borrows.
//!
//! The message refers to the input and the arena, which stay where they are and do not change until the
//! last clone is dropped. The message is stored with a longer lifetime than is true, so it must never be
//! exposed as that type. Only `get` reads it, and shortens the lifetime to that of the borrow.
#![allow(unsafe_code)]

use super::message::SharedMessage;
use crate::{Arena, Error};
use alloc::{string::String, sync::Arc};
use bytes::Bytes;
use core::fmt;
use core::mem::MaybeUninit;

/// A borrowing message that keeps its input and its arena alive.
///
/// It is `Send`, `Sync` and `'static`, and cheap to clone, so it goes through channels, tasks and gRPC
/// as an owning message would. [`binary::from_shared`](crate::binary::from_shared) and
/// [`json::from_shared`](crate::json::from_shared) make one. It holds all of its input, however little
/// of that the message uses, and at most twice the size of its lists and sub-messages, plus 1 KB.
///
/// ```
/// use rs_hpp::borrowing::google::protobuf::StringValue;
/// use rs_hpp::{Shared, binary};
///
/// let name: Shared<StringValue<'static>> = binary::from_shared(b"\x0a\x03Ada"[..].into())?;
/// let worker = std::thread::spawn(move || name.get().value.to_uppercase());
/// assert_eq!(worker.join().unwrap(), "ADA");
/// # Ok::<(), rs_hpp::Error>(())
/// ```
pub struct Shared<M>(Arc<Parts<M>>);

struct Parts<M> {
    /// Always initialised. `MaybeUninit` allows its references to dangle while the other parts are dropped.
    message: MaybeUninit<M>,
    _input: Bytes,
    _arena: Arena,
}

// SAFETY: only the arena is not `Sync`, and nothing uses it until it is dropped.
unsafe impl<M: Sync> Sync for Parts<M> {}

impl<M: SharedMessage> Shared<M> {
    #[inline]
    pub(crate) fn read(
        input: Bytes,
        read: impl for<'a> FnOnce(&'a [u8], &'a Arena) -> Result<M::View<'a>, Error>,
    ) -> Result<Self, Error> {
        let arena = Arena::to_keep();
        let view = read(&input, &arena)?;
        // A read of JSON leaves its scratch in the arena for the next read. This arena has no next
        // read, so free it.
        arena.swap_scratch(&mut String::new());
        // SAFETY: the two types differ only in a lifetime, and a view is `Copy`.
        let message = unsafe { (&raw const view).cast::<MaybeUninit<M>>().read() };
        Ok(Self(Arc::new(Parts { message, _input: input, _arena: arena })))
    }

    /// The message. Nothing that is taken from it can outlive this borrow.
    #[inline]
    pub fn get(&self) -> &M::View<'_> {
        // SAFETY: the message is valid while `self` is, and covariant, so it may be given any shorter
        // lifetime than that.
        unsafe { &*self.0.message.as_ptr().cast() }
    }
}

impl<M> Clone for Shared<M> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<M: SharedMessage> fmt::Debug for Shared<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}

impl<M: SharedMessage> PartialEq for Shared<M> {
    fn eq(&self, other: &Self) -> bool {
        self.get() == other.get()
    }
}

/// Nothing outlives a `Shared`: not a string, and not a copy of the message.
///
/// ```compile_fail,E0597
/// # use rs_hpp::{Shared, binary, borrowing::google::protobuf::StringValue};
/// let text: &str = {
///     let name: Shared<StringValue<'static>> = binary::from_shared(Default::default()).unwrap();
///     name.get().value
/// };
/// ```
///
/// ```compile_fail,E0597
/// # use rs_hpp::{Shared, binary, borrowing::google::protobuf::StringValue};
/// let name: Shared<StringValue<'static>> = binary::from_shared(Default::default()).unwrap();
/// let copy: StringValue<'static> = *name.get();
/// ```
///
/// A table is refused for a type that is not covariant. The same one compiles with `&'a ()` in place of
/// `fn(&'a ())`.
///
/// ```compile_fail
#[doc = concat!("type Marker<'a> = fn(&'a ());\n", variance_test!())]
/// ```
///
/// ```
#[doc = concat!("type Marker<'a> = &'a ();\n", variance_test!())]
/// ```
#[cfg(doctest)]
struct Misuse;

#[cfg(doctest)]
macro_rules! variance_test {
    () => {
        r#"
#[derive(Clone, Copy, Debug, PartialEq)]
struct Name<'a>(core::marker::PhantomData<Marker<'a>>);
#[derive(Clone, Copy, Debug, PartialEq)]
struct M<'a> { name: Option<Name<'a>>, unknown_fields: rs_hpp::borrowing::UnknownFields<'a> }
rs_hpp::message_table! { borrowing M<'a> = "M", rs_hpp::schema; oneof name; }"#
    };
}
#[cfg(doctest)]
use variance_test;
