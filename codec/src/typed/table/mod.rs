//! What a field table expands to.
//!
//! The macros only list a message's fields to a visitor. Every format is a visitor, written as
//! ordinary generic code; inlining turns the pair into straight-line code for each message.
//!
//! A user's bound on `Message` or `Enum` brings the members of their supertraits into scope. Those
//! start with two underscores, so that they clash with none of the user's own.

mod const_macro;
mod convert;
mod debug_macro;
mod enum_macro;
mod enum_number;
mod extension_macro;
mod feature_macro;
mod field;
mod getter_macro;
mod holder;
pub mod kind;
mod known_macro;
mod message_macro;
#[cfg(doctest)]
mod misuse;
mod own_json_macro;
mod prost_macro;
mod required;
mod serde_macro;

pub use super::by_number::ByNumber;
pub use super::json::well_known as own_json;
pub use super::json::{JsonOut, JsonReader};
pub use crate::ground::error::Step;
pub use convert::{Convert, lend_single, own_single};
pub use debug_macro::{Redacted, debug_message};
pub use enum_macro::{EnumTable, ValueNames, debug_enum, display_enum};
pub use field::Names;
pub use holder::HolderView;
pub use rs_hpp_json_core::raw::Cursor as JsonCursor;

use super::binary::read::Decode;
use super::binary::write::Encode;
use super::json::read::{Parse, parse_object};
use super::json::write::{Print, print_object};
use super::overwrite::{Counts, Overwritable};
use super::upward::Schema;
use crate::json_form::keys::{Keys, Seen};
use crate::storage::unknown::UnknownSink;
use crate::storage::{Always, List, ListView, Map, MapView, Presence, Slot, Store};
use core::ops::RangeInclusive;
use required::missing_required;

/// A promise about an implementation of `Fill`, made only by `message_table!`.
///
/// # Safety
/// Its methods must hand the message's own fields to the visitor and do nothing else. A read changes
/// split sub-messages in place, which is sound only while nobody has copied a reference to them.
#[allow(unsafe_code)]
#[doc(hidden)]
pub unsafe trait Generated {}

/// A message's description, and its fields for writing.
#[doc(hidden)]
pub trait Table: Generated + Sized {
    const __PROTO_NAME: &'static str;
    const __FIELD_NUMBERS: &'static [u32];
    const __JSON_KEYS: Keys;
    const __FIELD_NAMES: Names;
    const __BORROWS: bool = false;
    const __EXTENSION_RANGES: &'static [RangeInclusive<u32>] = &[];
    const __IS_MESSAGE_SET: bool = false;
    const __KEEPS_UNKNOWN: bool = true;
    /// Whether the message can contain no required field, extension, `Any`, or redacted map or message, at
    /// any depth. A program then links neither the check of required fields nor the schema.
    const __IS_SIMPLE: bool = false;
    /// Whether its JSON is not an object of its fields.
    const __HAS_OWN_JSON: bool = false;
    /// Whether this is `google.protobuf.Value`, for which `null` is a value.
    const __IS_JSON_VALUE: bool = false;

    fn __compiled_schema() -> &'static Schema;

    #[inline(always)]
    fn __unknown_bytes(&self) -> &[u8] {
        &[]
    }

    /// The message, if it is an owning one.
    #[inline]
    fn __by_number(&self) -> Option<&dyn ByNumber> {
        None
    }

    #[inline]
    fn __by_number_mut(&mut self) -> Option<&mut dyn ByNumber> {
        None
    }

    /// Clones the field `number` from `source`. For a member of a oneof, that is the whole oneof.
    fn __copy_field(&mut self, _source: &Self, _number: u32) {}

    /// Visits every field in number order.
    fn __visit_fields<'m, V: Visit<'m>>(&'m self, visitor: &mut V) -> Step;

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn __print_json<const NO_OPTIONS: bool>(&self, out: &mut JsonOut<'_, '_>) -> Step {
        print_object::<NO_OPTIONS, Self>(self, out)
    }
}

/// A message's fields for reading input that lives for `'a`.
#[doc(hidden)]
pub trait Fill<'a>: Table {
    type JsonSeen: Seen;
    /// For `read_into`: an array with a count of fresh values for each field, and then for each oneof.
    type __Counts: Counts;
    /// Whether this is `Overwrite`, the wrapper through which `read_into` decodes over an existing
    /// message.
    const __OVERWRITES: bool = false;

