//! The emitter: appends to a `Vec<u8>` through its spare capacity.
//!
//! Invariant: the first `len` bytes at `Buffer::start` are initialised, and `start` has capacity for
//! `Buffer::limit + SLACK` bytes. So after one comparison a write may store up to `SLACK` bytes, and then
//! keep only those that it wants.
//!
//! Stores are checked against that capacity. What this module and its children must uphold is that `len`
//! grows only by bytes that were stored.

#![allow(unsafe_code)]

mod float;
mod list;
mod number;
mod string;

use alloc::vec::Vec;
use core::{
    convert::Infallible,
    marker::PhantomData,
    mem::{self, MaybeUninit},
    slice,
};

use crate::raw::compat;

pub use number::Integer;

const SLACK: usize = 64;

type Slack = [MaybeUninit<u8>; SLACK];

/// Copies `bytes` to the offset `at` of `spare_bytes`.
#[inline(always)]
fn store(spare_bytes: &mut [MaybeUninit<u8>], at: usize, bytes: &[u8]) {
    compat::write_copy_of_slice(&mut spare_bytes[at..][..bytes.len()], bytes);
}

/// The part of a sink that does not depend on the caller's state.
struct Buffer {
    start: *mut u8,
    limit: usize,
    /// The caller's vector. Its length stays what it was on entry, and `start` is its end.
    vec: *mut Vec<u8>,
}

impl Buffer {
    /// Reserves capacity for `extra + SLACK` bytes after the first `len`.
    ///
    /// # Safety
    /// The first `len` bytes are initialised, and `extra <= isize::MAX`.
    #[cold]
    #[inline(never)]
    unsafe fn grow(&mut self, len: usize, extra: usize) {
        /// Gives the vector its length back, also if reserving panics.
        struct Restore<'v>(&'v mut Vec<u8>, usize);
        impl Drop for Restore<'_> {
            fn drop(&mut self) {
                self.0.truncate(self.1);
            }
        }
        debug_assert!(len <= self.limit + SLACK);
        // SAFETY: `append` lent the vector for as long as this buffer lives. Its length briefly
        // includes the bytes written, so that `reserve` keeps them when it reallocates.
        unsafe {
            let base = (*self.vec).len();
            let vec = Restore(&mut *self.vec, base);
            vec.0.set_len(base + len);
            vec.0.reserve(extra + SLACK);
            drop(vec);
            *self = Self::new(&mut *self.vec);
        }
    }

    /// The buffer at the end of `vec`. It panics without `SLACK` bytes of spare capacity.
    #[inline(always)]
    fn new(vec: &mut Vec<u8>) -> Self {
        let limit = vec.spare_capacity_mut()[SLACK..].len();
        Self { start: vec.as_mut_ptr().wrapping_add(vec.len()), limit, vec }
    }
}

struct Sink<S> {
    buffer: Buffer,
    state: S,
}

/// The writing position, with the caller's state `S` behind it. It is two words, and is passed by
/// value so that it stays in registers. Lengths count from where [`append`] began.
pub struct Out<'w, S = ()> {
    len: usize,
    sink: &'w mut Sink<S>,
    /// Makes `'w` invariant, so that a closure can give back only the `Out` that it was given.
    brand: PhantomData<fn(&'w ()) -> &'w ()>,
}

/// Appends to `vec` what `write` puts. On an error or a panic, `vec` keeps its old contents.
#[inline(always)]
pub fn append<S, E>(
    vec: &mut Vec<u8>,
    state: S,
    write: impl for<'w> FnOnce(Out<'w, S>) -> Result<Out<'w, S>, E>,
) -> Result<(), E> {
    vec.reserve(SLACK);
    // `vec` is not touched again while the sink is in use.
    let mut sink = Sink { buffer: Buffer::new(vec), state };
    let len = write(Out { len: 0, sink: &mut sink, brand: PhantomData })?.len;
    debug_assert!(len <= vec.capacity() - vec.len());
    // SAFETY: an `Out` has initialised its first `len` bytes, and its invariant lifetime shows that this
    // one belongs to `sink`, which writes to the spare capacity of `vec`.
    unsafe { vec.set_len(vec.len() + len) };
    Ok(())
}

