//! JSON to binary: the value of one field.

use super::Parser;
use crate::ground::error::Step;
use crate::ground::memory::Spare;
use crate::json_form::calendar::Time;
use crate::json_form::forms::{parse_mask, parse_time, value_member};
use crate::json_form::read::{EnumLookup, ParseScalar};
use crate::reflection::data::{Type, name_key};
use crate::reflection::numbers::with_number;
use crate::reflection::well_known::WellKnown;
use crate::reflection::{Cardinality, EnumType, Field, MessageType};
use crate::storage::{SHORT_MAP, sort_distinct};
use crate::transcode::key_order::KeyOrder;
use crate::transcode::walker::Value;
use crate::transcode::write_nested;
use crate::wire::Number;
use crate::wire::kind;
use crate::wire::output::{Builder, Framing};
use alloc::vec::Vec;
use core::mem::MaybeUninit;
use rs_hpp_json_core::raw::{MOST_INTEGERS, Text};

impl<'a, 's> Parser<'_, 'a, 's> {
    /// Steps over a `null` that stands for no value, or a single enum value that is ignored.
    #[inline(always)]
    pub(super) fn skip_absent(&mut self, field: Field<'s>) -> Step<bool> {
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

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(super) fn field(&mut self, field: Field<'s>, out: &mut Builder<'_, 'a>) -> Step {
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
        let mut has_more = self.reader.open_array(&mut self.cursor)?;
        if let Some(ty) = field.message_type() {
            while has_more {
                write_nested(field, out, |out| self.message(ty, out))?;
                has_more = self.reader.next_element(&mut self.cursor)?;
            }
            return Ok(());
        }
        let mut short = [0; MOST_INTEGERS];
        while has_more {
            let count = if tries_short {
                self.cursor.short_integers(self.cursor.first() == b'"', &mut short)
            } else {
                0
            };
            tries_short = count > 0;
            match count {
                0 => self.scalar(field, false, out)?,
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
        let (key_type, value) = (entry.field_by_index(0).data().ty, entry.field_by_index(1));
        self.reader.enter(self.cursor)?;
        let (mut previous, mut is_in_order) = (None, true);
        // The key of each of the first entries, and the range of the output that the entry takes.
        let (mut cells, mut has_all) = ([MaybeUninit::uninit(); SHORT_MAP], true);
        let (mut entries, first_offset) = (Spare::new(&mut cells), out.size());
        loop {
            let (start, offset) = (self.cursor, out.size() - first_offset);
            let key = self.map_key(key_type)?;
            let order = key.map(|key| KeyOrder::new(key_type, key));
            let earlier = core::mem::replace(&mut previous, order);
            is_in_order &=
                order.is_some_and(|order| earlier.is_none_or(|it| it.compare(order).is_lt()));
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
            match order.filter(|_| entries.items().len() < SHORT_MAP) {
                Some(order) => entries.push((order, offset, out.size() - first_offset)),
                None => has_all = false,
            }
            if !self.reader.next_member(&mut self.cursor)? {
                break;
            }
        }
        self.reader.leave();
        // A short map is sorted here, which spares the pass over the whole output.
        is_in_order = is_in_order
            || has_all
                && sort_distinct(entries.items(), |left, right| left.0.compare(right.0))
                && out.reorder(
                    first_offset,
                    entries.items().iter().map(|(_, start, end)| *start..*end),
                );
        self.disordered |= !is_in_order;
        Ok(())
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
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn value(&mut self, field: Field<'s>, is_implicit: bool, out: &mut Builder<'_, 'a>) -> Step {
        match field.message_type() {
            Some(ty) => write_nested(field, out, |out| self.message(ty, out)),
            None => self.scalar(field, is_implicit, out),
        }
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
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
                let bytes = self.reader.bytes_into(cursor, &mut self.blob)?;
                if !(is_implicit && bytes.is_empty()) {
                    out.copied_bytes(data.number, bytes);
                }
            }
        );
        Ok(())
    }

    #[inline(never)]
    pub(super) fn well_known(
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
                return self.field(ty.field_by_index(0), out);
            }
            WellKnown::Value => {
                let number = value_member(self.cursor, self.reader)?;
                return self.value(ty.field_by_index(number as usize - 1), false, out);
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
    field.enum_type().is_some_and(|ty| ty.is_json_null())
        || field.message_type().is_some_and(|ty| ty.data().well_known == Some(WellKnown::Value))
}

impl EnumLookup for EnumType<'_> {
    fn full_name(&self) -> &str {
        EnumType::full_name(*self)
    }

    fn is_json_null(&self) -> bool {
        EnumType::full_name(*self) == "google.protobuf.NullValue"
    }

    fn number_of(&self, json_name: &str) -> Option<i32> {
        let (data, values) = (self.data(), &self.schema.values[self.data().values.clone()]);
        if values.len() <= 32 && data.by_json_name.is_empty() {
            let found = values.iter().find(|value| name_key(&value.name) == name_key(json_name));
            return found.map(|value| value.number);
        }
        self.value_by_json_name(json_name).map(|value| value.number())
    }

    fn accepts(&self, number: i32) -> bool {
        self.can_hold(number)
    }

    fn names(&self) -> Vec<&str> {
        self.values().map(|value| value.name()).collect()
    }
}
