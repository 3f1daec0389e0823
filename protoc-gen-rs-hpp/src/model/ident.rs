//! Turns schema names into Rust identifiers that are valid and unique.

use std::collections::HashSet;

use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};

/// The keywords of every Rust edition that have a raw form.
const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let",
    "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return",
    "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
    "virtual", "where", "while", "yield",
];

pub(super) fn snake(name: &str) -> String {
    legal(name.to_snake_case())
}

pub(super) fn camel(name: &str) -> String {
    legal(name.to_upper_camel_case())
}

pub(super) fn shouty(name: &str) -> String {
    legal(name.to_shouty_snake_case())
}

fn legal(name: String) -> String {
    match name.as_str() {
        "" => "__".into(),
        "self" | "Self" | "super" | "crate" => name + "_",
        _ if name.starts_with(|c: char| c.is_ascii_digit()) => format!("_{name}"),
        _ if KEYWORDS.contains(&name.as_str()) => format!("r#{name}"),
        _ => name,
    }
}

pub(super) fn with_underscore(name: &str) -> String {
    format!("{}_", name.trim_start_matches("r#"))
}

/// The constant for an enum value: the enum's name is stripped from its front, if the rest starts with
/// a letter.
pub(super) fn enum_constant(enum_name: &str, value: &str) -> String {
    let value = value.to_shouty_snake_case();
    let mut letters = enum_name.chars().filter(|&c| c != '_').map(|c| c.to_ascii_uppercase());
    let rest = letters
        .try_fold(value.as_str(), |rest, letter| rest.trim_start_matches('_').strip_prefix(letter))
        .and_then(|rest| rest.strip_prefix('_'))
        .filter(|rest| rest.starts_with(|c: char| c.is_ascii_alphabetic()));
    legal(rest.unwrap_or(&value).into())
}

/// The names that are taken in one namespace.
#[derive(Default)]
pub(super) struct Scope(HashSet<String>);

impl Scope {
    pub fn reserving(names: &[&str]) -> Self {
        Self(names.iter().map(|&name| name.into()).collect())
    }

    pub fn contains(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    pub fn reserve(&mut self, name: String) {
        self.0.insert(name);
    }

    /// Reserves `name`, with underscores appended until it is unique, and returns the result.
    pub fn claim(&mut self, mut name: String) -> String {
        while !self.0.insert(name.clone()) {
            name = with_underscore(&name);
        }
        name
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_becomes_a_new_identifier() {
        let mut scope = Scope::default();
        let names = ["type", "type_", "self", "self_", "_", "__", "_2d", "userID", "user_id"];
        assert_eq!(
            names.map(|name| scope.claim(snake(name))),
            ["r#type", "type_", "self_", "self__", "__", "___", "_2d", "user_id", "user_id_"]
        );
    }

    #[test]
    fn a_prefix_goes_only_if_a_name_is_left() {
        for (value, constant) in [
            ("IPV4_MODE_FAST", "FAST"),
            ("ipv4ModeSlow", "SLOW"),
            ("IPV4_MODE", "IPV4_MODE"),
            ("IPV4_MODE_2", "IPV4_MODE_2"),
            ("IPV4_MODES_ALL", "IPV4_MODES_ALL"),
            ("_8K", "_8K"),
        ] {
            assert_eq!(enum_constant("IPv4Mode", value), constant);
        }
    }
}
