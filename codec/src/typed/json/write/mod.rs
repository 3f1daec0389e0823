//! Writing a message as JSON.

mod fields;
mod object;

pub use fields::Print;
pub(crate) use object::{print_bare, print_object};

use super::Out;
use crate::Error;
use crate::spelling::write::{self, Settings};
use crate::typed::table::Table;
use crate::typed::upward::{Additions, Resolver};
use crate::wire::kind;
use alloc::vec::Vec;

/// `PLAIN` must say whether the settings are.
#[inline]
pub fn append<const PLAIN: bool, M: Table>(
    message: &M,
    buffer: &mut Vec<u8>,
    settings: &Settings,
    added: Additions<'_>,
) -> Result<(), Error> {
    // Redaction is in the schema too.
    let resolver =
        if PLAIN { Resolver::for_json::<M>(added) } else { Resolver::compiled::<M>(added) };
    write::append(buffer, settings, resolver, |out| {
        <kind::Nested<M, false> as Print<M>>::print::<PLAIN>(message, out)
    })
}
