//! Reading numbers, booleans and enum values.

use super::lexer::Lexer;
use crate::ground::hint;
use crate::reflection::EnumType;
use crate::{Error, ErrorKind};
use alloc::format;

/// A name or a number, and whether a minus sign came before it.
#[derive(Clone, Copy)]
pub(super) struct Literal<'a> {
    start: Lexer<'a>,
    is_negative: bool,
    word: &'a str,
}

impl<'a> Literal<'a> {
    pub fn read(lexer: &mut Lexer<'a>) -> Result<Self, Error> {
        let (start, is_negative) = (*lexer, lexer.eat(b'-'));
        match lexer.word() {
            "" if lexer.is_at_string() => {
                Err(lexer.error(ErrorKind::InvalidValue, "this field's values have no quotes"))
            }
            "" => Err(lexer.expected("a value")),
            word => Ok(Self { start, is_negative, word }),
        }
    }

    pub fn parse<T: Scalar>(self) -> Result<T, Error> {
        T::from_literal(self).ok_or_else(|| self.is_not(T::DESCRIPTION))
    }

    pub fn enum_number(self, ty: EnumType<'_>) -> Result<i32, Error> {
        self.known_enum_number(ty).ok_or_else(|| {
            let nearest = hint::nearest(self.word, ty.values().map(|value| value.name()));
            self.is_not(&format!("a {}{nearest}", ty.full_name()))
        })
    }

    /// Whether this is a name or a number that only another version of `ty` could have.
    pub fn is_unknown_value(self, ty: EnumType<'_>) -> bool {
        let is_value = self.is_name() && !self.is_negative || i32::from_literal(self).is_some();
        is_value && self.known_enum_number(ty).is_none()
    }

    fn known_enum_number(self, ty: EnumType<'_>) -> Option<i32> {
        let named = ty.value(self.word).filter(|_| !self.is_negative).map(|value| value.number());
        named.or_else(|| i32::from_literal(self).filter(|number| ty.can_hold(*number)))
    }

    fn is_name(self) -> bool {
        !self.word.starts_with(|first: char| first.is_ascii_digit() || first == '.')
    }

    /// Fails unless this is a name or a number, and so a valid value for a field of some type.
    pub fn check(self) -> Result<(), Error> {
        match self.is_name() || self.integer().is_some() {
            true => Ok(()),
            false => self.parse::<f64>().map(drop),
        }
    }

    fn integer(self) -> Option<i128> {
        let (digits, radix) = match self.word.as_bytes() {
            [b'0', b'x' | b'X', ..] => (&self.word[2..], 16),
            [b'0', _, ..] => (&self.word[1..], 8),
            _ => (self.word, 10),
        };
        let magnitude = i128::from(u64::from_str_radix(digits, radix).ok()?);
        Some(if self.is_negative { -magnitude } else { magnitude })
    }

    /// The literal in the form that `str::parse` takes for a float, or `None` if it is octal. As the
    /// text format requires, that parser turns a number that is too large into an infinity.
    fn decimal(self) -> Option<&'a str> {
        match self.word.as_bytes() {
            [b'0', b'0'..=b'9', ..] => None,
            [b'0'..=b'9' | b'.', ..] => {
                Some(self.word.strip_suffix(['f', 'F']).unwrap_or(self.word))
            }
            _ => Some(self.word),
        }
    }

    #[cold]
    fn is_not(self, what: &str) -> Error {
        let sign = if self.is_negative { "-" } else { "" };
        let word = hint::quoted(self.word).replace('"', "");
        self.start.error(ErrorKind::InvalidValue, format!("{sign}{word} is not {what}"))
    }
}

pub(super) trait Scalar: Sized {
    const DESCRIPTION: &str;

    fn from_literal(literal: Literal<'_>) -> Option<Self>;
}

macro_rules! scalars {
    ($($($type:ty: $description:literal),+ => |$literal:ident| $value:expr;)*) => {$($(
        impl Scalar for $type {
            const DESCRIPTION: &str = $description;

            fn from_literal($literal: Literal<'_>) -> Option<Self> {
                $value
            }
        }
    )+)*};
}

scalars! {
    i32: "a signed 32-bit integer", i64: "a signed 64-bit integer" => |literal| {
        literal.integer()?.try_into().ok()
    };
    u32: "an unsigned 32-bit integer", u64: "an unsigned 64-bit integer" => |literal| {
        literal.integer().filter(|_| !literal.is_negative)?.try_into().ok()
    };
    f32: "a decimal number", f64: "a decimal number" => |literal| {
        let magnitude: Self = literal.decimal()?.parse().ok()?;
        Some(if literal.is_negative { -magnitude } else { magnitude })
    };
    bool: "true or false" => |literal| match (literal.word, literal.integer()) {
        _ if literal.is_negative => None,
        ("true" | "True" | "t", _) | (_, Some(1)) => Some(true),
        ("false" | "False" | "f", _) | (_, Some(0)) => Some(false),
        _ => None,
    };
}
