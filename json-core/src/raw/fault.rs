//! The tokenizer's errors: two words, and no allocation until one is shown.

use super::{Cursor, Locator, OptionClause, Syntax};
use crate::{Error, ErrorKind};

/// What the tokenizer found wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "`Fault::cause` describes each")]
pub enum Problem {
    Truncated,
    ExpectedValue,
    ExpectedKey,
    ExpectedString,
    ExpectedNumber,
    ExpectedColon,
    ExpectedCommaOrBracket,
    ExpectedCommaOrBrace,
    ExpectedEnd,
    InvalidNumber,
    LeadingZero,
    InvalidEscape,
    LoneSurrogate,
    ControlCharacter,
    SingleQuote,
    Fence,
    Comment,
    TrailingComma,
    NonFinite,
    TooDeep,
}

/// A [`Problem`] and its position, which is counted from the end as a cursor knows no start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    problem: Problem,
    remaining: usize,
}

impl Fault {
    /// What is wrong.
    pub fn problem(self) -> Problem {
        self.problem
    }

    /// The number of bytes between the fault and the end of the text.
    pub fn remaining(self) -> usize {
        self.remaining
    }

    /// The offset in `text`, which is what the cursor was made from.
    pub fn offset(self, text: &str) -> usize {
        text.len().saturating_sub(self.remaining)
    }

    /// [`ErrorKind::Truncated`], [`ErrorKind::DepthLimit`] or [`ErrorKind::Malformed`].
    pub fn kind(self) -> ErrorKind {
        match self.problem {
            Problem::Truncated => ErrorKind::Truncated,
            Problem::TooDeep => ErrorKind::DepthLimit,
            _ => ErrorKind::Malformed,
        }
    }

    /// The cause, in words. The sentence goes on with the `option_clause`, if there is one.
    pub fn cause(self) -> &'static str {
        match self.problem {
            Problem::Truncated => "the input ends before the document does",
            Problem::ExpectedValue => "expected a value",
            Problem::ExpectedKey => "expected a key in double quotes",
            Problem::ExpectedString => "expected a string",
            Problem::ExpectedNumber => "expected a number",
            Problem::ExpectedColon => "expected `:` after the key",
            Problem::ExpectedCommaOrBracket => "expected `,` or `]`",
            Problem::ExpectedCommaOrBrace => "expected `,` or `}`",
            Problem::ExpectedEnd => "unexpected text after the end of the document",
            Problem::InvalidNumber => "expected a digit in the number",
            Problem::LeadingZero => "a number cannot have a leading zero",
            Problem::InvalidEscape => "invalid escape in a string",
            Problem::LoneSurrogate => "a `\\u` escape is half of a surrogate pair",
            Problem::ControlCharacter => "a control character in a string must be escaped",
            Problem::SingleQuote => "strings need double quotes, not single ones",
            Problem::Fence => "a Markdown code fence is not JSON: remove the lines with ```",
            Problem::Comment => "a comment",
            Problem::TrailingComma => "a trailing comma",
            Problem::NonFinite => "a bare NaN or Infinity",
            Problem::TooDeep => "the nesting is deeper",
        }
    }

    /// The option that decides whether this is a fault.
    pub fn option_clause(self) -> Option<OptionClause> {
        match self.problem {
            Problem::Comment | Problem::TrailingComma | Problem::NonFinite => {
                Some(OptionClause { before: " needs the ", option: "relaxed", after: " option" })
            }
            Problem::TooDeep => Some(OptionClause::allows("max_depth")),
            _ => None,
        }
    }

    /// The public error, with its path, line and column in `text`.
    #[cold]
    pub fn into_error(self, text: &str) -> Error {
        Locator::new(text).explain(self)
    }
}

impl Cursor<'_> {
    /// `problem` at this position, or truncation if this is the end.
    #[cold]
    pub fn fault(self, problem: Problem) -> Fault {
        let remaining = self.remaining();
        Fault { problem: if remaining == 0 { Problem::Truncated } else { problem }, remaining }
    }

    /// The fault for a token that is not the `expected` one. Where the text shows a more telling
    /// cause, such as a comment or a word cut short by the end, that is given instead.
    #[cold]
    pub fn unexpected(self, expected: Problem, syntax: Syntax) -> Fault {
        let rest = self.rest();
        let relaxed = syntax == Syntax::Relaxed;
        let value = matches!(expected, Problem::ExpectedValue | Problem::ExpectedNumber);
        let cut_short = |word: &&str| word.len() > rest.len() && word.starts_with(rest);
        let non_finite = ["NaN", "Infinity", "-Infinity"];
        let comment = rest.starts_with("/*") || rest.starts_with("//");
        if relaxed && (comment || rest == "/" || value && non_finite.iter().any(cut_short))
            || expected == Problem::ExpectedValue && ["true", "false", "null"].iter().any(cut_short)
        {
            return Fault { problem: Problem::Truncated, remaining: 0 };
        }
        self.fault(if comment {
            Problem::Comment
        } else if value && !relaxed && non_finite.iter().any(|word| rest.starts_with(word)) {
            Problem::NonFinite
        } else if rest.starts_with('\'') {
            Problem::SingleQuote
        } else if rest.starts_with("```") {
            Problem::Fence
        } else {
            expected
        })
    }
}