/// As [`append`], for what has no state and cannot fail.
#[inline(always)]
pub(crate) fn put(vec: &mut Vec<u8>, write: impl FnOnce(&mut Out<'_>)) {
    let Ok(()) = append::<_, Infallible>(vec, (), |mut out| {
        write(&mut out);
        Ok(out)
    });
}

impl<S> Out<'_, S> {
    /// Hands the position by value to a function that is not inlined, and takes it back.
    /// After an error nothing counts as written: `len` is 0.
    #[inline(always)]
    pub fn call<E>(
        &mut self,
        write: impl for<'x> FnOnce(Out<'x, S>) -> Result<Out<'x, S>, E>,
    ) -> Result<(), E> {
        let len = mem::take(&mut self.len);
        self.len = write(Out { len, sink: self.sink, brand: PhantomData })?.len;
        Ok(())
    }

    /// As [`call`](Self::call), for a function that cannot fail.
    #[inline(always)]
    pub fn call_infallible(&mut self, write: impl for<'x> FnOnce(Out<'x, S>) -> Out<'x, S>) {
        let len = mem::take(&mut self.len);
        self.len = write(Out { len, sink: self.sink, brand: PhantomData }).len;
    }

    /// The caller's state.
    #[inline(always)]
    pub fn state(&self) -> &S {
        &self.sink.state
    }

    /// The caller's state, to change.
    #[inline(always)]
    pub fn state_mut(&mut self) -> &mut S {
        &mut self.sink.state
    }

    /// The number of bytes written.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether nothing is written.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The bytes written.
    #[inline(always)]
    pub fn written(&self) -> &[u8] {
        // SAFETY: `len` grows only by bytes that were stored, so the first `len` at `start` are
        // initialised.
        unsafe { slice::from_raw_parts(self.sink.buffer.start, self.len) }
    }

    /// The last byte written, or 0 if there is none.
    #[inline(always)]
    pub fn last(&self) -> u8 {
        self.written().last().copied().unwrap_or(0)
    }

    /// Keeps at most the first `len` bytes.
    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// The `extra + SLACK` bytes after those written.
    #[inline(always)]
    fn spare_capacity(&mut self, extra: usize) -> &mut [MaybeUninit<u8>] {
        assert!(extra <= isize::MAX as usize, "capacity overflow");
        let buffer = &mut self.sink.buffer;
        // SAFETY: the first `len` bytes are initialised and `extra` is checked, as `grow` requires. After
        // it, `len + extra <= limit`, so the slice is within the capacity. Nothing else borrows the spare
        // capacity.
        unsafe {
            if self.len + extra > buffer.limit {
                buffer.grow(self.len, extra);
            }
            slice::from_raw_parts_mut(buffer.start.add(self.len).cast(), extra + SLACK)
        }
    }

    /// The `SLACK` bytes after those written.
    #[inline(always)]
    fn slack(&mut self) -> &mut Slack {
        &mut self.spare_capacity(0).as_chunks_mut().0[0]
    }

    /// Puts one byte.
    #[inline(always)]
    pub fn byte(&mut self, byte: u8) {
        self.prefix(&[byte], 1);
    }

    /// Puts `bytes` as they are. For a constant this is a few stores.
    #[inline(always)]
    pub fn bytes(&mut self, bytes: &[u8]) {
        store(self.spare_capacity(bytes.len()), 0, bytes);
        self.len += bytes.len();
    }

    /// Stores all of `padded`, and keeps the first `len` bytes of it.
    #[inline(always)]
    pub fn prefix<const N: usize>(&mut self, padded: &[u8; N], len: usize) {
        store(self.spare_capacity(N.saturating_sub(SLACK)), 0, padded);
        self.len += len.min(N);
    }

    /// Replaces a trailing comma by `closer`, or else puts `closer`.
    #[inline(always)]
    pub fn close(&mut self, closer: u8) {
        self.len -= usize::from(self.last() == b',');
        self.byte(closer);
    }

    /// As [`close`](Self::close), and then puts a comma.
    #[inline(always)]
    pub fn close_comma(&mut self, closer: u8) {
        self.len -= usize::from(self.last() == b',');
        self.prefix(&[closer, b','], 2);
    }

    /// Lends `write` the next `len` bytes, zeroed, and keeps as many as it returns.
    #[inline(always)]
    pub fn fill(&mut self, len: usize, write: impl FnOnce(&mut [u8]) -> usize) {
        let to = self.spare_capacity(len).as_mut_ptr().cast::<u8>();
        // SAFETY: `spare_capacity` returned `len + SLACK` bytes, and the first `len` are zeroed before they
        // are lent.
        let space = unsafe {
            if len <= SLACK {
                to.write_bytes(0, SLACK);
            } else {
                to.write_bytes(0, len);
            }
            slice::from_raw_parts_mut(to, len)
        };
        self.len += write(space).min(len);
    }
}
