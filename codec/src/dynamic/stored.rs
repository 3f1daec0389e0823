//! A field's value in memory. Its protobuf type is known only together with its field.

use super::encoded::KeptFields;
use super::{DynamicMessage, Value};
use crate::reflection::data::Type;
use crate::reflection::{Cardinality, Field};
use crate::wire::Input;
use alloc::{boxed::Box, collections::BTreeMap, vec::Vec};
use core::cmp::Ordering;

pub(super) type Pairs<'s> = BTreeMap<MapKey, Stored<'s>>;

#[derive(Clone)]
pub(super) enum Stored<'s> {
    /// A number, a bool or an enum, as its bits on the wire.
    Bits(u64),
    Blob(Blob),
    /// A caller can replace the message through `&mut`, so it might not be of its field's type.
    Message(DynamicMessage<'s>),
    /// Strings, bytes or messages. An empty one also stands for an empty list of numbers.
    List(Vec<Stored<'s>>),
    Bools(Vec<bool>),
    I32s(Vec<i32>),
    I64s(Vec<i64>),
    U32s(Vec<u32>),
    U64s(Vec<u64>),
    F32s(Vec<f32>),
    F64s(Vec<f64>),
    Map(Pairs<'s>),
    KeptFields(KeptFields),
    /// No value: the field was cleared, and its entry was left so that the later ones need not move.
    Vacant,
    /// No value: the rank of the member of a oneof that was set last.
    LastMember(u32),
}

/// Runs `$body` with `$items` as the `Vec` of any list, or `$other` for any other value.
macro_rules! with_items {
    ($stored:expr, $items:ident => $body:expr, $($other:tt)*) => {
        match $stored {
            Stored::List($items) => $body,
            Stored::Bools($items) => $body,
            Stored::I32s($items) => $body,
            Stored::I64s($items) => $body,
            Stored::U32s($items) => $body,
            Stored::U64s($items) => $body,
            Stored::F32s($items) => $body,
            Stored::F64s($items) => $body,
            $($other)*
        }
    };
}
pub(super) use with_items;

impl<'s> Stored<'s> {
    /// An empty list, an empty map, or for a singular field the result of `zero`.
    pub fn empty(field: Field<'s>) -> Self {
        match field.cardinality() {
            Cardinality::Repeated => Self::List(Vec::new()),
            Cardinality::Map => Self::Map(Pairs::new()),
            _ => Self::zero(field),
        }
    }

    /// One value of the field's type, with nothing in it.
    #[inline]
    pub fn zero(field: Field<'s>) -> Self {
        match (field.message_type(), field.data().ty) {
            (Some(ty), _) => Self::Message(DynamicMessage::new(ty)),
            (_, Type::String | Type::Bytes) => Self::Blob(Blob::Short(0, [0; SHORT])),
            _ => Self::Bits(0),
        }
    }

    /// Whether a field without presence leaves this value out.
    #[inline(always)]
    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Bits(0) | Self::Blob(Blob::Short(0, _)))
    }

    /// The number of elements or entries. Any other value counts as one, and no value as zero.
    #[inline]
    pub fn len(&self) -> usize {
        with_items!(self, items => items.len(),
            Self::Map(pairs) => pairs.len(),
            Self::Vacant | Self::LastMember(_) => 0,
            _ => 1,
        )
    }

    #[inline(always)]
    pub fn message_mut(&mut self) -> Option<&mut DynamicMessage<'s>> {
        if let Self::Message(message) = self { Some(message) } else { None }
    }
}

/// The most bytes that a `Blob` holds without the heap.
pub(super) const SHORT: usize = 30;

/// A string or bytes. One that fits is always `Short`.
#[derive(Clone)]
pub(super) enum Blob {
    Short(u8, [u8; SHORT]),
    Text(Box<str>),
    Bytes(Box<[u8]>),
}

