//! Records the values that a deserializer yields as relaxed JSON text, in one buffer.
//!
//! An infinity or NaN is written without quotes, so that only a float field takes it.

use super::guide::{Guide, Hint};
use super::whole::text_too_long;
use crate::Error;
use crate::ground::policy::Policy;
use crate::json_form::write::{self, PrintScalar, check_size, colon, print_bytes};
use crate::reflect::Field;
use alloc::{format, string::ToString};
use core::fmt;
use rs_hpp_json_core::raw;
use serde_core::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

/// The output that the JSON text is written to. Its `resolver` field is reused to hold the caller's
/// limits, as its `settings` hold the limits of the text itself.
type CaptureOut<'w> = write::ValueOut<'w, Policy>;

/// Asks the format for a value of the type that `hint` names.
#[inline(always)]
pub(super) fn ask<'de, D: Deserializer<'de>, V: Visitor<'de>>(
    deserializer: D,
    hint: Hint,
    visitor: V,
) -> Result<V::Value, D::Error> {
    match hint {
        Hint::Any => deserializer.deserialize_any(visitor),
        Hint::Option => deserializer.deserialize_option(visitor),
        Hint::Bool => deserializer.deserialize_bool(visitor),
        Hint::Str => deserializer.deserialize_str(visitor),
        Hint::Seq => deserializer.deserialize_seq(visitor),
        Hint::Map => deserializer.deserialize_map(visitor),
    }
}

#[cold]
fn too_long<E: de::Error>(out: &CaptureOut<'_>) -> E {
    E::custom(text_too_long(&out.state().resolver))
}

/// Whether `len` more bytes are certain to make the text too long. The margin is for the special key under
/// which a format passes a date or an exact number, which is written and then removed.
#[inline(always)]
fn overflows(out: &CaptureOut<'_>, len: usize) -> bool {
    const MARGIN: usize = 64;
    out.len().saturating_add(len) > out.state().settings.policy.size + MARGIN
}

/// Writes a string and a comma. One that is too long is refused before the buffer grows for it.
#[inline(always)]
fn put_string<E: de::Error>(out: &mut CaptureOut<'_>, text: &str) -> Result<(), E> {
    const LONGEST_ESCAPE: usize = 6;

    #[cold]
    fn escaped_len(text: &str) -> usize {
        let len_of = |byte| match byte {
            b'"' | b'\\' | 0x08 | 0x0C | b'\n' | b'\r' | b'\t' => 2,
            ..b' ' => LONGEST_ESCAPE,
            _ => 1,
        };
        text.bytes().map(len_of).fold(0, usize::saturating_add)
    }
    if overflows(out, text.len().saturating_mul(LONGEST_ESCAPE))
        && overflows(out, escaped_len(text))
    {
        return Err(too_long(out));
    }
    out.string_then(text, b',');
    Ok(())
}

/// If the object from `start` on is a date or an exact number under its reserved key, replaces the
/// object with that value.
#[cold]
fn unwrap_reserved(out: &mut CaptureOut<'_>, start: usize) {
    let members = &out.written()[start + "{\"".len()..];
    // The key is compared first, so that nested objects are not scanned again at each level.
    let text_under = |key: &str| {
        let value = members.strip_prefix(key.as_bytes())?.strip_prefix(b"\":\"")?;
        raw::utf8(value.strip_suffix(b"\"},")?)
    };
    let value = match (text_under(raw::TOML_DATE_KEY), text_under(raw::SERDE_JSON_NUMBER_KEY)) {
        (Some(date), _) => format!("\"{date}\","),
        (_, Some(number)) if raw::is_number(number) => format!("{number},"),
        _ => return,
    };
    out.truncate(start);
    out.text(&value);
}

/// Adds the seconds to the timestamp from `start` on, if it has none. TOML 1.1 lets a time omit them.
fn add_missing_seconds(out: &mut CaptureOut<'_>, start: usize) {
    let minutes_end = start + "\"1979-05-27T07:32".len();
    if let Some(([.., b'T', _, _, b':', _, _], zone @ [b'Z' | b'+' | b'-', ..])) =
        out.written().split_at_checked(minutes_end)
    {
        let rest = [b":00", zone].concat();
        out.truncate(minutes_end);
        out.bytes(&rest);
    }
}

/// Puts the field's name before the format's error, unless the error already mentions it.
#[cold]
fn naming<E: de::Error>(field: Field<'_>, error: E) -> E {
    let text = error.to_string();
    if text.contains(field.name()) || text.contains(field.json_name()) {
        return error;
    }
    E::custom(format_args!("{}: {text}", field.json_name()))
}

/// Writes one value, and its comma.
pub(super) struct Part<'o, 'w, G> {
    pub out: &'o mut CaptureOut<'w>,
    /// How many more brackets may be opened.
    pub brackets: u32,
    pub guide: G,
}

