//! An enum on its own: in its JSON form, or its number where the format is not human-readable.

use super::format::Format;
use super::guide::LoneEnum;
use super::whole::{Input, Whole};
use crate::json_form::read::{JsonReadSettings, ValueReader};
use crate::{Arena, Enum, Error, ErrorKind};
use alloc::format;
use core::marker::PhantomData;
use serde_core::{Deserializer, Serializer};

/// `Serialize` for a generated enum.
pub fn serialize_enum<E: Enum, S: Serializer>(value: &E, serializer: S) -> Result<S::Ok, S::Error> {
    match value.__value_names().filter(|_| serializer.is_human_readable()) {
        Some(_) if E::__IS_JSON_NULL => serializer.serialize_unit(),
        Some(names) => serializer.serialize_str(names.json_name),
        None => serializer.serialize_i32((*value).into()),
    }
}

/// `Deserialize` for a generated enum.
pub fn deserialize_enum<'de, E: Enum, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<E, D::Error> {
    let (settings, mut value) =
        (JsonReadSettings { relaxed: true, ..JsonReadSettings::DEFAULT }, E::default());
    let finish = &mut |input: Input<'_>| {
        let Input::Json { text, .. } = input else {
            let cause = format!("expected a {}, found bytes", E::FULL_NAME);
            return Err(Error::new(ErrorKind::InvalidValue, cause));
        };
        ValueReader::new(text, &Arena::new(), &settings, ())
            .document(|cursor, reader| {
                value = reader.enum_number(cursor, PhantomData::<E>)?.map_or(value, E::from);
                Ok(())
            })
            .map_err(Error::without_position)
    };
    let guide = LoneEnum(Format::of::<D>());
    let whole = Whole { name: E::FULL_NAME, policy: &settings.policy, guide: || guide, finish };
    match deserializer.is_human_readable() {
        true => deserializer.deserialize_any(whole),
        false => deserializer.deserialize_i32(whole),
    }?;
    Ok(value)
}
