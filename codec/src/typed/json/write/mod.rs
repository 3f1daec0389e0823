//! Writing a message as JSON.

mod fields;
mod object;

pub use fields::Print;
pub(crate) use object::{print_bare, print_object};

use super::JsonOut;
use crate::Error;
use crate::json_form::write::{self, JsonWriteSettings};
use crate::typed::table::Table;
use crate::typed::upward::{Additions, Resolver};
use crate::wire::kind;
use alloc::vec::Vec;

/// `NO_OPTIONS` must be true exactly when no option changes the output.
#[inline]
pub fn append<const NO_OPTIONS: bool, M: Table>(
    message: &M,
    buffer: &mut Vec<u8>,
    settings: &JsonWriteSettings,
    added: Additions<'_>,
) -> Result<(), Error> {
    // With options, every message needs its schema, which says what to redact.
    let resolver =
        if NO_OPTIONS { Resolver::for_json::<M>(added) } else { Resolver::compiled::<M>(added) };
    write::append(buffer, settings, resolver, |out| {
        <kind::Nested<M, false> as Print<M>>::print::<NO_OPTIONS>(message, out)
    })
}
