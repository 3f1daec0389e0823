//! Sorts a message's linked fields and extensions for look-up, and checks them against each other.

use super::data::{FieldData, MessageData, Type, duplicate, find, sorted_by};
use super::{Cardinality, invalid};
use crate::Error;
use crate::json_form::keys::JsonKey;

impl MessageData {
    pub(crate) fn is_extension_number(&self, number: u32) -> bool {
        let first = self.extension_ranges.partition_point(|range| *range.end() < number);
        self.extension_ranges.get(first).is_some_and(|range| range.contains(&number))
    }

    /// protoc only warns when two files use one number, as unrelated custom options often do.
    pub(super) fn index_extensions(&mut self, all: &[FieldData]) -> Result<(), Error> {
        let key = |id: usize| (all[id].number, all[id].location.file);
        let sorted = sorted_by(self.extended_by.drain(..), key);
        if let Some(id) = duplicate(&sorted, key) {
            let problem = format_args!("two extensions in one file have number {}", all[id].number);
            return Err(invalid(&self.full_name, problem));
        }
        for rivals in sorted.chunk_by(|&a, &b| all[a].number == all[b].number) {
            self.extended_by.push(rivals[0]);
            self.displaced.extend(&rivals[1..]);
        }
        Ok(())
    }

    pub(super) fn index_fields(&mut self, all: &mut [FieldData]) -> Result<(), Error> {
        let own = &all[self.fields.clone()];
        if let Some(pair) = own.windows(2).find(|pair| pair[0].number == pair[1].number) {
            let problem = format_args!("two fields have number {}", pair[0].number);
            return Err(invalid(&self.full_name, problem));
        }
        self.by_name = sorted_by(self.fields.clone(), |id| &all[id].name);
        if let Some(id) = duplicate(&self.by_name, |id| &all[id].name) {
            let problem = format_args!("two fields are named {}", all[id].name);
            return Err(invalid(&self.full_name, problem));
        }
        if self.message_set && !own.is_empty() {
            return Err(invalid(&self.full_name, "a message set cannot have fields"));
        }
        if self.map_entry && !(is_key_and_value(own) && self.extension_ranges.is_empty()) {
            return Err(invalid(&self.full_name, "a map entry must hold a key and a value"));
        }
        self.required =
            (0..own.len()).filter(|&at| own[at].cardinality == Cardinality::Required).collect();

        let small = 4 * own.len() + 16;
        for (offset, field) in (1..=u16::MAX).zip(own) {
            if field.number as usize <= small {
                self.by_small_number.resize(field.number as usize, 0);
                self.by_small_number.push(offset);
            }
        }

        self.by_json_name = sorted_by(self.fields.clone(), |id| &all[id].json_name);
        for pair in self.by_json_name.windows(2) {
            all[pair[1]].json_name_is_shadowed = all[pair[0]].json_name == all[pair[1]].json_name;
        }
        for id in self.fields.clone() {
            let named = find(&self.by_json_name, &all[id].name, |id| &all[id].json_name);
            all[id].name_is_taken = named.is_some_and(|named| named != id);
        }
        for field in
            all[self.fields.clone()].iter_mut().filter(|field| !field.json_name_is_shadowed)
        {
            field.json_key = JsonKey::new(&field.json_name);
        }
        Ok(())
    }
}

fn is_key_and_value(fields: &[FieldData]) -> bool {
    let is_singular = |field: &FieldData| {
        matches!(field.cardinality, Cardinality::Implicit | Cardinality::Optional)
            && field.oneof.is_none()
            && !matches!(field.ty, Type::Group(_))
    };
    matches!(fields, [key, value] if (key.number, value.number) == (1, 2) && key.ty.is_map_key())
        && fields.iter().all(is_singular)
}
