//! Keys that occur twice in one object.

use alloc::vec::Vec;

use super::Value;

/// What reading a [`Value`] does with a key that an object repeats.
///
/// ```
/// use rs_hpp_json_core::{DuplicateKeys, ReadOptions};
///
/// let strict = ReadOptions::new().duplicate_keys(DuplicateKeys::Error);
/// assert!(strict.from_str(r#"{"a": 1, "a": 2}"#).is_err());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DuplicateKeys {
    /// Keep the first value.
    First,
    /// Keep the last value, at the position of the first, as JavaScript does.
    #[default]
    Last,
    /// Fail with [`ErrorKind::DuplicateKey`](crate::ErrorKind::DuplicateKey).
    Error,
}

/// Beyond this many members, the bit filter of `surely_distinct` fills up, and sorting the keys is
/// quicker.
const MAX_FILTERED: usize = 256;
/// Keys can be chosen to collide, so the filter gives up after this many comparisons a member.
const COMPARISONS: usize = 16;

/// If a key repeats among `items`, which are keys and values in turn: the indices of the items
/// that stay, in their new order.
#[inline(always)]
pub(super) fn resolve(items: &[Value<'_>], policy: DuplicateKeys) -> Option<Vec<usize>> {
    let members = items.as_chunks().0;
    let distinct = match members {
        [] | [_] => true,
        [[a, _], [b, _]] => a.as_key() != b.as_key(),
        _ => members.len() <= MAX_FILTERED && surely_distinct(members),
    };
    if distinct { None } else { resolve_by_sorting(members, policy) }
}

/// Whether all keys are certainly distinct. A bit filter on a hash of each key's first and last bytes
/// selects the keys to compare with earlier ones. False means only that a key may repeat.
#[inline(never)]
fn surely_distinct(members: &[[Value<'_>; 2]]) -> bool {
    let (mut seen, mut compared) = ([0_u64; 16], 0);
    for (at, [key, _]) in members.iter().enumerate() {
        let key = key.as_key();
        let bytes = key.as_bytes();
        let ends = match bytes.first_chunk().zip(bytes.last_chunk()) {
            Some((&head, &tail)) => {
                u32::from_le_bytes(head) ^ u32::from_le_bytes(tail).rotate_left(13)
            }
            None => bytes.iter().fold(0, |word, &byte| word << 8 | u32::from(byte)),
        };
        let hash = ends.wrapping_add(bytes.len() as u32).wrapping_mul(0x9E37_79B1) >> 22;
        let (word, bit) = (&mut seen[hash as usize / 64], 1 << (hash % 64));
        if *word & bit != 0 {
            compared += at;
            if compared > COMPARISONS * members.len()
                || members[..at].iter().any(|[other, _]| other.as_key() == key)
            {
                return false;
            }
        }
        *word |= bit;
    }
    true
}

#[cold]
fn resolve_by_sorting(members: &[[Value<'_>; 2]], policy: DuplicateKeys) -> Option<Vec<usize>> {
    let mut sorted: Vec<_> = members.iter().map(|[key, _]| key.as_key()).zip(0..).collect();
    sorted.sort_unstable();
    let mut kept: Vec<[usize; 2]> = sorted
        .chunk_by(|a, b| a.0 == b.0)
        .map(|same| {
            let winner = if policy == DuplicateKeys::First { 0 } else { same.len() - 1 };
            [2 * same[0].1, 2 * same[winner].1 + 1]
        })
        .collect();
    (kept.len() < members.len()).then(|| {
        kept.sort_unstable();
        kept.into_flattened()
    })
}
