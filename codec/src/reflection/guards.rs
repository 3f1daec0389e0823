//! Refuses schemas that link, but under which data would change between a write and a read.
//!
//! protoc refuses all of these, and other tools let them through. Its rules that guard only style
//! are not repeated here.

use alloc::{format, vec};

use super::{Cardinality, EnumType, Field, Schema, invalid};
use crate::Error;

pub(super) fn check(schema: &Schema) -> Result<(), Error> {
    let mut has_map = vec![false; schema.messages.len()];
    for field in (0..schema.fields.len()).map(|id| Field { schema, id }) {
        // Node's gRPC loader marks every file as proto3, so open enums whose first value is not 0 are
        // common. Only the generator refuses those in every field.
        if field.enum_type().is_some_and(EnumType::is_closed) || field.message().is_map_entry() {
            check_enum_default(field)?;
        }
        if let (Cardinality::Map, Some(entry)) = (field.cardinality(), field.message_type())
            && (core::mem::replace(&mut has_map[entry.id], true)
                || entry.parent() != Some(field.message()))
        {
            let problem = format!(
                "{} is a map's entry type, so a list of it would lose its order and repeated \
                 keys; write `map<KEY, VALUE>`, or use an ordinary message",
                entry.full_name()
            );
            return Err(invalid(&field.full_name(), problem));
        }
        check_json_name(field)?;
    }
    Ok(())
}

/// Refuses an enum whose first value is not 0 where that would change data: a writer omits a 0 in a field
/// without presence or in a map's value, and a reader substitutes the enum's first value.
pub fn check_enum_default(field: Field<'_>) -> Result<(), Error> {
    let in_map = field.message().is_map_entry();
    let Some(ty) = field.enum_type() else { return Ok(()) };
    let Some(first) = ty.values().next().filter(|first| first.number() != 0) else { return Ok(()) };
    if !in_map && field.cardinality() != Cardinality::Implicit {
        return Ok(());
    }
    let (role, remedy) = match in_map {
        true => ("a map's value", ""),
        false => ("a field without presence", ", or make the field optional"),
    };
    let problem = format_args!(
        "the enum {} starts at {} = {}, so as {role} it would read 0 back as {1}; \
         declare a value 0 first{remedy}",
        ty.full_name(),
        first.name(),
        first.number(),
    );
    Err(invalid(&field.full_name(), problem))
}

/// Refuses a field whose JSON name is an extension's key, as JSON would give the extension's value to the
/// field.
fn check_json_name(field: Field<'_>) -> Result<(), Error> {
    let message = field.message();
    match field.is_extension().then(|| message.field_by_json_name(field.json_name())).flatten() {
        Some(rival) => {
            let problem = format!("its JSON name is the key of {}", field.full_name());
            Err(invalid(&rival.full_name(), problem))
        }
        None => Ok(()),
    }
}
