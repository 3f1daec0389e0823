//! The JSON of `Any`: an object of the payload's own members and `"@type"`, which may come anywhere.

use super::Parser;
use crate::ground::error::Step;
use crate::ground::policy::Policy;
use crate::json_form::{KEPT_VALUE_KEY, TYPE_KEY};
use crate::reflection::MessageType;
use crate::transcode::canonical::{Reach, rewrite};
use crate::transcode::walker::Walker;
use crate::typed::json::JsonReader;
use crate::wire::output::{Builder, Framing};
use alloc::{string::String, vec::Vec};
use rs_hpp_json_core::raw::Cursor;

/// Reads a generated `Any`: its type URL and its payload.
pub(crate) fn parse_any<'a>(
    cursor: &mut Cursor<'a>,
    reader: &mut JsonReader<'a, '_>,
) -> Step<(String, Vec<u8>)> {
    if let Some(kept) = parse_kept(cursor, reader)? {
        return Ok(kept);
    }
    let Some(header) = Header::find(cursor, reader)? else { return Ok(Default::default()) };
    let mut payload = Vec::new();
    Parser::build(header.ty, cursor, reader, &mut payload, |parser, out| {
        parser.payload(&header, out)
    })?;
    Ok((header.type_url, payload))
}

/// Reads an `Any` whose payload is still encoded, if the options allow that and this is one.
fn parse_kept<'a>(
    cursor: &mut Cursor<'a>,
    reader: &mut JsonReader<'a, '_>,
) -> Step<Option<(String, Vec<u8>)>> {
    reader.bytes_are_hex = false;
    let (mut ahead, mut url, mut value) = (*cursor, None, None);
    let mut has_more = reader.resolver.added.keep_unknown_any && reader.open_object(&mut ahead)?;
    while has_more {
        let key = ahead;
        reader.expect_key(key)?;
        let position = match reader.string(&mut ahead)?.text.as_str() {
            TYPE_KEY => &mut url,
            KEPT_VALUE_KEY => &mut value,
            _ if value.is_none() => return Ok(None),
            _ => {
                return Err(
                    reader.invalid(key, "an Any with \"@value\" has only \"@type\" beside it")
                );
            }
        };
        reader.colon(&mut ahead)?;
        if position.replace(ahead).is_some() {
            return Err(reader.given_twice(key));
        }
        reader.string(&mut ahead)?;
        has_more = reader.next_member(&mut ahead)?;
    }
    let (Some(url), Some(value)) = (url, value) else { return Ok(None) };
    let (type_url, resolver) =
        (String::from(reader.string(&mut { url })?.text.as_str()), reader.resolver);
    let mut payload = reader.bytes_into(&mut { value }, &mut Vec::new())?.to_vec();
    // If the payload's type is known, canonicalize it, so that the result equals that of the expanded form.
    if let Some(ty) =
        resolver.any_type_or_kept(&type_url).map_err(|error| reader.fail(url, error))?
    {
        let policy = Policy { depth: reader.depth.levels_left(), ..reader.policy };
        let given = core::mem::take(&mut payload);
        rewrite(Walker::new(&given, policy, resolver, true), ty, &mut payload, Reach::Everything)
            .map_err(|error| reader.fail(value, error))?;
    }
    *cursor = ahead;
    Ok(Some((type_url, payload)))
}

struct Header<'a, 's> {
    key: Cursor<'a>,
    type_url: String,
    ty: MessageType<'s>,
}

impl<'a, 's> Header<'a, 's> {
    /// Looks ahead in the object at the cursor. If that is empty, steps over it.
    fn find(cursor: &mut Cursor<'a>, reader: &mut JsonReader<'a, 's>) -> Step<Option<Self>> {
        let mut ahead = *cursor;
        if !reader.open_object(&mut ahead)? {
            *cursor = ahead;
            return Ok(None);
        }
        let key = match reader.type_keys.remove(&reader.offset(*cursor)) {
            Some(key) => key,
            // A list does not count as a level of depth, so allow two brackets for each level.
            None => look_through(
                &mut { *cursor },
                true,
                2 * (reader.depth.levels_left() as usize + 1),
                reader,
            )?
            .ok_or_else(|| reader.invalid(*cursor, "an Any needs a \"@type\" member"))?,
        };
        ahead = key;
        reader.string(&mut ahead)?;
        reader.colon(&mut ahead)?;
        let type_url = String::from(reader.string(&mut { ahead })?.text.as_str());
        let ty = reader.resolver.any_type(&type_url).map_err(|error| reader.fail(ahead, error))?;
        Ok(Some(Self { key, type_url, ty }))
    }
}

