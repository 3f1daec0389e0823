//! Reading enum values: by name, by number, or by the inexact names that an option allows.

use super::{ParseScalar, ValueReader};
use crate::ground::error::{Failed, Remedy, Step};
use crate::ground::hint;
use alloc::{format, string::String, vec::Vec};
use rs_hpp_json_core::raw::{self, Cursor};

/// The names and numbers of an enum, generated or from a schema.
pub trait EnumLookup {
    fn full_name(&self) -> &str;
    fn is_json_null(&self) -> bool;
    fn number_of(&self, json_name: &str) -> Option<i32>;
    fn accepts(&self, number: i32) -> bool;
    /// The schema's names of the values, aliases too.
    fn names(&self) -> Vec<&str>;
}

impl<'a, T> ValueReader<'a, T> {
    /// An enum's number, or `None` for a value that is unknown and that the options say to ignore.
    #[cfg_attr(not(any(debug_assertions, feature = "small")), inline(always))]
    pub(crate) fn enum_number(
        &mut self,
        cursor: &mut Cursor<'a>,
        lookup: impl EnumLookup,
    ) -> Step<Option<i32>> {
        let mut ahead = *cursor;
        if let Some(number) = ahead.verbatim_string().and_then(|name| lookup.number_of(name)) {
            *cursor = ahead;
            return Ok(Some(number));
        }
        let number;
        (number, *cursor) = self.any_enum_number(*cursor, &lookup)?;
        Ok(number)
    }

    /// Steps over an enum value if it is unknown and the options say to ignore it.
    #[inline]
    pub(crate) fn skip_ignored_enum(
        &mut self,
        cursor: &mut Cursor<'a>,
        lookup: impl EnumLookup,
    ) -> Step<bool> {
        if self.ignore_unknown_fields
            && let (None, after) = self.any_enum_number(*cursor, &lookup)?
        {
            *cursor = after;
            return Ok(true);
        }
        Ok(false)
    }

    /// The lookup is `dyn`, so that this is compiled once and not for each enum.
    #[inline(never)]
    fn any_enum_number(
        &mut self,
        start: Cursor<'a>,
        lookup: &dyn EnumLookup,
    ) -> Step<(Option<i32>, Cursor<'a>)> {
        let (mut cursor, is_loose) = (start, self.loose_enums);
        let number = match cursor.first() {
            b'n' if lookup.is_json_null() && cursor.eat_str("null") => Some(0),
            b'"' => {
                let name = self.string(&mut cursor)?.text;
                match lookup.number_of(&name).or_else(|| raw::parse_integer(&name).ok()) {
                    None if is_loose => match loose_matches(&name, lookup)[..] {
                        [] => None,
                        [(number, _)] => Some(number),
                        [(_, one), (_, other), ..] => {
                            let what = format!("one value: it fits both {one} and {other}");
                            return Err(self.not_a(start, &what));
                        }
                    },
                    number => number,
                }
            }
            b'-' | b'0'..=b'9' => Some(i32::parse(&mut cursor, self)?),
            _ => return Err(self.mismatch(start, &format!("a {}", lookup.full_name()))),
        };
        match number.filter(|number| lookup.accepts(*number)) {
            None if !self.ignore_unknown_fields => Err(self.unknown_value(start, lookup)),
            number => Ok((number, cursor)),
        }
    }

    #[cold]
    fn unknown_value(&mut self, at: Cursor<'a>, lookup: &dyn EnumLookup) -> Failed {
        let (guess, remedy) = match { at }.string(&mut String::new()) {
            Ok(name) => match loose_matches(&name, lookup)[..] {
                [(_, meant)] => (format!(" (did you mean {meant:?}?)"), Some(Remedy::LOOSE_ENUMS)),
                _ => (hint::nearest(&name, lookup.names().into_iter()), None),
            },
            Err(_) => (String::new(), None),
        };
        let error = self.not_a_error(at, &format!("a {}{guess}", lookup.full_name()));
        self.fail(at, error.with_remedy(remedy))
    }
}

/// The values that `given` matches inexactly, as numbers and names. Either the input or the declared name
/// may have a prefix: the enum's own name, or the words that all its values start with.
fn loose_matches<'l>(given: &str, lookup: &'l dyn EnumLookup) -> Vec<(i32, &'l str)> {
    let names = lookup.names();
    let own_name = lookup.full_name().rsplit('.').next().unwrap_or_default();
    let prefixes = ["", own_name, shared_words(&names)];
    let fits = |name: &&str| {
        prefixes.iter().any(|prefix| {
            letters(prefix).chain(letters(given)).eq(letters(name))
                || letters(prefix).chain(letters(name)).eq(letters(given))
        })
    };
    let numbered = |name| Some((lookup.number_of(name)?, name));
    let mut matches: Vec<_> = names.iter().copied().filter(fits).filter_map(numbered).collect();
    matches.dedup_by_key(|(number, _)| *number);
    matches
}

/// The name in lower case, without `_`, `-` and spaces.
fn letters(name: &str) -> impl Iterator<Item = u8> {
    name.bytes().filter(|byte| !b"_- ".contains(byte)).map(|byte| byte.to_ascii_lowercase())
}

fn shared_words<'n>(names: &[&'n str]) -> &'n str {
    let Some(first) = names.first() else { return "" };
    let mut starts = first.rmatch_indices('_').map(|(at, _)| &first[..=at]);
    starts.find(|start| names.iter().all(|name| name.starts_with(start))).unwrap_or_default()
}
