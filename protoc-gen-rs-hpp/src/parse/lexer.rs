//! Just enough of the `.proto` syntax to find imports and to tell comments from strings.

#[derive(Clone, Copy, PartialEq, Debug)]
pub(super) enum Kind {
    /// White space or a comment.
    Blank,
    Word,
    /// A string with its quotes.
    Text,
    Symbol,
}

/// Splits all of `source`, valid or not, into tokens.
pub(super) fn tokens(mut source: &[u8]) -> impl Iterator<Item = (Kind, &[u8])> {
    std::iter::from_fn(move || {
        let run = |belongs: fn(&u8) -> bool| source.iter().take_while(|b| belongs(b)).count();
        let (kind, length) = match source {
            [] => return None,
            [b'/', b'/', ..] => (Kind::Blank, run(|&byte| byte != b'\n')),
            [b'/', b'*', rest @ ..] => {
                let end = rest.windows(2).position(|pair| pair == b"*/");
                (Kind::Blank, end.map_or(source.len(), |end| end + 4))
            }
            [b'"' | b'\'', ..] => (Kind::Text, string_length(source)),
            [first, ..] if first.is_ascii_whitespace() => {
                (Kind::Blank, run(u8::is_ascii_whitespace))
            }
            [first, ..] if is_word(first) => (Kind::Word, run(is_word)),
            _ => (Kind::Symbol, 1),
        };
        Some((kind, source.split_off(..length)?))
    })
}

fn is_word(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_'
}

fn string_length(source: &[u8]) -> usize {
    let mut at = 1;
    while let Some(&byte) = source.get(at) {
        at += if byte == b'\\' { 2 } else { 1 };
        if byte == source[0] || byte == b'\n' {
            break;
        }
    }
    at.min(source.len())
}

/// What a file says about itself before it is parsed.
#[derive(Default, Debug, PartialEq)]
pub(super) struct Outline {
    pub imports: Vec<String>,
    /// The dot-separated components of its package name.
    pub package: Vec<String>,
    pub has_edition: bool,
    /// The deepest nesting of brackets.
    pub depth: usize,
}

pub(super) fn outline(source: &str) -> Outline {
    let mut outline = Outline::default();
    let (mut depth, mut keyword, mut text) = (0_usize, None, Vec::new());
    for (kind, token) in tokens(source.as_bytes()) {
        match (kind, token) {
            (Kind::Symbol, b"{" | b"[" | b"<") => {
                depth += 1;
                outline.depth = outline.depth.max(depth);
            }
            (Kind::Symbol, b"}" | b"]" | b">") => {
                depth = depth.saturating_sub(1);
                keyword = None;
            }
            _ if depth > 0 => {}
            (Kind::Word, word) if keyword == Some(b"package".as_slice()) => {
                outline.package.push(String::from_utf8_lossy(word).into_owned());
            }
            (Kind::Word, word) => keyword = keyword.or(Some(word)),
            (Kind::Text, [_, inner @ .., _]) if keyword == Some(b"import") => {
                text.extend(rs_hpp::__tools::unescape(inner).unwrap_or_default());
            }
            (Kind::Symbol, b";") => match keyword.take() {
                Some(b"import") => {
                    outline.imports.push(String::from_utf8_lossy(&text).into_owned());
                    text.clear();
                }
                Some(b"edition") => outline.has_edition = true,
                _ => {}
            },
            _ => {}
        }
    }
    outline
}

#[cfg(test)]
mod tests {
    use super::{Outline, outline};

    #[test]
    fn finds_only_real_imports() {
        let source = r#"
            edition = "2024"; package shop . v1; // import "comment.proto";
            /* import "block.proto"; */ import public 'a' "\x2eproto";
            option note = "import \"text.proto\";";
            message import { import x = 1 [default = "field.proto"]; }
            import option "b.proto";"#;
        let imports = vec!["a.proto".into(), "b.proto".into()];
        let package = vec!["shop".into(), "v1".into()];
        assert_eq!(outline(source), Outline { imports, package, has_edition: true, depth: 2 });
    }
}
