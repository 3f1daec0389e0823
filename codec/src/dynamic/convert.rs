//! Between dynamic messages and generated ones, the payloads of `Any`, and custom options.

use super::encoded::{Deferred, KeptFields};
use super::read::from_slice;
use super::view::view;
use super::{DynamicMessage, Value};
use crate::ground::hint;
use crate::ground::policy::Policy;
use crate::reflection::well_known::WellKnown;
use crate::reflection::{MessageType, Resolver, Schema};
use crate::typed::binary::read::BinaryReader;
use crate::typed::binary::write::{Body, to_vec};
use crate::{Arena, Error, ErrorKind, Message, OwningMessage};
use alloc::{borrow::Cow, format};

/// The type of a generated message, in the schema that it was compiled with.
///
/// ```
/// use rs_hpp::owning::google::protobuf::Duration;
///
/// assert_eq!(rs_hpp::reflect::type_of::<Duration>().full_name(), "google.protobuf.Duration");
/// ```
pub fn type_of<M: Message>() -> MessageType<'static> {
    let ty = Resolver::compiled::<M>(None).own_message(M::FULL_NAME);
    ty.expect("generated code holds the descriptor of each of its messages")
}

pub(super) fn to_dynamic<'s>(
    message: &impl Body,
    ty: MessageType<'s>,
    policy: &Policy,
) -> Result<DynamicMessage<'s>, Error> {
    to_vec(message, policy).and_then(|encoded| from_slice(ty, &encoded, policy)).map_err(not_copied)
}

#[cold]
fn not_copied(error: Error) -> Error {
    error.without_position().with_advice("to copy a deeper one, write it as binary and read that, both with a higher limit in their options")
}

impl DynamicMessage<'static> {
    /// A copy of a generated message, whose type is [`type_of::<M>()`](type_of). Required fields may
    /// be missing.
    ///
    /// # Errors
    ///
    /// If it nests deeper than the default limit, or has a string generated as bytes that is not UTF-8.
    pub fn from_message<M: Message>(message: &M) -> Result<Self, Error> {
        to_dynamic(message, type_of::<M>(), &Policy::HELD)
    }
}

impl<'s> DynamicMessage<'s> {
    /// A copy as the generated message of the same full name. Required fields may be missing.
    ///
    /// # Errors
    ///
    /// [`UnknownType`](ErrorKind::UnknownType) if `M` has another name. Otherwise the errors of
    /// writing this message and reading that one, at the default depth limit.
    pub fn to_message<M: OwningMessage>(&self) -> Result<M, Error> {
        if self.ty.full_name() != M::FULL_NAME {
            return Err(self.is_not(M::FULL_NAME));
        }
        let encoded = to_vec(self, &Policy::HELD).map_err(not_copied)?;
        BinaryReader::new(&encoded, &Arena::new(), &Policy::HELD).message().map_err(not_copied)
    }

    /// The message that this `google.protobuf.Any` holds, read with the default limits. Its type is
    /// looked for in `schema`, then in this message's own. [`any::pack`](crate::any::pack) is the way back.
    ///
    /// Each call counts depth from zero, whatever the options that this message was read with. A walk that
    /// unpacks an `Any` inside an `Any` must limit its own depth, or input can overflow its stack.
    ///
    /// # Errors
    ///
    /// [`UnknownType`](ErrorKind::UnknownType) if this is no `Any` or its type is not found,
    /// [`InvalidValue`](ErrorKind::InvalidValue) for a bad type URL, and the errors of the binary reader.
    pub fn unpack_any<'t>(&self, schema: &'t Schema) -> Result<DynamicMessage<'t>, Error>
    where
        's: 't,
    {
        let part = |field_index| self.get(self.ty.field_by_index(field_index));
        if self.ty.data().well_known == Some(WellKnown::Any)
            && let (Value::String(url), Value::Bytes(payload)) = (part(0)?, part(1)?)
        {
            let ty = Resolver::of(self.ty, Some(schema)).any_type(&url)?;
            let advice = "`unpack_any` takes no options: read its `value` with `binary::ReadOptions::from_slice_as`";
            return from_slice(ty, &payload, &Policy::DEFAULT)
                .map_err(|error| error.with_advice(advice));
        }
        Err(self.is_not("google.protobuf.Any"))
    }

    fn is_not(&self, wanted: &str) -> Error {
        let cause = format!("the message is a {}, not a {wanted}", self.ty.full_name());
        Error::new(ErrorKind::UnknownType, cause)
    }
}

impl Schema {
    /// The value of a custom option, by the full name of its extension, or `None` if it is not set.
    /// `options` are those of any descriptor, as in `field.descriptor().options()`.
    ///
    /// # Errors
    ///
    /// [`UnknownField`](ErrorKind::UnknownField) if the schema has no such extension, or if it extends
    /// another kind of options. For a value that is not valid, the error of the binary reader.
    pub fn custom_option<M: Message>(
        &self,
        options: &M,
        full_name: &str,
    ) -> Result<Option<Value<'_, '_>>, Error> {
        let field = self.extension(full_name);
        let Some(field) = field.filter(|field| field.message().full_name() == M::FULL_NAME) else {
            let (name, kind) = (hint::quoted(full_name), M::FULL_NAME);
            let cause = format!("the schema has no extension {name} of {kind}");
            return Err(Error::new(ErrorKind::UnknownField, cause));
        };
        let mut holder = DynamicMessage::new(field.message());
        holder.push_encoded(KeptFields {
            fields: options.__unknown_bytes().to_vec(),
            deferred: Some(Deferred::new(Policy::DEFAULT.partial_if(true), Policy::DEFAULT.depth)),
        });
        let advice = "options are always read with the default limits";
        let value = holder.decode_extension(field).map_err(|error| error.with_advice(advice))?;
        Ok(value.map(|value| view(field, Cow::Owned(value))))
    }
}
