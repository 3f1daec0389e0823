//! The state of a write of JSON, and its steps.
//!
//! Every value is followed by a comma, and a closing bracket takes the last one back. `PLAIN` says that
//! no option is set, so that the usual output is compiled without any test of one.

mod scalar;

pub use scalar::{PrintScalar, print_bytes, print_enum, print_unchecked_text};

use crate::ground::error::{Failed, Step};
use crate::ground::hint;
use crate::ground::limits::Limits;
use crate::{Error, ErrorKind};
use alloc::{format, string::String, vec::Vec};
use rs_hpp_json_core::raw;

/// What `json::WriteOptions` sets, apart from the schema.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    pub limits: Limits,
    pub pretty: bool,
    pub default_values: bool,
    pub schema_field_names: bool,
    pub enums_as_numbers: bool,
    pub unquoted_int64: bool,
    pub decimal_places: Option<u8>,
    pub redact: bool,
}

impl Settings {
    pub const DEFAULT: Self = Self {
        limits: Limits::DEFAULT,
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
    pub fn is_plain(&self) -> bool {
        let spelling = [
            self.pretty,
            self.default_values,
            self.schema_field_names,
            self.enums_as_numbers,
            self.unquoted_int64,
            self.redact,
        ];
        !spelling.contains(&true) && self.decimal_places.is_none()
    }
}

/// The end of the output, with the state of the write.
pub type Out<'w, T> = raw::Out<'w, Printer<T>>;

/// The state of one write.
pub struct Printer<T> {
    pub(crate) settings: Settings,
    pub(crate) resolver: T,
    /// Whether the bytes of the field that is being written are hex.
    pub(crate) bytes_are_hex: bool,
    /// How many more levels may be entered.
    pub(crate) depth: u32,
    max_size: usize,
    indent: usize,
    pub(crate) error: Option<Error>,
    /// Whether a message is being streamed, which after any failure is started again.
    pub(crate) is_streaming: bool,
    /// The latest message that was found to have no known extensions.
    pub(crate) not_extended: &'static str,
}

/// Appends the one value that `print` writes.
#[inline]
pub(crate) fn append<T>(
    buffer: &mut Vec<u8>,
    settings: &Settings,
    resolver: T,
    print: impl FnOnce(&mut Out<'_, T>) -> Step,
) -> Result<(), Error> {
    let limits = &settings.limits;
    let printer = Printer {
        settings: *settings,
        resolver,
        bytes_are_hex: false,
        // The outermost message takes a level too, and its comma does not count.
        depth: limits.depth.saturating_add(1),
        max_size: limits.size.saturating_add(1),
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
        Err(Failed) => Err(out.state_mut().error.take().unwrap_or_else(|| limits.too_large())),
    })
}

/// Records `error`, with the path that the output so far leads to.
#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
pub(crate) fn fail(out: &mut Out<'_, impl Sized>, error: Error) -> Failed {
    #[cold]
    #[inline(never)]
    fn record<'w, T>(mut out: Out<'w, T>, error: Error) -> Out<'w, T> {
        // The second attempt may succeed, and a path costs a pass over all the output.
        if out.state().is_streaming {
            return out;
        }
        let written = String::from_utf8_lossy(out.written());
        let path = raw::path_at(&written, written.len());
        out.state_mut().error = Some(error.inside(&path, None));
        out
    }
    out.call_infallible(|out| record(out, error));
    Failed
}

#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
pub(crate) fn invalid(out: &mut Out<'_, impl Sized>, cause: &'static str) -> Failed {
    fail(out, Error::new(ErrorKind::InvalidValue, cause))
}

/// Borrowing messages can share parts, so a small one can be too large to write.
#[inline(always)]
pub(crate) fn check_size(out: &Out<'_, impl Sized>) -> Step {
    if out.len() > out.state().max_size { Err(Failed) } else { Ok(()) }
}

#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
pub(crate) fn enter(out: &mut Out<'_, impl Sized>) -> Step {
    let printer = out.state_mut();
    match printer.depth.checked_sub(1) {
        Some(depth) => {
            printer.depth = depth;
            Ok(())
        }
        None => {
            let error = printer.settings.limits.too_deep();
            Err(fail(out, error))
        }
    }
}

#[inline(always)]
pub(crate) fn leave(out: &mut Out<'_, impl Sized>) {
    out.state_mut().depth += 1;
}

#[inline(always)]
fn is_pretty<const PLAIN: bool>(out: &Out<'_, impl Sized>) -> bool {
    !PLAIN && out.state().settings.pretty
}

#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
pub(crate) fn open<const PLAIN: bool>(out: &mut Out<'_, impl Sized>, bracket: u8) {
    out.byte(bracket);
    if !PLAIN {
        out.state_mut().indent += 2;
    }
}

/// Goes before each key and element.
#[inline(always)]
pub(crate) fn item<const PLAIN: bool>(out: &mut Out<'_, impl Sized>) {
    if is_pretty::<PLAIN>(out) {
        out.call_infallible(new_line);
    }
}

#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
pub(crate) fn close<const PLAIN: bool>(out: &mut Out<'_, impl Sized>, bracket: u8) {
    if !PLAIN {
        out.state_mut().indent -= 2;
    }
    if is_pretty::<PLAIN>(out) && out.last() == b',' {
        out.truncate(out.len() - 1);
        out.call_infallible(new_line);
    }
    out.close_comma(bracket);
}

/// Turns the value just written into a key.
#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
pub(crate) fn colon<const PLAIN: bool>(out: &mut Out<'_, impl Sized>) {
    out.truncate(out.len() - 1);
    out.prefix(b": ", 1 + usize::from(is_pretty::<PLAIN>(out)));
}

#[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
pub(crate) fn key<const PLAIN: bool>(out: &mut Out<'_, impl Sized>, name: &str) {
    item::<PLAIN>(out);
    out.string_then(name, b':');
    if is_pretty::<PLAIN>(out) {
        out.byte(b' ');
    }
}

/// The key of a field, in the spelling that the options ask for, unless that names another field.
#[inline(always)]
pub(crate) fn field_key<const PLAIN: bool>(
    out: &mut Out<'_, impl Sized>,
    name: &str,
    name_is_taken: bool,
    json_name: &str,
    is_shadowed: bool,
) -> Step {
    if !PLAIN && out.state().settings.schema_field_names && !name_is_taken {
        key::<PLAIN>(out, name);
        return Ok(());
    }
    key::<PLAIN>(out, json_name);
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
pub(crate) fn missing_required<'w, T>(mut out: Out<'w, T>, name: &str) -> Step<Out<'w, T>> {
    if out.state().settings.limits.allow_partial {
        return Ok(out);
    }
    key::<true>(&mut out, name);
    Err(fail(&mut out, Error::missing_required()))
}

fn new_line<'w, T>(mut out: Out<'w, T>) -> Out<'w, T> {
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