impl<G> Part<'_, '_, G> {
    /// Opens a bracket, and returns how many more may be opened inside it.
    #[inline]
    fn open<E: de::Error>(&mut self, bracket: u8) -> Result<u32, E> {
        self.out.byte(bracket);
        self.brackets
            .checked_sub(1)
            .ok_or_else(|| E::custom(self.out.state().settings.policy.too_deep()))
    }
}

impl<'de, G: Guide> DeserializeSeed<'de> for Part<'_, '_, G> {
    type Value = ();

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        ask(deserializer, self.guide.hint(), self)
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

impl<'de, G: Guide> Visitor<'de> for Part<'_, '_, G> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.guide.present().hint() {
            Hint::Bool => "true or false",
            Hint::Str => "a string",
            Hint::Seq => "a list",
            Hint::Map => "a map",
            Hint::Any | Hint::Option => "a value that JSON can spell",
        })
    }

    written! { out:
        visit_unit() { out.bytes(b"null,") }
        visit_none() { out.bytes(b"null,") }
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

    fn visit_bytes<E: de::Error>(self, value: &[u8]) -> Result<(), E> {
        if !self.guide.takes_bytes() {
            let text = raw::utf8(value).ok_or_else(|| E::custom(Error::invalid_utf8()))?;
            return self.visit_str(text);
        }
        if overflows(self.out, value.len() / 3 * 4) {
            return Err(too_long(self.out));
        }
        self.out.call_infallible(|out| print_bytes(value, out));
        Ok(())
    }

    #[inline]
    fn visit_bool<E: de::Error>(self, value: bool) -> Result<(), E> {
        if self.guide.takes_bool_as_name() {
            return put_string(self.out, if value { "TRUE" } else { "FALSE" });
        }
        value.print::<true>(self.out);
        Ok(())
    }

    #[inline]
    fn visit_str<E: de::Error>(self, value: &str) -> Result<(), E> {
        let start = self.out.len();
        put_string(self.out, value)?;
        if self.guide.is_timestamp() {
            add_missing_seconds(self.out, start);
        }
        Ok(())
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<(), D::Error> {
        Part { guide: self.guide.present(), ..self }.deserialize(inner)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<(), D::Error> {
        inner.deserialize_any(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut elements: A) -> Result<(), A::Error> {
        let (brackets, guide) = (self.open(b'[')?, self.guide.element());
        while elements.next_element_seed(Part { out: self.out, brackets, guide })?.is_some() {
            check_size(self.out).map_err(|_| too_long(self.out))?;
        }
        self.out.close_comma(b']');
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut members: A) -> Result<(), A::Error> {
        let (start, mut count, mut object) = (self.out.len(), 0_usize, self.guide);
        let brackets = self.open(b'{')?;
        // Writing a key checks the length of the text so far.
        while let Some(guide) = members.next_key_seed(KeyCapture { out: self.out, object })? {
            colon::<true>(self.out);
            let value_start = self.out.len();
            if let Err(error) = members.next_value_seed(Part { out: self.out, brackets, guide }) {
                return Err(match guide.bool_field() {
                    Some(field) => naming(field, error),
                    None => error,
                });
            }
            object = object.after(guide, self.out.written().get(value_start..).unwrap_or_default());
            count += 1;
        }
        self.out.close_comma(b'}');
        if count == 1 && self.out.written()[start..].starts_with(b"{\"$") {
            unwrap_reserved(self.out, start);
            if self.guide.is_timestamp() {
                add_missing_seconds(self.out, start);
            }
        }
        Ok(())
    }
}

/// Writes one key of an `object`, in quotes whatever its type, and a comma. Returns the `Guide` that
/// knows the type of the key's value.
struct KeyCapture<'o, 'w, G> {
    out: &'o mut CaptureOut<'w>,
    object: G,
}

impl<G: Guide> KeyCapture<'_, '_, G> {
    /// Writes a key that can name no field.
    #[inline]
    fn scalar<E: de::Error>(self, key: impl PrintScalar) -> Result<G, E> {
        key.print_key(self.out);
        check_size(self.out).map_err(|_| too_long(self.out))?;
        Ok(self.object.member(""))
    }
}

impl<'de, G: Guide> DeserializeSeed<'de> for KeyCapture<'_, '_, G> {
    type Value = G;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<G, D::Error> {
        match self.object.key_hint() {
            Hint::Str => deserializer.deserialize_str(self),
            _ => deserializer.deserialize_any(self),
        }
    }
}

impl<G: Guide> Visitor<'_> for KeyCapture<'_, '_, G> {
    type Value = G;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string, an integer or a bool as a key")
    }

    #[inline]
    fn visit_str<E: de::Error>(self, key: &str) -> Result<G, E> {
        put_string(self.out, key).map(|()| self.object.member(key))
    }

    fn visit_bool<E: de::Error>(self, key: bool) -> Result<G, E> {
        self.scalar(key)
    }

    fn visit_i64<E: de::Error>(self, key: i64) -> Result<G, E> {
        self.scalar(key)
    }

    fn visit_u64<E: de::Error>(self, key: u64) -> Result<G, E> {
        self.scalar(key)
    }
}
