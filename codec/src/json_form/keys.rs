//! A message's JSON keys, worked out at compile time from its table.
//!
//! Where one key names two fields, a JSON name beats a schema name, and then the lower number wins.

use core::num::NonZero;

/// A field, as JSON sees it.
#[derive(Clone, Copy)]
pub struct Field {
    pub(crate) number: u32,
    pub(crate) name: &'static str,
    pub(crate) json_name: &'static str,
    /// `"jsonName":`, without escapes.
    pub(crate) key: &'static str,
    /// Whether `key` is valid JSON and names this field, so that it can be matched and written as is.
    pub(crate) is_literal: bool,
    /// Whether another field has this JSON name and wins.
    pub(crate) is_shadowed: bool,
    /// Whether `name` is the JSON name of another field, and so cannot be this field's key.
    pub(crate) name_is_taken: bool,
}

impl Field {
    pub const fn new(number: u32, name: &'static str, key: &'static str) -> Self {
        let json_name = key.split_at(key.len() - 2).0.split_at(1).1;
        Self {
            number,
            name,
            json_name,
            key,
            is_literal: needs_no_escapes(json_name),
            is_shadowed: false,
            name_is_taken: false,
        }
    }
}

const fn needs_no_escapes(name: &str) -> bool {
    let mut rest = name.as_bytes();
    while let [b' '..=b'!' | b'#'..=b'[' | b']'.., after @ ..] = rest {
        rest = after;
    }
    rest.is_empty()
}

/// `"jsonName":` for a field of a run-time schema, padded so that it is copied and compared in words.
#[derive(Clone, Copy)]
pub(crate) struct JsonKey {
    pub padded: [u8; 32],
    /// `None` if the key is too long, or cannot be used as it is.
    pub len: Option<NonZero<u8>>,
}

impl JsonKey {
    pub const NONE: Self = Self { padded: [0; 32], len: None };

    pub fn new(json_name: &str) -> Self {
        let (mut key, text) = (Self::NONE, ["\"", json_name, "\":"].concat());
        if let Some(start) =
            key.padded.get_mut(..text.len()).filter(|_| needs_no_escapes(json_name))
        {
            start.copy_from_slice(text.as_bytes());
            key.len = NonZero::new(text.len() as u8);
        }
        key
    }

    /// The key's length, if `text` starts with the key.
    #[inline(always)]
    pub fn starts(&self, text: &[u8; 32]) -> Option<usize> {
        let len = usize::from(self.len?.get());
        let word = |bytes: &[u8; 32], index: usize| u64::from_le_bytes(bytes.as_chunks().0[index]);
        // Each word is compared only as far as the key goes, and most keys end in the first two.
        for index in 0..4 {
            let difference = word(&self.padded, index) ^ word(text, index);
            if len <= 8 * index + 8 {
                return (difference << (64 * index + 64 - 8 * len) == 0).then_some(len);
            }
            if difference != 0 {
                break;
            }
        }
        None
    }
}

/// The fields in number order, and a hash table of their names.
pub struct KeyTable<const FIELDS: usize, const BUCKETS: usize> {
    fields: [Field; FIELDS],
    buckets: [u32; BUCKETS],
}

/// How many buckets keep the table of this many fields, each with two names, under two thirds full.
pub const fn buckets_for(fields: usize) -> usize {
    (fields * 3 + 1).next_power_of_two()
}

impl<const FIELDS: usize, const BUCKETS: usize> KeyTable<FIELDS, BUCKETS> {
    pub const fn new(mut fields: [Field; FIELDS]) -> Self {
        let mut buckets = [0; BUCKETS];
        let mut entry = 0;
        while entry < 2 * FIELDS {
            let (index, is_json_name) = (entry % FIELDS, entry < FIELDS);
            let name = if is_json_name { fields[index].json_name } else { fields[index].name };
            match probe(&fields, &buckets, name) {
                Err(vacant) => buckets[vacant] = (index as u32 + 1) << 1 | is_json_name as u32,
                Ok(_) if is_json_name => {
                    fields[index].is_shadowed = true;
                    fields[index].is_literal = false;
                }
                Ok(winner) => fields[index].name_is_taken = winner != index,
            }
            entry += 1;
        }
        Self { fields, buckets }
    }

    pub const fn keys(&'static self) -> Keys {
        Keys { fields: &self.fields, buckets: &self.buckets }
    }
}

/// A `KeyTable` of any size.
#[derive(Clone, Copy)]
pub struct Keys {
    pub(crate) fields: &'static [Field],
    /// Zero if vacant. Otherwise the field's index plus one, followed by a bit that is set if the bucket is
    /// for the JSON name.
    buckets: &'static [u32],
}

impl Keys {
    /// The index of the field that has this key.
    #[inline]
    pub(crate) fn find(&self, key: &str) -> Option<usize> {
        probe(self.fields, self.buckets, key).ok()
    }
}

/// The index of the field with this key, or else the vacant bucket for it.
#[inline]
const fn probe(fields: &[Field], buckets: &[u32], key: &str) -> Result<usize, usize> {
    let (key, (first, last)) = (key.as_bytes(), ends(key.as_bytes()));
    let mixed = (first ^ last.rotate_left(29)).wrapping_add(key.len() as u64);
    let mut bucket = ((mixed ^ mixed >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as usize;
    loop {
        bucket &= buckets.len() - 1;
        let Some(index) = (buckets[bucket] as usize >> 1).checked_sub(1) else {
            return Err(bucket);
        };
        let field = &fields[index];
        let name = if buckets[bucket] & 1 == 1 { field.json_name } else { field.name }.as_bytes();
        if name.len() == key.len() && equal(name, key) {
            return Ok(index);
        }
        bucket += 1;
    }
}

/// The first and last bytes of `name` as two words. With the length, they distinguish all names of up to 16
/// bytes.
#[inline(always)]
const fn ends(name: &[u8]) -> (u64, u64) {
    if let (Some(first), Some(last)) = (name.first_chunk(), name.last_chunk()) {
        (u64::from_le_bytes(*first), u64::from_le_bytes(*last))
    } else if let (Some(first), Some(last)) = (name.first_chunk(), name.last_chunk()) {
        (u32::from_le_bytes(*first) as u64, u32::from_le_bytes(*last) as u64)
    } else if let [first, ..] = name {
        (*first as u64, (name[name.len() / 2] as u64) << 8 | name[name.len() - 1] as u64)
    } else {
        (0, 0)
    }
}

/// Compares names of one length.
#[inline(always)]
const fn equal(mut left: &[u8], mut right: &[u8]) -> bool {
    loop {
        let (ours, theirs) = (ends(left), ends(right));
        if ours.0 != theirs.0 || ours.1 != theirs.1 {
            return false;
        }
        if left.len() <= 16 {
            return true;
        }
        (left, right) = (left.split_at(8).1, right.split_at(8).1);
    }
}

/// A bit set of the fields that have occurred in an object.
pub trait Seen: Copy + AsMut<[u64]> {
    const NONE: Self;
}

impl<const WORDS: usize> Seen for [u64; WORDS] {
    const NONE: Self = [0; WORDS];
}

/// Marks a field as seen. Returns false if it was seen before.
#[inline(always)]
pub(crate) fn mark(seen: &mut [u64], index: usize) -> bool {
    let (word, bit) = (&mut seen[index / 64], 1 << (index % 64));
    core::mem::replace(word, *word | bit) & bit == 0
}
