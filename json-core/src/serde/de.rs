//! The deserializer, straight on the tokenizer.

use alloc::{format, string::String};

use serde_core::de::{self, Deserialize, DeserializeSeed, Error as _, Unexpected, Visitor};

use super::de_key::Key;
use crate::{
    Error, NumberError, NumberStr, ReadOptions,
    raw::{Cursor, Fault, Problem, Syntax, Text},
};

/// Reads a `T` at `cursor` in `text`. `lasting` is the same text, if `T` may borrow from it.
pub(super) fn read<'t, 'de, T: Deserialize<'de>>(
    text: &'t str,
    cursor: &mut Cursor<'t>,
    options: &ReadOptions,
    lasting: Option<&'de str>,
) -> Result<T, Error> {
    let mut deserializer = Deserializer {
        text,
        lasting,
        cursor: *cursor,
        syntax: options.syntax,
        depth_left: options.max_depth,
        scratch: String::new(),
    };
    let value = deserializer.located(|this| T::deserialize(this))?;
    *cursor = deserializer.cursor;
    Ok(value)
}

struct Deserializer<'t, 'de> {
    text: &'t str,
    lasting: Option<&'de str>,
    cursor: Cursor<'t>,
    syntax: Syntax,
    depth_left: usize,
    scratch: String,
}

impl<'t, 'de> Deserializer<'t, 'de> {
    #[inline]
    fn peek(&mut self) -> u8 {
        self.cursor.skip_space(self.syntax)
    }

    #[inline]
    fn step<T>(
        &mut self,
        step: impl FnOnce(&mut Cursor<'t>, Syntax) -> Result<T, Fault>,
    ) -> Result<T, Error> {
        step(&mut self.cursor, self.syntax).map_err(|fault| fault.into_error(self.text))
    }

    /// Runs `read`, and places at the next token any error that has no place yet.
    #[inline]
    fn located<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        self.peek();
        let offset = self.text.len() - self.cursor.remaining();
        read(self).map_err(|error| error.at(self.text, offset))
    }

    /// Reads a string, borrowed for `'de` if it can be.
    #[inline]
    fn string(&mut self) -> Result<Text<'de, '_>, Error> {
        let text =
            self.cursor.string(&mut self.scratch).map_err(|fault| fault.into_error(self.text))?;
        Ok(match (text, self.lasting) {
            (Text::Borrowed(plain), Some(lasting)) => {
                let end = lasting.len() - self.cursor.remaining() - 1;
                Text::Borrowed(&lasting[end - plain.len()..end])
            }
            _ => Text::Unescaped(text.as_str()),
        })
    }

    fn key<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<K::Value, Error> {
        self.step(|cursor, syntax| cursor.expect_key(syntax))?;
        let key = self.located(|this| seed.deserialize(Key(this.string()?)))?;
        self.step(Cursor::colon)?;
        Ok(key)
    }

    #[inline]
    fn number(&mut self) -> Result<Option<&'t NumberStr>, Error> {
        match self.peek() {
            b'-' | b'0'..=b'9' | b'N' | b'I' => {
                Ok(Some(NumberStr::from_checked(self.step(Cursor::number)?)))
            }
            _ => Ok(None),
        }
    }

    /// Has `visit` read the array or object that starts here, and checks that it took all of it.
    #[inline]
    fn container<T>(
        &mut self,
        object: bool,
        visit: impl FnOnce(&mut Items<'_, 't, 'de>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if self.depth_left == 0 {
            return Err(self.cursor.fault(Problem::TooDeep).into_error(self.text));
        }
        self.depth_left -= 1;
        self.cursor.eat(if object { b'{' } else { b'[' });
        let mut items = Items { source: self, object, first: true, closed: false };
        let value = visit(&mut items)?;
        if items.advance()? {
            self.step(|cursor, syntax| match object {
                true => cursor.expect_key(syntax),
                false => cursor.clone().skip_value(usize::MAX, syntax),
            })?;
            let what = if object { "members" } else { "elements" };
            return Err(Error::custom(format_args!("there are more {what} than expected")));
        }
        self.depth_left += 1;
        Ok(value)
    }
}

#[cold]
pub(super) fn unconvertible(number: &NumberStr, why: NumberError, wanted: &str) -> Error {
    let text = number.as_str();
    let shown = if text.len() > 48 { format!("{}…", &text[..48]) } else { text.into() };
    Error::custom(format_args!("cannot read {shown} as {wanted}: {why}"))
}

/// Visits `number` as the first of `u64`, `i64` and `f64` that suits its spelling.
#[inline]
fn visit_number<'de, V: Visitor<'de>>(number: &NumberStr, visitor: V) -> Result<V::Value, Error> {
    if !number.has_float_form() && number.as_str() != "-0" {
        if let Ok(value) = number.to_integer() {
            return visitor.visit_u64(value);
        }
        if let Ok(value) = number.to_integer() {
            return visitor.visit_i64(value);
        }
    }
    visitor.visit_f64(number.to_f64().map_err(|why| unconvertible(number, why, "f64"))?)
}

