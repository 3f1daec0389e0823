//! JSON Pointer (RFC 6901).

use alloc::{borrow::Cow, format, string::String, vec::Vec};

use super::{Object, Value};
use crate::{Error, ErrorKind};

/// A pointer is empty for the whole value, or has a `/` before each key or position, with `~0` for
/// `~` and `~1` for `/`. The form for URIs, such as `#/a%20b`, is accepted too. A malformed pointer
/// is [`ErrorKind::InvalidPointer`], and one that leads nowhere is [`ErrorKind::NotFound`].
///
/// ```
/// use rs_hpp_json_core::json;
///
/// let mut config = json!({"servers": [{"port": 80}]});
/// assert_eq!(*config.pointer("/servers/0/port")?, 80);
/// config.set_pointer("/servers/-/port", 443)?;
/// config.remove_pointer("/servers/0")?;
/// assert_eq!(config, json!({"servers": [{"port": 443}]}));
/// # Ok::<(), rs_hpp_json_core::Error>(())
/// ```
impl<'a> Value<'a> {
    /// The value at a JSON Pointer.
    ///
    /// # Errors
    ///
    /// When the pointer is malformed, or leads to no value.
    pub fn pointer(&self, pointer: &str) -> Result<&Self, Error> {
        let pointer = Pointer::parse(pointer)?;
        pointer.tokens().try_fold(self, |value, token| {
            value.child(&token.name).ok_or_else(|| token.missing_in(value))
        })
    }

    /// The value at a JSON Pointer, to change.
    ///
    /// # Errors
    ///
    /// When the pointer is malformed, or leads to no value.
    pub fn pointer_mut(&mut self, pointer: &str) -> Result<&mut Self, Error> {
        Pointer::parse(pointer)?.tokens().try_fold(self, |value, token| value.child_mut(&token))
    }

    /// Puts `value` at a JSON Pointer, and returns what was there. A missing key is added, `-` or
    /// an array's length appends, and missing parents are made as objects, or as arrays before a
    /// `-`. On an error nothing has changed.
    ///
    /// # Errors
    ///
    /// When the pointer is malformed, or leads through a value that cannot hold its next step.
    pub fn set_pointer(
        &mut self,
        pointer: &str,
        value: impl Into<Self>,
    ) -> Result<Option<Self>, Error> {
        let (mut target, mut is_new) = (self, false);
        for token in Pointer::parse(pointer)?.tokens() {
            if is_new {
                let array = token.name == "-";
                *target = if array { super::Array::new().into() } else { Object::new().into() };
            }
            is_new = target.child(&token.name).is_none();
            let appends = |len| token.name == "-" || position(&token.name) == Some(len);
            let len = target.as_array().map(|array| array.len()).filter(|&len| appends(len));
            target = match (target, len) {
                (Self::Object(object), _) => object.get_or_insert(&token.name, Self::Null),
                (Self::Array(array), Some(len)) => {
                    array.push(Self::Null);
                    &mut array[len]
                }
                (other, _) => other.child_mut(&token)?,
            };
        }
        let old = core::mem::replace(target, value.into());
        Ok((!is_new).then_some(old))
    }

    /// Removes and returns the value at a JSON Pointer. The empty pointer leaves `null`.
    ///
    /// # Errors
    ///
    /// When the pointer is malformed, or leads to no value.
    pub fn remove_pointer(&mut self, pointer: &str) -> Result<Self, Error> {
        let pointer = Pointer::parse(pointer)?;
        let mut tokens = pointer.tokens();
        let Some(mut last) = tokens.next() else { return Ok(self.take()) };
        let mut parent = self;
        for token in tokens {
            parent = parent.child_mut(&core::mem::replace(&mut last, token))?;
        }
        let removed = match parent {
            Self::Object(object) => object.remove(&last.name),
            Self::Array(array) => position(&last.name)
                .filter(|&at| at < array.len())
                .map(|at| array.to_mut().remove(at)),
            _ => None,
        };
        removed.ok_or_else(|| last.missing_in(parent))
    }

    fn child(&self, name: &str) -> Option<&Self> {
        match self {
            Self::Array(array) => array.get(position(name)?),
            _ => self.get(name),
        }
    }

    fn child_mut(&mut self, token: &Token<'_>) -> Result<&mut Self, Error> {
        if self.child(&token.name).is_none() {
            return Err(token.missing_in(self));
        }
        Ok(match position(&token.name) {
            Some(at) if self.as_array().is_some() => &mut self[at],
            _ => &mut self[&*token.name],
        })
    }
}

/// The array index that `name` denotes: digits, with no sign and no leading zero.
fn position(name: &str) -> Option<usize> {
    matches!(name.as_bytes(), [b'0'] | [b'1'..=b'9', ..]).then(|| name.parse().ok())?
}

/// A well-formed pointer, no longer in the form for URIs.
struct Pointer<'p>(Cow<'p, str>);

struct Token<'p> {
    name: Cow<'p, str>,
    /// The pointer to the value in which `name` is looked up.
    parent: &'p str,
}

impl<'p> Pointer<'p> {
    fn parse(text: &'p str) -> Result<Self, Error> {
        let malformed = |why| {
            Error::new(ErrorKind::InvalidPointer, format!("{text:?} is not a JSON Pointer: {why}"))
        };
        let decoded = match text.strip_prefix('#') {
            Some(fragment) => Cow::Owned(
                percent_decode(fragment).ok_or_else(|| malformed("a `%` escape is invalid"))?,
            ),
            None => Cow::Borrowed(text),
        };
        if !decoded.is_empty() && !decoded.starts_with('/') {
            return Err(malformed("it must be empty or start with `/`"));
        }
        if !decoded.split('~').skip(1).all(|after| after.starts_with(['0', '1'])) {
            return Err(malformed("`~` must be followed by 0 or 1"));
        }
        Ok(Self(decoded))
    }

    fn tokens(&self) -> impl Iterator<Item = Token<'_>> {
        let mut end = 0;
        self.0.split('/').skip(1).map(move |escaped| {
            let parent = &self.0[..end];
            end += 1 + escaped.len();
            let name = if escaped.contains('~') {
                escaped.replace("~1", "/").replace("~0", "~").into()
            } else {
                escaped.into()
            };
            Token { name, parent }
        })
    }
}

impl Token<'_> {
    #[cold]
    fn missing_in(&self, value: &Value<'_>) -> Error {
        let Self { name, parent } = self;
        let target = if parent.is_empty() { "the top level" } else { parent };
        let message = match value {
            Value::Object(_) => format!("the object at {target} has no member {name:?}"),
            Value::Array(array) => {
                format!("the array at {target} has length {}, and no element {name:?}", array.len())
            }
            _ => format!("the value at {target} is {}, and has no {name:?}", value.describe()),
        };
        Error::new(ErrorKind::NotFound, message)
    }
}

fn percent_decode(text: &str) -> Option<String> {
    let mut decoded = Vec::with_capacity(text.len());
    let mut bytes = text.bytes();
    while let Some(byte) = bytes.next() {
        let mut digit = || char::from(bytes.next()?).to_digit(16);
        decoded.push(if byte == b'%' { (digit()? << 4 | digit()?) as u8 } else { byte });
    }
    String::from_utf8(decoded).ok()
}
