//! Binary to JSON.

use super::canonical::is_default;
use super::streaming::Streaming;
use super::walker::{Frame, Run, Value, Walker};
use crate::Error;
use crate::ground::error::Step;
use crate::reflect::data::Type;
use crate::reflect::numbers::with_number;
use crate::reflect::well_known::WellKnown;
use crate::reflect::{Additions, Cardinality, Field, MessageType, Resolver};
use crate::spelling::calendar::Time;
use crate::spelling::forms::{check_value, print_mask, print_time};
use crate::spelling::read::EnumLookup;
use crate::spelling::write::{
    self, PrintScalar, Settings, check_size, fail, print_bytes, print_enum,
};
use crate::spelling::{KEPT_VALUE_KEY, TYPE_KEY};
use crate::typed::json::Out;
use crate::wire::cursor::Cursor;
use crate::wire::packed::each_batch;
use crate::wire::{Number, VARINT};
use alloc::{string::String, vec::Vec};
use core::ops::Range;

/// Here the options are tested as the output is written.
const PLAIN: bool = false;

pub(crate) fn binary_to_json<'s>(
    ty: MessageType<'s>,
    input: &[u8],
    output: &mut Vec<u8>,
    settings: &Settings,
    added: Additions<'s>,
) -> Result<(), Error> {
    settings.limits.check_size(input.len())?;
    write::append(output, settings, Resolver::of(ty, added), |out| {
        let mut walker = walker_for(input, out);
        if walker.stream(ty, Cursor::new(input), None, out)?.is_some() {
            return Ok(());
        }
        let piece = walker.piece(input).map_err(|error| fail(out, error))?;
        walker.walk_message(ty, piece, out)
    })
}

/// Writes a generated `Any`.
pub(crate) fn print_any<'w, 's>(
    type_url: &str,
    value: &[u8],
    mut out: Out<'w, 's>,
) -> Step<Out<'w, 's>> {
    let (mut walker, pieces) = walk(value, &mut out)?;
    walker.print_any(type_url, pieces, &mut out)?;
    Ok(out)
}

/// Writes, as members, the extensions among the unknown fields of a generated message.
pub(crate) fn print_extensions<'w, 's>(
    message: &'static str,
    unknown: &[u8],
    mut out: Out<'w, 's>,
) -> Step<Out<'w, 's>> {
    let printer = out.state_mut();
    if printer.not_extended == message {
        return Ok(out);
    }
    let Some(ty) = printer
        .resolver
        .message(message)
        .filter(|ty| printer.resolver.extension(*ty, |ty| ty.extended_by().next()).is_some())
    else {
        printer.not_extended = message;
        return Ok(out);
    };
    let (mut walker, pieces) = walk(unknown, &mut out)?;
    // The message has been entered already.
    walker.depth += 1;
    let mut frame = walker.open_partial(ty, pieces).map_err(|error| fail(&mut out, error))?;
    while let Some(run) = walker.next_run(&mut frame) {
        if run.field.is_extension() {
            walker.print_member(run, &mut out)?;
        }
    }
    Ok(out)
}

fn walk<'a, 's>(input: &'a [u8], out: &mut Out<'_, 's>) -> Step<(Walker<'a, 's>, Range<usize>)> {
    let mut walker = walker_for(input, out);
    let pieces = walker.piece(input).map_err(|error| fail(out, error))?;
    Ok((walker, pieces))
}

fn walker_for<'a, 's>(input: &'a [u8], out: &Out<'_, 's>) -> Walker<'a, 's> {
    let printer = out.state();
    let mut walker = Walker::new(input, printer.settings.limits, printer.resolver, true);
    walker.depth = printer.depth;
    if printer.settings.is_plain() && !printer.resolver.added.has_hex() {
        walker.streaming = Streaming::default();
    }
    walker
}

impl<'a, 's> Walker<'a, 's> {
    fn print_message(
        &mut self,
        ty: MessageType<'s>,
        pieces: Range<usize>,
        out: &mut Out<'_, 's>,
    ) -> Step {
        if pieces.len() == 1
            && self.stream(ty, Cursor::new(self.value(pieces.start).bytes()), None, out)?.is_some()
        {
            return Ok(());
        }
        self.walk_message(ty, pieces, out)
    }

