//! Writes down what a deserializer reads as relaxed JSON, in one buffer. It knows no schema.
//!
//! An infinity or NaN is written without quotes, so that only a float field takes it.

use crate::Error;
use crate::ground::error::Failed;
use crate::ground::limits::Limits;
use crate::spelling::write::{self, Out, PrintScalar, Settings, check_size, colon, print_bytes};
use alloc::{format, vec::Vec};
use core::fmt;
use rs_hpp_json_core::raw;
use serde_core::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

pub(super) const FIRST_CAPACITY: usize = 1000;

/// What a format had for a message.
pub(super) enum Input<'i> {
    Json(&'i str),
    Binary(&'i [u8]),
}

/// Visits the outermost value. It calls `finish` before it returns, as a format gives its place only
/// to the errors of a visitor.
pub(super) struct Whole<'f> {
    pub name: &'static str,
    pub limits: &'f Limits,
    pub finish: &'f mut dyn FnMut(Input<'_>) -> Result<(), Error>,
}

impl Whole<'_> {
    fn capture<E: de::Error>(
        self,
        visit: impl FnOnce(Part<'_, '_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let settings = Settings { limits: *self.limits, ..Settings::DEFAULT };
        // A level is at most an object in a list. This guards the stack; the exact limit is the reader's.
        let room = self.limits.depth.saturating_add(1).saturating_mul(2);
        let (mut text, mut visited) = (Vec::with_capacity(FIRST_CAPACITY), Ok(()));
        let written = write::append(&mut text, &settings, (), |out| {
            visited = visit(Part { out, room });
            if visited.is_ok() { Ok(()) } else { Err(Failed) }
        });
        visited?;
        written
            .and_then(|()| raw::utf8(&text).ok_or_else(Error::invalid_utf8))
            .and_then(|text| (self.finish)(Input::Json(text)))
            .map_err(E::custom)
    }
}

macro_rules! captured {
    ($($method:ident($($value:ident: $type:ty)?),)*) => {$(
        fn $method<E: de::Error>(self $(, $value: $type)?) -> Result<(), E> {
            self.capture(|part| part.$method($($value)?))
        }
    )*};
}

impl<'de> Visitor<'de> for Whole<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a {}", self.name)
    }

    captured! {
        visit_unit(), visit_none(), visit_bool(value: bool), visit_str(value: &str),
        visit_i64(value: i64), visit_u64(value: u64), visit_i128(value: i128), visit_u128(value: u128),
        visit_f64(value: f64),
    }

    /// Also where serde has buffered a binary format's value, and calls itself human-readable.
    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<(), E> {
        (self.finish)(Input::Binary(bytes)).map_err(E::custom)
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<(), D::Error> {
        inner.deserialize_any(self)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<(), D::Error> {
        inner.deserialize_any(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, elements: A) -> Result<(), A::Error> {
        self.capture(|part| part.visit_seq(elements))
    }

    fn visit_map<A: MapAccess<'de>>(self, members: A) -> Result<(), A::Error> {
        self.capture(|part| part.visit_map(members))
    }
}

/// Writes one value, and its comma.
struct Part<'o, 'w> {
    out: &'o mut Out<'w, ()>,
    /// How many more brackets may be opened.
    room: u32,
}

impl Part<'_, '_> {
    /// Opens a bracket, and returns the room inside it.
    #[inline]
    fn open<E: de::Error>(&mut self, bracket: u8) -> Result<u32, E> {
        self.out.byte(bracket);
        self.room
            .checked_sub(1)
            .ok_or_else(|| E::custom(self.out.state().settings.limits.too_deep()))
    }

    #[inline]
    fn check_size<E: de::Error>(&self) -> Result<(), E> {
        check_size(self.out).map_err(|_| E::custom(self.out.state().settings.limits.too_large()))
    }

    /// Serde has no dates and no exact numbers, so TOML and serde_json pass them as a map of one
    /// reserved key. If the object from `start` on is such a map, its value takes its place.
    #[cold]
    fn unwrap_reserved(self, start: usize) {
        let object = raw::utf8(&self.out.written()[start..]).unwrap_or_default();
        let inside = |opening, closing| object.strip_prefix(opening)?.strip_suffix(closing);
        let date =
            inside(r#"{"$__toml_private_datetime":"#, "},").filter(|date| date.starts_with('"'));
        let number = inside(r#"{"$serde_json::private::Number":""#, "\"},");
        if let Some(value) = date.or(number.filter(|number| raw::is_number(number))) {
            let value = format!("{value},");
            self.out.truncate(start);
            self.out.text(&value);
        }
    }
}

impl<'de> DeserializeSeed<'de> for Part<'_, '_> {
    type Value = ();

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

/// Methods of a visitor that only write to its `out`.
macro_rules! written {
    ($out:ident: $($method:ident($($value:ident: $type:ty)?) $write:block)*) => {$(
        #[inline]
        fn $method<E: de::Error>(self $(, $value: $type)?) -> Result<(), E> {
            let $out = self.out;
            $write
            Ok(())
        }
    )*};
}

impl<'de> Visitor<'de> for Part<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value that JSON can spell")
    }

    written! { out:
        visit_unit() { out.bytes(b"null,") }
        visit_none() { out.bytes(b"null,") }
        visit_bool(value: bool) { value.print::<true>(out) }
        visit_str(value: &str) { out.string_then(value, b',') }
        visit_bytes(value: &[u8]) { out.call_infallible(|out| print_bytes(value, out)) }
        visit_i64(value: i64) { out.integer_with(value, false, true) }
        visit_u64(value: u64) { out.integer_with(value, false, true) }
        visit_i128(value: i128) { out.text(&format!("{value},")) }
        visit_u128(value: u128) { out.text(&format!("{value},")) }
        visit_f64(value: f64) {
            match value {
                _ if value.is_finite() => value.print::<true>(out),
                f64::INFINITY => out.bytes(b"Infinity,"),
                f64::NEG_INFINITY => out.bytes(b"-Infinity,"),
                _ => out.bytes(b"NaN,"),
            }
        }
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<(), D::Error> {
        inner.deserialize_any(self)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<(), D::Error> {
        inner.deserialize_any(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut elements: A) -> Result<(), A::Error> {
        let room = self.open(b'[')?;
        while elements.next_element_seed(Part { out: self.out, room })?.is_some() {
            self.check_size()?;
        }
        self.out.close_comma(b']');
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut members: A) -> Result<(), A::Error> {
        let (start, mut count) = (self.out.len(), 0_usize);
        let room = self.open(b'{')?;
        while members.next_key_seed(Key { out: self.out })?.is_some() {
            colon::<true>(self.out);
            members.next_value_seed(Part { out: self.out, room })?;
            self.check_size()?;
            count += 1;
        }
        self.out.close_comma(b'}');
        if count == 1 && self.out.written()[start..].starts_with(b"{\"$") {
            self.unwrap_reserved(start);
        }
        Ok(())
    }
}

/// Writes one key, in quotes whatever its type, and a comma.
struct Key<'o, 'w> {
    out: &'o mut Out<'w, ()>,
}

impl<'de> DeserializeSeed<'de> for Key<'_, '_> {
    type Value = ();

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl Visitor<'_> for Key<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string, an integer or a bool as a key")
    }

    written! { out:
        visit_str(key: &str) { out.string_then(key, b',') }
        visit_bool(key: bool) { key.print_key(out) }
        visit_i64(key: i64) { key.print_key(out) }
        visit_u64(key: u64) { key.print_key(out) }
    }
}
