//! The walk that ends a borrowing read in which a map came in several runs. `storage::borrowed` says
//! how the walk finds the unsorted maps.

use crate::ground::error::{Failed, Step};
use crate::storage::{List, Map, Slot, Store};
use crate::typed::binary::read::Decode;
use crate::typed::table::{Fill, ReadEntry, ReadField, VisitMut};

#[cold]
#[inline(never)]
pub(super) fn in_message<'a, M: Fill<'a>>(message: &mut M, store: &mut Store<'a>) -> Step {
    message.__visit_fields_mut(&mut Sorter(store))
}

struct Sorter<'s, 'a>(&'s mut Store<'a>);

impl<'a> VisitMut<'a> for Sorter<'_, 'a> {
    type Stop = Failed;

    #[inline]
    fn optional<K: ReadField<'a, S::Value>, S: Slot>(&mut self, _: u32, mut slot: S) -> Step {
        if K::IS_FLAT {
            return Ok(());
        }
        slot.existing().map_or(Ok(()), |value| K::sort_maps(value, self.0))
    }

    #[inline]
    fn repeated<K: ReadField<'a, L::Item>, L: List<'a>>(&mut self, _: u32, list: &mut L) -> Step {
        if K::IS_FLAT { Ok(()) } else { list.sort_maps(self.0, K::sort_maps) }
    }

    #[inline]
    fn map<K: ReadEntry<'a, M>, M: Map<'a>>(&mut self, _: u32, map: &mut M) -> Step {
        map.sort_maps(self.0, K::Value::sort_maps)
    }
}
