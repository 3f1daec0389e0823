//! Reading a message from JSON.

mod fields;
mod object;

pub use fields::{Parse, Plain};
pub(crate) use object::{parse_field, parse_object};

use super::Reader;
use crate::spelling::read::Settings;
use crate::storage::{Always, Empty, filled};
use crate::typed::overwrite::{Replacing, limit_room};
use crate::typed::table::Fill;
use crate::typed::upward::{Additions, Resolver};
use crate::wire::kind;
use crate::{Arena, Error, OwningMessage};

/// Reads the one message that `text` holds.
#[inline]
pub fn from_text<'a, M: Fill<'a> + Empty>(
    text: &'a str,
    arena: &'a Arena,
    settings: &Settings,
    added: Additions<'_>,
) -> Result<M, Error> {
    filled(|message| {
        Reader::new(text, arena, settings, Resolver::for_json::<M>(added)).document(
            |cursor, reader| kind::Nested::<M, false>::parse(&mut Always(message), cursor, reader),
        )
    })
}

/// Replaces the contents of `message`. After an error, it has parts of both.
#[inline]
pub fn overwrite<M: OwningMessage>(
    message: &mut M,
    text: &str,
    settings: &Settings,
    added: Additions<'_>,
) -> Result<(), Error> {
    let arena = Arena::new();
    let mut reader = Reader::new(text, &arena, settings, Resolver::for_json::<M>(added));
    reader.store.is_overwriting = true;
    reader.document(|cursor, reader| {
        Replacing::<M, false>::parse(&mut Always(message), cursor, reader)
    })?;
    limit_room(message, reader.store.reused, settings.limits.memory_for(text.len()));
    Ok(())
}
