//! The marker types of the wire, under the names that a table gives them.

pub use crate::wire::kind::*;

/// The marker type for a type as the table names it.
#[doc(hidden)]
#[macro_export]
macro_rules! __kind {
    (string) => { $crate::__private::kind::Str };
    (message $type:ty) => { $crate::__private::kind::Nested<$type, false> };
    (group $type:ty) => { $crate::__private::kind::Nested<$type, true> };
    (encoded $type:ty) => { $crate::__private::kind::Encoded<$type, false> };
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
