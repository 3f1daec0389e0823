//! Reading a message from JSON.

mod fields;
mod object;

pub use fields::{Parse, Plain};
pub(crate) use object::{parse_field, parse_object};

use super::Reader;
use crate::spelling::read::Settings;
use crate::storage::Always;
use crate::typed::table::Fill;
use crate::typed::upward::{Resolver, Schema};
use crate::wire::kind;
use crate::{Arena, Error};

/// Reads the one message that `text` holds.
#[inline]
pub fn from_text<'a, M: Fill<'a>>(
    text: &'a str,
    arena: &'a Arena,
    settings: &Settings,
    schema: Option<&Schema>,
) -> Result<M, Error> {
    let mut message = M::__EMPTY;
    Reader::new(text, arena, settings, Resolver::compiled::<M>(schema)).document(
        |cursor, reader| kind::Nested::<M, false>::parse(&mut Always(&mut message), cursor, reader),
    )?;
    Ok(message)
}
