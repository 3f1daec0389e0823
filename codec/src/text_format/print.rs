//! Binary to text.

use super::names::{is_bracketable_url, item_type, name_of};
use super::output::{Output, Quoted, Unquoted};
use super::write::TextWriteSettings;
use crate::reflection::data::Type;
use crate::reflection::numbers::with_number;
use crate::reflection::well_known::WellKnown;
use crate::reflection::{Cardinality, EnumType, Field, MessageType};
use crate::transcode::canonical::is_default;
use crate::transcode::walker::{Frame, Run, Value, Walker};
use crate::wire::cursor::Cursor;
use crate::wire::record::records;
use crate::wire::{DELIMITED, FIXED32, FIXED64, Number, START_GROUP};
use crate::{Error, ErrorKind};
use alloc::{borrow::Cow, format, vec::Vec};
use core::{mem, ops::Range};

type Printed<T = ()> = Result<T, Error>;

/// Appends the text of `input`, which `walker` was made for. An error leaves `buffer` as it was.
pub(super) fn print<'a, 's>(
    ty: MessageType<'s>,
    input: &'a [u8],
    mut walker: Walker<'a, 's>,
    settings: &TextWriteSettings<'_>,
    buffer: &mut Vec<u8>,
) -> Printed {
    let (pieces, out) = (walker.piece(input)?, Output::new(buffer, settings));
    let start = out.mark();
    // An unknown field may be one that a newer schema redacts.
    let unknown_fields = settings.unknown_fields && !settings.redact;
    let mut printer = Printer { out, unknown_fields, redact: settings.redact };
    printer.fields(&mut walker, ty, pieces).inspect_err(|_| printer.out.rewind(start))
}

struct Printer<'o> {
    out: Output<'o>,
    unknown_fields: bool,
    redact: bool,
}