macro_rules! numbers {
    ($($method:ident $visit:ident $convert:ident $type:ident;)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            let Some(number) = self.number()? else { return self.deserialize_any(visitor) };
            let unconvertible = |why| $crate::serde::de::unconvertible(number, why, stringify!($type));
            visitor.$visit(number.$convert().map_err(unconvertible)?)
        }
    )*};
}

/// The methods for number types, for a deserializer with a method `number`.
macro_rules! all_numbers {
    () => {
        $crate::serde::de::numbers! {
            deserialize_u8 visit_u8 to_integer u8;
            deserialize_u16 visit_u16 to_integer u16;
            deserialize_u32 visit_u32 to_integer u32;
            deserialize_u64 visit_u64 to_integer u64;
            deserialize_u128 visit_u128 to_integer u128;
            deserialize_i8 visit_i8 to_integer i8;
            deserialize_i16 visit_i16 to_integer i16;
            deserialize_i32 visit_i32 to_integer i32;
            deserialize_i64 visit_i64 to_integer i64;
            deserialize_i128 visit_i128 to_integer i128;
            deserialize_f32 visit_f32 to_f32 f32;
            deserialize_f64 visit_f64 to_f64 f64;
        }
    };
}

pub(super) use {all_numbers, numbers};

impl<'de> de::Deserializer<'de> for &mut Deserializer<'_, 'de> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if let Some(number) = self.number()? {
            return visit_number(number, visitor);
        }
        match self.cursor.first() {
            b'"' => Key(self.string()?).deserialize_any(visitor),
            b'[' => self.container(false, |items| visitor.visit_seq(items)),
            b'{' => self.container(true, |items| visitor.visit_map(items)),
            _ => match self.step(Cursor::literal)? {
                Some(value) => visitor.visit_bool(value),
                None => visitor.visit_unit(),
            },
        }
    }

    all_numbers!();

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.peek();
        if self.cursor.eat_str("null") { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.peek() {
            b'"' => Key(self.string()?).deserialize_bytes(visitor),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_bytes(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        match self.peek() {
            b'"' => Key(self.string()?).deserialize_enum(name, variants, visitor),
            b'{' => self.container(true, |items| match items.advance()? {
                true => visitor.visit_enum(&mut *items.source),
                false => Err(Error::invalid_value(Unexpected::Other("an empty object"), &visitor)),
            }),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let depth_left = self.depth_left;
        self.step(|cursor, syntax| cursor.skip_value(depth_left, syntax))?;
        visitor.visit_unit()
    }

    serde_core::forward_to_deserialize_any! {
        bool char str string unit unit_struct seq tuple tuple_struct map struct identifier
    }
}

/// The elements or members of an open container.
struct Items<'d, 't, 'de> {
    source: &'d mut Deserializer<'t, 'de>,
    object: bool,
    first: bool,
    closed: bool,
}

impl Items<'_, '_, '_> {
    /// Moves to the next item, or over the closing bracket.
    #[inline]
    fn advance(&mut self) -> Result<bool, Error> {
        if !self.closed {
            let which = (self.object, core::mem::take(&mut self.first));
            self.closed = !self.source.step(|cursor, syntax| match which {
                (true, true) => Ok(cursor.first_member(syntax)),
                (true, false) => cursor.next_member(syntax),
                (false, true) => Ok(cursor.first_element(syntax)),
                (false, false) => cursor.next_element(syntax),
            })?;
        }
        Ok(!self.closed)
    }
}

impl<'de> de::SeqAccess<'de> for Items<'_, '_, 'de> {
    type Error = Error;

    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Error> {
        self.advance()?.then(|| self.source.located(|source| seed.deserialize(source))).transpose()
    }
}

impl<'de> de::MapAccess<'de> for Items<'_, '_, 'de> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Error> {
        self.advance()?.then(|| self.source.key(seed)).transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Error> {
        self.source.located(|source| seed.deserialize(source))
    }
}

impl<'de> de::EnumAccess<'de> for &mut Deserializer<'_, 'de> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<V: DeserializeSeed<'de>>(self, seed: V) -> Result<(V::Value, Self), Error> {
        Ok((self.key(seed)?, self))
    }
}

impl<'de> de::VariantAccess<'de> for &mut Deserializer<'_, 'de> {
    type Error = Error;

    fn unit_variant(self) -> Result<(), Error> {
        self.located(|this| Deserialize::deserialize(this))
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value, Error> {
        self.located(|this| seed.deserialize(this))
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Error> {
        self.located(|this| de::Deserializer::deserialize_any(this, visitor))
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.tuple_variant(fields.len(), visitor)
    }
}
