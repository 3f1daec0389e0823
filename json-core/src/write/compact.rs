//! The quick way to write a document, when no option changes the output.

use alloc::vec::Vec;
use core::slice;

use crate::{
    Value,
    raw::{self, Out},
};

struct NonFinite;

/// Appends `value`, or returns false if it holds a number that JSON cannot.
pub(super) fn append(value: &Value<'_>, bytes: &mut Vec<u8>) -> bool {
    raw::append(bytes, (), |out| write(out, value)).is_ok()
}

/// Every value is followed by a comma, and a closing bracket overwrites the last comma.
fn write<'w>(mut out: Out<'w>, root: &Value<'_>) -> Result<Out<'w>, NonFinite> {
    let mut outer = Vec::new();
    let (mut items, mut in_object) = (slice::from_ref(root), false);
    loop {
        let value = match items {
            [key, value, rest @ ..] if in_object => {
                out.string_then(key.as_key(), b':');
                items = rest;
                value
            }
            [value, rest @ ..] => {
                items = rest;
                value
            }
            [] => {
                out.truncate(out.len() - 1);
                let closer = if in_object { b"}," } else { b"]," };
                let Some(parent) = outer.pop() else { return Ok(out) };
                out.prefix(closer, 2);
                (items, in_object) = parent;
                continue;
            }
        };
        let (inner, brackets) = match value {
            Value::Array(array) => (&array[..], b"[],"),
            Value::Object(object) => (object.items(), b"{},"),
            scalar => {
                write_scalar(&mut out, scalar)?;
                continue;
            }
        };
        out.prefix(brackets, if inner.is_empty() { 3 } else { 1 });
        if !inner.is_empty() {
            outer.push((items, in_object));
            (items, in_object) = (inner, brackets[0] == b'{');
        }
    }
}

#[inline(always)]
fn write_scalar(out: &mut Out<'_>, value: &Value<'_>) -> Result<(), NonFinite> {
    match value {
        Value::String(text) => out.string_then(text, b','),
        Value::Number(number) => {
            let whole_float = || number.is_finite().then(|| number.as_str());
            out.text(number.ordinary().or_else(whole_float).ok_or(NonFinite)?);
            out.byte(b',');
        }
        Value::Bool(true) => out.prefix(b"true,   ", 5),
        Value::Bool(false) => out.prefix(b"false,  ", 6),
        _ => out.prefix(b"null,   ", 5),
    }
    Ok(())
}