impl Blob {
    #[inline]
    pub fn short(bytes: &[u8]) -> Option<Self> {
        let mut inline = [0; SHORT];
        inline.get_mut(..bytes.len())?.copy_from_slice(bytes);
        Some(Self::Short(bytes.len() as u8, inline))
    }

    /// Like `short`, for a slice of the input. Copying a fixed size from the input avoids a call to
    /// `memcpy`.
    #[inline(always)]
    pub fn short_in(input: &Input<'_>, part: &[u8]) -> Option<Self> {
        match input.window(part).and_then(|window| window.first_chunk()) {
            _ if part.len() > SHORT => None,
            Some(inline) => Some(Self::Short(part.len() as u8, *inline)),
            None => Self::short(part),
        }
    }

    #[inline(always)]
    pub fn as_bytes(&self) -> &[u8] {
        match self {
            Self::Short(len, inline) => &inline[..usize::from(*len)],
            Self::Text(text) => text.as_bytes(),
            Self::Bytes(bytes) => bytes,
        }
    }

    /// The value of a string field: bytes if a read let it through though it is not UTF-8.
    pub fn as_text<'s>(&self) -> Value<'_, 's> {
        match self {
            Self::Text(text) => (&**text).into(),
            _ => str::from_utf8(self.as_bytes()).map_or(self.as_bytes().into(), Value::from),
        }
    }
}

impl Ord for Blob {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let (left, right) = (self.as_bytes(), other.as_bytes());
        // Most keys differ in their first eight bytes, and comparing those avoids a call to `memcmp`.
        match (left.first_chunk(), right.first_chunk()) {
            (Some(a), Some(b)) if a != b => u64::from_be_bytes(*a).cmp(&u64::from_be_bytes(*b)),
            (Some(_), Some(_)) => left.cmp(right),
            _ => left.iter().cmp(right),
        }
    }
}

impl PartialOrd for Blob {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Blob {
    fn eq(&self, other: &Self) -> bool {
        self.as_bytes() == other.as_bytes()
    }
}

impl Eq for Blob {}

/// A map's key, ordered as the generated key types are.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum MapKey {
    Number { order: i64, bits: u64 },
    Text(Blob),
}

impl MapKey {
    #[inline]
    pub fn new(ty: Type, key: Stored<'_>) -> Self {
        let bits = match key {
            Stored::Blob(text) => return Self::Text(text),
            Stored::Bits(bits) => bits,
            _ => 0,
        };
        Self::Number { order: ty.map_key_order(bits), bits }
    }
}

/// The Rust type of a number or a bool, whose lists are plain vectors.
pub(super) trait Element: Copy + 'static {
    fn items<'m>(list: &'m Stored<'_>) -> &'m [Self];

    /// The elements of `list`. If it is not a list of this type, it is first replaced by an empty
    /// one.
    fn items_mut<'m>(list: &'m mut Stored<'_>) -> &'m mut Vec<Self>;

    fn of(value: &Value<'_, '_>) -> Option<Self>;
}

macro_rules! elements {
    ($($type:ty: $value:ident in $list:ident),*) => {$(
        impl Element for $type {
            #[inline(always)]
            fn items<'m>(list: &'m Stored<'_>) -> &'m [Self] {
                if let Stored::$list(items) = list { items } else { &[] }
            }

            #[inline(always)]
            fn items_mut<'m>(list: &'m mut Stored<'_>) -> &'m mut Vec<Self> {
                loop {
                    match list {
                        Stored::$list(items) => return items,
                        _ => *list = Stored::$list(Vec::new()),
                    }
                }
            }

            fn of(value: &Value<'_, '_>) -> Option<Self> {
                if let Value::$value(number) = value { Some(*number) } else { None }
            }
        }

        impl From<$type> for Value<'_, '_> {
            fn from(number: $type) -> Self {
                Self::$value(number)
            }
        }
    )*};
}

elements!(
    bool: Bool in Bools, i32: I32 in I32s, i64: I64 in I64s, u32: U32 in U32s, u64: U64 in U64s,
    f32: F32 in F32s, f64: F64 in F64s
);
