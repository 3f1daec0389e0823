//! Reading the parts of an array, an object or an enum's variant.

use serde_core::de::{self, Deserialize, DeserializeSeed, Error as _, Visitor};

use super::{de::Deserializer, de_key::KeyDeserializer};
use crate::{
    Error,
    raw::{Cursor, Fault, Problem, Syntax},
};

impl<'l, 't, 'de> Deserializer<'l, 't, 'de> {
    /// Has `visit` read the array or object that starts here, and checks that it took all of it.
    #[inline]
    pub(super) fn container<'d, T>(
        &'d mut self,
        object: bool,
        visit: impl FnOnce(&mut Items<'d, 'l, 't, 'de>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if self.depth_left == 0 {
            return Err(self.explain(self.cursor.fault(Problem::TooDeep)));
        }
        self.depth_left -= 1;
        self.cursor.eat(if object { b'{' } else { b'[' });
        let mut items = Items { source: self, object, latest: None, closed: false };
        let result = visit(&mut items).and_then(|value| items.expect_end().map(|()| value));
        items.source.depth_left += 1;
        result.inspect_err(|_| items.source.is_lost = true)
    }

    fn key<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<K::Value, Error> {
        let start = self.cursor;
        let key = self.step(|cursor, syntax| cursor.expect_key(syntax)).and_then(|()| {
            let key = self.located(|this| seed.deserialize(KeyDeserializer(this.string()?)))?;
            self.step(Cursor::colon).map(|_| key)
        });
        // A visitor may ignore the key's error and ask for the value, so move to the value. If there
        // is none, the cursor becomes empty.
        key.inspect_err(|_| {
            self.cursor = after_key(start, self.syntax).unwrap_or(Cursor::new(""));
        })
    }
}

#[cold]
fn after_key(mut cursor: Cursor<'_>, syntax: Syntax) -> Result<Cursor<'_>, Fault> {
    cursor.expect_key(syntax)?;
    cursor.skip_string()?;
    cursor.colon(syntax)?;
    Ok(cursor)
}

/// The elements or members of an open container.
pub(super) struct Items<'d, 'l, 't, 'de> {
    pub source: &'d mut Deserializer<'l, 't, 'de>,
    object: bool,
    /// Where the latest item starts.
    latest: Option<Cursor<'t>>,
    closed: bool,
}

impl<'t> Items<'_, '_, 't, '_> {
    /// Moves to the next item, or over the closing bracket.
    #[inline]
    pub fn advance(&mut self) -> Result<bool, Error> {
        if self.closed {
            return Ok(false);
        }
        if let (true, Some(start)) = (self.source.is_lost, self.latest) {
            self.skip_again(start)?;
        }
        let which = (self.object, self.latest.is_none());
        self.closed = !self.source.step(|cursor, syntax| match which {
            (true, true) => Ok(cursor.first_member(syntax)),
            (true, false) => cursor.next_member(syntax),
            (false, true) => Ok(cursor.first_element(syntax)),
            (false, false) => cursor.next_element(syntax),
        })?;
        self.latest = Some(self.source.cursor);
        Ok(!self.closed)
    }

    /// Checks and steps over the whole of the item at `start`.
    #[cold]
    fn skip_again(&mut self, start: Cursor<'t>) -> Result<(), Error> {
        let value = if self.object { after_key(start, self.source.syntax) } else { Ok(start) };
        let value = value.map_err(|fault| self.source.explain(fault))?;
        self.source.skip_again(value)
    }

    #[inline]
    fn expect_end(&mut self) -> Result<(), Error> {
        if !self.advance()? {
            return Ok(());
        }
        self.source.step(|cursor, syntax| match self.object {
            true => cursor.expect_key(syntax),
            false => cursor.clone().skip_value(usize::MAX, syntax),
        })?;
        let what = if self.object { "members" } else { "elements" };
        Err(Error::custom(format_args!("there are more {what} than expected")))
    }
}

impl<'de> de::SeqAccess<'de> for Items<'_, '_, '_, 'de> {
    type Error = Error;

    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Error> {
        self.advance()?.then(|| self.source.located(|source| seed.deserialize(source))).transpose()
    }
}

impl<'de> de::MapAccess<'de> for Items<'_, '_, '_, 'de> {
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

impl<'de> de::EnumAccess<'de> for &mut Deserializer<'_, '_, 'de> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<V: DeserializeSeed<'de>>(self, seed: V) -> Result<(V::Value, Self), Error> {
        Ok((self.key(seed)?, self))
    }
}

impl<'de> de::VariantAccess<'de> for &mut Deserializer<'_, '_, 'de> {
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
