//! The state of a read of JSON, and its steps through objects, arrays and scalars.

mod enums;
mod errors;
mod scalar;

pub use enums::EnumLookup;
pub use scalar::{ParseScalar, TextRef};

use super::ErrorPath;
use crate::ground::depth::Depth;
use crate::ground::error::Step;
use crate::ground::policy::Policy;
use crate::storage::{HasStore, Store};
use crate::{Arena, Error};
use alloc::{collections::BTreeMap, string::String};
use rs_hpp_json_core::raw::{Cursor, Fault, Syntax};

/// What `json::ReadOptions` sets, apart from the schema.
#[derive(Clone, Copy, Debug, Default)]
pub struct JsonReadSettings {
    pub policy: Policy,
    pub ignore_unknown_fields: bool,
    pub relaxed: bool,
    pub loose_enums: bool,
}

impl JsonReadSettings {
    pub const DEFAULT: Self = Self {
        policy: Policy::DEFAULT,
        ignore_unknown_fields: false,
        relaxed: false,
        loose_enums: false,
    };
}

/// The bytes that may come before a value or in its place: white space, a comment, `null` or `]`.
static PRECEDES_OR_REPLACES_VALUE: [bool; 256] = {
    let (mut table, mut bytes) = ([false; 256], b" \t\r\n/n]".as_slice());
    while let [byte, rest @ ..] = bytes {
        table[*byte as usize] = true;
        bytes = rest;
    }
    table
};

/// Whether a value other than `null` starts with this byte, unless the JSON is broken.
#[inline(always)]
pub fn starts_value(byte: u8) -> bool {
    !PRECEDES_OR_REPLACES_VALUE[usize::from(byte)]
}

/// The state of one read.
pub struct ValueReader<'a, T> {
    pub(crate) store: Store<'a>,
    pub(crate) policy: Policy,
    pub(crate) syntax: Syntax,
    pub(crate) ignore_unknown_fields: bool,
    loose_enums: bool,
    /// Whether the bytes of the field that is being read are hex.
    pub(crate) bytes_are_hex: bool,
    /// Whether a hex field also accepts text that is clearly base64.
    pub(crate) hex_may_be_base64: bool,
    pub(crate) resolver: T,
    pub(crate) depth: Depth,
    /// The position of the `"@type"` key of each object that was scanned in the search for an `Any`'s type.
    pub(crate) type_keys: BTreeMap<usize, Cursor<'a>>,
    text: &'a str,
    /// The latest string that had escapes, unescaped. The buffer is the arena's, so that a warm read does
    /// not allocate.
    scratch: String,
    arena: &'a Arena,
    error: Option<Error>,
}

impl<'a, T> HasStore<'a> for ValueReader<'a, T> {
    #[inline(always)]
    fn store(&mut self) -> &mut Store<'a> {
        &mut self.store
    }
}

impl<T> Drop for ValueReader<'_, T> {
    #[inline]
    fn drop(&mut self) {
        self.arena.swap_scratch(&mut self.scratch);
    }
}

impl<'a, T> ValueReader<'a, T> {
    #[inline]
    pub(crate) fn new(
        text: &'a str,
        arena: &'a Arena,
        settings: &JsonReadSettings,
        resolver: T,
    ) -> Self {
        let mut scratch = String::new();
        arena.swap_scratch(&mut scratch);
        let policy = settings.policy.for_json(text.len());
        Self {
            store: Store::new(text.as_bytes(), arena, policy.memory_for(text.len())),
            policy,
            syntax: Syntax::new(settings.relaxed),
            ignore_unknown_fields: settings.ignore_unknown_fields,
            loose_enums: settings.loose_enums,
            bytes_are_hex: false,
            hex_may_be_base64: false,
            resolver,
            depth: Depth::outside_message(&settings.policy),
            type_keys: BTreeMap::new(),
            text,
            scratch,
            arena,
            error: None,
        }
    }