impl Printer<'_> {
    fn fields<'s>(
        &mut self,
        walker: &mut Walker<'_, 's>,
        ty: MessageType<'s>,
        pieces: Range<usize>,
    ) -> Printed {
        let mut frame = walker.open(ty, pieces)?;
        let is_any = ty.data().well_known == Some(WellKnown::Any);
        let is_expanded = is_any && self.expand_any(walker, &frame)?;
        while let Some(run) = walker.next_run(&mut frame) {
            // An `Any`'s payload printed as bytes would reveal the redacted fields in it.
            let is_payload = is_any && run.field.data().ty == Type::Bytes;
            let is_hidden = self.redact && (is_payload || walker.resolver.redacts(run.field));
            if !is_expanded && !is_hidden {
                self.field(walker, run)?;
            }
        }
        if self.unknown_fields {
            walker.unknown(&frame).try_for_each(|unknown| match unknown {
                Value::Undeclared(number, bits) => self.out.field(number, bits),
                fields => self.unknown(fields.bytes(), walker.depth.levels_left()),
            })?;
        }
        walker.close(frame);
        Ok(())
    }

    /// Writes the payload as a message, if its type is known and it is a valid one.
    #[inline(never)]
    fn expand_any<'s>(&mut self, walker: &mut Walker<'_, 's>, any: &Frame<'s>) -> Printed<bool> {
        let url = walker.last(&walker.run(any, 0)).text();
        let (Ok(ty), true) = (walker.resolver.any_type(url), is_bracketable_url(url)) else {
            return Ok(false);
        };
        // The payload is a bytes field, so a later one replaces an earlier one.
        let Range { start, end } = walker.run(any, 1).values;
        let (mark, depth, name) = (self.out.mark(), walker.depth, format!("[{url}]"));
        let checks_strings = mem::replace(&mut walker.checks_strings, true);
        let printed = self.message(walker, &name, ty, start.max(end.saturating_sub(1))..end);
        (walker.depth, walker.checks_strings) = (depth, checks_strings);
        match printed.as_ref().map_err(Error::kind) {
            Ok(()) | Err(ErrorKind::DepthLimit | ErrorKind::SizeLimit | ErrorKind::MemoryLimit) => {
                printed.map(|()| true).map_err(|error| error.inside(&name, None))
            }
            Err(_) => {
                self.out.rewind(mark);
                Ok(false)
            }
        }
    }

    fn field<'s>(&mut self, walker: &mut Walker<'_, 's>, run: Run<'s>) -> Printed {
        let (field, checks_strings) = (run.field, walker.checks_strings);
        let name = match field.is_extension().then(|| item_type(field)) {
            Some(Some(item)) => Cow::Owned(format!("[{}]", item.full_name())),
            Some(None) => field.json_name().into(),
            None => name_of(field).into(),
        };
        let inside = |error: Error| error.inside(&name, None);
        walker.checks_strings |= field.is_extension();
        match (field.cardinality(), field.message_type()) {
            (Cardinality::Map, Some(entry)) => self.map(walker, &name, entry, run).map_err(inside),
            (Cardinality::Repeated, _) if field.data().ty.is_packable() => {
                self.numbers(walker, &name, run).map_err(inside)
            }
            (Cardinality::Repeated, _) => run.values.enumerate().try_for_each(|(index, at)| {
                self.single(walker, &name, Run { field, values: at..at + 1 })
                    .map_err(|error| error.inside(&name, Some(index)))
            }),
            (Cardinality::Implicit, _) if is_default(field, walker.last(&run)) => Ok(()),
            _ => self.single(walker, &name, run).map_err(inside),
        }?;
        walker.checks_strings = checks_strings;
        Ok(())
    }

    fn map<'s>(
        &mut self,
        walker: &mut Walker<'_, 's>,
        name: &str,
        entry: MessageType<'s>,
        run: Run<'s>,
    ) -> Printed {
        let same = |_: &mut Self, error| error;
        Walker::each_entry(walker, entry, run.values, self, same, |walker, printer, key, value| {
            printer.out.open(name)?;
            printer.single(walker, "key", key)?;
            printer.single(walker, "value", value).map_err(|error| error.inside("value", None))?;
            printer.out.close()
        })
    }

    fn numbers(&mut self, walker: &Walker<'_, '_>, name: &str, run: Run<'_>) -> Printed {
        let mut printed = Ok(());
        walker.each_number(run.values, run.field.data().ty.wire_type(), |bits| {
            if printed.is_ok() {
                printed = self.scalar(name, run.field, Value::Bits(bits));
            }
        })?;
        printed
    }

    fn single<'s>(&mut self, walker: &mut Walker<'_, 's>, name: &str, run: Run<'s>) -> Printed {
        match run.field.message_type() {
            Some(ty) => self.message(walker, name, ty, run.values),
            None => self.scalar(name, run.field, walker.last(&run)),
        }
    }

    fn message<'s>(
        &mut self,
        walker: &mut Walker<'_, 's>,
        name: &str,
        ty: MessageType<'s>,
        pieces: Range<usize>,
    ) -> Printed {
        self.out.open(name)?;
        self.fields(walker, ty, pieces)?;
        self.out.close()
    }

    #[inline(never)]
    fn scalar(&mut self, name: &str, field: Field<'_>, value: Value<'_>) -> Printed {
        let (bits, schema) = (value.bits(), field.schema);
        with_number!(field.data().ty, N => self.out.field(name, Unquoted(N::from_bits(bits))),
            Type::Enum(id) => match (EnumType { schema, id }).value_by_number(bits as i32) {
                Some(value) => self.out.field(name, value.name()),
                None => self.out.field(name, bits as i32),
            },
            ty => self.out.field(name, Quoted { bytes: value.bytes(), is_text: ty == Type::String }),
        )
    }

    /// Writes whole fields by number. Bytes that could be a message are written as one.
    fn unknown(&mut self, fields: &[u8], depth: u32) -> Printed {
        for record in records(fields) {
            let (number, wire_type) = (record.tag >> 3, record.tag & 7);
            let body = match wire_type {
                DELIMITED | START_GROUP => record.payload(),
                _ => {
                    let bits = Cursor::new(record.value).number(wire_type).unwrap_or_default();
                    match wire_type {
                        FIXED32 => self.out.field(number, format_args!("{bits:#010x}")),
                        FIXED64 => self.out.field(number, format_args!("{bits:#018x}")),
                        _ => self.out.field(number, bits),
                    }?;
                    continue;
                }
            };
            match depth.checked_sub(1) {
                Some(depth)
                    if wire_type == START_GROUP
                        || !body.is_empty() && Cursor::new(body).is_whole_fields(depth) =>
                {
                    self.out.open(number)?;
                    self.unknown(body, depth)?;
                    self.out.close()?;
                }
                _ => self.out.field(number, Quoted { bytes: body, is_text: false })?,
            }
        }
        Ok(())
    }
}
