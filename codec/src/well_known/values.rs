//! `Value`, `ListValue`, `Struct` and the wrappers, from what they hold.

use crate::borrowing::google::protobuf as borrowing;
use crate::owning::google::protobuf::{
    self as owning, ListValue, NullValue, Struct, Value, value::Kind,
};
use alloc::{string::String, vec::Vec};

macro_rules! values {
    ($($kind:ident: $($from:ty),+;)*) => {$($(
        impl From<$from> for Value {
            fn from(value: $from) -> Self {
                Self { kind: Some(Kind::$kind(value.into())), ..Self::DEFAULT }
            }
        }
    )+)*};
}

// Not the 64-bit integers, which a double would round.
values! {
    NullValue: NullValue;
    NumberValue: f64, i32, u32;
    StringValue: String, &str;
    BoolValue: bool;
    StructValue: Struct;
    ListValue: ListValue;
}

impl<V: Into<Value>> FromIterator<V> for ListValue {
    fn from_iter<I: IntoIterator<Item = V>>(values: I) -> Self {
        Self { values: values.into_iter().map(V::into).collect(), ..Self::DEFAULT }
    }
}

/// Of two equal keys, the later wins.
impl<K: Into<String>, V: Into<Value>> FromIterator<(K, V)> for Struct {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(fields: I) -> Self {
        let fields = fields.into_iter().map(|(key, value)| (key.into(), value.into()));
        Self { fields: fields.collect(), ..Self::DEFAULT }
    }
}

macro_rules! wrappers {
    ($($wrapper:ident: $($owned:ty),+ | $borrowed:ty;)*) => {$(
        $(impl From<$owned> for owning::$wrapper {
            fn from(value: $owned) -> Self {
                Self { value: value.into(), ..Self::DEFAULT }
            }
        })+

        impl<'a> From<$borrowed> for borrowing::$wrapper<'a> {
            fn from(value: $borrowed) -> Self {
                Self { value, ..Self::DEFAULT }
            }
        }
    )*};
}

wrappers! {
    DoubleValue: f64 | f64;
    FloatValue: f32 | f32;
    Int64Value: i64 | i64;
    UInt64Value: u64 | u64;
    Int32Value: i32 | i32;
    UInt32Value: u32 | u32;
    BoolValue: bool | bool;
    StringValue: String, &str | &'a str;
    BytesValue: Vec<u8> | &'a [u8];
}
