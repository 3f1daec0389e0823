//! The flat lists behind a [`Schema`](super::Schema).
//!
//! Every `usize` here indexes one of the schema's lists and is in range. Whatever is declared side by side
//! is stored side by side, so a parent holds its children as a range. `position` is an item's index in its
//! parent's descriptor.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::{Range, RangeInclusive};

use super::Cardinality;
use super::features::Features;
use super::well_known::WellKnown;
use crate::ground::policy::Policy;
use crate::json_form::keys::JsonKey;

/// What a full name stands for.
#[derive(Clone, Copy)]
pub(crate) enum Symbol {
    Message(usize),
    Enum(usize),
    Extension(usize),
    Service(usize),
}

/// Where something is declared.
#[derive(Clone, Copy)]
pub(crate) struct Location {
    pub file: usize,
    pub parent: Option<usize>,
    pub position: usize,
}

/// What a file or a message declares.
#[derive(Default)]
pub(crate) struct Members {
    pub messages: Range<usize>,
    pub enums: Range<usize>,
    /// Into the list of fields.
    pub extensions: Range<usize>,
}

pub(crate) struct FileData {
    pub features: Features,
    pub members: Members,
    pub services: Range<usize>,
}

pub(crate) struct MessageData {
    pub full_name: Box<str>,
    pub location: Location,
    pub features: Features,
    pub members: Members,
    /// In number order.
    pub fields: Range<usize>,
    /// Real oneofs only: the one behind a proto3 `optional` is left out.
    pub oneofs: Range<usize>,
    /// The fields in declaration order.
    pub declared: Vec<usize>,
    /// The fields sorted by name.
    pub by_name: Vec<usize>,
    /// The fields sorted by JSON name, then by number.
    pub by_json_name: Vec<usize>,
    /// For each small number, one more than its field's offset in `fields`, or zero.
    pub by_small_number: Vec<u16>,
    /// The offsets in `fields` of the required ones.
    pub required: Vec<usize>,
    /// Sorted and disjoint.
    pub extension_ranges: Vec<RangeInclusive<u32>>,
    /// The known extensions of this message, sorted by number. No two have the same.
    pub extended_by: Vec<usize>,
    /// The extensions whose number is already used by an earlier file, sorted by number.
    pub displaced: Vec<usize>,
    /// A map entry has exactly the singular fields 1 and 2, and the first is a valid key.
    pub map_entry: bool,
    pub message_set: bool,
    pub well_known: Option<WellKnown>,
}

/// A field's type. A map field is a `Message` of its entry.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Type {
    Double,
    Float,
    Int32,
    Int64,
    Uint32,
    Uint64,
    Sint32,
    Sint64,
    Fixed32,
    Fixed64,
    Sfixed32,
    Sfixed64,
    Bool,
    String,
    Bytes,
    Enum(usize),
    Message(usize),
    Group(usize),
}

impl Type {
    pub fn is_packable(self) -> bool {
        !matches!(self, Self::String | Self::Bytes | Self::Message(_) | Self::Group(_))
    }

    pub fn is_map_key(self) -> bool {
        self == Self::String
            || self.is_packable() && !matches!(self, Self::Double | Self::Float | Self::Enum(_))
    }
}

/// A field or an extension.
pub(crate) struct FieldData {
    pub name: Box<str>,
    /// For an extension, its full name in square brackets.
    pub json_name: Box<str>,
    pub location: Location,
    pub number: u32,
    pub ty: Type,
    pub cardinality: Cardinality,
    pub packed: bool,
    pub extension: bool,
    pub redacted: bool,
    pub demands_utf8: bool,
    /// Whether its values, or those of its map, are of a closed enum.
    pub has_closed_enum: bool,
    /// Whether a field with a lower number has the same JSON name.
    pub json_name_is_shadowed: bool,
    /// Whether, as a JSON key, `name` means another field.
    pub name_is_taken: bool,
    pub json_key: JsonKey,
    /// The tag that an encoder writes for this field.
    pub usual_tag: u32,
    /// The message on whose wire the field appears.
    pub message: usize,
    pub oneof: Option<usize>,
}

impl FieldData {
    /// Whether an error in binary input gives the element's index. Lists of numbers may be packed, so
    /// theirs do not.
    pub fn has_index_in_errors(&self) -> bool {
        self.cardinality == Cardinality::Repeated && !self.ty.is_packable()
    }

    /// Whether a string of this field may hold any bytes.
    pub fn takes_invalid_utf8(&self, policy: &Policy) -> bool {
        policy.allow_invalid_utf8 && !self.demands_utf8
    }

    /// A mask with one bit for the field's oneof, or zero if it has none. Two oneofs may share a bit.
    #[inline(always)]
    pub fn oneof_bit(&self) -> u64 {
        self.oneof.map_or(0, |oneof| 1 << (oneof % 64))
    }
}

pub(crate) struct OneofData {
    pub message: usize,
    pub position: usize,
    /// In declaration order, and never empty.
    pub fields: Vec<usize>,
}

pub(crate) struct EnumData {
    pub full_name: Box<str>,
    pub location: Location,
    pub closed: bool,
    /// In declaration order, and never empty.
    pub values: Range<usize>,
    /// The values sorted by number, aliases in declaration order.
    pub by_number: Vec<usize>,
    /// The values sorted by the `name_key` of their names.
    pub by_name: Vec<usize>,
    /// The values that set a custom JSON name, sorted by that name.
    pub by_json_name: Vec<usize>,
}

pub(crate) struct ValueData {
    pub name: Box<str>,
    pub json_name: Option<Box<str>>,
    pub number: i32,
    pub enumeration: usize,
}

pub(crate) struct ServiceData {
    pub full_name: Box<str>,
    pub location: Location,
    pub methods: Range<usize>,
}

pub(crate) struct MethodData {
    pub service: usize,
    pub input: usize,
    pub output: usize,
}

/// The first of `sorted` whose key is `wanted`.
pub(crate) fn find<K: Ord>(sorted: &[usize], wanted: K, key: impl Fn(usize) -> K) -> Option<usize> {
    let first = sorted.partition_point(|&id| key(id) < wanted);
    sorted.get(first).copied().filter(|&id| key(id) == wanted)
}

/// The key that enum values are sorted by. Their names tend to share a prefix, so the length and the last
/// byte decide most comparisons without a call to `memcmp`.
#[inline(always)]
pub(crate) fn name_key(name: &str) -> (usize, Option<u8>, &str) {
    (name.len(), name.bytes().next_back(), name)
}

/// `ids` in the order of their keys, and in their own order where keys are equal.
pub(crate) fn sorted_by<K: Ord>(
    ids: impl Iterator<Item = usize>,
    key: impl Fn(usize) -> K,
) -> Vec<usize> {
    let mut ids: Vec<usize> = ids.collect();
    ids.sort_unstable_by_key(|&id| (key(id), id));
    ids
}

/// One of `sorted` that shares its key with another.
pub(crate) fn duplicate<K: Eq>(sorted: &[usize], key: impl Fn(usize) -> K) -> Option<usize> {
    sorted.windows(2).find(|pair| key(pair[0]) == key(pair[1])).map(|pair| pair[1])
}
