//! Writing a message, in one pass, to a `Target`: a growing buffer, a fixed slice, or a count.

mod builder;
mod fields;
mod growing;
mod target;

pub(crate) use builder::{Builder, Framing};
pub use fields::Encode;
pub(super) use growing::Growing;
pub(super) use target::{Counter, Exact};

use super::wire::DELIMITED;
use crate::Error;
use crate::error::{Failed, Step};
use crate::limits::Limits;
use crate::storage::{ListView, MapView, Presence};
use crate::table::{Names, Table, Visit, WriteEntry, WriteField};
use target::{Nowhere, Tag, Target};

/// The state of one write.
pub struct Writer<'l, T> {
    target: T,
    limits: &'l Limits,
    /// How many more levels may be entered.
    depth: u32,
    error: Option<Error>,
    /// The element at fault, until its list is named in the path.
    index: Option<usize>,
}

/// The end of the output. It is two words, and is passed by value so that it stays in registers.
pub struct Out<'w, 'l, T> {
    at: usize,
    writer: &'w mut Writer<'l, T>,
}

/// Writes `message` to `target`, from position `start`. Returns the position after it.
#[inline]
fn write_to<'m, T: Target<'m>>(
    message: &'m impl Table,
    writer: &mut Writer<'_, T>,
    start: usize,
) -> Result<usize, Error> {
    match write_fields(message, Out { at: start, writer }) {
        Ok(Out { at, writer }) if writer.target.size(at) <= writer.limits.size => Ok(at),
        _ => Err(writer.error.take().unwrap_or_else(|| writer.limits.too_large())),
    }
}

impl<'l, T> Writer<'l, T> {
    #[inline]
    fn new(target: T, limits: &'l Limits) -> Self {
        Self { target, limits, depth: limits.depth, error: None, index: None }
    }
}

#[inline]
pub(super) fn append(
    message: &impl Table,
    buffer: &mut alloc::vec::Vec<u8>,
    limits: &Limits,
) -> Result<(), Error> {
    let start = buffer.len();
    let mut writer = Writer::new(Growing::new(buffer, limits.size), limits);
    let end = write_to(message, &mut writer, start)?;
    writer.target.finish(end);
    Ok(())
}

#[inline]
pub(super) fn encoded_len(message: &impl Table, limits: &Limits) -> Result<usize, Error> {
    write_to(message, &mut Writer::new(Counter, limits), 0)
}

/// `buffer` must be exactly as long as the message.
pub(super) fn fill(
    message: &impl Table,
    buffer: &mut [u8],
    limits: &Limits,
) -> Result<usize, Error> {
    write_to(message, &mut Writer::new(Exact(buffer), limits), 0)
}

/// Names the first required field that is not set, in the message or below it.
#[cold]
pub(crate) fn check_required(message: &impl Table) -> Result<(), Error> {
    let unlimited = Limits { depth: u32::MAX, ..Limits::DEFAULT };
    write_to(message, &mut Writer::new(Nowhere, &unlimited), 0).map(drop)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn write_fields<'w, 'l, 'm, M: Table, T: Target<'m>>(
    message: &'m M,
    out: Out<'w, 'l, T>,
) -> Step<Out<'w, 'l, T>> {
    let mut fields = FieldWriter { out, number: 0 };
    if message.__visit_fields(&mut fields).is_err() {
        return Err(fields.out.writer.unwind(M::__FIELD_NAMES, fields.number));
    }
    let mut out = fields.out;
    let unknown = message.__unknown_bytes();
    if !unknown.is_empty() {
        out.at = out.writer.target.raw(out.at, unknown);
    }
    Ok(out)
}

/// Writes a sub-message and its length. The tag and one byte for the length are behind `out`.
fn write_message<'w, 'l, 'm, M: Table, T: Target<'m>>(
    message: &'m M,
    mut out: Out<'w, 'l, T>,
) -> Step<Out<'w, 'l, T>> {
    let mark = out.writer.target.size(out.at);
    out.enter()?;
    let mut out = write_fields(message, out)?;
    out.leave();
    out.close(mark)?;
    Ok(out)
}

/// Writes a group's fields and its end.
fn write_group<'w, 'l, 'm, M: Table, T: Target<'m>>(
    message: &'m M,
    end: Tag,
    mut out: Out<'w, 'l, T>,
) -> Step<Out<'w, 'l, T>> {
    out.enter()?;
    let mut out = write_fields(message, out)?;
    out.leave();
    out.at = out.writer.target.fixed(out.at, end, []);
    out.check_size()?;
    Ok(out)
}

impl<'l, 'm, T: Target<'m>> Out<'_, 'l, T> {
    /// Lends the output to a function that is not inlined.
    #[inline(always)]
    fn call(&mut self, write: impl for<'w> FnOnce(Out<'w, 'l, T>) -> Step<Out<'w, 'l, T>>) -> Step {
        self.at = write(Out { at: self.at, writer: self.writer })?.at;
        Ok(())
    }

    #[inline(always)]
    fn enter(&mut self) -> Step {
        match self.writer.depth.checked_sub(1) {
            Some(depth) => {
                self.writer.depth = depth;
                Ok(())
            }
            None => Err(self.writer.too_deep()),
        }
    }

    #[inline(always)]
    fn leave(&mut self) {
        self.writer.depth += 1;
    }

    /// Writes a tag and leaves one byte for a length. Returns the mark for `close`.
    #[inline(always)]
    fn open(&mut self, tag: Tag) -> usize {
        self.at = self.writer.target.fixed(self.at, tag, [0]);
        self.writer.target.size(self.at)
    }

    /// Fills in the length of what was written since `mark`.
    #[inline(always)]
    fn close(&mut self, mark: usize) -> Step {
        let len = self.writer.target.size(self.at) - mark;
        if len < 0x80 {
            self.writer.target.set_short_length(self.at, len);
            return Ok(());
        }
        self.check_size()?;
        self.at = self.writer.target.set_long_length(self.at, len);
        Ok(())
    }

    /// Borrowing messages can share parts, so a small one can be too large to write.
    #[inline(always)]
    fn check_size(&self) -> Step {
        if self.writer.target.size(self.at) > self.writer.limits.size {
            Err(Failed)
        } else {
            Ok(())
        }
    }
}

