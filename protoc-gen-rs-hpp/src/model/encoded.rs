//! Which fields the option `encoded` chooses.

use rs_hpp::reflect::{Field, File, Kind, Schema};

use super::graph::Graph;
use crate::selector::any_matches;
use crate::{Config, Error, Root};

pub(super) fn is_encoded<'a>(config: &Config, graph: &Graph<'a>, field: Field<'a>) -> bool {
    any_matches(&config.encoded, &field.full_name()) && obstacle(graph, field).is_none()
}

/// Why a field cannot stay encoded.
fn obstacle<'a>(graph: &Graph<'a>, field: Field<'a>) -> Option<&'static str> {
    let value = match field.kind() {
        Kind::Message(entry) if entry.is_map_entry() => entry.field_by_number(2).unwrap_or(field),
        _ => field,
    };
    match value.kind() {
        Kind::Group(_) => Some("it is a group, which has no length to skip by"),
        Kind::Message(_) if field.is_extension() => {
            Some("it is an extension, which stays encoded anyway")
        }
        // Each `read` counts depth from zero, so on a cycle no limit would bound the nesting.
        Kind::Message(_) if graph.is_on_cycle(field) => {
            Some("it leads back to its own message, so its depth would have no limit")
        }
        Kind::Message(_) => None,
        _ => Some("it does not hold a message"),
    }
}

/// Refuses a selector that names a field which cannot stay encoded, or that chooses no field.
pub(super) fn check_selectors<'a>(
    config: &Config,
    schema: &'a Schema,
    graph: &Graph<'a>,
    is_from_runtime: impl Fn(File<'a>) -> bool,
) -> Result<(), Error> {
    for selector in &config.encoded {
        let refusal =
            |problem: String| Error::new(format!("`encoded={}` {problem}", selector.as_str()));
        let messages = schema.messages().filter(|message| !message.is_map_entry());
        let fields = messages
            .flat_map(|message| message.fields().chain(message.extensions()))
            .chain(schema.files().flat_map(File::extensions))
            .filter(|field| !is_from_runtime(field.file()) && selector.matches(&field.full_name()));
        let (mut chooses_any, mut passed_over) = (false, None);
        for field in fields {
            let name = field.full_name();
            match obstacle(graph, field) {
                None => chooses_any = true,
                Some(reason) if selector.names(&name) => {
                    return Err(refusal(format!(
                        "names a field that cannot stay encoded: {reason}"
                    )));
                }
                Some(reason) => {
                    _ = passed_over.get_or_insert(format!("; it passes over {name}, as {reason}"))
                }
            }
        }
        // With `root=omit` this run sees only some of the schemas, so a selector may be meant for another
        // run.
        if !chooses_any && config.root != Root::Omit {
            let hint = passed_over
                .unwrap_or_else(|| "; it selects by a field's own name, not by its type".into());
            return Err(refusal(format!("chooses no field{hint}")));
        }
    }
    Ok(())
}
