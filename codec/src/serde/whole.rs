//! Visits the outermost value of a read: it owns the buffer of JSON text, and keeps it within the limits.

use super::FIRST_CAPACITY;
use super::capture::Part;
use super::guide::Guide;
use crate::ground::error::Failed;
use crate::ground::policy::Policy;
use crate::json_form::write::{self, JsonWriteSettings};
use crate::{Error, ErrorKind};
use alloc::vec::Vec;
use core::fmt;
use rs_hpp_json_core::raw;
use serde_core::de::{self, Deserializer, MapAccess, SeqAccess, Visitor};

/// A message as the deserializer supplied it: recorded as JSON text, or as bytes in the binary format.
pub(super) enum Input<'i> {
    /// `memory` is what remains of an explicit `max_memory` after the text's buffer.
    Json {
        text: &'i str,
        memory: Option<usize>,
    },
    Binary(&'i [u8]),
}

/// The visitor of the outermost value. It calls `finish` to decode the message before it returns, as a
/// format adds its position only to the errors of a visitor.
pub(super) struct Whole<'f, F> {
    pub name: &'static str,
    pub policy: &'f Policy,
    /// Makes the guide, which a message that comes as bytes does not need.
    pub guide: F,
    pub finish: &'f mut dyn FnMut(Input<'_>) -> Result<(), Error>,
}

/// How long the text may get. The buffer doubles as it grows, so its capacity stays within `max_memory`
/// only while its length stays within half of that.
fn max_text_len(policy: &Policy) -> usize {
    policy.memory.map_or(policy.size, |memory| policy.size.min(memory / 2))
}

/// The error for text that is longer than `max_text_len`.
#[cold]
pub(super) fn text_too_long(policy: &Policy) -> Error {
    if max_text_len(policy) < policy.size { policy.out_of_memory(0) } else { policy.too_large() }
}

impl<G: Guide, F: FnOnce() -> G> Whole<'_, F> {
    fn capture<E: de::Error>(
        self,
        visit: impl FnOnce(Part<'_, '_, G>) -> Result<(), E>,
    ) -> Result<(), E> {
        let Self { policy, guide, finish, .. } = self;
        let settings = JsonWriteSettings {
            policy: Policy { size: max_text_len(policy), ..*policy },
            ..JsonWriteSettings::DEFAULT
        };
        // One level of depth is at most an object in a list, so two brackets, and the innermost value may
        // come as a map of one reserved key. This bound only guards the stack; the JSON reader enforces the
        // exact limit.
        let brackets = policy.depth.saturating_mul(2).saturating_add(3);
        let (mut text, mut visited) = (Vec::with_capacity(FIRST_CAPACITY), Ok(()));
        let written = write::append(&mut text, &settings, *policy, |out| {
            visited = visit(Part { out, brackets, guide: guide() });
            if visited.is_ok() { Ok(()) } else { Err(Failed) }
        });
        visited?;
        written
            .map_err(|_| text_too_long(policy))
            .and_then(|()| finish_text(text, policy, finish))
            .map_err(E::custom)
    }
}

fn finish_text(
    mut text: Vec<u8>,
    policy: &Policy,
    finish: &mut dyn FnMut(Input<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    if policy.memory.is_some() {
        text.shrink_to_fit();
    }
    let memory = policy.memory.map(|memory| memory.saturating_sub(text.capacity()));
    let text = raw::utf8(&text).ok_or_else(Error::invalid_utf8)?;
    finish(Input::Json { text, memory }).map_err(|error| match error.kind() {
        // The JSON reader was given only the remaining memory, so its error would quote that amount instead
        // of the caller's limit.
        ErrorKind::MemoryLimit if memory.is_some() => {
            policy.out_of_memory(0).inside(error.path(), None)
        }
        _ => error,
    })
}

macro_rules! captured {
    ($($method:ident($($value:ident: $type:ty)?),)*) => {$(
        fn $method<E: de::Error>(self $(, $value: $type)?) -> Result<(), E> {
            self.capture(|part| part.$method($($value)?))
        }
    )*};
}

impl<'de, G: Guide, F: FnOnce() -> G> Visitor<'de> for Whole<'_, F> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a {}", self.name)
    }

    captured! {
        visit_unit(), visit_none(), visit_bool(value: bool), visit_str(value: &str),
        visit_i64(value: i64), visit_u64(value: u64), visit_i128(value: i128), visit_u128(value: u128),
        visit_f64(value: f64),
    }

    /// Also called where serde has buffered a binary format's value, although the buffer claims to be
    /// human-readable.
    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<(), E> {
        (self.finish)(Input::Binary(bytes)).map_err(E::custom)
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<(), D::Error> {
        inner.deserialize_any(self)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<(), D::Error> {
        inner.deserialize_any(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, elements: A) -> Result<(), A::Error> {
        self.capture(|part| part.visit_seq(elements))
    }

    fn visit_map<A: MapAccess<'de>>(self, members: A) -> Result<(), A::Error> {
        self.capture(|part| part.visit_map(members))
    }
}
