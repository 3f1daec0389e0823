//! Hands compact JSON that the runtime wrote to a serializer, value by value. It builds no tree.

use crate::Error;
use alloc::string::String;
use core::cell::{Cell, RefCell};
use rs_hpp_json_core::raw::{self, Cursor, Fault, Syntax};
use serde_core::ser::{self, Error as _, Serialize, SerializeMap, SerializeSeq, Serializer};

/// `has_bare_u64` says that a whole number above `i64::MAX` may be an integer. Otherwise it is a
/// double, and goes as one, since some formats have no such integers.
pub(super) fn replay<S: Serializer>(
    text: &[u8],
    has_bare_u64: bool,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let text = raw::utf8(text).ok_or_else(|| S::Error::custom(Error::invalid_utf8()))?;
    Node::new(Cursor::new(text), &Context { scratch: RefCell::default(), has_bare_u64 })
        .serialize(serializer)
}

struct Context {
    /// The latest string that had escapes.
    scratch: RefCell<String>,
    has_bare_u64: bool,
}

/// One value of the text. A serializer may ask for it any number of times.
struct Node<'t> {
    start: Cursor<'t>,
    /// Known once it has been serialized.
    end: Cell<Option<Cursor<'t>>>,
    context: &'t Context,
}

impl Serialize for Node<'_> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut cursor = self.start;
        let done = match cursor.first() {
            b'"' => self.string(&mut cursor, |text| serializer.serialize_str(text)),
            b'{' => return self.object(serializer),
            b'[' => return self.array(serializer),
            b't' | b'f' | b'n' => match cursor.literal(Syntax::new(false)).map_err(broken)? {
                Some(value) => serializer.serialize_bool(value),
                None => serializer.serialize_unit(),
            },
            _ => self.number(&mut cursor, serializer),
        };
        self.end.set(Some(cursor));
        done
    }
}

impl<'t> Node<'t> {
    #[inline]
    fn new(start: Cursor<'t>, context: &'t Context) -> Self {
        Self { start, end: Cell::new(None), context }
    }

    /// What follows the value and its comma.
    #[inline]
    fn next<E: ser::Error>(&self) -> Result<Cursor<'t>, E> {
        let mut cursor = self.start;
        match self.end.get() {
            Some(end) => cursor = end,
            None => cursor.skip_value(usize::MAX, Syntax::new(false)).map_err(broken)?,
        }
        cursor.eat(b',');
        Ok(cursor)
    }

    #[inline]
    fn string<T, E: ser::Error>(
        &self,
        cursor: &mut Cursor<'t>,
        send: impl FnOnce(&str) -> Result<T, E>,
    ) -> Result<T, E> {
        send(&cursor.string(&mut self.context.scratch.borrow_mut()).map_err(broken)?)
    }

    #[inline]
    fn number<S: Serializer>(
        &self,
        cursor: &mut Cursor<'t>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        let mut ahead = *cursor;
        let sign = if ahead.eat(b'-') { -1 } else { 1 };
        if let Some(digits) = ahead.digits() {
            if let Ok(value) = i64::try_from(sign * i128::from(digits)) {
                *cursor = ahead;
                return serializer.serialize_i64(value);
            } else if sign > 0 && self.context.has_bare_u64 {
                *cursor = ahead;
                return serializer.serialize_u64(digits);
            }
        }
        let value = match cursor.float() {
            Some(value) => value,
            None => raw::parse_float(cursor.number(Syntax::new(false)).map_err(broken)?)
                .map_err(S::Error::custom)?,
        };
        serializer.serialize_f64(value)
    }

    #[inline(never)]
    fn array<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut cursor = self.start;
        cursor.eat(b'[');
        let mut elements = serializer.serialize_seq((cursor.first() == b']').then_some(0))?;
        let mut short = [0; raw::MOST_INTEGERS];
        while cursor.first().is_ascii_digit()
            && let count @ 1.. = cursor.short_integers(false, &mut short)
        {
            short[..count]
                .iter()
                .try_for_each(|item| elements.serialize_element(&i64::from(*item)))?;
            cursor.eat(b',');
        }
        while !cursor.eat(b']') {
            let element = Self::new(cursor, self.context);
            elements.serialize_element(&element)?;
            cursor = element.next()?;
        }
        self.end.set(Some(cursor));
        elements.end()
    }

    #[inline(never)]
    fn object<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut cursor = self.start;
        cursor.eat(b'{');
        let mut members = serializer.serialize_map((cursor.first() == b'}').then_some(0))?;
        while !cursor.eat(b'}') {
            self.string(&mut cursor, |key| members.serialize_key(key))?;
            cursor.eat(b':');
            let value = Self::new(cursor, self.context);
            members.serialize_value(&value)?;
            cursor = value.next()?;
        }
        self.end.set(Some(cursor));
        members.end()
    }
}

#[cold]
fn broken<E: ser::Error>(fault: Fault) -> E {
    E::custom(fault.cause())
}
