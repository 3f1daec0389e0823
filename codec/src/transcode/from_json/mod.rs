//! JSON to binary: objects and their keys.
//!
//! Fields are written as they come. The result is canonical if the keys are in field-number order, as
//! encoders write them. Otherwise one more pass sorts the whole output.

mod any;
mod field;
mod given;

pub(crate) use any::parse_any;

use self::given::Given;
use super::canonical::{Reach, rewrite};
use super::walker::Walker;
use crate::ground::error::Step;
use crate::ground::policy::Policy;
use crate::json_form::read::JsonReadSettings;
use crate::reflection::data::FieldData;
use crate::reflection::{Additions, Field, MessageType, Resolver};
use crate::typed::json::JsonReader;
use crate::wire::output::Builder;
use crate::{Arena, Error};
use alloc::vec::Vec;
use rs_hpp_json_core::raw::Cursor;

/// How many fields after the last one are tried before a key is searched for.
const LOOKAHEAD: usize = 32;

pub(crate) fn json_to_binary<'s>(
    ty: MessageType<'s>,
    text: &str,
    output: &mut Vec<u8>,
    settings: &JsonReadSettings,
    added: Additions<'s>,
) -> Result<(), Error> {
    let arena = Arena::new();
    JsonReader::new(text, &arena, settings, Resolver::of(ty, added)).document(|cursor, reader| {
        Parser::build(ty, cursor, reader, output, |parser, out| parser.message(ty, out))
    })
}

/// The extensions in the object of a generated message.
#[derive(Default)]
pub(crate) struct JsonExtensions {
    encoded: Vec<u8>,
    given: Vec<u32>,
}

impl JsonExtensions {
    /// Reads the member at `key` if it is a known extension of `message`. `cursor` is at its value.
    #[inline(never)]
    pub fn parse<'a>(
        &mut self,
        message: &str,
        key: Cursor<'a>,
        cursor: &mut Cursor<'a>,
        reader: &mut JsonReader<'a, '_>,
    ) -> Step<bool> {
        let resolver = reader.resolver;
        let name = reader.string(&mut { key })?.text;
        let extendee = || resolver.message(message);
        let Some(field) =
            name.starts_with('[').then(|| resolver.extension_named(extendee()?, &name)).flatten()
        else {
            return Ok(false);
        };
        Parser::build(field.message(), cursor, reader, &mut self.encoded, |parser, out| {
            parser.extension(field, key, &mut self.given, out)
        })?;
        Ok(true)
    }

    pub fn encoded(&self) -> &[u8] {
        &self.encoded
    }
}

struct Parser<'r, 'a, 's> {
    pub reader: &'r mut JsonReader<'a, 's>,
    pub cursor: Cursor<'a>,
    /// Whether some fields or map keys were out of order.
    pub disordered: bool,
    /// The latest bytes field, decoded.
    pub blob: Vec<u8>,
}

