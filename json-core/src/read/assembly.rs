//! A value that is put together from a stream's events, over as many calls as that takes.

use alloc::{collections::BTreeSet, string::String, vec::Vec};

use crate::{DuplicateKeys, Event, Value, value::Builder};

/// What has been read of one value.
pub(super) struct Assembly {
    /// `None` if the value is being skipped.
    builder: Option<Builder<'static>>,
    policy: DuplicateKeys,
    /// For each open container, where its items start in the builder.
    starts: Vec<usize>,
    /// The keys of each open object, if repeats are refused. That cannot wait until the object closes, when
    /// the key's position is no longer known.
    keys: Vec<BTreeSet<String>>,
    /// Whether the latest event was a key that is refused.
    pub is_refused: bool,
}

impl Assembly {
    pub fn new(policy: DuplicateKeys, keep: bool) -> Self {
        let builder = keep.then(|| Builder::new(0));
        Self { builder, policy, starts: Vec::new(), keys: Vec::new(), is_refused: false }
    }

    pub fn is_kept(&self) -> bool {
        self.builder.is_some()
    }

    /// Whether a part of the value has been taken from the stream.
    pub fn is_begun(&self) -> bool {
        !self.starts.is_empty()
    }

    /// Drops what was built, and only checks the rest.
    pub fn discard(&mut self) {
        self.builder = None;
    }

    /// Takes the next event, and says whether the value needs more.
    #[inline(always)]
    pub fn add(&mut self, event: Event<'_>) -> bool {
        if self.policy == DuplicateKeys::Error && !self.check_keys(event) {
            self.is_refused = true;
            return false;
        }
        let starts = &mut self.starts;
        match (event, &mut self.builder) {
            (Event::BeginArray | Event::BeginObject, builder) => {
                starts.push(builder.as_ref().map_or(0, Builder::height));
            }
            (Event::EndArray | Event::EndObject, None) => _ = starts.pop(),
            (_, None) => {}
            (Event::Null, Some(builder)) => builder.push(Value::Null),
            (Event::Bool(value), Some(builder)) => builder.push(Value::Bool(value)),
            (Event::Number(number), Some(builder)) => builder.push_number(number),
            (Event::String(text) | Event::Key(text), Some(builder)) => builder.push_string(text),
            (Event::EndArray, Some(builder)) => builder.close(starts.pop().unwrap_or(0), false),
            (Event::EndObject, Some(builder)) => {
                builder.close_object(starts.pop().unwrap_or(0), self.policy);
            }
        }
        !starts.is_empty()
    }

    fn check_keys(&mut self, event: Event<'_>) -> bool {
        match (event, self.keys.last_mut()) {
            (Event::BeginObject, _) => self.keys.push(BTreeSet::new()),
            (Event::EndObject, _) => _ = self.keys.pop(),
            (Event::Key(key), Some(keys)) => return keys.insert(key.into()),
            _ => {}
        }
        true
    }

    /// The value, which is `null` if it was skipped.
    pub fn finish(self) -> Value<'static> {
        self.builder.map_or(Value::Null, Builder::finish)
    }
}
