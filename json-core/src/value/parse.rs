//! From text to a [`Value`], in one loop.

use alloc::{collections::BTreeSet, string::String, vec::Vec};

use super::{Builder, DuplicateKeys, Number, Value, duplicates};
use crate::{
    Documents, Error, ErrorKind, Event, ReadOptions,
    raw::{Cursor, Fault, Locator, Problem, Syntax, Text, number_start},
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

/// Reads the value at `cursor`, which is in the text of `locator`, and moves the cursor over it.
/// The value is expected to take about `size_hint` bytes.
pub(crate) fn parse<'a>(
    locator: &mut Locator<'a>,
    cursor: &mut Cursor<'a>,
    options: &ReadOptions,
    size_hint: usize,
) -> Result<Value<'a>, Error> {
    let mut builder = Builder::new(size_hint);
    *cursor = build(*cursor, options, &mut builder)
        .map_err(|failure| explain(failure, locator, *cursor, options))?;
    Ok(builder.finish())
}

/// Checks and steps over what [`parse`] would read.
pub(crate) fn skip<'a>(
    locator: &mut Locator<'a>,
    cursor: &mut Cursor<'a>,
    options: &ReadOptions,
) -> Result<(), Error> {
    if options.duplicate_keys == DuplicateKeys::Error {
        return parse(locator, cursor, options, 0).map(drop);
    }
    cursor.skip_value(options.max_depth, options.syntax).map_err(|fault| locator.explain(fault))
}

#[inline(never)]
fn build<'a>(
    mut cursor: Cursor<'a>,
    options: &ReadOptions,
    builder: &mut Builder<'a>,
) -> Result<Cursor<'a>, Failure> {
    let syntax = options.syntax;
    let mut scratch = String::new();
    // The parser does not recurse. Each turn reads a scalar or an opening bracket, and then closes every
    // container that ends there. For each open container, `outer` has where the items of the enclosing one
    // start in the builder, and whether that is an object.
    let mut outer: Vec<(usize, bool)> = Vec::new();
    let (mut start, mut in_object) = (0, false);
    cursor.skip_space(syntax);
    loop {
        let mut more = false;
        match cursor.first() {
            b'"' => string(&mut cursor, &mut scratch, builder)?,
            number_start!() => {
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

/// The error for the first thing that is wrong in the value at `start`. Keys are compared only when
/// their object closes, so a repeated one may come before a fault.
#[cold]
fn explain(
    failure: Failure,
    locator: &mut Locator<'_>,
    start: Cursor<'_>,
    options: &ReadOptions,
) -> Error {
    let checked = match failure {
        Failure::Fault(fault) if options.duplicate_keys != DuplicateKeys::Error => {
            return locator.explain(fault);
        }
        Failure::Fault(fault) => &start.rest()[..fault.offset(start.rest())],
        Failure::DuplicateKey => start.rest(),
    };
    match (first_duplicate(checked, options), failure) {
        (None, Failure::Fault(fault)) => locator.explain(fault),
        (at, _) => {
            locator.locate(Error::duplicate_key(), locator.offset_of(start) + at.unwrap_or(0))
        }
    }
}

/// The offset of the first repeated key in the value that starts `text`.
fn first_duplicate(text: &str, options: &ReadOptions) -> Option<usize> {
    let mut reader = options.documents(Documents::First).reader(text);
    let mut objects = Vec::new();
    loop {
        match (reader.next_event().ok()??, objects.last_mut()) {
            (Event::BeginObject, _) => objects.push(BTreeSet::new()),
            (Event::EndObject, _) => _ = objects.pop(),
            (Event::Key(key), Some(keys)) if !keys.contains(key) => {
                keys.insert(String::from(key));
            }
            (Event::Key(_), _) => return Some(reader.event_offset()),
            _ => {}
        }
    }
}

impl Error {
    #[cold]
    pub(crate) fn duplicate_key() -> Self {
        let clause = crate::raw::OptionClause {
            before: ", which the ",
            option: "duplicate_keys",
            after: " option refuses",
        };
        Self::naming_option(ErrorKind::DuplicateKey, "the key occurs twice", clause)
    }
}
