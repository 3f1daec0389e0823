//! Helpers for error messages: quoting text from the input, and suggesting a similar name.

use alloc::{format, string::String, vec::Vec};
use rs_hpp_json_core::raw::compat;

const SHOWN: usize = 80;

/// `text` in quotes, with control characters escaped, and cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    let shown = &text[..compat::floor_char_boundary(text, SHOWN)];
    format!("{shown:?}{}", if shown.len() < text.len() { "…" } else { "" })
}

/// ` (did you mean "name"?)` for the nearest of `names`, or nothing if none is near.
pub(crate) fn nearest<'n>(misspelt: &str, names: impl Iterator<Item = &'n str>) -> String {
    if misspelt.len() > SHOWN {
        return String::new();
    }
    match closest(misspelt, names) {
        Some((distance, name)) if distance <= misspelt.len().div_ceil(3) => {
            format!(" (did you mean {name:?}?)")
        }
        _ => String::new(),
    }
}

/// The least distance from `misspelt` to one of `names`, and that name. In a tie, the name whose
/// length is nearest to that of `misspelt` wins.
pub fn closest<S: AsRef<str>>(
    misspelt: &str,
    names: impl IntoIterator<Item = S>,
) -> Option<(usize, S)> {
    let measure = |name: S| (distance(misspelt.as_bytes(), name.as_ref().as_bytes()), name);
    let rank =
        |(distance, name): &(usize, S)| (*distance, name.as_ref().len().abs_diff(misspelt.len()));
    names.into_iter().map(measure).min_by_key(rank)
}

/// The Levenshtein distance, ignoring case.
pub fn distance(from: &[u8], to: &[u8]) -> usize {
    let mut row: Vec<usize> = (0..=to.len()).collect();
    for (done, left) in from.iter().enumerate() {
        let mut diagonal = core::mem::replace(&mut row[0], done + 1);
        for (at, right) in to.iter().enumerate() {
            let replaced = diagonal + usize::from(!left.eq_ignore_ascii_case(right));
            diagonal = row[at + 1];
            row[at + 1] = replaced.min(diagonal + 1).min(row[at] + 1);
        }
    }
    row[to.len()]
}
