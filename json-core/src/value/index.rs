//! Indexing by key or by position.

use alloc::string::String;
use core::ops;

use super::{Object, Value};

/// What a [`Value`] can be indexed by: a string for a member, or a `usize` for an element.
/// It cannot be implemented outside this crate.
///
/// ```
/// use rs_hpp_json_core::json;
///
/// let config = json!({"ports": [80, 443]});
/// assert_eq!(config["ports"][1], 443);
/// ```
///
/// ```
/// use rs_hpp_json_core::json;
///
/// let config = json!({"ports": [80, 443]});
/// assert_eq!(config["ports"][1], 443);
/// ```
pub trait Index: sealed::Index {}

impl<T: sealed::Index + ?Sized> Index for T {}

mod sealed {
    use super::Value;

    pub trait Index {
        fn find<'v, 'a>(&self, value: &'v Value<'a>) -> Option<&'v Value<'a>>;
        fn find_mut<'v, 'a>(&self, value: &'v mut Value<'a>) -> Option<&'v mut Value<'a>>;
        #[track_caller]
        fn get_or_insert<'v, 'a>(&self, value: &'v mut Value<'a>) -> &'v mut Value<'a>;
    }
}

impl sealed::Index for usize {
    fn find<'v, 'a>(&self, value: &'v Value<'a>) -> Option<&'v Value<'a>> {
        value.as_array()?.get(*self)
    }

    fn find_mut<'v, 'a>(&self, value: &'v mut Value<'a>) -> Option<&'v mut Value<'a>> {
        value.as_array_mut()?.get_mut(*self)
    }

    fn get_or_insert<'v, 'a>(&self, value: &'v mut Value<'a>) -> &'v mut Value<'a> {
        match value {
            Value::Array(array) => &mut array[*self],
            other => panic!("cannot set element {self} of {}", other.describe()),
        }
    }
}

impl sealed::Index for str {
    fn find<'v, 'a>(&self, value: &'v Value<'a>) -> Option<&'v Value<'a>> {
        value.as_object()?.get(self)
    }

    fn find_mut<'v, 'a>(&self, value: &'v mut Value<'a>) -> Option<&'v mut Value<'a>> {
        value.as_object_mut()?.get_mut(self)
    }

    fn get_or_insert<'v, 'a>(&self, value: &'v mut Value<'a>) -> &'v mut Value<'a> {
        if value.is_null() {
            *value = Object::new().into();
        }
        match value {
            Value::Object(object) => object.get_or_insert(self, Value::Null),
            other => panic!("cannot set member {self:?} of {}", other.describe()),
        }
    }
}

macro_rules! forward {
    ($(impl[$($generics:tt)*] $type:ty;)*) => {$(
        impl<$($generics)*> sealed::Index for $type {
            fn find<'v, 'a>(&self, value: &'v Value<'a>) -> Option<&'v Value<'a>> {
                sealed::Index::find(&**self, value)
            }

            fn find_mut<'v, 'a>(&self, value: &'v mut Value<'a>) -> Option<&'v mut Value<'a>> {
                (**self).find_mut(value)
            }

            fn get_or_insert<'v, 'a>(&self, value: &'v mut Value<'a>) -> &'v mut Value<'a> {
                (**self).get_or_insert(value)
            }
        }
    )*};
}

forward! {
    impl[] String;
    impl[T: sealed::Index + ?Sized] &T;
}

/// Gives `null` for whatever is missing, and never panics.
impl<I: Index> ops::Index<I> for Value<'_> {
    type Output = Self;

    fn index(&self, index: I) -> &Self {
        static NULL: Value<'static> = Value::Null;
        self.get(index).unwrap_or(&NULL)
    }
}

/// A missing key is added, and `null` becomes an object to take it.
///
/// # Panics
/// If a position is out of bounds, or the value is of another kind. [`Value::get_mut`] and
/// [`Value::set_pointer`] never panic.
impl<I: Index> ops::IndexMut<I> for Value<'_> {
    #[track_caller]
    fn index_mut(&mut self, index: I) -> &mut Self {
        index.get_or_insert(self)
    }
}
