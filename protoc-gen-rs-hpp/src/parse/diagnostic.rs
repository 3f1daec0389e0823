//! Shows a parser's error with the source line that it is about.

use super::Sources;

/// Characters of a long line to show on each side of the error's column.
const CONTEXT: usize = 100;

/// What a parser's columns count.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Columns {
    Bytes,
    /// Bytes, with a tab stop at every eighth.
    TabStops,
}

/// Turns `name:line:column: problem` into the path on disk, the source line and a caret. Any other
/// text is returned as it is.
pub(super) fn render(sources: &Sources, complaint: &str, columns: Columns) -> String {
    located(sources, complaint, columns).unwrap_or_else(|| complaint.into())
}

fn located(sources: &Sources, complaint: &str, columns: Columns) -> Option<String> {
    let mut parts = complaint.splitn(4, ':');
    let source = sources.by_name.get(parts.next()?)?;
    let line: usize = parts.next()?.parse().ok()?;
    let column: usize = parts.next()?.parse().ok()?;
    let problem = parts.next()?.trim();

    let text = source.text.lines().nth(line.checked_sub(1)?).unwrap_or_default();
    let column = in_characters(text, column, columns);
    let skipped = column.saturating_sub(CONTEXT);
    let text: String = text.chars().skip(skipped).take(2 * CONTEXT).collect();
    let before = text.chars().take((column - skipped).saturating_sub(1));
    let padding: String = before.map(|c| if c == '\t' { c } else { ' ' }).collect();
    let gutter = " ".repeat(line.to_string().len());
    let path = source.path.display();
    Some(format!("{path}:{line}:{column}: {problem}\n {line} | {text}\n {gutter} | {padding}^"))
}

fn in_characters(line: &str, column: usize, columns: Columns) -> usize {
    let ends = line.chars().scan(0_usize, |end, c| {
        *end = match c {
            '\t' if columns == Columns::TabStops => (*end + 1).next_multiple_of(8),
            _ => *end + c.len_utf8(),
        };
        Some(*end)
    });
    1 + ends.take_while(|&end| end < column).count()
}
