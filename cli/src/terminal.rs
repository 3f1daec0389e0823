//! Keeps control characters from a terminal, which would obey them.

use std::io::{self, Write};

/// Escapes control characters as `\uXXXX`, which is valid in a string of both JSON and the text format.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        let reorders = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if reorders || character.is_control() && !matches!(character, '\n' | '\t') {
            escaped += &format!("\\u{:04x}", u32::from(character));
        } else {
            escaped.push(character);
        }
    }
    escaped
}

/// Escapes the UTF-8 that passes through it.
pub struct Escaping<W> {
    output: W,
    /// The start of a character that the next write completes.
    pending: Vec<u8>,
}

impl<W> Escaping<W> {
    pub fn new(output: W) -> Self {
        Self { output, pending: Vec::new() }
    }
}

impl<W: Write> Write for Escaping<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.pending.extend_from_slice(bytes);
        let unfinished = self.pending.utf8_chunks().last().map_or(0, |chunk| chunk.invalid().len());
        let whole = self.pending.len() - unfinished;
        let text = escape(&String::from_utf8_lossy(&self.pending[..whole]));
        self.pending.drain(..whole);
        self.output.write_all(text.as_bytes())?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_characters_that_are_split_between_writes() {
        let mut terminal = Escaping::new(Vec::new());
        for byte in "é\u{1b}[2J\u{9b}\u{7f}\r\u{202e}😀\t\n".bytes() {
            terminal.write_all(&[byte]).unwrap();
        }
        assert_eq!(terminal.output, "é\\u001b[2J\\u009b\\u007f\\u000d\\u202e😀\t\n".as_bytes());
    }
}