    #[inline(always)]
    fn __unknown_sink(&mut self) -> Option<&mut dyn UnknownSink<'a>> {
        None
    }

    /// Ends the read of one piece of the message. Returns a required field that is not set so far.
    #[inline(always)]
    fn __end_piece(&mut self, _: &mut Store<'a>) -> Option<u32> {
        if const { Self::__FIELD_NAMES.has_required() } { missing_required(self) } else { None }
    }

    /// Visits `ALL` fields in number order, or else the field `number` if there is one. The two share a
    /// body because type-checking the tables is most of a debug build.
    fn __visit_mut<const ALL: bool, V: VisitMut<'a>>(
        &mut self,
        number: u32,
        visitor: &mut V,
    ) -> Result<(), V::Stop>;

    #[inline(always)]
    fn __visit_fields_mut<V: VisitMut<'a>>(&mut self, visitor: &mut V) -> Result<(), V::Stop> {
        self.__visit_mut::<true, V>(0, visitor)
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn __parse_json(
        &mut self,
        cursor: JsonCursor<'a>,
        reader: &mut JsonReader<'a, '_>,
    ) -> Step<JsonCursor<'a>> {
        parse_object(self, cursor, reader)
    }
}

/// An owning message's one default value, which getters lend.
pub trait SharedDefault {
    fn shared_default() -> &'static Self;
}

/// A kind of field that every format can write from a `T`.
pub trait WriteField<T>: Encode<T> + Print<T> {}
impl<T, K: Encode<T> + Print<T>> WriteField<T> for K {}

/// A kind of field that every format can read into a `T`.
pub trait ReadField<'a, T>: Decode<'a, T> + Parse<'a, T> + Overwritable<'a, T> {}
impl<'a, T, K: Decode<'a, T> + Parse<'a, T> + Overwritable<'a, T>> ReadField<'a, T> for K {}

/// The kinds of a map's keys and values, for writing.
pub trait WriteEntry<M: MapView> {
    type Key: WriteField<M::Key>;
    type Value: WriteField<M::Value>;
}

impl<M: MapView, K: WriteField<M::Key>, V: WriteField<M::Value>> WriteEntry<M> for (K, V) {
    type Key = K;
    type Value = V;
}

/// The kinds of a map's keys and values, for reading.
pub trait ReadEntry<'a, M: MapView> {
    type Key: ReadField<'a, M::Key>;
    type Value: ReadField<'a, M::Value>;
}

impl<'a, M: MapView, K: ReadField<'a, M::Key>, V: ReadField<'a, M::Value>> ReadEntry<'a, M>
    for (K, V)
{
    type Key = K;
    type Value = V;
}

/// A visitor that reads each field of a message. There is a method for each label of the table.
pub trait Visit<'m> {
    fn implicit<K: WriteField<T>, T>(&mut self, number: u32, value: &'m T) -> Step;

    fn optional<K: WriteField<P::Value>, P: Presence<'m>>(&mut self, number: u32, value: P)
    -> Step;

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn required<K: WriteField<T>, T>(&mut self, number: u32, value: &'m Option<T>) -> Step {
        self.optional::<K, _>(number, value)
    }

    fn repeated<K: WriteField<L::Item>, L: ListView>(&mut self, number: u32, list: &'m L) -> Step;

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn packed<K: WriteField<L::Item>, L: ListView>(&mut self, number: u32, list: &'m L) -> Step {
        self.repeated::<K, L>(number, list)
    }

    fn map<K: WriteEntry<M>, M: MapView>(&mut self, number: u32, map: &'m M) -> Step;
}

/// A visitor that fills the fields of a message. There is a method for each label of the table.
pub trait VisitMut<'a> {
    /// Why the visit ends early.
    type Stop: Copy;

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn implicit<K: ReadField<'a, T>, T>(
        &mut self,
        number: u32,
        value: &mut T,
    ) -> Result<(), Self::Stop> {
        self.optional::<K, _>(number, Always(value))
    }

    fn optional<K: ReadField<'a, S::Value>, S: Slot>(
        &mut self,
        number: u32,
        slot: S,
    ) -> Result<(), Self::Stop>;

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn required<K: ReadField<'a, S::Value>, S: Slot>(
        &mut self,
        number: u32,
        slot: S,
    ) -> Result<(), Self::Stop> {
        self.optional::<K, S>(number, slot)
    }

    fn repeated<K: ReadField<'a, L::Item>, L: List<'a>>(
        &mut self,
        number: u32,
        list: &mut L,
    ) -> Result<(), Self::Stop>;

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn packed<K: ReadField<'a, L::Item>, L: List<'a>>(
        &mut self,
        number: u32,
        list: &mut L,
    ) -> Result<(), Self::Stop> {
        self.repeated::<K, L>(number, list)
    }

    fn map<K: ReadEntry<'a, M>, M: Map<'a>>(
        &mut self,
        number: u32,
        map: &mut M,
    ) -> Result<(), Self::Stop>;
}
