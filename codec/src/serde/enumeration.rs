//! An enum on its own: spelt as in JSON, or its number where the format is not human-readable.

use super::capture::{Input, Whole};
use crate::spelling::read::{Reader, Settings};
use crate::{Arena, Enum, Error, ErrorKind};
use alloc::format;
use core::marker::PhantomData;
use serde_core::{Deserializer, Serializer};

/// `Serialize` for a generated enum.
pub fn serialize_enum<E: Enum, S: Serializer>(value: &E, serializer: S) -> Result<S::Ok, S::Error> {
    match value.__spelling().filter(|_| serializer.is_human_readable()) {
        Some(_) if E::__IS_JSON_NULL => serializer.serialize_unit(),
        Some(spelling) => serializer.serialize_str(spelling.json_name),
        None => serializer.serialize_i32((*value).into()),
    }
}

/// `Deserialize` for a generated enum.
pub fn deserialize_enum<'de, E: Enum, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<E, D::Error> {
    let (settings, mut value) = (Settings { relaxed: true, ..Settings::DEFAULT }, E::default());
    let finish = &mut |input: Input<'_>| {
        let Input::Json(text) = input else {
            let cause = format!("expected a {}, found bytes", E::FULL_NAME);
            return Err(Error::new(ErrorKind::InvalidValue, cause));
        };
        Reader::new(text, &Arena::new(), &settings, ())
            .document(|cursor, reader| {
                value = reader.enum_number(cursor, PhantomData::<E>)?.map_or(value, E::from);
                Ok(())
            })
            .map_err(Error::unplaced)
    };
    let whole = Whole { name: E::FULL_NAME, limits: &settings.limits, finish };
    match deserializer.is_human_readable() {
        true => deserializer.deserialize_any(whole),
        false => deserializer.deserialize_i32(whole),
    }?;
    Ok(value)
}
