//! Binary to JSON, in two ways that give the same text.
//!
//! `streamed` writes usual messages in one pass. `walked` handles every message, option and error, through
//! the walker. Each hands a sub-message to the other.

mod streamed;
mod walked;

use self::streamed::Streaming;
use super::walker::Walker;
use crate::Error;
use crate::ground::error::Step;
use crate::json_form::write::{self, JsonWriteSettings, fail};
use crate::reflection::{Additions, MessageType, Resolver};
use crate::typed::json::JsonOut;
use alloc::vec::Vec;
use core::borrow::{Borrow, BorrowMut};
use core::ops::Range;

pub(crate) fn binary_to_json<'s>(
    ty: MessageType<'s>,
    input: &[u8],
    output: &mut Vec<u8>,
    settings: &JsonWriteSettings,
    added: Additions<'s>,
) -> Result<(), Error> {
    settings.policy.check_size(input.len())?;
    write::append(output, settings, Resolver::of(ty, added), |out| {
        let mut transcoder = Transcoder::new(input, out);
        if transcoder.stream(ty, input, out)? {
            return Ok(());
        }
        let piece = transcoder.walker.piece(input).map_err(|error| fail(out, error))?;
        transcoder.walk_message(ty, piece, out)
    })
}

/// Writes a generated `Any`.
pub(crate) fn print_any<'w, 's>(
    type_url: &str,
    value: &[u8],
    mut out: JsonOut<'w, 's>,
) -> Step<JsonOut<'w, 's>> {
    let (mut transcoder, pieces) = Transcoder::with_piece(value, &mut out)?;
    transcoder.print_any(type_url, pieces, &mut out)?;
    Ok(out)
}

/// Writes, as members, the extensions among the unknown fields of a generated message.
pub(crate) fn print_extensions<'w, 's>(
    message: &'static str,
    unknown: &[u8],
    mut out: JsonOut<'w, 's>,
) -> Step<JsonOut<'w, 's>> {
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
    let (mut transcoder, pieces) = Transcoder::with_piece(unknown, &mut out)?;
    // The message has been entered already.
    transcoder.walker.depth.leave();
    let mut frame =
        transcoder.walker.open_partial(ty, pieces).map_err(|error| fail(&mut out, error))?;
    while let Some(run) = transcoder.walker.next_run(&mut frame) {
        if run.field.is_extension() {
            transcoder.print_member(run, &mut out)?;
        }
    }
    Ok(out)
}

struct Transcoder<'a, 's> {
    walker: Walker<'a, 's>,
    streaming: Streaming,
}

impl<'a, 's> Transcoder<'a, 's> {
    fn new(input: &'a [u8], out: &JsonOut<'_, 's>) -> Self {
        let printer = out.state();
        let mut walker = Walker::new(input, printer.settings.policy, printer.resolver, true);
        walker.depth = printer.depth;
        let is_plain = printer.settings.has_no_options() && !printer.resolver.added.hex.any();
        Self { walker, streaming: if is_plain { Streaming::ON } else { Streaming::OFF } }
    }

    /// A transcoder, and all of `input` as the one piece of a message.
    fn with_piece(input: &'a [u8], out: &mut JsonOut<'_, 's>) -> Step<(Self, Range<usize>)> {
        let mut transcoder = Self::new(input, out);
        let pieces = transcoder.walker.piece(input).map_err(|error| fail(out, error))?;
        Ok((transcoder, pieces))
    }
}

impl<'a, 's> Borrow<Walker<'a, 's>> for Transcoder<'a, 's> {
    fn borrow(&self) -> &Walker<'a, 's> {
        &self.walker
    }
}

impl<'a, 's> BorrowMut<Walker<'a, 's>> for Transcoder<'a, 's> {
    fn borrow_mut(&mut self) -> &mut Walker<'a, 's> {
        &mut self.walker
    }
}
