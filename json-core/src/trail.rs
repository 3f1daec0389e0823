//! The path to the current value, kept as events go by, for where the text cannot be read again.

use alloc::{string::String, vec::Vec};

use crate::raw::{self, Step, compat};

/// How many bytes of each key are kept. An error's path shows fewer than this.
const KEPT_KEY_BYTES: usize = 200;

#[derive(Debug, Default)]
pub(crate) struct Trail {
    levels: Vec<Level>,
    /// The latest key of each open object, end to end.
    keys: String,
}

#[derive(Debug)]
struct Level {
    object: bool,
    /// How many elements or members have begun.
    items: u64,
    key_start: usize,
}

impl Trail {
    /// Notes a value, or the opening bracket of one.
    #[inline]
    pub fn value(&mut self) {
        if let Some(level) = self.levels.last_mut() {
            level.items += u64::from(!level.object);
        }
    }

    #[inline]
    pub fn key(&mut self, key: &str) {
        if let Some(level) = self.levels.last_mut() {
            level.items += 1;
            self.keys.truncate(level.key_start);
            self.keys.push_str(&key[..compat::floor_char_boundary(key, KEPT_KEY_BYTES)]);
        }
    }

    #[inline]
    pub fn enter(&mut self, object: bool) {
        self.levels.push(Level { object, items: 0, key_start: self.keys.len() });
    }

    #[inline]
    pub fn leave(&mut self) {
        if let Some(level) = self.levels.pop() {
            self.keys.truncate(level.key_start);
        }
    }

    /// The path to the latest item, or if `between` items, to where the next one belongs.
    #[cold]
    pub fn path(&self, between: bool) -> String {
        let step = |depth: usize| {
            let (level, inner) = (&self.levels[depth], self.levels.get(depth + 1));
            let before_item = level.items == 0 || between && inner.is_none();
            if !level.object {
                return Step::Index(level.items - u64::from(!before_item));
            }
            let key_end = inner.map_or(self.keys.len(), |inner| inner.key_start);
            Step::Key((!before_item).then(|| &self.keys[level.key_start..key_end]))
        };
        raw::format_path(self.levels.len(), step)
    }
}
