//! Reads options in the plugin's notation.

use crate::{Error, Mode, Root};

/// Splits at the commas that are outside brackets and strings, since attributes hold commas.
pub(crate) fn split_options(text: &str) -> impl Iterator<Item = &str> {
    let (mut depth, mut quoted, mut escaped) = (0_usize, false, false);
    let is_separator = move |c| {
        match c {
            _ if escaped => escaped = false,
            '\\' if quoted => escaped = true,
            '"' => quoted = !quoted,
            _ if quoted => {}
            '[' => depth += 1,
            ']' => depth = depth.saturating_sub(1),
            ',' => return depth == 0,
            _ => {}
        }
        false
    };
    text.split(is_separator).map(str::trim).filter(|option| !option.is_empty())
}

/// The `=`-separated arguments of one option. The last takes whatever is left.
pub(crate) struct Arguments<'a> {
    option: &'a str,
    names: &'a [&'a str],
    values: Option<std::str::SplitN<'a, char>>,
}

impl<'a> Arguments<'a> {
    pub fn new(option: &'a str, names: &'a [&'a str], value: Option<&'a str>) -> Self {
        Self { option, names, values: value.map(|value| value.splitn(names.len(), '=')) }
    }

    pub fn next<T: Value<'a>>(&mut self) -> Result<T, Error> {
        let text = self.values.as_mut().and_then(Iterator::next).map(str::trim);
        T::parse(text).ok_or_else(|| {
            let form = T::CHOICES.map_or_else(|| self.names.join("=").to_uppercase(), String::from);
            let found = text.map(|text| format!(", not `{text}`")).unwrap_or_default();
            Error::new(format!("option `{0}` is written `{0}={form}`{found}", self.option))
        })
    }
}

pub(crate) trait Value<'a>: Sized {
    const CHOICES: Option<&'static str>;

    fn parse(text: Option<&'a str>) -> Option<Self>;
}

impl<'a> Value<'a> for &'a str {
    const CHOICES: Option<&'static str> = None;

    fn parse(text: Option<&'a str>) -> Option<Self> {
        text.filter(|text| !text.is_empty())
    }
}

impl Value<'_> for bool {
    const CHOICES: Option<&'static str> = Some("true|false");

    fn parse(text: Option<&str>) -> Option<Self> {
        text.map_or(Some(true), |text| text.parse().ok())
    }
}

impl Value<'_> for Mode {
    const CHOICES: Option<&'static str> = Some("owning|borrowing|both");

    fn parse(text: Option<&str>) -> Option<Self> {
        match text? {
            "owning" => Some(Self::Owning),
            "borrowing" => Some(Self::Borrowing),
            "both" => Some(Self::Both),
            _ => None,
        }
    }
}

impl Value<'_> for Root {
    const CHOICES: Option<&'static str> = Some("include|omit|only");

    fn parse(text: Option<&str>) -> Option<Self> {
        match text? {
            "include" => Some(Self::Include),
            "omit" => Some(Self::Omit),
            "only" => Some(Self::Only),
            _ => None,
        }
    }
}
