//! Reading a message from JSON.

mod fields;
mod object;

pub use fields::{NonEnum, Parse};
pub(crate) use object::{parse_field, parse_object};

use super::JsonReader;
use crate::json_form::read::JsonReadSettings;
use crate::storage::{Always, Empty, filled};
use crate::typed::overwrite::{Replacing, limit_spare_capacity};
use crate::typed::table::Fill;
use crate::typed::upward::{Additions, Resolver};
use crate::wire::kind;
use crate::{Arena, Error, OwningMessage};

/// Reads the one message that `text` holds.
#[inline]
pub fn from_text<'a, M: Fill<'a> + Empty>(
    text: &'a str,
    arena: &'a Arena,
    settings: &JsonReadSettings,
    added: Additions<'_>,
) -> Result<M, Error> {
    filled(|message| {
        JsonReader::new(text, arena, settings, Resolver::for_json::<M>(added)).document(
            |cursor, reader| kind::Nested::<M, false>::parse(&mut Always(message), cursor, reader),
        )
    })
}

/// Replaces the contents of `message`. After an error, it holds a mix of old and new values.
#[inline]
pub fn overwrite<M: OwningMessage>(
    message: &mut M,
    text: &str,
    settings: &JsonReadSettings,
    added: Additions<'_>,
) -> Result<(), Error> {
    let arena = Arena::new();
    let mut reader = JsonReader::new(text, &arena, settings, Resolver::for_json::<M>(added));
    reader.store.start_overwriting();
    reader.document(|cursor, reader| {
        Replacing::<M, false>::parse(&mut Always(message), cursor, reader)
    })?;
    limit_spare_capacity(message, &reader.store);
    Ok(())
}
