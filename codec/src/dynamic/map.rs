//! Map fields.

use super::admit::{admit_key, admit_one};
use super::stored::{MapKey, Pairs, Stored};
use super::view::{number, view};
use super::{DynamicMessage, Value};
use crate::Error;
use crate::reflection::Field;
use alloc::borrow::Cow;
use core::fmt;

/// The two fields of a map's entry.
#[inline(always)]
pub(super) fn key_and_value(map: Field<'_>) -> (Field<'_>, Field<'_>) {
    map.message_type()
        .map_or((map, map), |entry| (entry.field_by_index(0), entry.field_by_index(1)))
}

/// The entries of a map field, in key order. A key of the wrong type is in no map.
///
/// ```
/// use rs_hpp::reflect::Value;
///
/// let ty = rs_hpp::schema().message("google.protobuf.Struct").unwrap();
/// let object = rs_hpp::json::from_slice_as(ty, br#"{"b": 1, "a": 2}"#)?;
/// let Value::Map(fields) = object.get(ty.field("fields").unwrap())? else { panic!() };
/// assert!(fields.iter().map(|(key, _)| key).eq(["a", "b"].map(Value::from)));
/// assert!(fields.get("c").is_none());
/// # Ok::<(), rs_hpp::Error>(())
/// ```
#[derive(Clone)]
pub struct Map<'m, 's> {
    pub(super) field: Field<'s>,
    pub(super) pairs: Option<&'m Pairs<'s>>,
}

impl<'m, 's> Map<'m, 's> {
    /// The number of entries.
    pub fn len(&self) -> usize {
        self.pairs.map_or(0, Pairs::len)
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The value of `key`.
    pub fn get<'k>(&self, key: impl Into<Value<'k, 's>>) -> Option<Value<'m, 's>>
    where
        's: 'k,
    {
        let value = self.pairs?.get(&admit_key(self.field, key.into()).ok()?)?;
        Some(view(key_and_value(self.field).1, Cow::Borrowed(value)))
    }

    /// Each key and its value.
    pub fn iter(&self) -> impl Iterator<Item = (Value<'m, 's>, Value<'m, 's>)> + use<'m, 's> {
        let (keys, values) = key_and_value(self.field);
        self.pairs.into_iter().flatten().map(move |(key, value)| {
            let key = match key {
                MapKey::Number { bits, .. } => number(keys, *bits),
                MapKey::Text(text) => text.as_text(),
            };
            (key, view(values, Cow::Borrowed(value)))
        })
    }
}

impl PartialEq for Map<'_, '_> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl fmt::Debug for Map<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

/// A map field, lent for editing. It takes only keys and values of the field's types.
///
/// ```
/// use rs_hpp::reflect::ValueMut;
///
/// let ty = rs_hpp::schema().message("google.protobuf.Struct").unwrap();
/// let mut object = rs_hpp::json::from_slice_as(ty, br#"{"a": 1, "b": 2}"#)?;
/// let ValueMut::Map(mut fields) = object.get_mut(ty.field("fields").unwrap())? else { panic!() };
/// let first = fields.message_mut("a").unwrap().clone();
/// fields.insert("c", first)?;
/// assert!(fields.remove("a"));
/// assert_eq!(rs_hpp::json::to_string(&object)?, r#"{"b":2,"c":1}"#);
/// # Ok::<(), rs_hpp::Error>(())
/// ```
pub struct MapMut<'m, 's> {
    pub(super) field: Field<'s>,
    pub(super) pairs: &'m mut Pairs<'s>,
}

impl<'s> MapMut<'_, 's> {
    /// The entries, to read.
    pub fn as_map(&self) -> Map<'_, 's> {
        Map { field: self.field, pairs: Some(self.pairs) }
    }

    /// Gives `key` this value, in place of any that it has.
    ///
    /// # Errors
    ///
    /// [`InvalidValue`](crate::ErrorKind::InvalidValue) for a key or a value of the wrong type, or a number
    /// that a closed enum does not declare, as from [`DynamicMessage::set`].
    pub fn insert<'k, 'v>(
        &mut self,
        key: impl Into<Value<'k, 's>>,
        value: impl Into<Value<'v, 's>>,
    ) -> Result<(), Error>
    where
        's: 'k + 'v,
    {
        let field = self.field;
        let inside = |part| move |error: Error| error.inside(part, None).inside(field.name(), None);
        let key = admit_key(field, key.into()).map_err(inside("key"))?;
        let value = admit_one(key_and_value(field).1, value.into()).map_err(inside("value"))?;
        self.pairs.insert(key, value);
        Ok(())
    }

    /// Removes `key`, and says whether it was there.
    pub fn remove<'k>(&mut self, key: impl Into<Value<'k, 's>>) -> bool
    where
        's: 'k,
    {
        admit_key(self.field, key.into()).is_ok_and(|key| self.pairs.remove(&key).is_some())
    }

    /// The value of `key`, if it is a message.
    pub fn message_mut<'k>(
        &mut self,
        key: impl Into<Value<'k, 's>>,
    ) -> Option<&mut DynamicMessage<'s>>
    where
        's: 'k,
    {
        self.pairs.get_mut(&admit_key(self.field, key.into()).ok()?)?.message_mut()
    }

    /// The values, if they are messages.
    pub fn messages_mut(&mut self) -> impl Iterator<Item = &mut DynamicMessage<'s>> {
        self.pairs.values_mut().filter_map(Stored::message_mut)
    }
}

impl fmt::Debug for MapMut<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_map().fmt(f)
    }
}
