//! What a codec can carry: a message, a `Shared` one or an `Encoded` one.
//!
//! When the compiler checks that a future is `Send`, it forgets which lifetimes in it are `'static`,
//! and then refuses every bound that needs one to be. tonic has such bounds. So a codec of
//! `Shared<Order<'_>>` works for any lifetime, and tells tonic that it carries the `'static` form.

use crate::owning::Encoded;
use crate::typed::message::ViewOf;
use crate::{Message, Shared, SharedMessage};

pub trait Carried {
    type Static;
}

impl<M: Message> Carried for M {
    type Static = M;
}

impl<M: SharedMessage> Carried for Shared<M> {
    type Static = Shared<M::View<'static>>;
}

impl<M> Carried for Encoded<M> {
    type Static = Self;
}

/// The inverse of `Carried::Static`, so that `Codec::default()` can infer its types from a call.
pub trait StaticFormOf<T> {}

impl<M: Message> StaticFormOf<M> for M {}

impl<V: ViewOf<M>, M> StaticFormOf<Shared<M>> for Shared<V> {}

impl<M> StaticFormOf<Self> for Encoded<M> {}
