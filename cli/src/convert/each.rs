//! `--each FIELD`: the elements of one repeated field stand for the records of a stream.

use anyhow::Result;
use rs_hpp::__tools::closest;
use rs_hpp::reflect::{Cardinality, Field, Kind, MessageType};

use crate::failure::usage;

/// The number of the field `name` of `outer`, and the type of its elements.
pub(super) fn find_field<'s>(outer: MessageType<'s>, name: &str) -> Result<(u32, MessageType<'s>)> {
    let Some(field) = outer.field(name).or_else(|| outer.field_by_json_name(name)) else {
        let lists = outer.fields().filter(|field| element_type(*field).is_some());
        let nearest = closest(name, lists.map(Field::name));
        let hint = nearest.map(|(_, near)| format!("; the nearest list of messages is {near}"));
        let (outer, hint) = (outer.full_name(), hint.unwrap_or_default());
        return Err(usage(format!("--each: {outer} has no field {name}{hint}")));
    };
    let element = element_type(field).ok_or_else(|| {
        let found = match (field.cardinality(), field.kind()) {
            (Cardinality::Map, _) => "a map",
            (Cardinality::Repeated, Kind::Group(_)) => "a list of groups, which have no lengths",
            (Cardinality::Repeated, _) => "a list of scalars",
            _ => "not repeated",
        };
        usage(format!(
            "--each needs a repeated message field, and {} is {found}",
            field.full_name()
        ))
    })?;
    Ok((field.number(), element))
}

fn element_type(field: Field<'_>) -> Option<MessageType<'_>> {
    match (field.cardinality(), field.kind()) {
        (Cardinality::Repeated, Kind::Message(element)) => Some(element),
        _ => None,
    }
}
