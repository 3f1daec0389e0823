//! Finding a required field that is not set.

use super::{Table, Visit};
use crate::ground::error::{Failed, Step};

/// The number of the first of the message's own required fields that is not set.
#[inline(always)]
pub(super) fn missing_required<M: Table>(message: &M) -> Option<u32> {
    let mut missing = FirstMissing(None);
    let _ = message.__visit_fields(&mut missing);
    missing.0
}

struct FirstMissing(Option<u32>);

impl<'m> Visit<'m> for FirstMissing {
    #[inline]
    fn required<K, T>(&mut self, number: u32, value: &'m Option<T>) -> Step {
        if value.is_some() {
            return Ok(());
        }
        self.0 = Some(number);
        Err(Failed)
    }

    #[inline]
    fn implicit<K, T>(&mut self, _: u32, _: &'m T) -> Step {
        Ok(())
    }

    #[inline]
    fn optional<K, T>(&mut self, _: u32, _: T) -> Step {
        Ok(())
    }

    #[inline]
    fn repeated<K, T>(&mut self, _: u32, _: &'m T) -> Step {
        Ok(())
    }

    #[inline]
    fn map<K, T>(&mut self, _: u32, _: &'m T) -> Step {
        Ok(())
    }
}
