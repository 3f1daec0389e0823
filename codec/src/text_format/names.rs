//! How text names fields and types.

use crate::reflection::data::Type;
use crate::reflection::{Field, MessageType, Resolver};
use crate::{Error, ErrorKind};
use alloc::format;

/// The type of a generated message.
pub(super) fn compiled_type<'s>(
    resolver: Resolver<'s>,
    full_name: &str,
) -> Result<MessageType<'s>, Error> {
    resolver.own_message(full_name).ok_or_else(|| {
        Error::new(ErrorKind::UnknownType, format!("{full_name} is missing from its own schema"))
    })
}

/// The name of a field that is no extension. One that is declared like a proto2 group goes by the
/// name of its type.
pub(super) fn name_of(field: Field<'_>) -> &str {
    let is_group = matches!(field.data().ty, Type::Group(_));
    let group = field.message_type().filter(|ty| {
        is_group
            && ty.parent() == field.parent()
            && ty.name().bytes().map(|byte| byte.to_ascii_lowercase()).eq(field.name().bytes())
    });
    group.map_or(field.name(), MessageType::name)
}

pub(super) fn field_named<'s>(ty: MessageType<'s>, name: &str) -> Option<Field<'s>> {
    let group = || ty.field(&name.to_ascii_lowercase()).filter(|field| name_of(*field) == name);
    ty.field(name).or_else(group)
}

/// The message type whose name the text format uses for this extension of a message set. That is the
/// extension's own type, if this is the first extension of the set that the type declares.
pub(super) fn item_type(extension: Field<'_>) -> Option<MessageType<'_>> {
    extension.message_type().filter(|ty| {
        let mut own = ty.extensions().filter(|other| other.message() == extension.message());
        extension.message().is_message_set() && own.next() == Some(extension)
    })
}

/// Whether an extension's name or a type URL may have this character.
pub(super) fn is_url_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"-._~!$&()*+,;=%/".contains(&byte)
}

/// Whether a type URL can be written between square brackets.
pub(super) fn is_bracketable_url(url: &str) -> bool {
    let is_escape = |after: &str| after.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
    url.bytes().all(is_url_byte) && !url.starts_with('/') && url.split('%').skip(1).all(is_escape)
}
