//! Strings of the lengths that real ones have.

use fastrand::Rng;

const WORDS: &str = "account blue cache cart checkout cluster data edge east frontend gateway gold \
    inventory large lamp mug node north order payment pod queue retry search shard shipping small \
    steel store sync table token update user west worker";

const FOREIGN_WORDS: &str =
    "Zoë Müller São Kraków Åsa José Łódź Ñandú Zürich 東京 王芳 Москва Ελένη";

/// One of the words of `list`, which has spaces between them.
pub fn pick(rng: &mut Rng, list: &'static str) -> &'static str {
    list.split(' ').nth(rng.usize(..list.split(' ').count())).unwrap_or_default()
}

pub fn word(rng: &mut Rng) -> &'static str {
    pick(rng, WORDS)
}

pub fn phrase(rng: &mut Rng, count: std::ops::RangeInclusive<usize>, between: &str) -> String {
    super::some::<_, Vec<&str>>(rng, count, word).join(between)
}

/// A phrase that has a word outside ASCII one time in three.
pub fn name(rng: &mut Rng) -> String {
    let first = if rng.u8(..3) == 0 { pick(rng, FOREIGN_WORDS) } else { word(rng) };
    if rng.bool() { format!("{first} {}", word(rng)) } else { first.into() }
}

/// Between so many bytes of words, of which one in four is outside ASCII.
pub fn sentence(rng: &mut Rng, len: std::ops::RangeInclusive<usize>) -> String {
    let (len, mut text) = (rng.usize(len), String::from(pick(rng, FOREIGN_WORDS)));
    while text.len() < len {
        text.extend([" ", if rng.u8(..4) == 0 { pick(rng, FOREIGN_WORDS) } else { word(rng) }]);
    }
    text
}

pub fn hex(rng: &mut Rng, len: usize) -> String {
    (0..len).map(|_| rng.digit(16)).collect()
}

pub fn bytes(rng: &mut Rng, len: usize) -> Vec<u8> {
    (0..len).map(|_| rng.u8(..)).collect()
}
