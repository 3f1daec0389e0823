//! The part of an error's sentence that names an option.

use core::fmt;

/// Follows the cause of an error. It is kept in parts, so that the command can name its flag instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OptionClause {
    /// The text between the cause and the option's name.
    pub before: &'static str,
    /// The name of the option's setter.
    pub option: &'static str,
    /// The text after the option's name.
    pub after: &'static str,
}

impl OptionClause {
    /// The clause " than the `option` option allows", for a cause that ends in a word such as "deeper".
    pub(crate) const fn allows(option: &'static str) -> Self {
        Self { before: " than the ", option, after: " option allows" }
    }
}

impl fmt::Display for OptionClause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}`{}`{}", self.before, self.option, self.after)
    }
}
