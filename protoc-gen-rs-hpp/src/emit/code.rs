//! Lines of Rust, with indentation.

use std::fmt::{Display, Write};

use super::MARKER;
use crate::generate::Output;

#[derive(Default)]
pub(super) struct Code {
    text: String,
    depth: usize,
}

impl Code {
    pub fn generated_from(source: &str) -> Self {
        let mut code = Self::default();
        code.line(format_args!("{MARKER} from {}. Do not edit.", source.escape_debug()));
        code
    }

    pub fn line(&mut self, line: impl Display) {
        let _ = writeln!(self.text, "{:indent$}{line}", "", indent = 4 * self.depth);
    }

    pub fn blank(&mut self) {
        self.text.push('\n');
    }

    pub fn indented(&mut self, body: impl FnOnce(&mut Self)) {
        self.depth += 1;
        body(self);
        self.depth -= 1;
    }

    /// `opening {`, the indented body, and `}`.
    pub fn block(&mut self, opening: impl Display, body: impl FnOnce(&mut Self)) {
        self.line(format_args!("{opening} {{"));
        self.indented(body);
        self.line("}");
    }

    /// Adds `text` at the current depth.
    pub fn lines(&mut self, text: &str) {
        for line in text.lines() {
            if line.is_empty() { self.blank() } else { self.line(line) }
        }
    }

    /// Adds `other`, after a blank line unless it is the first thing in its block.
    pub fn paragraph(&mut self, other: Self) {
        if !other.text.is_empty() && !self.text.is_empty() && !self.text.ends_with("{\n") {
            self.blank();
        }
        self.lines(&other.text);
    }

    pub fn into_output(self, path: String) -> Output {
        Output { path: path.into(), content: self.text.into_bytes() }
    }
}