    pub(super) fn walk_message(
        &mut self,
        ty: MessageType<'s>,
        pieces: Range<usize>,
        out: &mut Out<'_, 's>,
    ) -> Step {
        let mut frame = self.open(ty, pieces).map_err(|error| fail(out, error))?;
        match ty.data().well_known {
            Some(form) => self.print_well_known(form, &mut frame, out)?,
            None => {
                write::open::<PLAIN>(out, b'{');
                self.print_members(&mut frame, out)?;
                write::close::<PLAIN>(out, b'}');
            }
        }
        self.close(frame);
        check_size(out)
    }

    #[inline(always)]
    fn print_members(&mut self, frame: &mut Frame<'s>, out: &mut Out<'_, 's>) -> Step {
        if out.state().settings.default_values {
            return self.print_members_and_defaults(frame, out);
        }
        while let Some(run) = self.next_run(frame) {
            if run.field.data().cardinality != Cardinality::Implicit
                || !is_default(run.field, self.last(&run))
            {
                self.print_member(run, out)?;
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn print_members_and_defaults(&mut self, frame: &mut Frame<'s>, out: &mut Out<'_, 's>) -> Step {
        for slot in 0..frame.ty.data().fields.len() {
            let run = self.run(frame, slot);
            if !run.values.is_empty()
                || !matches!(run.field.cardinality(), Cardinality::Optional | Cardinality::Required)
            {
                self.print_member(run, out)?;
            }
        }
        while let Some(run) = self.next_run(frame) {
            if run.field.is_extension() {
                self.print_member(run, out)?;
            }
        }
        Ok(())
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn print_member(&mut self, run: Run<'s>, out: &mut Out<'_, 's>) -> Step {
        let data = run.field.data();
        if out.state().settings.redact && self.resolver.redacts(run.field) {
            return Ok(());
        }
        let name = if data.extension { &data.json_name } else { &data.name };
        write::field_key::<PLAIN>(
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
    fn print_field(&mut self, run: Run<'s>, out: &mut Out<'_, 's>) -> Step {
        match run.field.data().cardinality {
            Cardinality::Repeated => self.print_list(run, out),
            Cardinality::Map => self.print_map(run, out),
            _ => self.print_single(run, out),
        }
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn print_single(&mut self, run: Run<'s>, out: &mut Out<'_, 's>) -> Step {
        let (value, schema) = (self.last(&run), run.field.schema);
        with_number!(run.field.data().ty, N => N::from_bits(value.bits()).print::<PLAIN>(out),
            Type::Enum(_) => _ = print_enum_of(run.field, value.bits(), out),
            Type::String => print_text(value, out),
            Type::Bytes => out.call_infallible(|out| print_bytes(value.bytes(), out)),
            Type::Message(id) | Type::Group(id) => self.print_message(MessageType { schema, id }, run.values, out)?,
        );
        Ok(())
    }

    #[inline(never)]
    fn print_list(&mut self, Run { field, values }: Run<'s>, out: &mut Out<'_, 's>) -> Step {
        write::open::<PLAIN>(out, b'[');
        with_number!(field.data().ty, N => self.print_numbers::<N>(values, out)?,
            Type::Enum(_) => {
                let printed = self.each_number(values, VARINT, |bits| {
                    write::item::<PLAIN>(out);
                    print_enum_of(field, bits, out);
                });
                printed.map_err(|error| fail(out, error))?;
            }
            _ => for at in values {
                write::item::<PLAIN>(out);
                self.print_single(Run { field, values: at..at + 1 }, out)?;
            },
        );
        write::close::<PLAIN>(out, b']');
        Ok(())
    }

    #[inline(never)]
    fn print_numbers<N: Number<Value: PrintScalar>>(
        &self,
        values: Range<usize>,
        out: &mut Out<'_, 's>,
    ) -> Step {
        for at in values {
            let mut print = |batch: &[N::Value]| PrintScalar::print_all::<PLAIN>(batch, out);
            match self.value(at) {
                Value::Packed(bytes) if each_batch::<N>(bytes, &self.input, &mut print) => {}
                Value::Packed(bytes) => {
                    return Err(fail(out, Error::ragged_list().at(self.input.offset_of(bytes))));
                }
                value => print(&[N::from_bits(value.bits())]),
            }
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn print_map(&mut self, run: Run<'s>, out: &mut Out<'_, 's>) -> Step {
        write::open::<PLAIN>(out, b'{');
        if let Some(entry) = run.field.message_type() {
            self.each_entry(entry, run.values, out, fail, |walker, out, key, value| {
                write::item::<PLAIN>(out);
                let written = walker.last(&key);
                with_number!(key.field.data().ty, N => N::from_bits(written.bits()).print_key(out),
                    _ => print_text(written, out),
                );
                write::colon::<PLAIN>(out);
                walker.print_single(value, out)
            })?;
        }
        write::close::<PLAIN>(out, b'}');
        Ok(())
    }

    #[inline(never)]
    fn print_well_known(
        &mut self,
        form: WellKnown,
        frame: &mut Frame<'s>,
        out: &mut Out<'_, 's>,
    ) -> Step {
        let first = self.run(frame, 0);
        let parts =
            || (self.last(&first).bits() as i64, self.last(&self.run(frame, 1)).bits() as i32);
        match form {
            WellKnown::Timestamp => print_time(Time::Timestamp, parts(), out),
            WellKnown::Duration => print_time(Time::Duration, parts(), out),
            WellKnown::FieldMask => print_mask(first.values.map(|at| self.value(at).text()), out),
            WellKnown::Wrapper | WellKnown::Struct | WellKnown::ListValue => {
                self.print_field(first, out)
            }
            WellKnown::Value => {
                let member = self.next_run(frame);
                let number =
                    member.as_ref().filter(|member| member.field.data().ty == Type::Double);
                check_value(
                    member.is_some(),
                    number.map(|number| f64::from_bits(self.last(number).bits())),
                    out,
                )?;
                member.map_or(Ok(()), |member| self.print_single(member, out))
            }
            WellKnown::Any => {
                // The payload is a bytes field, so a later one replaces an earlier one.
                let Range { start, end } = self.run(frame, 1).values;
                self.print_any(self.last(&first).text(), start.max(end.saturating_sub(1))..end, out)
            }
        }
    }

    fn print_any(&mut self, type_url: &str, payload: Range<usize>, out: &mut Out<'_, 's>) -> Step {
        if type_url.is_empty() && payload.clone().all(|at| self.value(at).bytes().is_empty()) {
            out.bytes(b"{},");
            return Ok(());
        }
        let ty = self.resolver.any_type_or_kept(type_url).map_err(|error| fail(out, error))?;
        write::open::<PLAIN>(out, b'{');
        write::key::<PLAIN>(out, TYPE_KEY);
        out.string_then(type_url, b',');
        out.state_mut().bytes_are_hex = false;
        match ty {
            Some(ty) if ty.data().well_known.is_some() => {
                write::key::<PLAIN>(out, "value");
                self.print_message(ty, payload, out)?;
            }
            Some(ty) => {
                let mut frame = self.open(ty, payload).map_err(|error| fail(out, error))?;
                self.print_members(&mut frame, out)?;
                self.close(frame);
            }
            None => {
                // No schema says that the payload has nothing to hide.
                let shown = payload.last().filter(|_| !out.state().settings.redact);
                let bytes = shown.map_or(&[][..], |at| self.value(at).bytes());
                write::key::<PLAIN>(out, KEPT_VALUE_KEY);
                out.call_infallible(|out| print_bytes(bytes, out));
            }
        }
        write::close::<PLAIN>(out, b'}');
        Ok(())
    }
}

/// A string is not `Text` if it is missing, or if the options let it be invalid.
#[inline(always)]
fn print_text(value: Value<'_>, out: &mut Out<'_, '_>) {
    #[cold]
    fn mended<'w, 's>(bytes: &[u8], mut out: Out<'w, 's>) -> Out<'w, 's> {
        out.string_then(&String::from_utf8_lossy(bytes), b',');
        out
    }
    match value {
        Value::Text(text) => out.string_then(text, b','),
        _ => out.call_infallible(|out| mended(value.bytes(), out)),
    }
}

/// Says whether the value is declared.
pub(super) fn print_enum_of(field: Field<'_>, bits: u64, out: &mut Out<'_, '_>) -> bool {
    let (ty, number) = (field.enum_type(), bits as i32);
    let json_name = ty.and_then(|ty| ty.value_by_number(number)).map(|value| value.json_name());
    print_enum::<PLAIN>(number, json_name, ty.is_some_and(|ty| ty.is_json_null()), out);
    json_name.is_some()
}
