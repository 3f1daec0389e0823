//! Small changes to valid input, which leave some of it valid.

use fastrand::Rng;

/// Changes, inserts, removes or copies a few bytes.
pub fn mutate_bytes(input: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = input.to_vec();
    for _ in 0..rng.usize(1..3) {
        let at = rng.usize(..=bytes.len());
        let end = bytes.len().min(at + rng.usize(1..12));
        match (rng.u8(..8), bytes.get_mut(at)) {
            (0..3, Some(byte)) => *byte ^= 1 << rng.u8(..8),
            (3, Some(byte)) => *byte = [0, 1, 0x7f, 0x80, 0xff][rng.usize(..5)],
            (4, Some(byte)) => *byte = rng.u8(..),
            (5, _) => drop(bytes.drain(at..end)),
            (6, _) => bytes.extend_from_within(at..end),
            _ => bytes.insert(at, rng.u8(..)),
        }
    }
    bytes
}

const TOKENS: &[&str] = &[
    "null",
    "true",
    "0",
    "-0",
    "1",
    "2",
    "-1",
    "1.5",
    "1e2",
    "1e400",
    "4294967296",
    "0x10",
    "nan",
    "{}",
    "[]",
    "[null]",
    "[1]",
    "{\"a\":1}",
    "\"\"",
    "\"1\"",
    "\"NaN\"",
    "\"\\u0061\"",
    "\"1s\"",
    "\"\\ud800\"",
    "\"\\377\"",
    "\"HEARTS\"",
    "HEARTS",
    "\"@type\"",
    "\"value\"",
    "\"id\"",
    "id",
    "\"[classic.bonus]\"",
    "\"chosen_text\"",
    "\"chosenTree\"",
    ",",
    ":",
    "{",
    "}",
    "<",
    " ",
];

/// Replaces a word or a string of JSON or text, with another of the input or with an awkward one.
pub fn mutate_tokens(input: &[u8], rng: &mut Rng) -> Vec<u8> {
    let is_separator = |byte: &u8| b"{}[]:, \n".contains(byte);
    let mut tokens: Vec<&[u8]> =
        input.chunk_by(|left, right| !is_separator(left) && !is_separator(right)).collect();
    let words: Vec<usize> = (0..tokens.len()).filter(|at| !is_separator(&tokens[*at][0])).collect();
    for _ in 0..rng.usize(1..3) {
        let (Some(&at), Some(&other)) = (rng.choice(&words), rng.choice(&words)) else { break };
        tokens[at] = match rng.u8(..3) {
            0 => tokens[other],
            _ => TOKENS[rng.usize(..TOKENS.len())].as_bytes(),
        };
    }
    tokens.concat()
}
