//! The state of a write of JSON, and its steps.
//!
//! Every value is followed by a comma, and a closing bracket overwrites the last comma. `NO_OPTIONS` says
//! that no option is set, so that the usual output is compiled without testing any option.

mod scalar;

pub use scalar::{PrintScalar, print_bytes, print_enum, print_unchecked_text};

use super::ErrorPath;
use crate::ground::depth::Depth;
use crate::ground::error::{Failed, Step};
use crate::ground::hint;
use crate::ground::policy::Policy;
use crate::{Error, ErrorKind};
use alloc::{format, string::String, vec::Vec};
use rs_hpp_json_core::raw;

/// What `json::WriteOptions` sets, apart from the schema.
#[derive(Clone, Copy, Debug, Default)]
pub struct JsonWriteSettings {
    pub policy: Policy,
    pub pretty: bool,
    pub default_values: bool,
    pub schema_field_names: bool,
    pub enums_as_numbers: bool,
    pub unquoted_int64: bool,
    pub decimal_places: Option<u8>,
    pub redact: bool,
}

impl JsonWriteSettings {
    pub const DEFAULT: Self = Self {
        policy: Policy::DEFAULT,
        pretty: false,
        default_values: false,
        schema_field_names: false,
        enums_as_numbers: false,
        unquoted_int64: false,
        decimal_places: None,
        redact: false,
    };

    /// Whether the output is canonical and compact.
    #[inline]
    pub fn has_no_options(&self) -> bool {
        let switches = [
            self.pretty,
            self.default_values,
            self.schema_field_names,
            self.enums_as_numbers,
            self.unquoted_int64,
            self.redact,
        ];
        !switches.contains(&true) && self.decimal_places.is_none()
    }
}

/// The end of the output, with the state of the write.
pub type ValueOut<'w, T> = raw::Out<'w, Printer<T>>;

/// The state of one write.
pub struct Printer<T> {
    pub(crate) settings: JsonWriteSettings,
    pub(crate) resolver: T,
    /// Whether the bytes of the field that is being written are hex.
    pub(crate) bytes_are_hex: bool,
    pub(crate) depth: Depth,
    max_size: usize,
    indent: usize,
    pub(crate) error: Option<Error>,
    /// Whether the transcoder is on its one-pass attempt at a message, which it retries after any failure.
    pub(crate) is_streaming: bool,
    /// The full name of the last message type found to have no known extensions, to avoid repeating the
    /// look-up.
    pub(crate) not_extended: &'static str,
}

/// Appends the one value that `print` writes.
#[inline]
pub(crate) fn append<T>(
    buffer: &mut Vec<u8>,
    settings: &JsonWriteSettings,
    resolver: T,
    print: impl FnOnce(&mut ValueOut<'_, T>) -> Step,
) -> Result<(), Error> {
    let policy = &settings.policy;
    let printer = Printer {
        settings: *settings,
        resolver,
        bytes_are_hex: false,
        depth: Depth::outside_message(policy),
        // The comma after the outermost message does not count.
        max_size: policy.size.saturating_add(1),
        indent: 0,
        error: None,
        is_streaming: false,
        not_extended: "",
    };
    raw::append(buffer, printer, |mut out| match print(&mut out).and_then(|()| check_size(&out)) {
        Ok(()) => {
            out.truncate(out.len() - 1);
            Ok(out)
        }
        Err(Failed) => Err(out.state_mut().error.take().unwrap_or_else(|| policy.too_large())),
    })
}

/// Records `error`, with the path that the output so far leads to.
#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
pub(crate) fn fail(out: &mut ValueOut<'_, impl ErrorPath>, error: Error) -> Failed {
    #[cold]
    #[inline(never)]
    fn record<'w, T: ErrorPath>(mut out: ValueOut<'w, T>, error: Error) -> ValueOut<'w, T> {
        // The transcoder will retry and may succeed, and finding the path costs a pass over all the output.
        if out.state().is_streaming {
            return out;
        }
        let written = String::from_utf8_lossy(out.written());
        let path = out.state().resolver.path_at(&written, written.len());
        out.state_mut().error = Some(error.inside(&path, None));
        out
    }
    out.call_infallible(|out| record(out, error));
    Failed
}

#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
pub(crate) fn invalid(out: &mut ValueOut<'_, impl ErrorPath>, cause: &'static str) -> Failed {
    fail(out, Error::new(ErrorKind::InvalidValue, cause))
}

