//! Arrays.

use alloc::vec::{self, Vec};
use core::{
    fmt,
    ops::{Deref, DerefMut},
    slice,
};

use super::{Items, Value};

/// The elements of a JSON array. It dereferences to a slice, and [`to_mut`](Self::to_mut) gives
/// everything else that a `Vec` can do.
///
/// ```
/// use rs_hpp_json_core::{Array, Value};
///
/// let mut array = Array::new();
/// array.push("a");
/// assert_eq!(Value::Array(array).to_string(), r#"["a"]"#);
/// ```
#[derive(Clone, Default)]
pub struct Array<'a>(pub(super) Items<'a>);

impl<'a> Array<'a> {
    /// An empty array.
    pub const fn new() -> Self {
        Self(Items::EMPTY)
    }

    /// Adds an element at the end.
    pub fn push(&mut self, value: impl Into<Value<'a>>) {
        self.to_mut().push(value.into());
    }

    /// The elements as a vector, to insert, remove or keep some.
    pub fn to_mut(&mut self) -> &mut Vec<Value<'a>> {
        self.0.to_mut()
    }
}

impl<'a> Deref for Array<'a> {
    type Target = [Value<'a>];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        self.0.as_slice()
    }
}

impl DerefMut for Array<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.to_mut()
    }
}

impl<'a, T: Into<Value<'a>>> FromIterator<T> for Array<'a> {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Self(Items::from_vec(elements.into_iter().map(Into::into).collect()))
    }
}

impl<'a, T: Into<Value<'a>>> Extend<T> for Array<'a> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, elements: I) {
        self.to_mut().extend(elements.into_iter().map(Into::into));
    }
}

impl<'a> IntoIterator for Array<'a> {
    type Item = Value<'a>;
    type IntoIter = vec::IntoIter<Value<'a>>;

    fn into_iter(mut self) -> Self::IntoIter {
        core::mem::take(self.to_mut()).into_iter()
    }
}

impl<'v, 'a> IntoIterator for &'v Array<'a> {
    type Item = &'v Value<'a>;
    type IntoIter = slice::Iter<'v, Value<'a>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'v, 'a> IntoIterator for &'v mut Array<'a> {
    type Item = &'v mut Value<'a>;
    type IntoIter = slice::IterMut<'v, Value<'a>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

impl PartialEq for Array<'_> {
    fn eq(&self, other: &Self) -> bool {
        super::walk::equal(self, other)
    }
}

impl Eq for Array<'_> {}

impl fmt::Debug for Array<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}