    /// Runs `read` on the one value that the text must hold.
    #[inline]
    pub(crate) fn document(
        &mut self,
        read: impl FnOnce(&mut Cursor<'a>, &mut Self) -> Step,
    ) -> Result<(), Error>
    where
        T: ErrorPath,
    {
        let mut cursor = Cursor::new(self.text);
        cursor.skip_space(self.syntax);
        read(&mut cursor, self)
            .and_then(|()| cursor.end(self.syntax).map_err(|fault| self.fault(fault)))
            .map_err(|_| self.take_error())
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(crate) fn enter(&mut self, cursor: Cursor<'a>) -> Step {
        if self.depth.enter() { Ok(()) } else { Err(self.too_deep(cursor)) }
    }

    #[inline(always)]
    pub(crate) fn leave(&mut self) {
        self.depth.leave();
    }

    /// Steps into an object, and says whether it has a member.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(crate) fn open_object(&mut self, cursor: &mut Cursor<'a>) -> Step<bool> {
        if !cursor.eat(b'{') {
            return Err(self.mismatch(*cursor, "an object"));
        }
        Ok(cursor.first() == b'"' || cursor.first_member(self.syntax))
    }

    /// Steps into an array, and says whether it has an element.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(crate) fn open_array(&mut self, cursor: &mut Cursor<'a>) -> Step<bool> {
        if !cursor.eat(b'[') {
            return Err(self.mismatch(*cursor, "an array"));
        }
        Ok(starts_value(cursor.first()) || cursor.first_element(self.syntax))
    }

    /// After a value: moves to the opening quote of the next key, or past the end of the object.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(crate) fn next_member(&mut self, cursor: &mut Cursor<'a>) -> Step<bool> {
        if cursor.rest().as_bytes().starts_with(b",\"") {
            return Ok(cursor.eat(b','));
        }
        if !cursor.eat(b'}') {
            *cursor = self.next_or_close(*cursor, Cursor::next_member)?;
            return Ok(!cursor.eat(b'}'));
        }
        Ok(false)
    }

    /// The slow path after a value, for white space: `next` moves to the next item. If the container
    /// ends instead, the returned cursor is at its closing bracket.
    #[inline(never)]
    fn next_or_close(
        &mut self,
        mut cursor: Cursor<'a>,
        next: impl Fn(&mut Cursor<'a>, Syntax) -> Result<bool, Fault>,
    ) -> Step<Cursor<'a>> {
        if next(&mut cursor, self.syntax).map_err(|fault| self.fault(fault))? {
            return Ok(cursor);
        }
        Ok(Cursor::new(&self.text[self.offset(cursor) - 1..]))
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(crate) fn next_element(&mut self, cursor: &mut Cursor<'a>) -> Step<bool> {
        if let [b',', next, ..] = cursor.rest().as_bytes()
            && starts_value(*next)
        {
            return Ok(cursor.eat(b','));
        }
        if !cursor.eat(b']') {
            *cursor = self.next_or_close(*cursor, Cursor::next_element)?;
            return Ok(!cursor.eat(b']'));
        }
        Ok(false)
    }

    /// Checks that a key is next.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(crate) fn expect_key(&mut self, cursor: Cursor<'a>) -> Step {
        cursor.expect_key(self.syntax).map_err(|fault| self.fault(fault))
    }

    /// After a key: moves to its value.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(crate) fn colon(&mut self, cursor: &mut Cursor<'a>) -> Step {
        cursor.colon(self.syntax).map(drop).map_err(|fault| self.fault(fault))
    }

    pub(crate) fn skip_value(&mut self, cursor: &mut Cursor<'a>) -> Step {
        cursor
            .skip_value(self.depth.levels_left() as usize, self.syntax)
            .map_err(|fault| self.fault(fault))
    }

    #[inline(always)]
    pub(crate) fn offset(&self, cursor: Cursor<'a>) -> usize {
        self.text.len() - cursor.remaining()
    }
}