/// Fails if the output is over the size limit. Borrowing messages can share parts, so one that is small in
/// memory can be too large to write.
#[inline(always)]
pub(crate) fn check_size(out: &ValueOut<'_, impl Sized>) -> Step {
    if out.len() > out.state().max_size { Err(Failed) } else { Ok(()) }
}

#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
pub(crate) fn enter(out: &mut ValueOut<'_, impl ErrorPath>) -> Step {
    let printer = out.state_mut();
    if printer.depth.enter() {
        return Ok(());
    }
    let error = printer.settings.policy.too_deep();
    Err(fail(out, error))
}

#[inline(always)]
pub(crate) fn leave(out: &mut ValueOut<'_, impl Sized>) {
    out.state_mut().depth.leave();
}

#[inline(always)]
fn is_pretty<const NO_OPTIONS: bool>(out: &ValueOut<'_, impl Sized>) -> bool {
    !NO_OPTIONS && out.state().settings.pretty
}

#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
pub(crate) fn open<const NO_OPTIONS: bool>(out: &mut ValueOut<'_, impl Sized>, bracket: u8) {
    out.byte(bracket);
    if !NO_OPTIONS {
        out.state_mut().indent += 2;
    }
}

/// Call before each key and element. In pretty output it starts a new line.
#[inline(always)]
pub(crate) fn item<const NO_OPTIONS: bool>(out: &mut ValueOut<'_, impl Sized>) {
    if is_pretty::<NO_OPTIONS>(out) {
        out.call_infallible(new_line);
    }
}

#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
pub(crate) fn close<const NO_OPTIONS: bool>(out: &mut ValueOut<'_, impl Sized>, bracket: u8) {
    if !NO_OPTIONS {
        out.state_mut().indent -= 2;
    }
    if is_pretty::<NO_OPTIONS>(out) && out.last() == b',' {
        out.truncate(out.len() - 1);
        out.call_infallible(new_line);
    }
    out.close_comma(bracket);
}

/// Turns the value just written into a key.
#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
pub(crate) fn colon<const NO_OPTIONS: bool>(out: &mut ValueOut<'_, impl Sized>) {
    out.truncate(out.len() - 1);
    out.prefix(b": ", 1 + usize::from(is_pretty::<NO_OPTIONS>(out)));
}

#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
pub(crate) fn key<const NO_OPTIONS: bool>(out: &mut ValueOut<'_, impl Sized>, name: &str) {
    item::<NO_OPTIONS>(out);
    out.string_then(name, b':');
    if is_pretty::<NO_OPTIONS>(out) {
        out.byte(b' ');
    }
}

/// Writes a field's JSON name or its schema name, as the options ask, unless that name means another field.
#[inline(always)]
pub(crate) fn field_key<const NO_OPTIONS: bool>(
    out: &mut ValueOut<'_, impl ErrorPath>,
    name: &str,
    name_is_taken: bool,
    json_name: &str,
    is_shadowed: bool,
) -> Step {
    if !NO_OPTIONS && out.state().settings.schema_field_names && !name_is_taken {
        key::<NO_OPTIONS>(out, name);
        return Ok(());
    }
    key::<NO_OPTIONS>(out, json_name);
    if is_shadowed { Err(fail(out, shadowed(name, json_name))) } else { Ok(()) }
}

#[cold]
fn shadowed(name: &str, json_name: &str) -> Error {
    let cause = format!(
        "{name} cannot be written, as another field has the key {}",
        hint::quoted(json_name)
    );
    Error::new(ErrorKind::InvalidValue, cause)
}

/// Fails for a required field that is not set, unless the options allow partial messages.
#[cold]
#[inline(never)]
pub(crate) fn missing_required<'w, T: ErrorPath>(
    mut out: ValueOut<'w, T>,
    name: &str,
) -> Step<ValueOut<'w, T>> {
    if out.state().settings.policy.allow_partial {
        return Ok(out);
    }
    key::<true>(&mut out, name);
    Err(fail(&mut out, Error::missing_required()))
}

fn new_line<'w, T>(mut out: ValueOut<'w, T>) -> ValueOut<'w, T> {
    const SPACES: [u8; 32] = [b' '; 32];
    let mut indent = out.state().indent;
    out.byte(b'\n');
    while indent > SPACES.len() {
        out.bytes(&SPACES);
        indent -= SPACES.len();
    }
    out.prefix(&SPACES, indent);
    out
}
