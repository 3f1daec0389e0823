//! Where growing output ends up: at the end of a `Vec`, in a new one, or in a `BufMut`.
#![allow(unsafe_code)]

use super::growing::{LARGE, Room};
use super::inserts::{Inserts, MOST_INSERTS};
use super::{Growing, Output};
use crate::Error;
use crate::ground::limits::Limits;
use alloc::vec::Vec;
use core::mem::MaybeUninit;

/// Output starts on the stack where its destination is not there yet. No large field fits, so those
/// wait to be copied until the size is known.
const STACK: usize = LARGE;

/// Appends what `write` writes. An error leaves the buffer as it was.
#[inline]
pub fn append<'m, S>(
    buffer: &mut Vec<u8>,
    limits: &Limits,
    state: S,
    write: impl FnOnce(&mut Output<Growing<'_, 'm>, S>) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut slots = [MaybeUninit::uninit(); MOST_INSERTS];
    let target = Growing::new(buffer, Inserts::new(&mut slots), limits.size);
    let mut output = Output::new(target, limits, state);
    output.run(limits, write)?;
    output.target.finish(output.at);
    Ok(())
}

/// What `write` writes, in a buffer that is hardly larger.
#[inline]
pub fn to_vec<'m, S>(
    limits: &Limits,
    state: S,
    write: impl FnOnce(&mut Output<Growing<'_, 'm>, S>) -> Result<(), Error>,
) -> Result<Vec<u8>, Error> {
    let (mut stack, mut heap) = ([MaybeUninit::uninit(); STACK], Vec::new());
    let mut slots = [MaybeUninit::uninit(); MOST_INSERTS];
    let target = Growing::new(&mut heap, Inserts::new(&mut slots), limits.size);
    // SAFETY: nothing else uses the stack.
    let mut output =
        Output::new(unsafe { target.starting_in(&raw mut stack as *mut Room) }, limits, state);
    let size = output.run(limits, write)?;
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

/// Puts what `write` writes into `buf`, which an error leaves as it was. If the message does not fit
/// the room that `buf` has at hand, `reserve` is told its size first.
#[cfg(feature = "bytes")]
#[inline]
pub fn to_buf<'m, S, B: bytes::BufMut>(
    buf: &mut B,
    reserve: impl FnOnce(&mut B, usize),
    limits: &Limits,
    state: S,
    write: impl FnOnce(&mut Output<Growing<'_, 'm>, S>) -> Result<(), Error>,
) -> Result<(), Error> {
    let (mut stack, mut heap) = ([MaybeUninit::uninit(); STACK], Vec::new());
    let mut slots = [MaybeUninit::uninit(); MOST_INSERTS];
    let target = Growing::new(&mut heap, Inserts::new(&mut slots), limits.size);
    let at_hand = spare_room(buf).filter(|room| room.len() >= STACK);
    // SAFETY: nothing else uses the stack, and `buf` is not touched while the output is in its room.
    let target = unsafe { target.starting_in(at_hand.unwrap_or(&raw mut stack as *mut Room)) };
    let mut output = Output::new(target, limits, state);
    let size = output.run(limits, write)?;
    let Output { target, at, .. } = &mut output;
    if at_hand.is_some() {
        if target.finish_in_lent_room(*at) {
            // SAFETY: the message is the start of the room that `buf` gave.
            unsafe { buf.advance_mut(size) };
            return Ok(());
        }
        target.leave_lent_room(*at);
    }
    if size > buf.remaining_mut() {
        return Err(Error::buffer_too_small(size, buf.remaining_mut()));
    }
    reserve(buf, size);
    target.each_piece(*at, |piece| buf.put_slice(piece));
    Ok(())
}

/// The room at the end of a buffer that grows. One of a fixed size is the caller's own memory, where
/// a failed write and the bytes past a message's end would show.
#[cfg(feature = "bytes")]
#[inline]
fn spare_room(buf: &mut impl bytes::BufMut) -> Option<*mut Room> {
    (buf.remaining_mut() > isize::MAX as usize / 2).then(|| {
        let room = buf.chunk_mut();
        core::ptr::slice_from_raw_parts_mut(room.as_mut_ptr().cast(), room.len())
    })
}
