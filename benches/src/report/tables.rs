//! Outcomes as Markdown.

use crate::timing::Outcome;

/// Each operation's lead, in geometric mean.
pub fn leads(outcomes: &[&Outcome]) -> Vec<(&'static str, f64)> {
    let operations = distinct(outcomes.iter().map(|outcome| outcome.operation));
    let lead = |operation| {
        let same = outcomes.iter().filter(|outcome| outcome.operation == operation);
        geometric_mean(same.map(|outcome| outcome.lead()))
    };
    operations.into_iter().map(|operation| (operation, lead(operation))).collect()
}

/// The outcomes in which a peer is faster.
pub fn losses(outcomes: &[Outcome]) -> String {
    let rows = outcomes.iter().filter(|outcome| outcome.lead() < 1.0).map(|outcome| {
        let (Outcome { case, operation, ours, .. }, (peer, time)) = (outcome, outcome.peers[0]);
        format!("{case} | {operation} | {} | {peer}: {}", figure(*ours), figure(time))
    });
    table("Where a peer is faster, in µs", "Case | Operation | Ours | Peer", rows)
}

/// A row for each operation: its lead in geometric mean over `counted`, and on each of `shown`.
pub fn leads_by_case(title: &str, counted: &[&Outcome], shown: &[&Outcome]) -> String {
    let cases = distinct(shown.iter().map(|outcome| outcome.case));
    let rows = leads(counted).into_iter().map(|(operation, mean)| {
        let cell = |case: &&str| {
            let found = shown.iter().find(|it| it.case == *case && it.operation == operation);
            found.map_or(String::new(), |outcome| format!("{:.2}", outcome.lead()))
        };
        format!(
            "{operation} | **{mean:.2}** | {}",
            cases.iter().map(cell).collect::<Vec<_>>().join(" | ")
        )
    });
    table(title, &format!("Operation | Mean | {}", cases.join(" | ")), rows)
}

/// A row for each case of one operation: our time, and the lead over each peer.
pub fn leads_by_peer(title: &str, outcomes: &[&Outcome]) -> String {
    let mut peers = distinct(outcomes.iter().flat_map(|it| &it.peers).map(|(peer, _)| *peer));
    peers.sort_unstable();
    let rows = outcomes.iter().map(|outcome| {
        let lead = |peer: &&str| {
            let found = outcome.peers.iter().find(|(name, _)| name == peer);
            found.map_or(String::new(), |(_, time)| figure(time / outcome.ours))
        };
        let leads: Vec<String> = peers.iter().map(lead).collect();
        format!("{} | {} | {}", outcome.case, figure(outcome.ours), leads.join(" | "))
    });
    table(title, &format!("Case | Ours, µs for each message | {}", peers.join(" | ")), rows)
}

/// Our time and the fastest peer's, for each case and operation.
pub fn times(outcomes: &[&Outcome]) -> String {
    grid("Ours / the fastest peer, in µs for each message", outcomes, |outcome| {
        let (peer, time) = outcome.peers[0];
        format!("{} / {} {peer}", figure(outcome.ours), figure(time))
    })
}

/// A row for each case, and a column for each operation.
pub fn grid(title: &str, outcomes: &[&Outcome], cell: impl Fn(&Outcome) -> String) -> String {
    let operations = distinct(outcomes.iter().map(|outcome| outcome.operation));
    let rows = outcomes.chunk_by(|left, right| left.case == right.case).map(|row| {
        let find = |operation: &&str| row.iter().find(|outcome| outcome.operation == *operation);
        let cells: Vec<String> = operations
            .iter()
            .map(|operation| find(operation).map_or(String::new(), |outcome| cell(outcome)))
            .collect();
        format!("{} | {}", row[0].case, cells.join(" | "))
    });
    table(title, &format!("Case | {}", operations.join(" | ")), rows)
}

/// Nothing, if there are no rows.
pub fn table(title: &str, header: &str, rows: impl Iterator<Item = String>) -> String {
    let rows: String = rows.map(|row| ["| ", &row, " |\n"].concat()).collect();
    let rule = "|---".repeat(header.split('|').count());
    if rows.is_empty() { rows } else { format!("### {title}\n\n| {header} |\n{rule}|\n{rows}\n") }
}

/// Three significant digits, or all of a whole number.
fn figure(time: f64) -> String {
    format!("{time:.*}", (2.0 - time.log10().floor()).max(0.0) as usize)
}

/// The mean that ratios have.
pub fn geometric_mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) =
        values.fold((0.0, 0.0), |(sum, count), value| (sum + value.ln(), count + 1.0));
    f64::exp(sum / count)
}

/// Each item once, in the order first seen.
pub fn distinct<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.fold(Vec::new(), |mut seen, item| {
        if !seen.contains(&item) {
            seen.push(item);
        }
        seen
    })
}
