//! Writing a message, in one pass.

mod fields;

pub use fields::Encode;

use crate::Error;
use crate::ground::depth::Depth;
use crate::ground::error::{Failed, Step};
use crate::ground::policy::Policy;
use crate::storage::{ListView, MapView, Presence};
use crate::typed::encoded::Allowance;
use crate::typed::table::{Names, Table, Visit, WriteEntry, WriteField};
use crate::wire::DELIMITED;
use crate::wire::output::{self, Counter, Exact, Output, Tag, Target};
use alloc::vec::Vec;

/// The end of the output, with the state of the write.
pub type BinaryOut<'w, 'l, T> = output::WireOut<'w, T, Writer<'l>>;

/// A message that writes its own fields: a generated one, or a dynamic one.
pub trait Body {
    #[doc(hidden)]
    fn __write_fields<'w, 'l, 'm, T: Target<'m>>(
        &'m self,
        out: BinaryOut<'w, 'l, T>,
    ) -> Step<BinaryOut<'w, 'l, T>>;
}

impl<M: Table> Body for M {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __write_fields<'w, 'l, 'm, T: Target<'m>>(
        &'m self,
        out: BinaryOut<'w, 'l, T>,
    ) -> Step<BinaryOut<'w, 'l, T>> {
        write_fields(self, out)
    }
}

/// The state of one write.
pub struct Writer<'l> {
    policy: &'l Policy,
    depth: Depth,
    /// Whether the contents of encoded fields are checked before they are copied.
    pub(crate) checks_encoded: bool,
    error: Option<Error>,
    /// The index of the element at fault, kept until its list's name is added to the error's path.
    index: Option<usize>,
}

#[inline]
pub fn append(message: &impl Body, buffer: &mut Vec<u8>, policy: &Policy) -> Result<(), Error> {
    output::append(buffer, policy, Writer::new(policy), |output| write(message, output))
}

#[inline]
pub fn to_vec(message: &impl Body, policy: &Policy) -> Result<Vec<u8>, Error> {
    output::to_vec(policy, Writer::new(policy), |output| write(message, output))
}

/// `to_vec`, which fails if an encoded field does not hold a valid message.
#[inline]
pub fn to_checked_vec(message: &impl Body, policy: &Policy) -> Result<Vec<u8>, Error> {
    let writer = Writer { checks_encoded: true, ..Writer::new(policy) };
    output::to_vec(policy, writer, |output| write(message, output))
}

/// Appends the message to `buf`. If it does not fit, `reserve` is called to grow `buf`.
#[cfg(feature = "bytes")]
#[inline]
pub fn to_buf<B: bytes::BufMut>(
    message: &impl Body,
    buf: &mut B,
    reserve: impl FnOnce(&mut B, usize),
    policy: &Policy,
) -> Result<(), Error> {
    output::to_buf(buf, reserve, policy, Writer::new(policy), |output| write(message, output))
}

#[inline]
pub fn encoded_len(message: &impl Body, policy: &Policy) -> Result<usize, Error> {
    to_target(message, Counter, policy)
}

/// `buffer` must be exactly as long as the message.
pub fn fill(message: &impl Body, buffer: &mut [u8], policy: &Policy) -> Result<usize, Error> {
    to_target(message, Exact(buffer), policy)
}

#[inline]
pub(super) fn to_target<'m>(
    message: &'m impl Body,
    target: impl Target<'m>,
    policy: &Policy,
) -> Result<usize, Error> {
    output::to_target(target, policy, Writer::new(policy), |output| write(message, output))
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
    out: BinaryOut<'w, 'l, T>,
) -> Step<BinaryOut<'w, 'l, T>> {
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

/// Writes a sub-message and its length. The tag and one byte for the length are already in `out`.
fn write_message<'w, 'l, 'm, M: Table, T: Target<'m>>(
    message: &'m M,
    mut out: BinaryOut<'w, 'l, T>,
) -> Step<BinaryOut<'w, 'l, T>> {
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
    mut out: BinaryOut<'w, 'l, T>,
) -> Step<BinaryOut<'w, 'l, T>> {
    out.state().enter()?;
    let mut out = write_fields(message, out)?;
    out.state().leave();
    out.tag(end);
    out.check_size()?;
    Ok(out)
}

impl<'l> Writer<'l> {
    #[inline]
    fn new(policy: &'l Policy) -> Self {
        Self {
            policy,
            depth: Depth::new(policy.depth),
            checks_encoded: false,
            error: None,
            index: None,
        }
    }

    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(crate) fn enter(&mut self) -> Step {
        if self.depth.enter() { Ok(()) } else { Err(self.too_deep()) }
    }

    #[inline(always)]
    pub(crate) fn leave(&mut self) {
        self.depth.leave();
    }

    /// What an encoded field at the current depth may use when it is decoded.
    pub(crate) fn allowance(&self) -> Allowance {
        Allowance { policy: *self.policy, levels: self.depth.levels_left() }
    }

    #[cold]
    fn too_deep(&mut self) -> Failed {
        self.fail(self.policy.too_deep())
    }

    #[cold]
    pub(crate) fn fail(&mut self, error: Error) -> Failed {
        self.error = Some(error);
        Failed
    }

    #[cold]
    pub(crate) fn missing_required(&mut self) -> Step {
        if self.policy.allow_partial {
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

    /// The recorded error. A failure that recorded none means that the size limit was exceeded.
    #[cold]
    fn take_error(&mut self) -> Error {
        self.error.take().unwrap_or_else(|| self.policy.too_large())
    }
}

struct FieldWriter<'w, 'l, T> {
    out: BinaryOut<'w, 'l, T>,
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
    mut out: BinaryOut<'w, 'l, T>,
) -> Step<BinaryOut<'w, 'l, T>> {
    if items.len() > 8 && K::least_len(&items[0]) > 0x80 {
        let len = || {
            items.iter().map(K::least_len).fold(0, |sum: usize, len| sum.saturating_add(len + 4))
        };
        out.expect(len);
    }
    for item in items {
        if K::encode(item, tag, &mut out).is_err() {
            let offset = core::ptr::from_ref(item).addr() - items.as_ptr().addr();
            out.state().index = Some(offset / size_of::<V>().max(1));
            return Err(Failed);
        }
    }
    Ok(out)
}

#[inline(never)]
fn write_map<'w, 'l, 'm, K: WriteEntry<M>, M: MapView, T: Target<'m>>(
    map: &'m M,
    tag: Tag,
    mut out: BinaryOut<'w, 'l, T>,
) -> Step<BinaryOut<'w, 'l, T>> {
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