impl<T> Writer<'_, T> {
    #[cold]
    fn too_deep(&mut self) -> Failed {
        self.error = Some(self.limits.too_deep());
        Failed
    }

    #[cold]
    fn missing_required(&mut self) -> Step {
        if self.limits.allow_partial {
            return Ok(());
        }
        self.error = Some(Error::missing_required());
        Err(Failed)
    }

    #[cold]
    #[inline(never)]
    fn unwind(&mut self, names: Names, number: u32) -> Failed {
        let name = names.name(number);
        let index = self.index.take();
        self.error = self.error.take().map(|error| error.inside(name, index));
        Failed
    }
}

struct FieldWriter<'w, 'l, T> {
    out: Out<'w, 'l, T>,
    /// The field being written, for the path of an error.
    number: u32,
}

impl<'m, T: Target<'m>> Visit<'m> for FieldWriter<'_, '_, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn implicit<K: WriteField<V>, V>(&mut self, number: u32, value: &'m V) -> Step {
        self.optional::<K, _>(number, (!K::is_default(value)).then_some(value))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn optional<K: WriteField<P::Value>, P: Presence<'m>>(
        &mut self,
        number: u32,
        value: P,
    ) -> Step {
        let Some(value) = value.present() else { return Ok(()) };
        self.number = number;
        K::encode(value, Tag::new(number, K::WIRE_TYPE), &mut self.out)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn required<K: WriteField<V>, V>(&mut self, number: u32, value: &'m Option<V>) -> Step {
        self.number = number;
        if value.is_none() {
            self.out.writer.missing_required()
        } else {
            self.optional::<K, _>(number, value)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn repeated<K: WriteField<L::Item>, L: ListView>(&mut self, number: u32, list: &'m L) -> Step {
        let (items, tag) = (list.items(), Tag::new(number, K::WIRE_TYPE));
        self.number = number;
        if items.is_empty() {
            Ok(())
        } else {
            self.out.call(|out| write_list::<K, _, T>(items, tag, out))
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn packed<K: WriteField<L::Item>, L: ListView>(&mut self, number: u32, list: &'m L) -> Step {
        let (items, tag) = (list.items(), Tag::new(number, DELIMITED));
        self.number = number;
        if items.is_empty() {
            Ok(())
        } else {
            self.out.call(|out| K::encode_packed(items, tag, out))
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn map<K: WriteEntry<M>, M: MapView>(&mut self, number: u32, map: &'m M) -> Step {
        let tag = Tag::new(number, DELIMITED);
        self.number = number;
        if map.entries().len() == 0 {
            Ok(())
        } else {
            self.out.call(|out| write_map::<K, M, T>(map, tag, out))
        }
    }
}

#[inline(never)]
fn write_list<'w, 'l, 'm, K: Encode<V>, V, T: Target<'m>>(
    items: &'m [V],
    tag: Tag,
    mut out: Out<'w, 'l, T>,
) -> Step<Out<'w, 'l, T>> {
    if items.len() > 8 && K::least_len(&items[0]) > 0x80 {
        let len = || {
            items.iter().map(K::least_len).fold(0, |sum: usize, len| sum.saturating_add(len + 4))
        };
        out.writer.target.expect(out.at, len);
    }
    for item in items {
        if K::encode(item, tag, &mut out).is_err() {
            out.writer.index = items.element_offset(item);
            return Err(Failed);
        }
    }
    Ok(out)
}

#[inline(never)]
fn write_map<'w, 'l, 'm, K: WriteEntry<M>, M: MapView, T: Target<'m>>(
    map: &'m M,
    tag: Tag,
    mut out: Out<'w, 'l, T>,
) -> Step<Out<'w, 'l, T>> {
    out.enter()?;
    for (index, (key, value)) in map.entries().enumerate() {
        let mark = out.open(tag);
        K::Key::encode(key, Tag::new(1, K::Key::WIRE_TYPE), &mut out)?;
        if K::Value::encode(value, Tag::new(2, K::Value::WIRE_TYPE), &mut out).is_err() {
            out.writer.unwind(Names::MAP_ENTRY, 2);
            out.writer.index = Some(index);
            return Err(Failed);
        }
        out.close(mark)?;
    }
    out.leave();
    Ok(out)
}
