//! [`Object`] and its iterators.

use alloc::vec::{self, Vec};
use core::{fmt, mem, slice};

use super::{DuplicateKeys, Items, Str, Value, duplicates};

/// The members of a JSON object, in the order in which they were read or inserted. No key occurs
/// twice.
///
/// Finding a key takes time linear in the number of members. To add many, use `extend` or
/// `collect`; to look up many in a large object, collect its members into a map.
///
/// ```
/// use rs_hpp_json_core::Object;
///
/// let mut object = Object::new();
/// object.insert("port", 80);
/// assert!(object.keys().eq(["port"]));
/// ```
#[derive(Clone, Default)]
pub struct Object<'a>(pub(super) Items<'a>);

impl<'a> Object<'a> {
    /// An empty object.
    pub const fn new() -> Self {
        Self(Items::EMPTY)
    }

    /// Keys and values in turn.
    #[inline(always)]
    pub(crate) fn items(&self) -> &[Value<'a>] {
        self.0.as_slice()
    }

    #[inline]
    pub(super) fn members(&self) -> &[[Value<'a>; 2]] {
        self.items().as_chunks().0
    }

    fn members_mut(&mut self) -> &mut [[Value<'a>; 2]] {
        self.0.to_mut().as_chunks_mut().0
    }

    #[inline]
    fn position(&self, key: &str) -> Option<usize> {
        self.keys().position(|name| name == key)
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.members().len()
    }

    /// Whether there are no members.
    pub fn is_empty(&self) -> bool {
        self.items().is_empty()
    }

    /// Whether a member has this key.
    pub fn contains_key(&self, key: &str) -> bool {
        self.position(key).is_some()
    }

    /// The value for `key`.
    #[inline]
    pub fn get(&self, key: &str) -> Option<&Value<'a>> {
        Some(&self.members()[self.position(key)?][1])
    }

    /// The value for `key`, to change.
    pub fn get_mut(&mut self, key: &str) -> Option<&mut Value<'a>> {
        let at = self.position(key)?;
        Some(&mut self.members_mut()[at][1])
    }

    /// The value for `key`, which is added with the value `default` if it is missing.
    pub(super) fn get_or_insert(&mut self, key: &str, default: Value<'a>) -> &mut Value<'a> {
        let at = self.position(key).unwrap_or_else(|| {
            self.0.to_mut().extend([Value::String(Str::boxed(key.into())), default]);
            self.len() - 1
        });
        &mut self.members_mut()[at][1]
    }

    /// Sets the value for `key`, and returns the old one. A new key goes at the end.
    pub fn insert(
        &mut self,
        key: impl Into<Str<'a>>,
        value: impl Into<Value<'a>>,
    ) -> Option<Value<'a>> {
        let (key, value) = (key.into(), value.into());
        if let Some(old) = self.get_mut(&key) {
            return Some(mem::replace(old, value));
        }
        self.0.to_mut().extend([Value::String(key), value]);
        None
    }

    /// Removes the member with `key`, and returns its value. The others keep their order.
    pub fn remove(&mut self, key: &str) -> Option<Value<'a>> {
        let at = 2 * self.position(key)?;
        self.0.to_mut().drain(at..at + 2).next_back()
    }

    /// Keeps only the members for which `keep` returns true.
    pub fn retain(&mut self, mut keep: impl FnMut(&str, &mut Value<'a>) -> bool) {
        let members = self.members_mut();
        let mut kept = 0;
        for at in 0..members.len() {
            let [key, value] = &mut members[at];
            if keep(key.as_key(), value) {
                members.swap(kept, at);
                kept += 1;
            }
        }
        self.0.to_mut().truncate(2 * kept);
    }

    /// The members, in order.
    #[inline]
    pub fn iter(&self) -> Iter<'_, 'a> {
        Iter(self.members().iter())
    }

    /// The members, in order, with values that can be changed.
    pub fn iter_mut(&mut self) -> IterMut<'_, 'a> {
        IterMut(self.members_mut().iter_mut())
    }

    /// The keys, in order.
    #[inline]
    pub fn keys(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator {
        self.iter().map(|(key, _)| key)
    }

    /// The values, in order.
    #[inline]
    pub fn values(&self) -> impl DoubleEndedIterator<Item = &Value<'a>> + ExactSizeIterator {
        self.iter().map(|(_, value)| value)
    }
}

