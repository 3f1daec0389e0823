//! The document type.

mod array;
mod convert;
mod duplicates;
mod index;
mod literal;
mod number;
pub mod object;
mod parse;
mod pointer;
mod store;
mod walk;

use core::{fmt, slice};

pub use array::Array;
pub use duplicates::DuplicateKeys;
pub use index::Index;
pub use number::{Number, NumberStr};
pub use object::Object;
pub(crate) use parse::{parse, skip};
pub(crate) use store::Builder;
use store::Items;
pub use store::Str;

use crate::{Event, Layout, WriteOptions};

/// A JSON value that can be edited. Strings and numbers borrow from the input for `'a`;
/// [`into_owned`](Self::into_owned) gives a `Value<'static>`.
///
/// ```
/// use rs_hpp_json_core::{from_str, json};
///
/// let mut order = from_str(r#"{"id": 105308320612483198, "price": 1.34000000}"#)?;
/// assert_eq!(order["id"].as_u64(), Some(105308320612483198));
/// assert!(order["no"]["such"][3].is_null());
///
/// order["tags"] = json!(["new"]);
/// assert_eq!(order.to_string(), r#"{"id":105308320612483198,"price":1.34000000,"tags":["new"]}"#);
/// # Ok::<(), rs_hpp_json_core::Error>(())
/// ```
///
/// The parts of a document that was read share one allocation, so cloning and dropping them takes
/// constant time, and any part that is kept keeps all of it. `into_owned` makes a compact copy.
/// After an edit, a clone copies the edited arrays and objects, and still shares the rest.
///
/// Equality ignores the order of members and the notation of numbers. `Display` prints compact JSON, or
/// pretty JSON with `{:#}`; it cannot fail, so it puts NaN and the infinities in quotes.
///
/// ```
/// use rs_hpp_json_core::from_str;
///
/// let mut person = from_str(r#"{"name": "Ada"}"#)?;
/// person["born"] = 1815.into();
/// assert_eq!(person.to_string(), r#"{"name":"Ada","born":1815}"#);
/// # Ok::<(), rs_hpp_json_core::Error>(())
/// ```
#[derive(Clone, Default)]
pub enum Value<'a> {
    /// `null`.
    #[default]
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A number, as its text.
    Number(Number<'a>),
    /// A string, without its escapes.
    String(Str<'a>),
    /// An array.
    Array(Array<'a>),
    /// An object.
    Object(Object<'a>),
}

impl<'a> Value<'a> {
    /// Whether this is `null`.
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    /// The boolean, if this is one.
    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Bool(value) = self { Some(*value) } else { None }
    }

    /// The number, if this is one. Its conversions say why they fail.
    #[inline]
    pub fn as_number(&self) -> Option<&Number<'a>> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    /// The value, if this is a number that is exactly an `i64`.
    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        self.as_number()?.to_integer().ok()
    }

    /// The value, if this is a number that is exactly a `u64`.
    #[inline]
    pub fn as_u64(&self) -> Option<u64> {
        self.as_number()?.to_integer().ok()
    }

    /// The nearest `f64`, if this is a number within that type's range.
    #[inline]
    pub fn as_f64(&self) -> Option<f64> {
        self.as_number()?.to_f64().ok()
    }

    /// The string, if this is one.
    #[inline]
    pub fn as_str(&self) -> Option<&str> {
        if let Self::String(text) = self { Some(text) } else { None }
    }

    /// The array, if this is one.
    #[inline]
    pub fn as_array(&self) -> Option<&Array<'a>> {
        if let Self::Array(array) = self { Some(array) } else { None }
    }

    /// The array, if this is one, to change.
    pub fn as_array_mut(&mut self) -> Option<&mut Array<'a>> {
        if let Self::Array(array) = self { Some(array) } else { None }
    }

    /// The object, if this is one.
    #[inline]
    pub fn as_object(&self) -> Option<&Object<'a>> {
        if let Self::Object(object) = self { Some(object) } else { None }
    }

    /// The object, if this is one, to change.
    pub fn as_object_mut(&mut self) -> Option<&mut Object<'a>> {
        if let Self::Object(object) = self { Some(object) } else { None }
    }

    /// The member with a key, or the element at a position.
    pub fn get(&self, index: impl Index) -> Option<&Self> {
        index.find(self)
    }

    /// The member with a key, or the element at a position, to change.
    pub fn get_mut(&mut self, index: impl Index) -> Option<&mut Self> {
        index.find_mut(self)
    }

    /// Takes the value out, and leaves `null`.
    pub fn take(&mut self) -> Self {
        core::mem::take(self)
    }

    /// A copy that borrows nothing, and shares nothing with the rest of its document.
    pub fn into_owned(self) -> Value<'static> {
        match &self {
            Self::Null => Value::Null,
            Self::Bool(value) => Value::Bool(*value),
            Self::Number(number) => Value::Number(Number(Str::boxed(number.marked_text().into()))),
            Self::String(text) => Value::String(Str::boxed(text.as_str().into())),
            Self::Array(array) => Value::Array(Array(walk::copy(array))),
            Self::Object(object) => Value::Object(Object(walk::copy(object.items()))),
        }
    }

    /// The events that reading this value's JSON would give.
    pub fn events(&self) -> impl Iterator<Item = Event<'_>> {
        walk::Events::new(self)
    }

    /// The text of a value that is an object's key.
    #[inline(always)]
    pub(crate) fn as_key(&self) -> &str {
        self.as_str().unwrap_or_default()
    }

    fn items_mut(&mut self) -> Option<&mut Items<'a>> {
        match self {
            Self::Array(Array(items)) | Self::Object(Object(items)) => Some(items),
            _ => None,
        }
    }

    /// What kind of value this is, for messages.
    fn describe(&self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Bool(_) => "a boolean",
            Self::Number(_) => "a number",
            Self::String(_) => "a string",
            Self::Array(_) => "an array",
            Self::Object(_) => "an object",
        }
    }
}

impl<'b> PartialEq<Value<'b>> for Value<'_> {
    fn eq(&self, other: &Value<'b>) -> bool {
        walk::equal(slice::from_ref(self), slice::from_ref(other))
    }
}

impl Eq for Value<'_> {}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let layout = if f.alternate() { Layout::Pretty } else { Layout::Compact };
        let options = WriteOptions::new().layout(layout).quoting_non_finite();
        f.write_str(&options.to_string(self).map_err(|_| fmt::Error)?)
    }
}

impl fmt::Debug for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Parses a document that owns its strings.
impl core::str::FromStr for Value<'_> {
    type Err = crate::Error;

    fn from_str(text: &str) -> Result<Self, crate::Error> {
        crate::from_str(text).map(Value::into_owned)
    }
}
