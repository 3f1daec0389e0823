//! Between dynamic messages and generated ones, the payloads of `Any`, and custom options.

use super::read::{self, from_slice};
use super::view::view;
use super::{DynamicMessage, Value, Writable};
use crate::ground::hint;
use crate::ground::limits::Limits;
use crate::reflect::well_known::WellKnown;
use crate::reflect::{MessageType, Resolver, Schema};
use crate::typed::binary::read::Reader;
use crate::typed::binary::write::to_vec;
use crate::{Arena, Error, ErrorKind, Message, OwningMessage};
use alloc::{borrow::Cow, format};

/// For a message that is in memory already: only its depth is limited, for the stack's sake.
const HELD: Limits = Limits {
    size: isize::MAX as usize,
    memory: Some(usize::MAX),
    allow_partial: true,
    ..Limits::DEFAULT
};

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
    message: &impl Writable,
    ty: MessageType<'s>,
) -> Result<DynamicMessage<'s>, Error> {
    from_slice(ty, &to_vec(message, &HELD)?, &HELD).map_err(Error::unplaced)
}

impl DynamicMessage<'static> {
    /// A copy of a generated message, whose type is [`type_of::<M>()`](type_of). Required fields may
    /// be missing.
    ///
    /// # Errors
    ///
    /// If it nests deeper than the default limit, or has a string generated as bytes that is not UTF-8.
    pub fn from_message<M: Message>(message: &M) -> Result<Self, Error> {
        to_dynamic(message, type_of::<M>())
    }

    /// `from_message` with strings unchecked, for a copy that only goes back to an `M`.
    pub(crate) fn stand_in<M: Message>(message: &M) -> Result<Self, Error> {
        let (encoded, arena) = (to_vec(message, &HELD)?, Arena::new());
        let mut reader = read::Reader::new(&encoded, &arena, &HELD);
        reader.checks_strings = false;
        reader.whole(type_of::<M>()).map_err(Error::unplaced)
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
        Reader::new(&to_vec(self, &HELD)?, &Arena::new(), &HELD).message().map_err(Error::unplaced)
    }

    /// The message that this `google.protobuf.Any` holds, read with the default limits. Its type is
    /// looked for in `schema`, then in this message's own. [`any::pack`](crate::any::pack) is the way back.
    ///
    /// # Errors
    ///
    /// [`UnknownType`](ErrorKind::UnknownType) if this is no `Any` or its type is not found,
    /// [`InvalidValue`](ErrorKind::InvalidValue) for a bad type URL, and the errors of the binary reader.
    pub fn unpack_any<'t>(&self, schema: &'t Schema) -> Result<DynamicMessage<'t>, Error>
    where
        's: 't,
    {
        let part = |slot| self.get(self.ty.field_in_slot(slot));
        if self.ty.data().well_known == Some(WellKnown::Any)
            && let (Value::String(url), Value::Bytes(payload)) = (part(0)?, part(1)?)
        {
            let ty = Resolver::of(self.ty, Some(schema)).any_type(&url)?;
            return from_slice(ty, &payload, &Limits::DEFAULT);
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
        holder.set_encoded(options.__unknown_bytes().to_vec());
        let value = holder.decode_extension(field)?.remove(field);
        Ok(value.map(|value| view(field, Cow::Owned(value))))
    }
}
