//! Checking the required fields of a whole message.

use super::write;
use crate::Error;
use crate::ground::limits::Limits;
use crate::typed::table::Table;
use crate::wire::output::Nowhere;

/// Names the first required field that is not set, in the message or below it. A write makes the same
/// check, so this is one that goes nowhere.
#[cold]
pub(super) fn check_required(message: &impl Table) -> Result<(), Error> {
    let unlimited = Limits { depth: u32::MAX, ..Limits::DEFAULT };
    write::to_target(message, Nowhere, &unlimited).map(drop)
}
