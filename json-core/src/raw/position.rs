//! Positions in text for errors: as a line and a column, and as a path.

use alloc::string::String;
use core::fmt::Write;

use crate::raw::compat;

/// A longer key is cut to this many characters.
const MAX_KEY: usize = 40;
/// A longer path keeps this many steps at each end.
const END_STEPS: usize = 16;

/// The line and the column of `offset`, both from 1. Columns count characters.
pub fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let before = &text[..compat::floor_char_boundary(text, offset)];
    let Some(line_end) = before.rfind('\n') else {
        return (1, before.chars().count() + 1);
    };
    // Sums that fit a byte let the compiler count a whole vector at once.
    let count = |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>();
    let lines: usize = before.as_bytes().chunks(128).map(|chunk| usize::from(count(chunk))).sum();
    (lines + 1, before[line_end..].chars().count())
}

/// One level of a path.
#[derive(Clone, Debug)]
pub(crate) enum Step<K> {
    Index(u64),
    /// `None` between two members.
    Key(Option<K>),
}

impl Step<String> {
    pub fn as_deref(&self) -> Step<&str> {
        match self {
            Self::Index(index) => Step::Index(*index),
            Self::Key(key) => Step::Key(key.as_deref()),
        }
    }
}

/// The path of `depth` levels. Only the steps that are shown are asked for, so any depth is cheap.
pub(crate) fn format_path<'k>(depth: usize, step: impl Fn(usize) -> Step<&'k str>) -> String {
    let mut path = String::new();
    let head = depth.min(END_STEPS);
    let tail = depth.saturating_sub(END_STEPS).max(head);
    for level in (0..head).chain(tail..depth) {
        path.extend((level == tail && tail > head).then_some('…'));
        match step(level) {
            Step::Index(index) => _ = write!(path, "[{index}]"),
            Step::Key(Some(key)) => push_key(&mut path, key),
            Step::Key(None) => {}
        }
    }
    path
}

/// Appends `.key` to `path`, or `["key"]`, escaped and shortened, if it is not an identifier.
pub fn push_key(path: &mut String, key: &str) {
    let is_identifier = key.len() <= 2 * MAX_KEY
        && key.starts_with(|first: char| !first.is_ascii_digit())
        && key.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if is_identifier {
        path.extend((!path.is_empty()).then_some('.'));
        path.push_str(key);
        return;
    }
    let mut characters = key.chars();
    let mut shown: String = characters.by_ref().take(MAX_KEY).collect();
    shown.extend(characters.next().map(|_| '…'));
    _ = write!(path, "[{shown:?}]");
}
