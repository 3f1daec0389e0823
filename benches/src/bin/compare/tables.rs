//! The outcomes as Markdown.

use crate::Outcome;
use rs_hpp_benches::Suite;

pub fn markdown(outcomes: &[Outcome]) -> String {
    let of = |suite| -> Vec<&Outcome> {
        outcomes.iter().filter(|outcome| outcome.suite == suite).collect()
    };
    let (corpus, shapes, documents) = (of(Suite::Corpus), of(Suite::Shapes), of(Suite::Documents));
    let summary = corpus_leads(outcomes).into_iter().map(|(operation, mean)| {
        let leads = corpus
            .iter()
            .filter(|outcome| outcome.operation == operation)
            .map(|outcome| outcome.lead());
        let (least, most) = leads
            .fold((f64::INFINITY, 0.0), |(least, most), lead| (lead.min(least), lead.max(most)));
        format!("{operation} | {mean:.2} | {least:.2} | {most:.2}")
    });
    let losses = outcomes.iter().filter(|outcome| outcome.lead() < 1.0).map(|outcome| {
        let (peer, time) = outcome.peers[0];
        format!(
            "{} | {} | {} | {peer}: {}",
            outcome.case,
            outcome.operation,
            figure(outcome.ours),
            figure(time)
        )
    });
    [
        table(
            "The corpus: lead over the fastest peer",
            "Operation | Geometric mean | Least | Most",
            summary,
        ),
        grid("The corpus: ours / the fastest peer, in µs", &corpus, |outcome| {
            format!(
                "{} / {} {}",
                figure(outcome.ours),
                figure(outcome.peers[0].1),
                outcome.peers[0].0
            )
        }),
        grid("Other shapes: lead over the fastest peer", &shapes, |outcome| {
            format!("{:.2}", outcome.lead())
        }),
        table(
            "Time per record when `records` grows tenfold",
            "Operation | Ours | The fastest peer",
            growth(&shapes),
        ),
        table(
            "JSON documents: lead in geometric mean",
            "Operation | Peer | Lead",
            document_leads(&documents),
        ),
        table("Where a peer is faster, in µs", "Case | Operation | Ours | Peer", losses),
    ]
    .concat()
}

/// Each operation's lead on the corpus, in geometric mean.
pub fn corpus_leads(outcomes: &[Outcome]) -> Vec<(&'static str, f64)> {
    let corpus = || outcomes.iter().filter(|outcome| outcome.suite == Suite::Corpus);
    let lead = |operation| {
        geometric_mean(corpus().filter(|outcome| outcome.operation == operation).map(Outcome::lead))
    };
    distinct(corpus().map(|outcome| outcome.operation))
        .into_iter()
        .map(|operation| (operation, lead(operation)))
        .collect()
}

fn growth(shapes: &[&Outcome]) -> impl Iterator<Item = String> {
    shapes.iter().filter(|large| large.case == "records_tenfold").filter_map(|large| {
        let small = shapes
            .iter()
            .find(|small| small.case == "records" && small.operation == large.operation)?;
        let (ours, peer) =
            (large.ours / small.ours / 10.0, large.peers[0].1 / small.peers[0].1 / 10.0);
        Some(format!("{} | {ours:.2} | {peer:.2}", large.operation))
    })
}

fn document_leads(documents: &[&Outcome]) -> impl Iterator<Item = String> {
    let leads = || {
        documents.iter().flat_map(|outcome| {
            outcome
                .peers
                .iter()
                .map(|(peer, time)| ((outcome.operation, *peer), time / outcome.ours))
        })
    };
    distinct(leads().map(|(pair, _)| pair)).into_iter().map(move |pair| {
        let mean =
            geometric_mean(leads().filter(|(other, _)| *other == pair).map(|(_, lead)| lead));
        format!("{} | {} | {mean:.2}", pair.0, pair.1)
    })
}

/// A row for each case, and a column for each operation.
fn grid(title: &str, outcomes: &[&Outcome], cell: impl Fn(&Outcome) -> String) -> String {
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
fn table(title: &str, header: &str, rows: impl Iterator<Item = String>) -> String {
    let rows: String = rows.map(|row| ["| ", &row, " |\n"].concat()).collect();
    let rule = "|---".repeat(header.split('|').count());
    if rows.is_empty() { rows } else { format!("### {title}\n\n| {header} |\n{rule}|\n{rows}\n") }
}

/// Three significant digits, or all of a whole number.
fn figure(time: f64) -> String {
    format!("{time:.*}", (2.0 - time.log10().floor()).max(0.0) as usize)
}

fn geometric_mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) =
        values.fold((0.0, 0.0), |(sum, count), value| (sum + value.ln(), count + 1.0));
    f64::exp(sum / count)
}

fn distinct<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.fold(Vec::new(), |mut seen, item| {
        if !seen.contains(&item) {
            seen.push(item);
        }
        seen
    })
}
