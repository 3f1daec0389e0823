//! Checking the required fields of a whole message.

use super::write::{self, Body};
use crate::Error;
use crate::ground::limits::Limits;
use crate::wire::output::Nowhere;

/// Names the first required field that is not set, in the message or below it. A write makes the same
/// check, so this is one that goes nowhere.
#[cold]
pub fn check_required(message: &impl Body) -> Result<(), Error> {
    let unlimited = Limits { depth: u32::MAX, ..Limits::DEFAULT };
    write::to_target(message, Nowhere, &unlimited).map(drop)
}
