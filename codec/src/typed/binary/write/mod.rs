//! Writing a message, in one pass.

mod fields;

pub use fields::Encode;

use crate::Error;
use crate::ground::error::{Failed, Step};
use crate::ground::limits::Limits;
use crate::storage::{ListView, MapView, Presence};
use crate::typed::table::{Names, Table, Visit, WriteEntry, WriteField};
use crate::wire::DELIMITED;
use crate::wire::output::{self, Counter, Exact, Output, Tag, Target};
use alloc::vec::Vec;

/// The end of the output, with the state of the write.
pub type Out<'w, 'l, T> = output::Out<'w, T, Writer<'l>>;

/// A message that writes its own fields: a generated one, or a dynamic one.
pub trait Body {
    #[doc(hidden)]
    fn __write_fields<'w, 'l, 'm, T: Target<'m>>(
        &'m self,
        out: Out<'w, 'l, T>,
    ) -> Step<Out<'w, 'l, T>>;
}

impl<M: Table> Body for M {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __write_fields<'w, 'l, 'm, T: Target<'m>>(
        &'m self,
        out: Out<'w, 'l, T>,
    ) -> Step<Out<'w, 'l, T>> {
        write_fields(self, out)
    }
}

/// The state of one write.
pub struct Writer<'l> {
    limits: &'l Limits,
    /// How many more levels may be entered.
    depth: u32,
    error: Option<Error>,
    /// The element at fault, until its list is named in the path.
    index: Option<usize>,
}

#[inline]
pub fn append(message: &impl Body, buffer: &mut Vec<u8>, limits: &Limits) -> Result<(), Error> {
    output::append(buffer, limits, Writer::new(limits), |output| write(message, output))
}

#[inline]
pub fn to_vec(message: &impl Body, limits: &Limits) -> Result<Vec<u8>, Error> {
    output::to_vec(limits, Writer::new(limits), |output| write(message, output))
}

/// `reserve` makes room in `buf` for a message that does not fit.
#[cfg(feature = "bytes")]
#[inline]
pub fn to_buf<B: bytes::BufMut>(
    message: &impl Body,
    buf: &mut B,
    reserve: impl FnOnce(&mut B, usize),
    limits: &Limits,
) -> Result<(), Error> {
    output::to_buf(buf, reserve, limits, Writer::new(limits), |output| write(message, output))
}

#[inline]
pub fn encoded_len(message: &impl Body, limits: &Limits) -> Result<usize, Error> {
    to_target(message, Counter, limits)
}

/// `buffer` must be exactly as long as the message.
pub fn fill(message: &impl Body, buffer: &mut [u8], limits: &Limits) -> Result<usize, Error> {
    to_target(message, Exact(buffer), limits)
}

#[inline]
pub(super) fn to_target<'m>(
    message: &'m impl Body,
    target: impl Target<'m>,
    limits: &Limits,
) -> Result<usize, Error> {
    output::to_target(target, limits, Writer::new(limits), |output| write(message, output))
}

#[inline]
fn write<'m, T: Target<'m>>(
    message: &'m impl Body,
    output: &mut Output<T, Writer<'_>>,
) -> Result<(), Error> {
    output.with_out(|out| message.__write_fields(out)).map_err(|Failed| output.state.take_error())
}

#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
fn write_fields<'w, 'l, 'm, M: Table, T: Target<'m>>(
    message: &'m M,
    out: Out<'w, 'l, T>,
) -> Step<Out<'w, 'l, T>> {
    let mut fields = FieldWriter { out, number: 0 };
    if message.__visit_fields(&mut fields).is_err() {
        return Err(fields.out.state().unwind(M::__FIELD_NAMES, fields.number));
    }
    let mut out = fields.out;
    let unknown = message.__unknown_bytes();
    if !unknown.is_empty() {
        out.encoded(unknown);
    }
    Ok(out)
}

/// Writes a sub-message and its length. The tag and one byte for the length are behind `out`.
fn write_message<'w, 'l, 'm, M: Table, T: Target<'m>>(
    message: &'m M,
    mut out: Out<'w, 'l, T>,
) -> Step<Out<'w, 'l, T>> {
    let mark = out.size();
    out.state().enter()?;
    let mut out = write_fields(message, out)?;
    out.state().leave();
    out.close(mark)?;
    Ok(out)
}

