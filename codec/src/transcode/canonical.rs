//! Binary to canonical binary: the bytes that a generated type would write after reading it.

use super::walker::{Frame, Run, Value, Walker};
use super::write_nested;
use crate::Error;
use crate::ground::policy::Policy;
use crate::reflection::data::Type;
use crate::reflection::numbers::with_number;
use crate::reflection::well_known::WellKnown;
use crate::reflection::{Cardinality, Field, MessageType, Resolver, Schema};
use crate::wire::Number;
use crate::wire::kind;
use crate::wire::output::{Builder, Framing};
use crate::wire::varint_field;
use alloc::vec::Vec;
use core::ops::Range;

/// How far to look into what a generated type keeps encoded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    Fields,
    Extensions,
    /// Also the payloads of `Any`, whose types must be known unless the options keep them.
    Everything,
}

pub(crate) fn canonicalize(
    ty: MessageType<'_>,
    input: &[u8],
    output: &mut Vec<u8>,
    policy: Policy,
) -> Result<(), Error> {
    rewrite(Walker::new(input, policy, Resolver::of(ty, None), false), ty, output, Reach::Fields)
}

/// Checks the extensions that `schema` knows, and its other fields. Unless `checks_strings`, only strings
/// in extensions must be UTF-8.
pub(crate) fn check_extensions(
    schema: &Schema,
    message: &str,
    input: &[u8],
    policy: Policy,
    checks_strings: bool,
) -> Result<(), Error> {
    let Some(ty) = schema.message(message) else { return Ok(()) };
    let policy = Policy { size: isize::MAX as usize, ..policy };
    let mut walker = Walker::new(input, policy, Resolver::of(ty, None), true);
    walker.checks_strings = checks_strings;
    rewrite(walker, ty, &mut Vec::new(), Reach::Extensions)
}

/// Appends the canonical form of the walker's input. It must expand extensions if `reach` includes them.
pub(crate) fn rewrite<'s>(
    mut walker: Walker<'_, 's>,
    ty: MessageType<'s>,
    output: &mut Vec<u8>,
    reach: Reach,
) -> Result<(), Error> {
    walker.policy.check_size(walker.input.bytes().len())?;
    let (policy, pieces) = (walker.policy, walker.piece(walker.input.bytes())?);
    Builder::append(output, &policy, |out| Rewriter { out, reach }.message(&mut walker, ty, pieces))
}

struct Rewriter<'o, 'b, 'a> {
    out: &'o mut Builder<'b, 'a>,
    reach: Reach,
}

