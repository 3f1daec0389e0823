//! The fields of an owning message by their numbers, for field masks.
//!
//! Values are cloned and never encoded, so they stay exactly as they are. A round trip through binary
//! would move a number that a closed enum does not declare to the unknown fields. Only an encoded field
//! that a path enters is decoded, and encoded again.

use super::binary::read::BinaryReader;
use super::encoded::Allowance;
use super::table::{ReadEntry, ReadField, Visit, VisitMut, WriteEntry, WriteField};
use crate::ground::error::{Failed, Step};
use crate::ground::policy::Policy;
use crate::storage::{List, ListView, Map, MapView, Presence, Slot};
use crate::{Arena, Error, OwningMessage};
use core::any::Any;

/// A callback that gets a sub-message, and the limits that remain for decoding the encoded fields in it.
pub type VisitChild<'v> = &'v mut dyn FnMut(&dyn ByNumber, Allowance) -> Result<(), Error>;

/// An owning message of any type.
pub trait ByNumber: Any {
    /// Runs `visit` on the sub-message in a singular field, if it is set. An encoded one is decoded first.
    fn visit_child(
        &self,
        number: u32,
        allowance: Allowance,
        visit: VisitChild<'_>,
    ) -> Result<(), Error>;

    /// Runs `edit` on the sub-message in a singular field, which is set first if it was not. An encoded
    /// one must have passed `visit_child`.
    fn edit_child(&mut self, number: u32, edit: &mut dyn FnMut(&mut dyn ByNumber));

    /// Gives a field the value that it has in `source`, a message of the same type, or else clears it.
    fn copy_field(&mut self, source: Option<&dyn ByNumber>, number: u32);
}

impl<M: OwningMessage> ByNumber for M {
    fn visit_child(
        &self,
        number: u32,
        allowance: Allowance,
        visit: VisitChild<'_>,
    ) -> Result<(), Error> {
        Lookup::run(self, number, Some((allowance, visit))).visited
    }

    fn edit_child(&mut self, number: u32, edit: &mut dyn FnMut(&mut dyn ByNumber)) {
        let arena = Arena::new();
        // The storage traits create a sub-message only during a read, so this makes a reader with empty
        // input.
        let reader = BinaryReader::new(&[], &arena, &Policy::HELD);
        let _ = self.__visit_mut::<false, _>(number, &mut Edit { reader, edit });
    }

    fn copy_field(&mut self, source: Option<&dyn ByNumber>, number: u32) {
        let source = source.and_then(|source| (source as &dyn Any).downcast_ref::<M>());
        // `__copy_field` copies a whole oneof, so it must not run for a member that is set in neither
        // message.
        match source.filter(|source| !Lookup::run(*source, number, None).is_absent) {
            Some(source) => self.__copy_field(source, number),
            None if Lookup::run(self, number, None).is_absent => {}
            None => self.__copy_field(&M::__EMPTY, number),
        }
    }
}

/// A visitor that inspects the field `number`, and then stops the visit by returning `Failed`.
struct Lookup<'v> {
    number: u32,
    /// Whether the field has presence, and is not set.
    is_absent: bool,
    /// What to do with a sub-message there, and the result of that.
    visit: Option<(Allowance, VisitChild<'v>)>,
    visited: Result<(), Error>,
}

impl<'v> Lookup<'v> {
    fn run(
        message: &impl OwningMessage,
        number: u32,
        visit: Option<(Allowance, VisitChild<'v>)>,
    ) -> Self {
        let mut lookup = Self { number, is_absent: false, visit, visited: Ok(()) };
        let _ = message.__visit_fields(&mut lookup);
        lookup
    }
}

impl<'m> Visit<'m> for Lookup<'_> {
    fn implicit<K: WriteField<T>, T>(&mut self, _: u32, _: &'m T) -> Step {
        Ok(())
    }

    fn optional<K: WriteField<P::Value>, P: Presence<'m>>(
        &mut self,
        number: u32,
        value: P,
    ) -> Step {
        if number != self.number {
            return Ok(());
        }
        let value = value.present();
        self.is_absent = value.is_none();
        if let (Some(value), Some((allowance, visit))) = (value, self.visit.take()) {
            self.visited = K::visit_by_number(value, allowance, visit);
        }
        Err(Failed)
    }

    fn repeated<K: WriteField<L::Item>, L: ListView>(&mut self, _: u32, _: &'m L) -> Step {
        Ok(())
    }

    fn map<K: WriteEntry<M>, M: MapView>(&mut self, _: u32, _: &'m M) -> Step {
        Ok(())
    }
}

struct Edit<'a, 'e> {
    reader: BinaryReader<'a>,
    edit: &'e mut dyn FnMut(&mut dyn ByNumber),
}

impl<'a> VisitMut<'a> for Edit<'a, '_> {
    type Stop = Failed;

    fn optional<K: ReadField<'a, S::Value>, S: Slot>(&mut self, _: u32, mut slot: S) -> Step {
        K::edit_by_number(&mut slot, &mut self.reader, self.edit)
    }

    fn repeated<K: ReadField<'a, L::Item>, L: List<'a>>(&mut self, _: u32, _: &mut L) -> Step {
        Ok(())
    }

    fn map<K: ReadEntry<'a, M>, M: Map<'a>>(&mut self, _: u32, _: &mut M) -> Step {
        Ok(())
    }
}
