//! Binary to JSON through the walker, for any message and any options.

use super::Transcoder;
use crate::Error;
use crate::ground::error::Step;
use crate::json_form::calendar::Time;
use crate::json_form::forms::{check_value, print_mask, print_time};
use crate::json_form::read::EnumLookup;
use crate::json_form::write::{self, PrintScalar, check_size, fail, print_bytes, print_enum};
use crate::json_form::{KEPT_VALUE_KEY, TYPE_KEY};
use crate::reflection::data::Type;
use crate::reflection::numbers::with_number;
use crate::reflection::well_known::WellKnown;
use crate::reflection::{Cardinality, Field, MessageType};
use crate::transcode::canonical::is_default;
use crate::transcode::walker::{Frame, Run, Value, Walker};
use crate::typed::json::JsonOut;
use crate::wire::packed::each_batch;
use crate::wire::{Number, VARINT};
use alloc::string::String;
use core::ops::Range;

/// Here the options are tested as the output is written.
const NO_OPTIONS: bool = false;

impl<'s> Transcoder<'_, 's> {
    fn print_message(
        &mut self,
        ty: MessageType<'s>,
        pieces: Range<usize>,
        out: &mut JsonOut<'_, 's>,
    ) -> Step {
        if pieces.len() == 1 && self.stream(ty, self.walker.value(pieces.start).bytes(), out)? {
            return Ok(());
        }
        self.walk_message(ty, pieces, out)
    }

    pub(super) fn walk_message(
        &mut self,
        ty: MessageType<'s>,
        pieces: Range<usize>,
        out: &mut JsonOut<'_, 's>,
    ) -> Step {
        let mut frame = self.walker.open(ty, pieces).map_err(|error| fail(out, error))?;
        match ty.data().well_known {
            Some(form) => self.print_well_known(form, &mut frame, out)?,
            None => {
                write::open::<NO_OPTIONS>(out, b'{');
                self.print_members(&mut frame, out)?;
                write::close::<NO_OPTIONS>(out, b'}');
            }
        }
        self.walker.close(frame);
        check_size(out)
    }

    #[inline(always)]
    fn print_members(&mut self, frame: &mut Frame<'s>, out: &mut JsonOut<'_, 's>) -> Step {
        if out.state().settings.default_values {
            return self.print_members_and_defaults(frame, out);
        }
        while let Some(run) = self.walker.next_run(frame) {
            if run.field.data().cardinality != Cardinality::Implicit
                || !is_default(run.field, self.walker.last(&run))
            {
                self.print_member(run, out)?;
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn print_members_and_defaults(
        &mut self,
        frame: &mut Frame<'s>,
        out: &mut JsonOut<'_, 's>,
    ) -> Step {
        for field_index in 0..frame.ty.data().fields.len() {
            let run = self.walker.run(frame, field_index);
            if !run.values.is_empty()
                || !matches!(run.field.cardinality(), Cardinality::Optional | Cardinality::Required)
            {
                self.print_member(run, out)?;
            }
        }
        while let Some(run) = self.walker.next_run(frame) {
            if run.field.is_extension() {
                self.print_member(run, out)?;
            }
        }
        Ok(())
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(super) fn print_member(&mut self, run: Run<'s>, out: &mut JsonOut<'_, 's>) -> Step {
        let data = run.field.data();
        if out.state().settings.redact && self.walker.resolver.redacts(run.field) {
            return Ok(());
        }
        let name = if data.extension { &data.json_name } else { &data.name };
        write::field_key::<NO_OPTIONS>(
            out,
            name,
            data.name_is_taken,
            &data.json_name,
            data.json_name_is_shadowed,
        )?;
        out.state_mut().begin_field(&data.name);
        self.print_field(run, out)
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn print_field(&mut self, run: Run<'s>, out: &mut JsonOut<'_, 's>) -> Step {
        match run.field.data().cardinality {
            Cardinality::Repeated => self.print_list(run, out),
            Cardinality::Map => self.print_map(run, out),
            _ => self.print_single(run, out),
        }
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn print_single(&mut self, run: Run<'s>, out: &mut JsonOut<'_, 's>) -> Step {
        let (value, schema) = (self.walker.last(&run), run.field.schema);
        with_number!(run.field.data().ty, N => N::from_bits(value.bits()).print::<NO_OPTIONS>(out),
            Type::Enum(_) => _ = print_enum_of(run.field, value.bits(), out),
            Type::String => print_text(value, out),
            Type::Bytes => out.call_infallible(|out| print_bytes(value.bytes(), out)),
            Type::Message(id) | Type::Group(id) => self.print_message(MessageType { schema, id }, run.values, out)?,
        );
        Ok(())
    }

    #[inline(never)]
    fn print_list(&mut self, Run { field, values }: Run<'s>, out: &mut JsonOut<'_, 's>) -> Step {
        write::open::<NO_OPTIONS>(out, b'[');
        with_number!(field.data().ty, N => self.print_numbers::<N>(values, out)?,
            Type::Enum(_) => {
                let printed = self.walker.each_number(values, VARINT, |bits| {
                    write::item::<NO_OPTIONS>(out);
                    print_enum_of(field, bits, out);
                });
                printed.map_err(|error| fail(out, error))?;
            }
            _ => for at in values {
                write::item::<NO_OPTIONS>(out);
                self.print_single(Run { field, values: at..at + 1 }, out)?;
            },
        );
        write::close::<NO_OPTIONS>(out, b']');
        Ok(())
    }

    #[inline(never)]
    fn print_numbers<N: Number<Value: PrintScalar>>(
        &self,
        values: Range<usize>,
        out: &mut JsonOut<'_, 's>,
    ) -> Step {
        for at in values {
            let mut print = |batch: &[N::Value]| PrintScalar::print_all::<NO_OPTIONS>(batch, out);
            match self.walker.value(at) {
                Value::Packed(bytes) if each_batch::<N>(bytes, &self.walker.input, &mut print) => {}
                Value::Packed(bytes) => {
                    return Err(fail(
                        out,
                        Error::ragged_list().at(self.walker.input.offset_of(bytes)),
                    ));
                }
                value => print(&[N::from_bits(value.bits())]),
            }
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn print_map(&mut self, run: Run<'s>, out: &mut JsonOut<'_, 's>) -> Step {
        write::open::<NO_OPTIONS>(out, b'{');
        if let Some(entry) = run.field.message_type() {
            Walker::each_entry(self, entry, run.values, out, fail, |this, out, key, value| {
                write::item::<NO_OPTIONS>(out);
                let written = this.walker.last(&key);
                with_number!(key.field.data().ty, N => N::from_bits(written.bits()).print_key(out),
                    _ => print_text(written, out),
                );
                write::colon::<NO_OPTIONS>(out);
                this.print_single(value, out)
            })?;
        }
        write::close::<NO_OPTIONS>(out, b'}');
        Ok(())
    }

    #[inline(never)]
    fn print_well_known(
        &mut self,
        form: WellKnown,
        frame: &mut Frame<'s>,
        out: &mut JsonOut<'_, 's>,
    ) -> Step {
        let first = self.walker.run(frame, 0);
        let parts = || {
            (
                self.walker.last(&first).bits() as i64,
                self.walker.last(&self.walker.run(frame, 1)).bits() as i32,
            )
        };
        match form {
            WellKnown::Timestamp => print_time(Time::Timestamp, parts(), out),
            WellKnown::Duration => print_time(Time::Duration, parts(), out),
            WellKnown::FieldMask => {
                print_mask(first.values.map(|at| self.walker.value(at).text()), out)
            }
            WellKnown::Wrapper | WellKnown::Struct | WellKnown::ListValue => {
                self.print_field(first, out)
            }
            WellKnown::Value => {
                let member = self.walker.next_run(frame);
                let number =
                    member.as_ref().filter(|member| member.field.data().ty == Type::Double);
                check_value(
                    member.is_some(),
                    number.map(|number| f64::from_bits(self.walker.last(number).bits())),
                    out,
                )?;
                member.map_or(Ok(()), |member| self.print_single(member, out))
            }
            WellKnown::Any => {
                // The payload is a bytes field, so a later one replaces an earlier one.
                let Range { start, end } = self.walker.run(frame, 1).values;
                self.print_any(
                    self.walker.last(&first).text(),
                    start.max(end.saturating_sub(1))..end,
                    out,
                )
            }
        }
    }

    pub(super) fn print_any(
        &mut self,
        type_url: &str,
        payload: Range<usize>,
        out: &mut JsonOut<'_, 's>,
    ) -> Step {
        if type_url.is_empty() && payload.clone().all(|at| self.walker.value(at).bytes().is_empty())
        {
            out.bytes(b"{},");
            return Ok(());
        }
        let ty =
            self.walker.resolver.any_type_or_kept(type_url).map_err(|error| fail(out, error))?;
        write::open::<NO_OPTIONS>(out, b'{');
        write::key::<NO_OPTIONS>(out, TYPE_KEY);
        out.string_then(type_url, b',');
        out.state_mut().bytes_are_hex = false;
        match ty {
            Some(ty) if ty.data().well_known.is_some() => {
                write::key::<NO_OPTIONS>(out, "value");
                self.print_message(ty, payload, out)?;
            }
            Some(ty) => {
                let mut frame = self.walker.open(ty, payload).map_err(|error| fail(out, error))?;
                self.print_members(&mut frame, out)?;
                self.walker.close(frame);
            }
            None => {
                // Without its type the payload cannot be redacted, so `redact` omits all of it.
                let shown = payload.last().filter(|_| !out.state().settings.redact);
                let bytes = shown.map_or(&[][..], |at| self.walker.value(at).bytes());
                write::key::<NO_OPTIONS>(out, KEPT_VALUE_KEY);
                out.call_infallible(|out| print_bytes(bytes, out));
            }
        }
        write::close::<NO_OPTIONS>(out, b'}');
        Ok(())
    }
}

/// A string is not `Text` if it is missing, or if the options let it be invalid.
#[inline(always)]
fn print_text(value: Value<'_>, out: &mut JsonOut<'_, '_>) {
    #[cold]
    fn mended<'w, 's>(bytes: &[u8], mut out: JsonOut<'w, 's>) -> JsonOut<'w, 's> {
        out.string_then(&String::from_utf8_lossy(bytes), b',');
        out
    }
    match value {
        Value::Text(text) => out.string_then(text, b','),
        _ => out.call_infallible(|out| mended(value.bytes(), out)),
    }
}

/// Writes an enum value, and returns whether its number is declared.
pub(super) fn print_enum_of(field: Field<'_>, bits: u64, out: &mut JsonOut<'_, '_>) -> bool {
    let (ty, number) = (field.enum_type(), bits as i32);
    let json_name = ty.and_then(|ty| ty.value_by_number(number)).map(|value| value.json_name());
    print_enum::<NO_OPTIONS>(number, json_name, ty.is_some_and(|ty| ty.is_json_null()), out);
    json_name.is_some()
}
