//! Visiting every part of a document without recursion.

use alloc::vec::Vec;
use core::slice;

use super::{
    Array, Object, Value,
    store::{Builder, Items},
};
use crate::Event;

/// Clones `items` and the edited containers below them. All that is still in an arena is shared.
pub(super) fn clone_edited<'a>(items: &[Value<'a>]) -> Items<'a> {
    let mut outer = Vec::new();
    let (mut rest, mut clones) = (items.iter(), Vec::with_capacity(items.len()));
    loop {
        match rest.next() {
            Some(value @ (Value::Array(Array(inner)) | Value::Object(Object(inner))))
                if inner.is_edited() =>
            {
                outer.push((rest, clones, matches!(value, Value::Object(_))));
                (rest, clones) =
                    (inner.as_slice().iter(), Vec::with_capacity(inner.as_slice().len()));
            }
            Some(value) => clones.push(value.clone()),
            None => {
                let inner = Items::from_vec(clones);
                let Some((parent, siblings, object)) = outer.pop() else { return inner };
                (rest, clones) = (parent, siblings);
                clones.push(if object {
                    Value::Object(Object(inner))
                } else {
                    Value::Array(Array(inner))
                });
            }
        }
    }
}

/// Copies `items` and all below them into a new arena.
pub(super) fn copy(items: &[Value<'_>]) -> Items<'static> {
    let mut builder = Builder::new(0);
    let mut open = alloc::vec![(items.iter(), 0, false)];
    while let Some((items, start, object)) = open.last_mut() {
        match items.next() {
            Some(Value::Null) => builder.push(Value::Null),
            Some(&Value::Bool(value)) => builder.push(Value::Bool(value)),
            Some(Value::Number(number)) => builder.push_number(number),
            Some(Value::String(string)) => builder.push_string(string),
            Some(Value::Array(array)) => open.push((array.iter(), builder.height(), false)),
            Some(Value::Object(object)) => {
                open.push((object.items().iter(), builder.height(), true));
            }
            None => {
                builder.close(*start, *object);
                open.pop();
            }
        }
    }
    builder.finish().items_mut().map(core::mem::take).unwrap_or_default()
}

/// Pairs of slices whose values are yet to be compared, index by index.
type Pending<'v> = Vec<(&'v [Value<'v>], &'v [Value<'v>])>;

/// Whether each value in `left` equals the one at the same index in `right`.
pub(super) fn equal<'v>(mut left: &'v [Value<'v>], mut right: &'v [Value<'v>]) -> bool {
    let mut pending = Pending::new();
    loop {
        if left.len() != right.len() {
            return false;
        }
        for pair in left.iter().zip(right) {
            match pair {
                (Value::Null, Value::Null) => {}
                (Value::Bool(a), Value::Bool(b)) if a == b => {}
                (Value::Number(a), Value::Number(b)) if a == b => {}
                (Value::String(a), Value::String(b)) if a == b => {}
                (Value::Array(a), Value::Array(b)) => pending.push((a, b)),
                (Value::Object(a), Value::Object(b)) => pair_members(a, b, &mut pending),
                _ => return false,
            }
        }
        let Some(next) = pending.pop() else { return true };
        (left, right) = next;
    }
}

pub(super) fn equal_objects(left: &Object<'_>, right: &Object<'_>) -> bool {
    let mut pending = Pending::new();
    pair_members(left, right, &mut pending);
    pending.into_iter().all(|(left, right)| equal(left, right))
}

/// Lines up the members of two objects, by sorting them if their order differs.
fn pair_members<'v>(left: &'v Object<'v>, right: &'v Object<'v>, pending: &mut Pending<'v>) {
    if left.len() != right.len() || left.keys().eq(right.keys()) {
        return pending.push((left.items(), right.items()));
    }
    let [left, right] = [left, right].map(|object| {
        let mut members: Vec<_> = object.members().iter().collect();
        members.sort_unstable_by_key(|[key, _]| key.as_key());
        members.into_iter().map(|member| &member[..])
    });
    pending.extend(left.zip(right));
}

/// The events of a value.
pub(super) struct Events<'v> {
    items: slice::Iter<'v, Value<'v>>,
    in_object: bool,
    outer: Vec<(slice::Iter<'v, Value<'v>>, bool)>,
}

impl<'v> Events<'v> {
    pub fn new(value: &'v Value<'v>) -> Self {
        Self { items: slice::from_ref(value).iter(), in_object: false, outer: Vec::new() }
    }

    fn enter(&mut self, items: &'v [Value<'v>], object: bool) {
        self.outer.push((core::mem::replace(&mut self.items, items.iter()), self.in_object));
        self.in_object = object;
    }
}

impl<'v> Iterator for Events<'v> {
    type Item = Event<'v>;

    #[inline]
    fn next(&mut self) -> Option<Event<'v>> {
        let Some(item) = self.items.next() else {
            let end = if self.in_object { Event::EndObject } else { Event::EndArray };
            (self.items, self.in_object) = self.outer.pop()?;
            return Some(end);
        };
        Some(match item {
            Value::Null => Event::Null,
            Value::Bool(value) => Event::Bool(*value),
            Value::Number(number) => Event::Number(number),
            Value::String(key) if self.in_object && self.items.len() % 2 == 1 => Event::Key(key),
            Value::String(text) => Event::String(text),
            Value::Array(array) => {
                self.enter(array, false);
                Event::BeginArray
            }
            Value::Object(object) => {
                self.enter(object.items(), true);
                Event::BeginObject
            }
        })
    }
}
