//! The deserializer, straight on the tokenizer.

use alloc::{format, string::String};

use serde_core::de::{self, Deserialize, Error as _, Unexpected, Visitor};

use super::de_key::KeyDeserializer;
use crate::{
    Error, NumberError, NumberStr, ReadOptions,
    raw::{Cursor, Fault, Locator, Syntax, Text, number_start},
};

/// Reads a `T` at `cursor`, which may borrow from the text.
pub(super) fn read_borrowing<'t, T: Deserialize<'t>>(
    locator: &mut Locator<'t>,
    cursor: &mut Cursor<'t>,
    options: &ReadOptions,
) -> Result<T, Error> {
    read(locator, cursor, options, Some(locator.text()))
}

/// Reads a `T` at `cursor` in the text of `locator`. `lasting` is the same text, if `T` may borrow
/// from it.
pub(super) fn read<'t, 'de, T: Deserialize<'de>>(
    locator: &mut Locator<'t>,
    cursor: &mut Cursor<'t>,
    options: &ReadOptions,
    lasting: Option<&'de str>,
) -> Result<T, Error> {
    let mut deserializer = Deserializer {
        locator,
        lasting,
        cursor: *cursor,
        is_lost: false,
        syntax: options.syntax,
        depth_left: options.max_depth,
        scratch: String::new(),
    };
    let value = deserializer.located(|this| T::deserialize(this))?;
    if deserializer.is_lost {
        deserializer.skip_again(*cursor)?;
    }
    *cursor = deserializer.cursor;
    Ok(value)
}

pub(super) struct Deserializer<'l, 't, 'de> {
    locator: &'l mut Locator<'t>,
    lasting: Option<&'de str>,
    pub cursor: Cursor<'t>,
    /// Whether an error may have left the cursor inside a value. A type can swallow the error and
    /// go on, and then the value is skipped from its start, which also finds any fault in it again.
    pub is_lost: bool,
    pub syntax: Syntax,
    pub depth_left: usize,
    scratch: String,
}

impl<'t, 'de> Deserializer<'_, 't, 'de> {
    #[inline]
    fn peek(&mut self) -> u8 {
        self.cursor.skip_space(self.syntax)
    }

    #[cold]
    pub fn explain(&mut self, fault: Fault) -> Error {
        self.is_lost = true;
        self.locator.explain(fault)
    }

    #[inline]
    pub fn step<T>(
        &mut self,
        step: impl FnOnce(&mut Cursor<'t>, Syntax) -> Result<T, Fault>,
    ) -> Result<T, Error> {
        step(&mut self.cursor, self.syntax).map_err(|fault| self.explain(fault))
    }

    /// Checks and steps over the whole of the value at `start`.
    #[cold]
    pub fn skip_again(&mut self, start: Cursor<'t>) -> Result<(), Error> {
        let depth_left = self.depth_left;
        (self.cursor, self.is_lost) = (start, false);
        self.step(|cursor, syntax| cursor.skip_value(depth_left, syntax))
    }

    /// Runs `read`. An error that has no position yet gets that of the next token.
    #[inline]
    pub fn located<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.peek();
        let start = self.cursor;
        read(self).map_err(|error| {
            self.is_lost = true;
            self.locator.locate(error, self.locator.offset_of(start))
        })
    }

    /// Reads a string, borrowed for `'de` if it can be.
    #[inline]
    pub fn string(&mut self) -> Result<Text<'de, '_>, Error> {
        let text = self.cursor.string(&mut self.scratch).map_err(|fault| {
            self.is_lost = true;
            self.locator.explain(fault)
        })?;
        Ok(match (text, self.lasting) {
            (Text::Borrowed(verbatim), Some(lasting)) => {
                let end = lasting.len() - self.cursor.remaining() - 1;
                Text::Borrowed(&lasting[end - verbatim.len()..end])
            }
            _ => Text::Unescaped(text.as_str()),
        })
    }

    #[inline]
    fn number(&mut self) -> Result<Option<&'t NumberStr>, Error> {
        match self.peek() {
            number_start!() => Ok(Some(NumberStr::from_checked(self.step(Cursor::number)?))),
            _ => Ok(None),
        }
    }
}

#[cold]
pub(super) fn unconvertible(number: &NumberStr, why: NumberError, wanted: &str) -> Error {
    let text = number.as_str();
    let shown = if text.len() > 48 { format!("{}…", &text[..48]) } else { text.into() };
    Error::custom(format_args!("cannot read {shown} as {wanted}: {why}"))
}

/// Visits `number` as the first of `u64`, `i64` and `f64` that suits its text.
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

impl<'de> de::Deserializer<'de> for &mut Deserializer<'_, '_, 'de> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if let Some(number) = self.number()? {
            return visit_number(number, visitor);
        }
        match self.cursor.first() {
            b'"' => KeyDeserializer(self.string()?).deserialize_any(visitor),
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
            b'"' => KeyDeserializer(self.string()?).deserialize_bytes(visitor),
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
            b'"' => KeyDeserializer(self.string()?).deserialize_enum(name, variants, visitor),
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
