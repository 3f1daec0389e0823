//! Finds the types of `Any` payloads, and extensions, while a message is read or written.

use super::{Field, MessageType, Schema};
use crate::ground::hint;
use crate::typed::table::Table;
use crate::{Error, ErrorKind};
use alloc::format;

/// Looks in the schema that the options name, then in the message's own, then in the runtime's.
#[derive(Clone, Copy)]
pub struct Resolver<'s> {
    named: Option<&'s Schema>,
    own: Own<'s>,
}

#[derive(Clone, Copy)]
enum Own<'s> {
    Loaded(&'s Schema),
    /// Not built until something needs it.
    Compiled(fn() -> &'static Schema),
    /// The message has nothing to look up.
    NotNeeded,
}

impl<'s> Resolver<'s> {
    #[inline]
    pub(crate) fn compiled<M: Table>(named: Option<&'s Schema>) -> Self {
        Self { named, own: Own::Compiled(M::__compiled_schema) }
    }

    /// `compiled`, for plain JSON, which needs a schema only for extensions and `Any`.
    #[inline]
    pub(crate) fn for_json<M: Table>(named: Option<&'s Schema>) -> Self {
        if M::__IS_SIMPLE {
            Self { named, own: Own::NotNeeded }
        } else {
            Self::compiled::<M>(named)
        }
    }

    pub(crate) fn of(ty: MessageType<'s>, named: Option<&'s Schema>) -> Self {
        Self { named, own: Own::Loaded(ty.schema) }
    }

    fn schemas(self) -> impl Iterator<Item = &'s Schema> {
        let own = core::iter::once_with(move || match self.own {
            Own::Loaded(schema) => Some(schema),
            Own::Compiled(schema) => Some(schema()),
            Own::NotNeeded => None,
        });
        self.named.into_iter().chain(own.flatten())
    }

    pub(crate) fn message(self, full_name: &str) -> Option<MessageType<'s>> {
        let found = self.schemas().find_map(|schema| schema.message(full_name));
        found.or_else(|| {
            full_name
                .starts_with("google.protobuf.")
                .then(|| crate::typed::generated::schema().message(full_name))?
        })
    }

    /// `message`, without a look in the schema that the options name.
    pub(crate) fn own_message(self, full_name: &str) -> Option<MessageType<'s>> {
        Self { named: None, ..self }.message(full_name)
    }

    /// The type that an `Any` with this URL holds.
    pub(crate) fn any_type(self, type_url: &str) -> Result<MessageType<'s>, Error> {
        let Some(full_name) = crate::spelling::type_name(type_url) else {
            let cause = format!(
                "{} is not a type URL such as \"type.googleapis.com/package.Message\"",
                hint::quoted(type_url)
            );
            return Err(Error::new(ErrorKind::InvalidValue, cause));
        };
        self.message(full_name).ok_or_else(|| {
            let cause = format!(
                "the type of {} is unknown; compile its .proto file with this message's, or give the \
                 options a `schema` that has it",
                hint::quoted(type_url)
            );
            Error::new(ErrorKind::UnknownType, cause)
        })
    }

    /// The first extension that `find` gives for `extendee` in one of the schemas.
    pub(crate) fn extension(
        self,
        extendee: MessageType<'s>,
        find: impl Fn(MessageType<'s>) -> Option<Field<'s>>,
    ) -> Option<Field<'s>> {
        self.schemas().find_map(|schema| match core::ptr::eq(schema, extendee.schema) {
            true => find(extendee),
            false => find(schema.message(extendee.full_name())?),
        })
    }

    /// The extension that is written `[full.name]`. In a message set, its type's name serves too.
    pub(crate) fn extension_named(
        self,
        extendee: MessageType<'s>,
        bracketed: &str,
    ) -> Option<Field<'s>> {
        let full_name = bracketed.strip_prefix('[')?.strip_suffix(']')?;
        self.extension(extendee, |extendee| {
            let by_type = || {
                let item =
                    extendee.schema.message(full_name).filter(|_| extendee.is_message_set())?;
                item.extensions()
                    .find(|field| field.message() == extendee && field.message_type() == Some(item))
            };
            extendee
                .schema
                .extension(full_name)
                .filter(|field| field.message() == extendee)
                .or_else(by_type)
        })
    }
}
