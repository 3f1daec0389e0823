//! JSON to binary.
//!
//! Fields are written as they come. That is canonical if keys come in order, as writers give them. If
//! any did not, one more pass puts the whole output in order.

use super::canonical::{Reach, rewrite};
use super::given::Given;
use super::maps::Key;
use super::walker::Value;
use super::write_nested;
use crate::binary::wire::Number;
use crate::binary::write::{Builder, Framing};
use crate::error::Step;
use crate::json::ReadOptions;
use crate::json::forms::{parse_mask, parse_time, value_member};

use crate::json::read::{EnumLookup, ParseScalar, Reader};
use crate::limits::Limits;
use crate::reflect::data::{FieldData, Type};
use crate::reflect::well_known::WellKnown;
use crate::reflect::{Cardinality, EnumType, Field, MessageType, Resolver};
use crate::table::kind;
use crate::well_known::Time;
use crate::{Arena, Error};
use alloc::vec::Vec;
use rs_hpp_json_core::raw::{Cursor, MOST_INTEGERS, Text};

/// How many fields after the last one are tried before a key is searched for.
const LOOKAHEAD: usize = 32;

pub(crate) fn json_to_binary<'s>(
    ty: MessageType<'s>,
    text: &str,
    output: &mut Vec<u8>,
    options: &ReadOptions<'s>,
) -> Result<(), Error> {
    let arena = Arena::new();
    Reader::new(text, &arena, options, Resolver::of(ty, options.schema)).document(
        |cursor, reader| {
            Parser::build(ty, cursor, reader, output, |parser, out| parser.message(ty, out))
        },
    )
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
    disordered: bool,

    blob: Vec<u8>,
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

    #[cfg_attr(not(debug_assertions), inline(always))]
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
        if self.skip_absent(field)? { Ok(()) } else { self.field(field, out) }
    }

    /// Steps over a `null` that stands for no value, or a single enum value that is ignored.
    #[inline(always)]
    fn skip_absent(&mut self, field: Field<'s>) -> Step<bool> {
        let is_single =
            !matches!(field.data().cardinality, Cardinality::Repeated | Cardinality::Map);
        if self.cursor.first() == b'n'
            && !(is_single && takes_null(field))
            && self.cursor.eat_str("null")
        {
            return Ok(true);
        }
        if is_single { self.skip_ignored(field) } else { Ok(false) }
    }

    #[inline(always)]
    fn skip_ignored(&mut self, field: Field<'s>) -> Step<bool> {
        match field.enum_type() {
            Some(ty) => self.reader.skip_ignored_enum(&mut self.cursor, ty),
            None => Ok(false),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field(&mut self, field: Field<'s>, out: &mut Builder<'_, 'a>) -> Step {
        let data = field.data();
        match data.cardinality {
            Cardinality::Repeated if data.packed => {
                out.nested(data.number, Framing::UnlessEmpty, |out| self.list(field, out))
            }
            Cardinality::Repeated => self.list(field, out),
            Cardinality::Map => self.map(field, out),
            cardinality => self.value(field, cardinality == Cardinality::Implicit, out),
        }
    }

    #[inline(never)]
    fn list(&mut self, field: Field<'s>, out: &mut Builder<'_, 'a>) -> Step {
        let data = field.data();
        let mut tries_short = data.packed
            && matches!(data.ty, Type::Int32 | Type::Int64 | Type::Uint32 | Type::Uint64);
        let mut short = [0; MOST_INTEGERS];
        let mut has_more = self.reader.open_array(&mut self.cursor)?;
        while has_more {
            let count = if tries_short {
                self.cursor.short_integers(self.cursor.first() == b'"', &mut short)
            } else {
                0
            };
            tries_short = count > 0;
            match count {
                0 => self.value(field, false, out)?,
                _ => out.varints(&short[..count]),
            }
            has_more = self.reader.next_element(&mut self.cursor)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn map(&mut self, field: Field<'s>, out: &mut Builder<'_, 'a>) -> Step {
        let (Some(entry), true) =
            (field.message_type(), self.reader.open_object(&mut self.cursor)?)
        else {
            return Ok(());
        };
        let (key_type, value) = (entry.field_in_slot(0).data().ty, entry.field_in_slot(1));
        self.reader.enter(self.cursor)?;
        let mut previous = None;
        loop {
            let start = self.cursor;
            let key = self.map_key(key_type)?;
            let order = key.map(|key| Key::new(key_type, key));
            self.disordered |= order.is_none() || core::mem::replace(&mut previous, order) >= order;
            self.reader.colon(&mut self.cursor)?;
            if !self.skip_ignored(value)? {
                out.nested(field.number(), Framing::Length, |out| {
                    with_number!(key_type, N => out.number::<N>(Some(1), N::from_bits(key.map_or(0, Value::bits))),
                        _ => match key {
                            Some(key) => out.bytes(1, key.bytes()),
                            None => out.copied_bytes(1, self.reader.string(&mut { start })?.text.as_bytes()),
                        },
                    );
                    self.value(value, false, out)
                })?;
            }
            if !self.reader.next_member(&mut self.cursor)? {
                self.reader.leave();
                return Ok(());
            }
        }
    }

    /// `None` for a string with escapes, which is not a part of the input.
    fn map_key(&mut self, ty: Type) -> Step<Option<Value<'a>>> {
        self.reader.expect_key(self.cursor)?;
        Ok(
            with_number!(ty, N => Some(Value::Bits(N::to_bits(ParseScalar::parse_key(&mut self.cursor, self.reader)?))),
                _ => match self.reader.string(&mut self.cursor)?.text {
                    Text::Borrowed(text) => Some(Value::Text(text)),
                    Text::Unescaped(_) => None,
                },
            ),
        )
    }

    /// Reads and writes one value. A default one is left out if `is_implicit`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value(&mut self, field: Field<'s>, is_implicit: bool, out: &mut Builder<'_, 'a>) -> Step {
        match field.message_type() {
            Some(ty) => write_nested(field, out, |out| self.message(ty, out)),
            None => self.scalar(field, is_implicit, out),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar(&mut self, field: Field<'s>, is_implicit: bool, out: &mut Builder<'_, 'a>) -> Step {
        let (data, cursor, schema) = (field.data(), &mut self.cursor, field.schema);
        let number = (!data.packed).then_some(data.number);
        with_number!(data.ty, N => write_number::<N>(number, ParseScalar::parse(cursor, self.reader)?, is_implicit, out),
            Type::Enum(id) => if let Some(value) = self.reader.enum_number(cursor, EnumType { schema, id })? {
                write_number::<kind::Int32>(number, value, is_implicit, out);
            },
            Type::String => match self.reader.string(cursor)?.text {
                Text::Borrowed("") if is_implicit => {}
                Text::Borrowed(text) => out.bytes(data.number, text.as_bytes()),
                Text::Unescaped(text) => out.copied_bytes(data.number, text.as_bytes()),
            },
            _ => {
                let bytes = self.reader.base64_into(cursor, &mut self.blob)?;
                if !(is_implicit && bytes.is_empty()) {
                    out.copied_bytes(data.number, bytes);
                }
            }
        );
        Ok(())
    }

    #[inline(never)]
    fn well_known(
        &mut self,
        form: WellKnown,
        ty: MessageType<'s>,
        out: &mut Builder<'_, 'a>,
    ) -> Step {
        let time = match form {
            WellKnown::Timestamp => Time::Timestamp,
            WellKnown::Duration => Time::Duration,
            WellKnown::Any => return self.any(out),
            WellKnown::Wrapper | WellKnown::Struct | WellKnown::ListValue => {
                return self.field(ty.field_in_slot(0), out);
            }
            WellKnown::Value => {
                let number = value_member(self.cursor, self.reader)?;
                return self.value(ty.field_in_slot(number as usize - 1), false, out);
            }
            WellKnown::FieldMask => {
                return parse_mask(&mut self.cursor, self.reader, |path, _| {
                    out.copied_bytes(1, path.as_bytes());
                    Ok(())
                });
            }
        };
        let (seconds, nanos) = parse_time(time, &mut self.cursor, self.reader)?;
        write_number::<kind::Int64>(Some(1), seconds, true, out);
        write_number::<kind::Int32>(Some(2), nanos, true, out);
        Ok(())
    }
}

#[inline(always)]
fn write_number<N: Number>(
    number: Option<u32>,
    value: N::Value,
    is_implicit: bool,
    out: &mut Builder<'_, '_>,
) {
    if !is_implicit || N::to_bits(value) != 0 {
        out.number::<N>(number, value);
    }
}

fn takes_null(field: Field<'_>) -> bool {
    field.enum_type().is_some_and(EnumLookup::is_json_null)
        || field.message_type().is_some_and(|ty| ty.data().well_known == Some(WellKnown::Value))
}

impl EnumLookup for EnumType<'_> {
    fn full_name(&self) -> &str {
        EnumType::full_name(*self)
    }

    fn is_json_null(self) -> bool {
        EnumType::full_name(self) == "google.protobuf.NullValue"
    }

    fn number_of(self, json_name: &str) -> Option<i32> {
        let (data, values) = (self.data(), &self.schema.values[self.data().values.clone()]);
        if values.len() <= 16 && data.by_json_name.is_empty() {
            return values.iter().find(|value| *value.name == *json_name).map(|value| value.number);
        }
        self.value_by_json_name(json_name).map(|value| value.number())
    }

    fn accepts(self, number: i32) -> bool {
        !self.is_closed() || self.value_by_number(number).is_some()
    }
}
