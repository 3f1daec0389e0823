//! Finds the types of `Any` payloads, and extensions, while a message is read or written.

use super::{Additions, Field, MessageType, Schema};
use crate::ground::error::Remedy;
use crate::ground::hint;
use crate::typed::table::Table;
use crate::{Error, ErrorKind};
use alloc::format;

/// Looks in the schema that the options name, then in the message's own, then in the runtime's.
#[derive(Clone, Copy)]
pub struct Resolver<'s> {
    pub(crate) added: Additions<'s>,
    own: Own<'s>,
}

#[derive(Clone, Copy)]
enum Own<'s> {
    /// The type of the outermost message.
    Loaded(MessageType<'s>),
    /// A function that builds the outermost message's schema on first use, and that message's full name.
    Compiled(fn() -> &'static Schema, &'static str),
    /// The message has nothing to look up.
    NotNeeded,
}

impl<'s> Resolver<'s> {
    #[inline]
    pub(crate) fn compiled<M: Table>(added: impl Into<Additions<'s>>) -> Self {
        Self { added: added.into(), own: Own::Compiled(M::__compiled_schema, M::__PROTO_NAME) }
    }

    /// Like `compiled`, for JSON without options, which needs a schema only for extensions, `Any` and the
    /// keys of redacted maps.
    #[inline]
    pub(crate) fn for_json<M: Table>(added: Additions<'s>) -> Self {
        if M::__IS_SIMPLE {
            Self { added, own: Own::NotNeeded }
        } else {
            Self::compiled::<M>(added)
        }
    }

    pub(crate) fn of(ty: MessageType<'s>, added: impl Into<Additions<'s>>) -> Self {
        Self { added: added.into(), own: Own::Loaded(ty) }
    }

    /// The type of the outermost message, unless its table says that it needs no schema.
    pub(super) fn outermost_type(self) -> Option<MessageType<'s>> {
        match self.own {
            Own::Loaded(ty) => Some(ty),
            Own::Compiled(schema, full_name) => schema().message(full_name),
            Own::NotNeeded => None,
        }
    }

    pub(super) fn schemas(self) -> impl Iterator<Item = &'s Schema> {
        let own = core::iter::once_with(move || match self.own {
            Own::Loaded(ty) => Some(ty.schema),
            Own::Compiled(schema, _) => Some(schema()),
            Own::NotNeeded => None,
        });
        self.added.schema.into_iter().chain(own.flatten())
    }

    pub(crate) fn message(self, full_name: &str) -> Option<MessageType<'s>> {
        let found = self.schemas().find_map(|schema| schema.message(full_name));
        found.or_else(|| {
            full_name
                .starts_with("google.protobuf.")
                .then(|| crate::typed::generated::schema().message(full_name))?
        })
    }

    /// Like `message`, but ignores the schema that the options name.
    pub(crate) fn own_message(self, full_name: &str) -> Option<MessageType<'s>> {
        Self { added: Additions::NONE, ..self }.message(full_name)
    }

    /// Whether any of the schemas redacts the field. The generator's option `redact` marks a field only
    /// in the schema that is compiled into the program.
    #[cold]
    pub(crate) fn redacts(self, field: Field<'s>) -> bool {
        let counterpart = |schema: &'s Schema| {
            let ty = schema.message(field.message().full_name())?;
            ty.field_by_number(field.number()).or_else(|| ty.extension_by_number(field.number()))
        };
        field.is_redacted()
            || self.added.schema.is_some()
                && self.schemas().filter_map(counterpart).any(Field::is_redacted)
    }

    /// The type that an `Any` with this URL holds.
    pub(crate) fn any_type(self, type_url: &str) -> Result<MessageType<'s>, Error> {
        let Some(full_name) = crate::json_form::type_name(type_url) else {
            let cause = format!(
                "{} is not a type URL such as \"type.googleapis.com/package.Message\"",
                hint::quoted(type_url)
            );
            return Err(Error::new(ErrorKind::InvalidValue, cause));
        };
        self.message(full_name).ok_or_else(|| {
            let cause = format!("the type of {} is unknown", hint::quoted(type_url));
            let advice = "compile its .proto file with this message's, or give the options a `schema` that has it";
            Error::new(ErrorKind::UnknownType, cause).with_remedy(Remedy::Advice(advice))
        })
    }

    /// `any_type`, but `None` for an unknown type whose payload the options say to keep.
    pub(crate) fn any_type_or_kept(self, type_url: &str) -> Result<Option<MessageType<'s>>, Error> {
        match self.any_type(type_url) {
            Err(error) if self.added.keep_unknown_any && error.kind() == ErrorKind::UnknownType => {
                Ok(None)
            }
            found => found.map(Some),
        }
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

    /// The field or the extension that a key of a JSON object names.
    #[inline]
    pub(crate) fn field_with_key(self, ty: MessageType<'s>, key: &str) -> Option<Field<'s>> {
        ty.field_by_json_name(key)
            .or_else(|| ty.field(key))
            .or_else(|| self.extension_named(ty, key))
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
