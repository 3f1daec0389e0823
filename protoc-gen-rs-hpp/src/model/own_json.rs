//! The JSON forms of the well-known types, which a message gets only if its full name and its fields
//! are Google's.

use rs_hpp::__tools::{WellKnown, well_known};
use rs_hpp::reflect::{File, MessageType};

use super::{Access, OwnJson, Row};

/// `rows` are those of `message`, in number order. Indexing them is safe, as `well_known` accepts only
/// a message with exactly Google's fields.
pub(super) fn own_json(message: MessageType<'_>, rows: &[Row]) -> Option<OwnJson> {
    let name = |index: usize| match &rows[index].access {
        Access::Field { name, .. } | Access::Member { getter: name, .. } => name.clone(),
    };
    let time = |kind| OwnJson::Time { kind, seconds: name(0), nanos: name(1) };
    let text = || (name(0), rows[0].shape.value.clone());
    Some(match well_known(message)? {
        WellKnown::Wrapper | WellKnown::Struct | WellKnown::ListValue => OwnJson::Bare,
        WellKnown::Timestamp => time("TIMESTAMP"),
        WellKnown::Duration => time("DURATION"),
        WellKnown::FieldMask => OwnJson::Mask { paths: text() },
        WellKnown::Any => OwnJson::Any { url: text(), value: name(1) },
        WellKnown::Value => {
            let Access::Member { field, getter, .. } = &rows[1].access else { return None };
            OwnJson::Value { oneof: field.clone(), number: getter.clone() }
        }
    })
}

/// Whether `file` declares well-known types with their own JSON forms, exactly as the runtime's file of
/// that name does. The runtime's types have more methods, so they are used even if the file is an input.
pub(super) fn is_runtimes(file: File<'_>) -> bool {
    let Some(built_in) = rs_hpp::schema().file(file.name()) else { return false };
    let has_message = |name| built_in.messages().any(|other| other.full_name() == name);
    let has_enum = |name| built_in.enums().any(|other| other.full_name() == name);
    file.messages().len() > 0
        && file.messages().all(|ty| well_known(ty).is_some() && has_message(ty.full_name()))
        && file.enums().all(|ty| has_enum(ty.full_name()))
}
