//! JSON to binary: objects and their keys.
//!
//! Fields are written as they come. That is canonical if keys come in order, as writers give them. If
//! any did not, one more pass puts the whole output in order.

use super::canonical::{Reach, rewrite};
use super::given::Given;
use crate::ground::error::Step;
use crate::ground::limits::Limits;
use crate::reflect::data::FieldData;
use crate::reflect::{Additions, Field, MessageType, Resolver};
use crate::spelling::read::Settings;
use crate::typed::json::Reader;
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
    settings: &Settings,
    added: Additions<'s>,
) -> Result<(), Error> {
    let arena = Arena::new();
    Reader::new(text, &arena, settings, Resolver::of(ty, added)).document(|cursor, reader| {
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
        reader: &mut Reader<'a, '_>,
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

pub(super) struct Parser<'r, 'a, 's> {
    pub reader: &'r mut Reader<'a, 's>,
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
        reader: &'r mut Reader<'a, 's>,
        output: &mut Vec<u8>,
        parse: impl FnOnce(&mut Self, &mut Builder<'_, 'a>) -> Step,
    ) -> Step {
        let (start, limits, resolver) = (output.len(), reader.limits, reader.resolver);
        let mut parser = Self { reader, cursor: *cursor, disordered: false, blob: Vec::new() };
        let mut built = Builder::append(output, &limits, |out| {
            parse(&mut parser, out).map_err(|_| parser.reader.take_unplaced(parser.cursor))
        });
        if built.is_ok() && parser.disordered {
            let checked = Limits { depth: u32::MAX, allow_partial: true, ..limits };
            built =
                rewrite(ty, &output.split_off(start), output, checked, resolver, Reach::Everything);
        }
        built.map_err(|error| parser.reader.resume(*cursor, error))?;
        *cursor = parser.cursor;
        Ok(())
    }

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
        let (mut next_slot, mut given, mut extensions) = (0, Given::default(), Vec::new());

        let mut has_more = self.reader.open_object(&mut self.cursor)?;
        while has_more {
            let key = self.cursor;
            let is_type_key =
                type_key.is_some_and(|type_key| type_key.remaining() == key.remaining());
            let slot = match self.eat_usual_key(fields, next_slot).filter(|_| !is_type_key) {
                Some(slot) => Some(slot),
                None => self.any_member(ty, key, type_key, &mut extensions, out)?,
            };
            if let Some(slot) = slot {
                self.disordered |=
                    core::mem::replace(&mut next_slot, slot + 1) > slot || !extensions.is_empty();
                self.member(ty, slot, key, &mut given, out)?;
            }
            has_more = self.reader.next_member(&mut self.cursor)?;
        }

        match message.required.iter().find(|slot| given.valued.insert(**slot)) {
            Some(&slot) => self.reader.missing_required(start, &fields[slot].name),
            None => Ok(()),
        }
    }

    /// Moves to the value if the key is that of one of the next fields, as writers give it.
    #[inline(always)]
    fn eat_usual_key(&mut self, fields: &[FieldData], next_slot: usize) -> Option<usize> {
        let rest = self.cursor.rest();
        let (text, upcoming) =
            (rest.as_bytes().first_chunk()?, (next_slot..).zip(&fields[next_slot..]));
        let (slot, len) = upcoming
            .take(LOOKAHEAD)
            .find_map(|(slot, field)| Some((slot, field.json_key.starts(text)?)))?;
        self.cursor = Cursor::new(rest.get(len..)?);
        self.cursor.skip_space(self.reader.syntax);
        Some(slot)
    }

    /// Reads the key at `key`, and returns the slot of its field. Any other member it reads whole.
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
        let found = ty
            .field_by_json_name(&name)
            .or_else(|| ty.field(&name))
            .or_else(|| resolver.extension_named(ty, &name));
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
        slot: usize,
        key: Cursor<'a>,
        given: &mut Given,
        out: &mut Builder<'_, 'a>,
    ) -> Step {
        let field = ty.field_in_slot(slot);
        if !given.named.insert(slot) {
            return Err(self.reader.given_twice(key));
        }
        if self.skip_absent(field)? {
            return Ok(());
        }
        let first_member =
            |oneof: usize| ty.schema.oneofs[oneof].fields[0] - ty.data().fields.start;
        if !given.valued.insert(field.data().oneof.map_or(slot, first_member)) {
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
