//! Repeated fields.

use super::admit::admit_one;
use super::stored::{Element, Stored, with_items};
use super::view::view;
use super::{DynamicMessage, Value};
use crate::reflection::Field;
use crate::reflection::numbers::with_number;
use crate::wire::Number;
use crate::{Error, ErrorKind};
use alloc::{borrow::Cow, format, vec::Vec};
use core::fmt;

/// The elements of a repeated field.
///
/// ```
/// use rs_hpp::reflect::Value;
///
/// let ty = rs_hpp::schema().message("google.protobuf.FieldMask").unwrap();
/// let mask = rs_hpp::json::from_slice_as(ty, br#""a,b""#)?;
/// let Value::List(paths) = mask.get(ty.field("paths").unwrap())? else { panic!() };
/// assert!(paths.iter().eq(["a", "b"].map(Value::from)));
/// # Ok::<(), rs_hpp::Error>(())
/// ```
#[derive(Clone)]
pub struct List<'m, 's> {
    pub(super) field: Field<'s>,
    pub(super) items: Cow<'m, Stored<'s>>,
}

impl<'s> List<'_, 's> {
    /// The number of elements.
    pub fn len(&self) -> usize {
        self.items.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The element at `index`.
    pub fn get(&self, index: usize) -> Option<Value<'_, 's>> {
        element(self.field, &self.items, index)
    }

    /// The elements in order.
    pub fn iter(&self) -> impl Iterator<Item = Value<'_, 's>> {
        (0..self.len()).filter_map(|index| self.get(index))
    }
}

fn element<'m, 's>(field: Field<'s>, list: &'m Stored<'s>, index: usize) -> Option<Value<'m, 's>> {
    if let Stored::List(items) = list {
        return Some(view(field, Cow::Borrowed(items.get(index)?)));
    }
    with_number!(field.data().ty,
        N => <N as Number>::Value::items(list).get(index).copied().map(Value::from),
        _ => i32::items(list).get(index).copied().map(Value::Enum),
    )
}

impl PartialEq for List<'_, '_> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl fmt::Debug for List<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

/// A repeated field, lent for editing. It takes only elements of the field's type.
///
/// ```
/// use rs_hpp::reflect::{DynamicMessage, Value, ValueMut};
///
/// let ty = rs_hpp::schema().message("google.protobuf.FieldMask").unwrap();
/// let mut mask = DynamicMessage::new(ty);
/// let ValueMut::List(mut paths) = mask.get_mut(ty.field("paths").unwrap())? else { panic!() };
/// paths.push("a")?;
/// paths.push("b")?;
/// assert!(paths.push(1).is_err());
/// paths.retain(|path| path != Value::from("a"));
/// assert_eq!(rs_hpp::json::to_string(&mask)?, r#""b""#);
/// # Ok::<(), rs_hpp::Error>(())
/// ```
pub struct ListMut<'m, 's> {
    pub(super) field: Field<'s>,
    pub(super) items: &'m mut Stored<'s>,
}

impl<'s> ListMut<'_, 's> {
    /// The elements, to read.
    pub fn as_list(&self) -> List<'_, 's> {
        List { field: self.field, items: Cow::Borrowed(self.items) }
    }

    /// Adds an element at the end.
    ///
    /// # Errors
    ///
    /// [`InvalidValue`](ErrorKind::InvalidValue) for a value of the wrong type, or a number that a closed
    /// enum does not declare, as from [`DynamicMessage::set`].
    pub fn push<'v>(&mut self, value: impl Into<Value<'v, 's>>) -> Result<(), Error>
    where
        's: 'v,
    {
        self.put(self.items.len(), value.into())
    }

    /// Replaces the element at `index`.
    ///
    /// # Errors
    ///
    /// [`InvalidValue`](ErrorKind::InvalidValue) if `index` is out of bounds, or for a value that
    /// [`push`](Self::push) would refuse, such as one of the wrong type.
    pub fn set<'v>(&mut self, index: usize, value: impl Into<Value<'v, 's>>) -> Result<(), Error>
    where
        's: 'v,
    {
        if index >= self.items.len() {
            let cause = format!("the list has {} elements", self.items.len());
            let error = Error::new(ErrorKind::InvalidValue, cause);
            return Err(error.inside(self.field.name(), Some(index)));
        }
        self.put(index, value.into())
    }

    /// Removes the elements that `keep` refuses.
    pub fn retain(&mut self, keep: impl FnMut(Value<'_, 's>) -> bool) {
        let verdicts: Vec<bool> = self.as_list().iter().map(keep).collect();
        let mut verdicts = verdicts.into_iter();
        with_items!(self.items, items => items.retain(|_| verdicts.next() == Some(true)), _ => {});
    }

    /// The element at `index`, if it is a message.
    pub fn message_mut(&mut self, index: usize) -> Option<&mut DynamicMessage<'s>> {
        self.slice().get_mut(index)?.message_mut()
    }

    /// The elements, if they are messages.
    pub fn messages_mut(&mut self) -> impl Iterator<Item = &mut DynamicMessage<'s>> {
        self.slice().iter_mut().filter_map(Stored::message_mut)
    }

    fn slice(&mut self) -> &mut [Stored<'s>] {
        if let Stored::List(items) = self.items { items } else { &mut [] }
    }

    /// Replaces the element at `index`, or appends one if `index` is the length.
    fn put(&mut self, index: usize, value: Value<'_, 's>) -> Result<(), Error> {
        fn put<T>(items: &mut Vec<T>, index: usize, item: T) {
            match items.get_mut(index) {
                Some(element) => *element = item,
                None => items.push(item),
            }
        }
        let field = self.field;
        let value =
            admit_one(field, value).map_err(|error| error.inside(field.name(), Some(index)))?;
        match (value, &mut *self.items) {
            (Stored::Bits(bits), list) => with_number!(field.data().ty,
                N => put(Element::items_mut(list), index, N::from_bits(bits)),
                _ => put(Element::items_mut(list), index, bits as i32),
            ),
            (value, Stored::List(items)) => put(items, index, value),
            (value, list) => *list = Stored::List(alloc::vec![value]),
        }
        Ok(())
    }
}

impl fmt::Debug for ListMut<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_list().fmt(f)
    }
}
