//! How `read_into` overwrites the old value of each kind of field.

use crate::storage::{Blob, Empty, Holder, Text};
use crate::typed::binary::read::Decode;
use crate::typed::encoded::EncodedStorage;
use crate::typed::json::read::Parse;
use crate::typed::table::Fill;
use crate::wire::{Number, kind};
use core::marker::PhantomData;

/// A kind of field whose old value can be overwritten.
pub trait Overwritable<'a, T> {
    /// The kind to decode with in order to replace the old value, where `Self` would merge into it.
    type Replacing: Decode<'a, T> + Parse<'a, T> + Overwritable<'a, T>;

    /// Clears a field without presence, and returns the capacity that it keeps, in bytes.
    fn clear(_: &mut T) -> usize {
        0
    }
}

/// Like `kind::Nested`, but it replaces the contents of an existing sub-message and reuses its
/// allocations, instead of merging into it.
pub struct Replacing<M, const GROUP: bool>(PhantomData<M>);

impl<'a, N: Number> Overwritable<'a, N::Value> for kind::Scalar<N>
where
    Self: Parse<'a, N::Value>,
{
    type Replacing = Self;

    #[inline(always)]
    fn clear(value: &mut N::Value) -> usize {
        *value = N::from_bits(0);
        0
    }
}

macro_rules! overwritable {
    ($($kind:ident: $storage:ident),*) => {
        $(impl<'a, T: $storage<'a>> Overwritable<'a, T> for kind::$kind {
            type Replacing = Self;

            #[inline(always)]
            fn clear(value: &mut T) -> usize {
                value.__clear()
            }
        })*
    };
}

overwritable!(Str: Text, Bytes: Blob, StrBytes: Blob);

impl<'a, M: Fill<'a> + Empty, T: Holder<'a, M>, const GROUP: bool> Overwritable<'a, T>
    for kind::Nested<M, GROUP>
{
    type Replacing = Replacing<M, GROUP>;
}

impl<'a, M: Fill<'a> + Empty, T: Holder<'a, M>, const GROUP: bool> Overwritable<'a, T>
    for Replacing<M, GROUP>
{
    type Replacing = Self;
}

impl<'a, M: Fill<'a> + Empty, T: EncodedStorage<'a>, const REPLACES: bool> Overwritable<'a, T>
    for kind::Encoded<M, REPLACES>
{
    type Replacing = kind::Encoded<M, true>;
}
