//! Saying where an offset is. This is worked out only after a failure, by reading the text again.

use alloc::{string::String, vec::Vec};
use core::fmt::Write;

use super::{Cursor, Syntax};

/// A longer key is cut to this many characters.
const MAX_KEY: usize = 40;
/// A longer path keeps this many steps at each end.
const END_STEPS: usize = 16;
/// Levels below this many are only counted, so that brackets alone cannot exhaust memory.
const MAX_STEPS: usize = 1 << 16;

/// The line and the column of `offset`, both from 1. Columns count characters.
pub fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let before = &text[..text.floor_char_boundary(offset)];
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

/// The path to `offset` in `text`, such as `people[1].phones[0].type`. The text need not be
/// complete or valid. An offset at a key, or inside its value, includes that key.
#[cold]
pub fn path_at(text: &str, offset: usize) -> String {
    let mut steps = Vec::new();
    let mut cursor = Cursor::new(text.strip_prefix('\u{FEFF}').unwrap_or(text));
    let mut scratch = String::new();
    let mut deeper = 0_usize;
    loop {
        let next = cursor.skip_space(Syntax::Relaxed);
        let at = text.len() - cursor.remaining();
        if at > offset || at == offset && next != b'"' || cursor.remaining() == 0 {
            break;
        }
        let full = steps.len() == MAX_STEPS;
        match (next, steps.last_mut().filter(|_| deeper == 0)) {
            (b'"', Some(Step::Key(key @ None))) => {
                let Ok(name) = cursor.string(&mut scratch) else { break };
                *key = Some(String::from(name.as_str()));
                continue;
            }
            (b'"', _) => match cursor.skip_string() {
                Ok(()) => continue,
                Err(_) => break,
            },
            (b'/', _) => break,
            (b'[' | b'{', _) if full => deeper += 1,
            (b']' | b'}', _) if deeper > 0 => deeper -= 1,
            (b'[', _) => steps.push(Step::Index(0)),
            (b'{', _) => steps.push(Step::Key(None)),
            (b']' | b'}', _) => _ = steps.pop(),
            (b',', Some(Step::Index(index))) => *index += 1,
            (b',', Some(Step::Key(key))) => *key = None,
            _ => {}
        }
        let rest = cursor.rest();
        cursor = Cursor::new(&rest[rest.ceil_char_boundary(1)..]);
    }
    format_path(&steps)
}

pub(crate) fn format_path(steps: &[Step<impl AsRef<str>>]) -> String {
    let mut path = String::new();
    let hidden = END_STEPS..steps.len().saturating_sub(END_STEPS);
    for (level, step) in steps.iter().enumerate() {
        match step {
            _ if hidden.contains(&level) => path.extend((level == END_STEPS).then_some('…')),
            Step::Index(index) => _ = write!(path, "[{index}]"),
            Step::Key(Some(key)) => push_key(&mut path, key.as_ref()),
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
