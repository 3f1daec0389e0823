//! Checking the required fields of a whole message.

use super::write::{self, Body};
use crate::Error;
use crate::ground::policy::Policy;
use crate::wire::output::Nowhere;

/// Fails for the first required field that is not set, in the message or below it. Writing makes the same
/// check, so this writes the message to a target that discards the bytes.
#[cold]
pub fn check_required(message: &impl Body) -> Result<(), Error> {
    let unlimited = Policy { depth: u32::MAX, ..Policy::DEFAULT };
    write::to_target(message, Nowhere, &unlimited).map(drop)
}
