//! The outcomes as Markdown.

use crate::{CORPUS, DOCUMENTS, SHAPES};
use rs_hpp_benches::report::tables::{
    distinct, geometric_mean, grid, leads_by_case, losses, table,
};
use rs_hpp_benches::timing::Outcome;

pub fn markdown(outcomes: &[Outcome]) -> String {
    let [corpus, shapes, documents]: [Vec<&Outcome>; 3] = [CORPUS, SHAPES, DOCUMENTS]
        .map(|suite| outcomes.iter().filter(|outcome| outcome.suite == suite).collect());
    [
        leads_by_case("The corpus: lead over the fastest peer", &corpus, &corpus),
        grid("Other shapes: lead over the fastest peer", &shapes, |outcome| {
            format!("{:.2}", outcome.lead())
        }),
        table(
            "JSON documents: lead in geometric mean",
            "Operation | Peer | Lead",
            document_leads(&documents),
        ),
        losses(outcomes),
    ]
    .concat()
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
