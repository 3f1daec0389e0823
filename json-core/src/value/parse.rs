//! From text to a [`Value`], in one loop.

use alloc::{collections::BTreeSet, string::String, vec::Vec};

use super::{Builder, DuplicateKeys, Number, Value, duplicates};
use crate::{
    Documents, Error, ErrorKind, Event, ReadOptions,
    raw::{Cursor, Fault, Problem, Syntax, Text},
};

enum Failure {
    Fault(Fault),
    DuplicateKey,
}

impl From<Fault> for Failure {
    #[inline(always)]
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

/// Reads the value at `cursor`, which is in `text`, and moves the cursor over it. The value is
/// expected to take about `size_hint` bytes.
pub(crate) fn parse<'a>(
    text: &'a str,
    cursor: &mut Cursor<'a>,
    options: &ReadOptions,
    size_hint: usize,
) -> Result<Value<'a>, Error> {
    let mut builder = Builder::new(size_hint);
    *cursor = match build(*cursor, options, &mut builder) {
        Ok(after) => after,
        Err(Failure::Fault(fault)) => return Err(fault.into_error(text)),
        Err(Failure::DuplicateKey) => return Err(first_duplicate(text, *cursor, options)),
    };
    Ok(builder.finish())
}

#[inline(never)]
fn build<'a>(
    mut cursor: Cursor<'a>,
    options: &ReadOptions,
    builder: &mut Builder<'a>,
) -> Result<Cursor<'a>, Failure> {
    let syntax = options.syntax;
    let mut scratch = String::new();
    // For each open container, where the items of the one around it start, and its kind.
    let mut outer: Vec<(usize, bool)> = Vec::new();
    let (mut start, mut in_object) = (0, false);
    cursor.skip_space(syntax);
    loop {
        let mut more = false;
        match cursor.first() {
            b'"' => string(&mut cursor, &mut scratch, builder)?,
            b'-' | b'0'..=b'9' | b'N' | b'I' => {
                builder.push(Value::Number(Number(cursor.number(syntax)?.into())));
            }
            b'[' | b'{' if outer.len() >= options.max_depth => {
                return Err(cursor.fault(Problem::TooDeep).into());
            }
            b'[' => {
                cursor.eat(b'[');
                more = cursor.first_element(syntax);
                if more {
                    outer.push((start, in_object));
                    (start, in_object) = (builder.height(), false);
                } else {
                    builder.push(Value::Array(super::Array::new()));
                }
            }
            b'{' => {
                cursor.eat(b'{');
                more = cursor.first_member(syntax);
                if more {
                    outer.push((start, in_object));
                    (start, in_object) = (builder.height(), true);
                } else {
                    builder.push(Value::Object(super::Object::new()));
                }
            }
            _ => builder.push(cursor.literal(syntax)?.map_or(Value::Null, Value::Bool)),
        }
        while !more {
            if in_object {
                more = cursor.next_member(syntax)?;
                if more {
                    break;
                }
                if !builder.close_object(start, options.duplicate_keys) {
                    return Err(Failure::DuplicateKey);
                }
            } else if outer.is_empty() {
                return Ok(cursor);
            } else {
                more = cursor.next_element(syntax)?;
                if more {
                    break;
                }
                builder.close(start, false);
            }
            (start, in_object) = outer.pop().unwrap_or_default();
        }
        if in_object {
            key(&mut cursor, syntax, &mut scratch, builder)?;
        }
    }
}

#[inline(always)]
fn key<'a>(
    cursor: &mut Cursor<'a>,
    syntax: Syntax,
    scratch: &mut String,
    builder: &mut Builder<'a>,
) -> Result<(), Fault> {
    cursor.expect_key(syntax)?;
    string(cursor, scratch, builder)?;
    cursor.colon(syntax).map(drop)
}

#[inline(always)]
fn string<'a>(
    cursor: &mut Cursor<'a>,
    scratch: &mut String,
    builder: &mut Builder<'a>,
) -> Result<(), Fault> {
    match cursor.string(scratch)? {
        Text::Borrowed(text) => builder.push(text.into()),
        Text::Unescaped(text) => builder.push_string(text),
    }
    Ok(())
}

impl Builder<'_> {
    /// Closes the object whose items begin at `start`, unless `policy` refuses its keys.
    #[inline(always)]
    pub fn close_object(&mut self, start: usize, policy: DuplicateKeys) -> bool {
        if let Some(keep) = duplicates::resolve(self.since(start), policy) {
            if policy == DuplicateKeys::Error {
                return false;
            }
            self.select(start, keep.into_iter());
        }
        self.close(start, true);
        true
    }
}

/// Reads the value at `start` again, to say where its first repeated key is.
#[cold]
fn first_duplicate(text: &str, start: Cursor<'_>, options: &ReadOptions) -> Error {
    let mut reader = options.documents(Documents::First).reader(start.rest());
    let mut objects = Vec::new();
    while let Ok(Some(event)) = reader.next_event() {
        match (event, objects.last_mut()) {
            (Event::BeginObject, _) => objects.push(BTreeSet::new()),
            (Event::EndObject, _) => _ = objects.pop(),
            (Event::Key(key), Some(keys)) if !keys.contains(key) => {
                keys.insert(String::from(key));
            }
            (Event::Key(_), _) => break,
            _ => {}
        }
    }
    Error::duplicate_key().at(text, text.len() - start.remaining() + reader.event_offset())
}

impl Error {
    #[cold]
    pub(crate) fn duplicate_key() -> Self {
        let message = "the key occurs twice, which the `duplicate_keys` option refuses";
        Self::new(ErrorKind::DuplicateKey, message)
    }
}
