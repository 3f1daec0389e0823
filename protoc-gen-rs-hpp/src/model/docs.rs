//! Rewrites a schema comment as Markdown that rustdoc shows as written, never runs, and has no
//! complaint about.
//!
//! Code, fenced or indented, moves into a `text` fence at the margin. What is left is prose, from
//! which everything is removed that could start a block of code, a link to an item, or HTML.

/// The lines of a doc comment, without `///`.
pub(super) fn lines(comment: &str) -> Vec<String> {
    let cleaned: Vec<String> = without_doc_marks(comment).map(printable).collect();
    let source = dedent(&cleaned);
    let mut output = Vec::new();
    let mut rest = source.as_slice();
    while let [line, after @ ..] = rest {
        let starts_block = output.last().is_none_or(String::is_empty);
        if let Some(fence) = opening_fence(line) {
            let is_closing = |line: &&str| line.trim_start().starts_with(fence);
            let length = after.iter().position(is_closing).unwrap_or(after.len());
            push_code(&after[..length], &mut output);
            rest = after.get(length + 1..).unwrap_or_default();
        } else if starts_block && indent(line) >= 4 {
            let length =
                rest.iter().take_while(|line| line.is_empty() || indent(line) >= 4).count();
            let code = trim_blank(&rest[..length]);
            push_code(code, &mut output);
            rest = &rest[code.len()..];
        } else {
            output.push(prose(line));
            rest = after;
        }
    }
    output
}

/// Removes what protobuf parsers leave of doc-comment markers: the second `*` of `/**`, and the
/// third `/` of `///` on every line.
fn without_doc_marks(comment: &str) -> impl Iterator<Item = &str> {
    let is_marked = |line: &str| line == "/" || line.starts_with("/ ");
    let slashes = usize::from(comment.lines().all(is_marked));
    let unstarred = comment.strip_prefix('*').filter(|rest| rest.starts_with(char::is_whitespace));
    unstarred.unwrap_or(comment).lines().map(move |line| &line[slashes..])
}

/// Rust refuses a lone carriage return in a doc comment, and marks that change text direction.
fn printable(line: &str) -> String {
    let mut text = String::with_capacity(line.len());
    for c in line.trim_end().chars() {
        match c {
            '\t' => text.push_str("    "),
            '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => text.extend(c.escape_unicode()),
            _ if c.is_control() => text.extend(c.escape_unicode()),
            _ => text.push(c),
        }
    }
    text
}

fn indent(line: &str) -> usize {
    line.len() - line.trim_start_matches(' ').len()
}

fn trim_blank<'a, 'b>(mut lines: &'a [&'b str]) -> &'a [&'b str] {
    while let ["", rest @ ..] | [rest @ .., ""] = lines {
        lines = rest;
    }
    lines
}

fn dedent<S: AsRef<str>>(lines: &[S]) -> Vec<&str> {
    let lines = lines.iter().map(AsRef::as_ref);
    let margin = lines.clone().filter(|line| !line.is_empty()).map(indent).min().unwrap_or(0);
    let lines: Vec<&str> = lines.map(|line| line.get(margin..).unwrap_or_default()).collect();
    trim_blank(&lines).to_vec()
}

fn run_of(mark: char, text: &str) -> usize {
    text.len() - text.trim_start_matches(mark).len()
}

fn opening_fence(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let (fence, info) = line.split_at(run_of('`', line).max(run_of('~', line)));
    (fence.len() >= 3 && !info.contains('`')).then_some(fence)
}

fn push_code(code: &[&str], output: &mut Vec<String>) {
    let ticks = code.iter().flat_map(|line| line.split(|c| c != '`')).map(str::len).max();
    let fence = "`".repeat(ticks.unwrap_or(0).max(2) + 1);
    output.push(format!("{fence}text"));
    output.extend(dedent(code).into_iter().map(String::from));
    output.push(fence);
}

