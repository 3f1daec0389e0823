//! Conversions between our well-known types and those of prost-types. They copy the fields and check nothing.

use crate::owning::google::protobuf;

macro_rules! conversions {
    ($($name:ident { $($field:ident),* })*) => {$(
        impl From<prost_types::$name> for protobuf::$name {
            fn from(prost_types::$name { $($field),* }: prost_types::$name) -> Self {
                Self { $($field,)* unknown_fields: Default::default() }
            }
        }

        /// prost's types cannot hold unknown fields, so those are dropped.
        impl From<protobuf::$name> for prost_types::$name {
            fn from(protobuf::$name { $($field,)* .. }: protobuf::$name) -> Self {
                Self { $($field),* }
            }
        }
    )*};
}

conversions! {
    Any { type_url, value }
    Duration { seconds, nanos }
    Timestamp { seconds, nanos }
}