impl<'r, 'a, 's> Parser<'r, 'a, 's> {
    /// Appends, in canonical order, the fields of a `ty` that `parse` writes.
    pub fn build(
        ty: MessageType<'s>,
        cursor: &mut Cursor<'a>,
        reader: &'r mut JsonReader<'a, 's>,
        output: &mut Vec<u8>,
        parse: impl FnOnce(&mut Self, &mut Builder<'_, 'a>) -> Step,
    ) -> Step {
        let (start, policy, resolver) = (output.len(), reader.policy, reader.resolver);
        let mut parser = Self { reader, cursor: *cursor, disordered: false, blob: Vec::new() };
        let mut built = Builder::append(output, &policy, |out| {
            parse(&mut parser, out).map_err(|_| parser.reader.take_pending_error(parser.cursor))
        });
        if built.is_ok() && parser.disordered {
            let checked = Policy { depth: u32::MAX, allow_partial: true, ..policy };
            let unsorted = output.split_off(start);
            let walker = Walker::new(&unsorted, checked, resolver, true);
            built = rewrite(walker, ty, output, Reach::Everything);
        }
        built.map_err(|error| parser.reader.resume(*cursor, error))?;
        *cursor = parser.cursor;
        Ok(())
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub fn message(&mut self, ty: MessageType<'s>, out: &mut Builder<'_, 'a>) -> Step {
        self.reader.enter(self.cursor)?;
        match ty.data().well_known {
            None => self.object(ty, None, out)?,
            Some(form) => self.well_known(form, ty, out)?,
        }
        self.reader.leave();
        Ok(())
    }

    /// Reads an object's members, except for the one whose key is at `type_key`.
    pub fn object(
        &mut self,
        ty: MessageType<'s>,
        type_key: Option<Cursor<'a>>,
        out: &mut Builder<'_, 'a>,
    ) -> Step {
        let (start, message) = (self.cursor, ty.data());
        let fields = &ty.schema.fields[message.fields.clone()];
        let (mut next_index, mut given, mut extensions) = (0, Given::default(), Vec::new());

        let mut has_more = self.reader.open_object(&mut self.cursor)?;
        while has_more {
            let key = self.cursor;
            let is_type_key =
                type_key.is_some_and(|type_key| type_key.remaining() == key.remaining());
            let field_index = match self.eat_usual_key(fields, next_index).filter(|_| !is_type_key)
            {
                Some(field_index) => Some(field_index),
                None => self.any_member(ty, key, type_key, &mut extensions, out)?,
            };
            if let Some(field_index) = field_index {
                self.disordered |= core::mem::replace(&mut next_index, field_index + 1)
                    > field_index
                    || !extensions.is_empty();
                self.member(ty, field_index, key, &mut given, out)?;
            }
            has_more = self.reader.next_member(&mut self.cursor)?;
        }

        match message.required.iter().find(|field_index| given.valued.insert(**field_index)) {
            Some(&field_index) => self.reader.missing_required(start, &fields[field_index].name),
            None => Ok(()),
        }
    }

    /// If the next key is the exact JSON name of one of the next few fields, moves to its value and returns
    /// the field's index.
    #[inline(always)]
    fn eat_usual_key(&mut self, fields: &[FieldData], next_index: usize) -> Option<usize> {
        let rest = self.cursor.rest();
        let (text, upcoming) =
            (rest.as_bytes().first_chunk()?, (next_index..).zip(&fields[next_index..]));
        let (field_index, len) = upcoming
            .take(LOOKAHEAD)
            .find_map(|(field_index, field)| Some((field_index, field.json_key.starts(text)?)))?;
        self.cursor = Cursor::new(rest.get(len..)?);
        self.cursor.skip_space(self.reader.syntax);
        Some(field_index)
    }

    /// Reads the key at `key`, and returns the index of its field. For an extension or an unknown key it
    /// reads the value too.
    #[inline(never)]
    fn any_member(
        &mut self,
        ty: MessageType<'s>,
        key: Cursor<'a>,
        type_key: Option<Cursor<'a>>,
        extensions: &mut Vec<u32>,
        out: &mut Builder<'_, 'a>,
    ) -> Step<Option<usize>> {
        let resolver = self.reader.resolver;
        self.cursor = key;
        self.reader.expect_key(key)?;
        let name = self.reader.string(&mut self.cursor)?.text;
        let found = resolver.field_with_key(ty, &name);
        self.reader.colon(&mut self.cursor)?;
        match found {
            _ if type_key.is_some_and(|type_key| type_key.remaining() == key.remaining()) => {
                self.reader.skip_value(&mut self.cursor)?
            }
            Some(field) if field.is_extension() => self.extension(field, key, extensions, out)?,
            Some(field) => return Ok(Some(field.id - ty.data().fields.start)),
            None => self.other_member(ty, key, type_key.is_some())?,
        }
        Ok(None)
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn member(
        &mut self,
        ty: MessageType<'s>,
        field_index: usize,
        key: Cursor<'a>,
        given: &mut Given,
        out: &mut Builder<'_, 'a>,
    ) -> Step {
        let field = ty.field_by_index(field_index);
        if !given.named.insert(field_index) {
            return Err(self.reader.given_twice(key));
        }
        if self.skip_absent(field)? {
            return Ok(());
        }
        let first_member =
            |oneof: usize| ty.schema.oneofs[oneof].fields[0] - ty.data().fields.start;
        if !given.valued.insert(field.data().oneof.map_or(field_index, first_member)) {
            return Err(self.reader.oneof_taken(self.cursor));
        }
        self.reader.begin_field(&field.data().name);
        self.field(field, out)
    }

    fn extension(
        &mut self,
        field: Field<'s>,
        key: Cursor<'a>,
        given: &mut Vec<u32>,
        out: &mut Builder<'_, 'a>,
    ) -> Step {
        if given.contains(&field.number()) {
            return Err(self.reader.given_twice(key));
        }
        given.push(field.number());
        self.reader.begin_field(field.name());
        if self.skip_absent(field)? { Ok(()) } else { self.field(field, out) }
    }
}