/// Writes a group's fields and its end.
fn write_group<'w, 'l, 'm, M: Table, T: Target<'m>>(
    message: &'m M,
    end: Tag,
    mut out: Out<'w, 'l, T>,
) -> Step<Out<'w, 'l, T>> {
    out.state().enter()?;
    let mut out = write_fields(message, out)?;
    out.state().leave();
    out.tag(end);
    out.check_size()?;
    Ok(out)
}

impl<'l> Writer<'l> {
    #[inline]
    fn new(limits: &'l Limits) -> Self {
        Self { limits, depth: limits.depth, error: None, index: None }
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(crate) fn enter(&mut self) -> Step {
        self.depth = self.depth.checked_sub(1).ok_or_else(|| self.too_deep())?;
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn leave(&mut self) {
        self.depth += 1;
    }

    #[cold]
    fn too_deep(&mut self) -> Failed {
        self.fail(self.limits.too_deep())
    }

    #[cold]
    pub(crate) fn fail(&mut self, error: Error) -> Failed {
        self.error = Some(error);
        Failed
    }

    #[cold]
    pub(crate) fn missing_required(&mut self) -> Step {
        if self.limits.allow_partial {
            return Ok(());
        }
        Err(self.fail(Error::missing_required()))
    }

    #[cold]
    #[inline(never)]
    fn unwind(&mut self, names: Names, number: u32) -> Failed {
        let index = self.index.take();
        self.inside(names.name(number), index)
    }

    /// Puts a field in front of the error's path.
    #[cold]
    pub(crate) fn inside(&mut self, name: &str, index: Option<usize>) -> Failed {
        self.error = self.error.take().map(|error| error.inside(name, index));
        Failed
    }

    /// A failure that recorded no reason is the size limit's.
    #[cold]
    fn take_error(&mut self) -> Error {
        self.error.take().unwrap_or_else(|| self.limits.too_large())
    }
}

struct FieldWriter<'w, 'l, T> {
    out: Out<'w, 'l, T>,
    /// The field being written, for the path of an error.
    number: u32,
}

impl<'m, T: Target<'m>> Visit<'m> for FieldWriter<'_, '_, T> {
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn implicit<K: WriteField<V>, V>(&mut self, number: u32, value: &'m V) -> Step {
        self.optional::<K, _>(number, (!K::is_default(value)).then_some(value))
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn optional<K: WriteField<P::Value>, P: Presence<'m>>(
        &mut self,
        number: u32,
        value: P,
    ) -> Step {
        let Some(value) = value.present() else { return Ok(()) };
        self.number = number;
        K::encode(value, Tag::new(number, K::WIRE_TYPE), &mut self.out)
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn required<K: WriteField<V>, V>(&mut self, number: u32, value: &'m Option<V>) -> Step {
        self.number = number;
        if value.is_none() {
            self.out.state().missing_required()
        } else {
            self.optional::<K, _>(number, value)
        }
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn repeated<K: WriteField<L::Item>, L: ListView>(&mut self, number: u32, list: &'m L) -> Step {
        let (items, tag) = (list.items(), Tag::new(number, K::WIRE_TYPE));
        self.number = number;
        if items.is_empty() {
            Ok(())
        } else {
            self.out.call(|out| write_list::<K, _, T>(items, tag, out))
        }
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    fn packed<K: WriteField<L::Item>, L: ListView>(&mut self, number: u32, list: &'m L) -> Step {
        let (items, tag) = (list.items(), Tag::new(number, DELIMITED));
        self.number = number;
        if items.is_empty() {
            Ok(())
        } else {
            self.out.call(|out| K::encode_packed(items, tag, out))
        }
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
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
        out.expect(len);
    }
    for item in items {
        if K::encode(item, tag, &mut out).is_err() {
            out.state().index =
                if size_of::<V>() > 0 { items.element_offset(item) } else { Some(0) };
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
    out.state().enter()?;
    for (index, (key, value)) in map.entries().enumerate() {
        let mark = out.open(tag);
        K::Key::encode(key, Tag::new(1, K::Key::WIRE_TYPE), &mut out)?;
        if K::Value::encode(value, Tag::new(2, K::Value::WIRE_TYPE), &mut out).is_err() {
            out.state().unwind(Names::MAP_ENTRY, 2);
            out.state().index = Some(index);
            return Err(Failed);
        }
        out.close(mark)?;
    }
    out.state().leave();
    Ok(out)
}
