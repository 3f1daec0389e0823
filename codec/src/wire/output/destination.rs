//! Where growing output ends up: at the end of a `Vec`, in a new one, or in a `BufMut`.
#![allow(unsafe_code)]

use super::growing::{LARGE, SpareBytes};
use super::inserts::{Inserts, MOST_INSERTS};
use super::{Growing, Output};
use crate::Error;
use crate::ground::policy::Policy;
use alloc::vec::Vec;
use core::mem::MaybeUninit;

/// The size of the stack buffer in which output starts when its destination is not allocated yet. No
/// field of `LARGE` bytes fits in it, so such fields are copied only once the final size is known.
const STACK: usize = LARGE;

/// Appends what `write` writes. An error leaves the buffer as it was.
#[inline]
pub fn append<'m, S>(
    buffer: &mut Vec<u8>,
    policy: &Policy,
    state: S,
    write: impl FnOnce(&mut Output<Growing<'_, 'm>, S>) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut cells = [MaybeUninit::uninit(); MOST_INSERTS];
    let target = Growing::new(buffer, Inserts::new(&mut cells), policy.size);
    let mut output = Output::new(target, policy, state);
    output.run(policy, write)?;
    output.target.finish(output.at);
    Ok(())
}

/// What `write` writes, in a buffer that is hardly larger.
#[inline]
pub fn to_vec<'m, S>(
    policy: &Policy,
    state: S,
    write: impl FnOnce(&mut Output<Growing<'_, 'm>, S>) -> Result<(), Error>,
) -> Result<Vec<u8>, Error> {
    let (mut stack, mut heap) = ([MaybeUninit::uninit(); STACK], Vec::new());
    let mut cells = [MaybeUninit::uninit(); MOST_INSERTS];
    let target = Growing::new(&mut heap, Inserts::new(&mut cells), policy.size);
    // SAFETY: nothing but the output uses the array `stack`, which outlives it.
    let mut output = Output::new(
        unsafe { target.starting_in(&raw mut stack as *mut SpareBytes) },
        policy,
        state,
    );
    let size = output.run(policy, write)?;
    if output.target.is_lent() {
        let mut exact = Vec::with_capacity(size);
        output.target.each_piece(output.at, |piece| exact.extend_from_slice(piece));
        return Ok(exact);
    }
    output.target.finish(output.at);
    Ok(tighten(heap))
}

/// Gives back capacity beyond twice the length and 64 bytes, as a result may be kept for long.
#[inline]
pub fn tighten(mut buffer: Vec<u8>) -> Vec<u8> {
    if buffer.capacity() - buffer.len() > buffer.len() + 64 {
        buffer.shrink_to_fit();
    }
    buffer
}

/// Puts what `write` writes into `buf`, which an error leaves as it was. If the message does not fit the
/// spare capacity of `buf`, `reserve` is called with its size first.
#[cfg(feature = "bytes")]
#[inline]
pub fn to_buf<'m, S, B: bytes::BufMut>(
    buf: &mut B,
    reserve: impl FnOnce(&mut B, usize),
    policy: &Policy,
    state: S,
    write: impl FnOnce(&mut Output<Growing<'_, 'm>, S>) -> Result<(), Error>,
) -> Result<(), Error> {
    let (mut stack, mut heap) = ([MaybeUninit::uninit(); STACK], Vec::new());
    let mut cells = [MaybeUninit::uninit(); MOST_INSERTS];
    let target = Growing::new(&mut heap, Inserts::new(&mut cells), policy.size);
    let at_hand = spare_chunk(buf).filter(|spare_bytes| spare_bytes.len() >= STACK);
    // SAFETY: nothing else uses the array `stack`, and `buf` is not touched while the output is in its
    // spare capacity.
    let target =
        unsafe { target.starting_in(at_hand.unwrap_or(&raw mut stack as *mut SpareBytes)) };
    let mut output = Output::new(target, policy, state);
    let size = output.run(policy, write)?;
    let Output { target, at, .. } = &mut output;
    if at_hand.is_some() {
        if target.finish_in_lent_bytes(*at) {
            // SAFETY: the message has initialised the first `size` bytes of the chunk that `buf` returned.
            unsafe { buf.advance_mut(size) };
            return Ok(());
        }
        target.leave_lent_bytes(*at);
    }
    if size > buf.remaining_mut() {
        return Err(Error::buffer_too_small(size, buf.remaining_mut()));
    }
    reserve(buf, size);
    target.each_piece(*at, |piece| buf.put_slice(piece));
    Ok(())
}

/// The spare capacity of a buffer that can grow. A fixed-size buffer gives `None`: it is the caller's own
/// memory, where a failed write and stores past the message's end would be visible.
#[cfg(feature = "bytes")]
#[inline]
fn spare_chunk(buf: &mut impl bytes::BufMut) -> Option<*mut SpareBytes> {
    (buf.remaining_mut() > isize::MAX as usize / 2).then(|| {
        let spare_bytes = buf.chunk_mut();
        core::ptr::slice_from_raw_parts_mut(spare_bytes.as_mut_ptr().cast(), spare_bytes.len())
    })
}
