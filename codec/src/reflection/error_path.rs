//! The path of a JSON error, without the keys of redacted maps.
//!
//! The path is worked out from the JSON text, where a map's key looks like a field's name. So this
//! follows the path through the schema to tell the two apart.

use super::well_known::WellKnown;
use super::{Cardinality, Field, Resolver};
use crate::json_form::ErrorPath;
use alloc::string::String;
use rs_hpp_json_core::raw;

const HIDDEN_KEY: &str = "REDACTED";

impl ErrorPath for Resolver<'_> {
    #[cold]
    fn path_at(&self, text: &str, offset: usize) -> String {
        raw::edited_path_at(text, offset, |keys| {
            // A path's first key is not inside any field, so it is never redacted, and a path of one key
            // needs no schema.
            if keys.len() > 1 {
                self.hide_redacted_keys(keys);
            }
        })
    }
}

impl<'s> Resolver<'s> {
    /// Hides each key that is user data and not a field name, if it is inside a redacted field at any
    /// depth.
    fn hide_redacted_keys(self, keys: &mut [&mut String]) {
        let Some(outermost) = self.outermost_type() else { return };
        // The type whose field the next key names, if that is known.
        let mut next_type = Some(outermost);
        let (mut is_in_redacted_field, mut is_map_key) = (false, false);
        for key in keys {
            let form = next_type.and_then(|ty| ty.data().well_known);
            let is_data = core::mem::take(&mut is_map_key)
                || matches!(
                    form,
                    Some(WellKnown::Struct | WellKnown::Value | WellKnown::ListValue)
                );
            let field = next_type.filter(|_| !is_data).and_then(|ty| self.field_with_key(ty, key));
            if let Some(field) = field {
                is_in_redacted_field |= self.redacts(field);
                is_map_key = field.cardinality() == Cardinality::Map;
                next_type = match is_map_key {
                    true => field.message_type().and_then(|entry| entry.field_by_number(2)),
                    false => Some(field),
                }
                .and_then(Field::message_type);
            } else if is_in_redacted_field {
                **key = HIDDEN_KEY.into();
            } else if !is_data {
                // The path does not give the type of an `Any`, so any field of that name may be meant.
                next_type = None;
                let types = self.schemas().flat_map(|schema| schema.messages());
                is_in_redacted_field = types
                    .filter_map(|ty| self.field_with_key(ty, key))
                    .any(|field| field.is_redacted());
            }
        }
    }
}
