//! One marker type for each protobuf type. Each format implements its field codecs on these.

use crate::error::Step;
use crate::storage::{Holder, Settle, Store};
use core::marker::PhantomData;

/// A number, a bool or an enum.
pub struct Scalar<S>(PhantomData<S>);
pub struct Str;
pub struct Bytes;
/// A string field that is generated as bytes: text in JSON, and unchecked in binary.
pub struct StrBytes;
/// A sub-message, written as a group if `GROUP`.
pub struct Nested<M, const GROUP: bool>(PhantomData<M>);

pub struct Double;
pub struct Float;
pub struct Int32;
pub struct Int64;
pub struct Uint32;
pub struct Uint64;
pub struct Sint32;
pub struct Sint64;
pub struct Fixed32;
pub struct Fixed64;
pub struct Sfixed32;
pub struct Sfixed64;
pub struct Bool;
pub struct Enum<E>(PhantomData<E>);

/// The marker type for a type as the table spells it.
#[doc(hidden)]
#[macro_export]
macro_rules! __kind {
    (string) => { $crate::__private::kind::Str };
    (message $type:ty) => { $crate::__private::kind::Nested<$type, false> };
    (group $type:ty) => { $crate::__private::kind::Nested<$type, true> };
    (enum $type:ty) => { $crate::__private::kind::Scalar<$crate::__private::kind::Enum<$type>> };
    (bytes) => { $crate::__private::kind::Bytes };
    (string_bytes) => { $crate::__private::kind::StrBytes };
    ($scalar:ident) => { $crate::__private::kind::keyword::$scalar };
}

#[expect(non_camel_case_types, reason = "spelt as in the schema")]
pub mod keyword {
    use super::*;

    pub type double = Scalar<Double>;
    pub type float = Scalar<Float>;
    pub type int32 = Scalar<Int32>;
    pub type int64 = Scalar<Int64>;
    pub type uint32 = Scalar<Uint32>;
    pub type uint64 = Scalar<Uint64>;
    pub type sint32 = Scalar<Sint32>;
    pub type sint64 = Scalar<Sint64>;
    pub type fixed32 = Scalar<Fixed32>;
    pub type fixed64 = Scalar<Fixed64>;
    pub type sfixed32 = Scalar<Sfixed32>;
    pub type sfixed64 = Scalar<Sfixed64>;
    pub type bool = Scalar<Bool>;
}

impl<S, T> Settle<'_, T> for Scalar<S> {}
impl<T> Settle<'_, T> for Str {}
impl<T> Settle<'_, T> for Bytes {}
impl<T> Settle<'_, T> for StrBytes {}

impl<'a, M, T: Holder<'a, M>, const GROUP: bool> Settle<'a, T> for Nested<M, GROUP> {
    fn settle(holder: &mut T, store: &mut Store<'a>) -> Step {
        holder.settle(store)
    }
}