fn prose(line: &str) -> String {
    let mut text = " ".repeat(indent(line).min(3));
    let mut rest = line.trim_start_matches(' ');
    while let Some(c) = rest.chars().next() {
        let mut length = c.len_utf8();
        if let Some(whole) = code_span(rest).or_else(|| web_link(rest)) {
            text.push_str(whole);
            length = whole.len();
        } else if let Some(url) = url(rest) {
            text.extend(["<", url, ">"]);
            length = url.len();
        } else if c == '`' || rest.starts_with("~~~") {
            length = run_of(c, rest);
            (0..length).for_each(|_| text.extend(['\\', c]));
        } else if c == ' ' {
            // Five spaces after a list marker would start a block of code.
            length = run_of(' ', rest);
            text.push(' ');
        } else {
            let starts_quote = c == '>' && !text.contains(char::is_alphabetic);
            if starts_quote || matches!(c, '[' | ']' | '<' | '\\') {
                text.push('\\');
            }
            text.push(c);
        }
        rest = &rest[length..];
    }
    text
}

/// A code span in one or two backticks. More backticks could be read as a fence, and a Markdown table
/// splits a span at `|`.
fn code_span(text: &str) -> Option<&str> {
    let ticks = Some(run_of('`', text)).filter(|ticks| matches!(ticks, 1 | 2))?;
    let mut end = ticks;
    loop {
        end += text[end..].find('`')?;
        let closing = run_of('`', &text[end..]);
        end += closing;
        if closing == ticks {
            let span = &text[..end];
            return (!span.contains('|') || !span.contains(['<', '['])).then_some(span);
        }
    }
}

/// `[label](https://address)`, or `<https://address>`.
fn web_link(text: &str) -> Option<&str> {
    let (start, closing) = if text.starts_with('<') {
        (1, '>')
    } else {
        let label = text.strip_prefix('[')?;
        let label = &label[..label.find(['[', ']', '<', '\\', '|'])?];
        let is_link_label = label.matches('`').count() % 2 == 0 && !label.starts_with(['^', ' ']);
        text[1 + label.len()..].strip_prefix("](").filter(|_| is_link_label)?;
        (label.len() + 3, ')')
    };
    let end = start + url(&text[start..])?.len();
    text[end..].starts_with(closing).then(|| &text[..=end])
}

fn url(text: &str) -> Option<&str> {
    let scheme = ["https://", "http://"].into_iter().find(|scheme| text.starts_with(scheme))?;
    let ends = |c: char| !c.is_ascii_graphic() || "<>()[]`\"\\|".contains(c);
    let url = text.split(ends).next()?.trim_end_matches(['.', ',', ';', ':', '!', '?', '\'']);
    (url.len() > scheme.len()).then_some(url)
}

#[cfg(test)]
mod tests {
    fn rewrite(comment: &str) -> String {
        super::lines(comment).join("\n")
    }

    #[test]
    fn code_never_runs() {
        assert_eq!(
            rewrite(" Use:\n\n     GET /a\n\n Done"),
            "Use:\n\n```text\nGET /a\n```\n\nDone"
        );
        assert_eq!(rewrite("```rust\npanic!()\n```"), "```text\npanic!()\n```");
        assert_eq!(rewrite("~~~\n```\nopen"), "````text\n```\nopen\n````");
        assert_eq!(rewrite("> ```\n> a"), "\\> \\`\\`\\`\n\\> a");
        assert_eq!(rewrite("-      a\n- ~~~"), "- a\n- \\~\\~\\~");
        assert_eq!(rewrite("# Title\n    a"), "# Title\n   a");
    }

    #[test]
    fn the_marks_of_doc_comments_go() {
        assert_eq!(rewrite("*\n One.\n * Two.\n"), "One.\n* Two.");
        assert_eq!(rewrite("/ One.\n/\n/ Two.\n"), "One.\n\nTwo.");
        assert_eq!(rewrite(" / is a path.\n"), "/ is a path.");
    }

    #[test]
    fn only_web_links_stay_links() {
        assert_eq!(rewrite("[A][b.A] List<T> `x[0]`"), r"\[A\]\[b.A\] List\<T> `x[0]`");
        assert_eq!(rewrite("See https://a.example/b_c."), "See <https://a.example/b_c>.");
        let links = "[a](https://a.example) <http://b.example>";
        assert_eq!(rewrite(links), links);
    }

    #[test]
    fn characters_that_rust_refuses_are_spelled_out() {
        assert_eq!(rewrite("a\rb\u{202E}c\td"), r"a\\u{d}b\\u{202e}c d");
    }
}