/// Skips a value or, in the `outermost` object, scans up to its `"@type"` and returns that. It records the
/// `"@type"` of each nested object on the way, so that nested `Any`s are not scanned once per level.
fn look_through<'a>(
    cursor: &mut Cursor<'a>,
    outermost: bool,
    depth: usize,
    reader: &mut JsonReader<'a, '_>,
) -> Step<Option<Cursor<'a>>> {
    let start = *cursor;
    let is_object = match cursor.first() {
        b'{' => true,
        b'[' => false,
        _ => return reader.skip_value(cursor).map(|()| None),
    };
    let depth = depth.checked_sub(1).ok_or_else(|| reader.too_deep(start))?;
    let mut has_more =
        if is_object { reader.open_object(cursor)? } else { reader.open_array(cursor)? };
    while has_more {
        if is_object {
            let key = *cursor;
            reader.expect_key(key)?;
            if reader.string(cursor)?.text.as_str() == TYPE_KEY {
                if outermost {
                    return Ok(Some(key));
                }
                reader.type_keys.entry(reader.offset(start)).or_insert(key);
            }
            reader.colon(cursor)?;
        }
        look_through(cursor, false, depth, reader)?;
        has_more =
            if is_object { reader.next_member(cursor)? } else { reader.next_element(cursor)? };
    }
    Ok(None)
}

impl<'a, 's> Parser<'_, 'a, 's> {
    pub(super) fn any(&mut self, out: &mut Builder<'_, 'a>) -> Step {
        if let Some((type_url, payload)) = parse_kept(&mut self.cursor, self.reader)? {
            out.copied_bytes(1, type_url.as_bytes());
            if !payload.is_empty() {
                out.copied_bytes(2, &payload);
            }
            return Ok(());
        }
        let Some(header) = Header::find(&mut self.cursor, self.reader)? else { return Ok(()) };
        out.copied_bytes(1, header.type_url.as_bytes());
        out.nested(2, Framing::UnlessEmpty, |out| self.payload(&header, out))
    }

    fn payload(&mut self, header: &Header<'a, 's>, out: &mut Builder<'_, 'a>) -> Step {
        if header.ty.data().well_known.is_some() {
            return self.wrapped_payload(header, out);
        }
        self.reader.enter(self.cursor)?;
        self.object(header.ty, Some(header.key), out)?;
        self.reader.leave();
        Ok(())
    }

    /// A type with a JSON form of its own has it in the member `"value"`.
    fn wrapped_payload(&mut self, header: &Header<'a, 's>, out: &mut Builder<'_, 'a>) -> Step {
        let (start, mut has_value) = (self.cursor, false);
        let mut has_more = self.reader.open_object(&mut self.cursor)?;
        while has_more {
            let key = self.cursor;
            self.reader.expect_key(key)?;
            let name = self.reader.string(&mut self.cursor)?.text;
            let (is_value, is_type) = (name.as_str() == "value", name.as_str() == TYPE_KEY);
            self.reader.colon(&mut self.cursor)?;
            if key.remaining() == header.key.remaining() {
                self.reader.skip_value(&mut self.cursor)?;
            } else if is_type || is_value && core::mem::replace(&mut has_value, true) {
                return Err(self.reader.given_twice(key));
            } else if is_value {
                self.message(header.ty, out)?;
            } else {
                self.reader.unknown_field(
                    key,
                    &mut self.cursor,
                    "this Any",
                    ["value"].into_iter(),
                )?;
            }
            has_more = self.reader.next_member(&mut self.cursor)?;
        }
        if has_value {
            Ok(())
        } else {
            Err(self.reader.invalid(start, "an Any of this type needs a \"value\" member"))
        }
    }

    /// A member that is no field of `ty`.
    #[cold]
    pub(super) fn other_member(
        &mut self,
        ty: MessageType<'s>,
        key: Cursor<'a>,
        is_payload: bool,
    ) -> Step {
        if is_payload {
            let name = self.reader.string(&mut { key })?.text;
            let (is_value, is_type) = (name.as_str() == "value", name.as_str() == TYPE_KEY);
            if is_type {
                return Err(self.reader.given_twice(key));
            }
            // Some implementations give `Empty` a form of its own.
            let mut ahead = self.cursor;
            if is_value
                && ty.full_name() == "google.protobuf.Empty"
                && ahead.eat(b'{')
                && !ahead.first_member(self.reader.syntax)
            {
                self.cursor = ahead;
                return Ok(());
            }
        }
        let names = (0..ty.data().fields.len())
            .map(|field_index| ty.field_by_index(field_index).json_name());
        self.reader.unknown_field(key, &mut self.cursor, ty.full_name(), names)
    }
}