/// Where a key repeats, its last value takes the place of its first.
impl<'a, K: Into<Str<'a>>, V: Into<Value<'a>>> Extend<(K, V)> for Object<'a> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, members: I) {
        let pair = |(key, value): (K, V)| [Value::String(key.into()), value.into()];
        let added: Vec<_> = members.into_iter().map(pair).collect();
        let items = self.0.to_mut();
        items.append(&mut added.into_flattened());
        if let Some(keep) = duplicates::resolve(items, DuplicateKeys::Last) {
            *items = keep.into_iter().map(|at| items[at].take()).collect();
        }
    }
}

/// Where a key repeats, its last value takes the place of its first.
impl<'a, K: Into<Str<'a>>, V: Into<Value<'a>>> FromIterator<(K, V)> for Object<'a> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(members: I) -> Self {
        let mut object = Self::new();
        object.extend(members);
        object
    }
}

impl PartialEq for Object<'_> {
    fn eq(&self, other: &Self) -> bool {
        super::walk::equal_objects(self, other)
    }
}

impl Eq for Object<'_> {}

impl fmt::Debug for Object<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}

/// The members of an [`Object`].
///
/// ```
/// use rs_hpp_json_core::Object;
///
/// let mut object = Object::new();
/// object.insert("port", 80);
/// assert!(object.iter().all(|(key, value)| key == "port" && *value == 80));
/// ```
#[derive(Clone, Debug)]
pub struct Iter<'v, 'a>(slice::Iter<'v, [Value<'a>; 2]>);

/// The members of an [`Object`], with values that can be changed.
///
/// ```
/// use rs_hpp_json_core::Object;
///
/// let mut object = Object::new();
/// object.insert("port", 80);
/// object.iter_mut().for_each(|(_, value)| *value = 443.into());
/// assert_eq!(*object.get("port").unwrap(), 443);
/// ```
#[derive(Debug)]
pub struct IterMut<'v, 'a>(slice::IterMut<'v, [Value<'a>; 2]>);

/// The members of an [`Object`], by value.
///
/// ```
/// use rs_hpp_json_core::Object;
///
/// let mut object = Object::new();
/// object.insert("port", 80);
/// let (key, value) = object.into_iter().next().unwrap();
/// assert!(key.as_str() == "port" && value == 80);
/// ```
#[derive(Debug)]
pub struct IntoIter<'a>(vec::IntoIter<[Value<'a>; 2]>);

/// Implements the iterator traits for a wrapper whose items are `$split` from `[key, value]`.
macro_rules! members {
    ($name:ident<$($life:lifetime),*>, $item:ty, $split:expr) => {
        impl<$($life),*> Iterator for $name<$($life),*> {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                self.0.next().map($split)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.0.size_hint()
            }
        }

        impl<$($life),*> DoubleEndedIterator for $name<$($life),*> {
            fn next_back(&mut self) -> Option<$item> {
                self.0.next_back().map($split)
            }
        }

        impl<$($life),*> ExactSizeIterator for $name<$($life),*> {}
    };
}

members!(Iter<'v, 'a>, (&'v str, &'v Value<'a>), |[key, value]| (key.as_key(), value));
members!(IterMut<'v, 'a>, (&'v str, &'v mut Value<'a>), |[key, value]| (key.as_key(), value));
members!(IntoIter<'a>, (Str<'a>, Value<'a>), |[key, value]| match key {
    Value::String(key) => (key, value),
    _ => unreachable!("keys are strings"),
});

impl<'v, 'a> IntoIterator for &'v Object<'a> {
    type Item = (&'v str, &'v Value<'a>);
    type IntoIter = Iter<'v, 'a>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'v, 'a> IntoIterator for &'v mut Object<'a> {
    type Item = (&'v str, &'v mut Value<'a>);
    type IntoIter = IterMut<'v, 'a>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

impl<'a> IntoIterator for Object<'a> {
    type Item = (Str<'a>, Value<'a>);
    type IntoIter = IntoIter<'a>;

    fn into_iter(mut self) -> Self::IntoIter {
        IntoIter(self.members_mut().iter_mut().map(mem::take).collect::<Vec<_>>().into_iter())
    }
}