impl<'a> Rewriter<'_, '_, 'a> {
    fn message<'s>(
        &mut self,
        walker: &mut Walker<'a, 's>,
        ty: MessageType<'s>,
        pieces: Range<usize>,
    ) -> Result<(), Error> {
        let mut frame = walker.open(ty, pieces)?;
        if self.reach == Reach::Everything && ty.data().well_known == Some(WellKnown::Any) {
            self.any(walker, &frame)?;
        } else {
            while let Some(run) = walker.next_run(&mut frame) {
                let checks_strings = walker.checks_strings;
                walker.checks_strings |= run.field.is_extension();
                self.field(walker, run)?;
                walker.checks_strings = checks_strings;
            }
            for unknown in walker.unknown(&frame) {
                match unknown {
                    Value::Undeclared(number, bits) => {
                        let (field, len) = varint_field(number, bits);
                        self.out.encoded(&field[..len]);
                    }
                    field => self.out.encoded(field.bytes()),
                }
            }
        }
        walker.close(frame);
        Ok(())
    }

    fn any<'s>(&mut self, walker: &mut Walker<'a, 's>, frame: &Frame<'s>) -> Result<(), Error> {
        let (type_url, reach) = (walker.last(&walker.run(frame, 0)).text(), self.reach);
        if type_url.is_empty() {
            return Ok(());
        }
        let (ty, payload) = (walker.resolver.any_type_or_kept(type_url)?, walker.run(frame, 1));
        self.out.bytes(1, type_url.as_bytes());
        self.out.nested(2, Framing::UnlessEmpty, |out| match ty {
            Some(ty) => Rewriter { out, reach }.message(walker, ty, payload.values),
            None => {
                out.encoded(walker.last(&payload).bytes());
                Ok(())
            }
        })
    }

    fn field<'s>(&mut self, walker: &mut Walker<'a, 's>, run: Run<'s>) -> Result<(), Error> {
        let (field, data, reach) = (run.field, run.field.data(), self.reach);
        let inside = |index: Option<usize>| move |error: Error| error.inside(field.name(), index);
        match (data.cardinality, field.message_type()) {
            (Cardinality::Map, Some(entry)) => {
                let write = |walker: &mut Walker<'a, 's>, out: &mut Builder<'_, 'a>, key, value| {
                    out.nested(data.number, Framing::Length, |out| {
                        let mut entry = Rewriter { out, reach };
                        entry.single(walker, key)?;
                        entry.single(walker, value).map_err(|error| error.inside("value", None))
                    })
                };
                Walker::each_entry(walker, entry, run.values, self.out, |_, error| error, write)
                    .map_err(inside(None))
            }
            (Cardinality::Repeated, _) if data.packed => self
                .out
                .nested(data.number, Framing::Length, |out| numbers(walker, &run, None, out))
                .map_err(inside(None)),
            (Cardinality::Repeated, _) if data.ty.is_packable() => {
                numbers(walker, &run, Some(data.number), self.out).map_err(inside(None))
            }
            (Cardinality::Repeated, _) => run.values.enumerate().try_for_each(|(index, at)| {
                self.single(walker, Run { field, values: at..at + 1 }).map_err(inside(Some(index)))
            }),
            (Cardinality::Implicit, _) if is_default(field, walker.last(&run)) => Ok(()),
            _ => self.single(walker, run).map_err(inside(None)),
        }
    }

    fn single<'s>(&mut self, walker: &mut Walker<'a, 's>, run: Run<'s>) -> Result<(), Error> {
        let (data, value, reach) = (run.field.data(), walker.last(&run), self.reach);
        if let Some(ty) = run.field.message_type() {
            return write_nested(run.field, self.out, |out| {
                Rewriter { out, reach }.message(walker, ty, run.values)
            });
        }
        with_number!(data.ty, N => self.out.number::<N>(Some(data.number), N::from_bits(value.bits())),
            Type::Enum(_) => self.out.number::<kind::Int32>(Some(data.number), value.bits() as i32),
            _ => self.out.bytes(data.number, value.bytes()),
        );
        Ok(())
    }
}

fn numbers<'s>(
    walker: &Walker<'_, 's>,
    run: &Run<'s>,
    number: Option<u32>,
    out: &mut Builder<'_, '_>,
) -> Result<(), Error> {
    fn write<N: Number>(
        walker: &Walker<'_, '_>,
        values: Range<usize>,
        number: Option<u32>,
        out: &mut Builder<'_, '_>,
    ) -> Result<(), Error> {
        walker.each_number(values, N::WIRE_TYPE, |bits| out.number::<N>(number, N::from_bits(bits)))
    }
    with_number!(run.field.data().ty, N => write::<N>(walker, run.values.clone(), number, out),
        _ => write::<kind::Int32>(walker, run.values.clone(), number, out),
    )
}

/// Whether a field without presence leaves this value out.
#[inline(always)]
pub(crate) fn is_default(field: Field<'_>, value: Value<'_>) -> bool {
    match (value, field.data().ty) {
        (Value::Bits(bits), Type::Int32 | Type::Uint32 | Type::Sint32 | Type::Enum(_)) => {
            bits as u32 == 0
        }
        (Value::Bits(bits), _) => bits == 0,
        _ => value.bytes().is_empty(),
    }
}
