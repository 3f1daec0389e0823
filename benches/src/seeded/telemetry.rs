//! Batches of metrics, spans and log records.

use super::pb::owning::traffic::attribute_value::Kind;
use super::pb::owning::traffic::*;
use super::words::{bytes, hex, name, phrase, pick, word};
use super::{maybe, some, traffic};
use fastrand::Rng;

const LABELS: &str =
    "cluster code container env handler instance job le method namespace node pod region zone";
const KEYS: &str = "db.system db.statement error http.method http.route http.status_code net.peer.name \
    net.peer.port retry.count rpc.method rpc.service thread.id url.path user.id";

fn unix_nanos(rng: &mut Rng) -> u64 {
    1_700_000_000_000_000_000 + rng.u64(..1 << 50)
}

fn short_text(rng: &mut Rng) -> String {
    match rng.u8(..8) {
        0 => format!("10.0.{}.{}:9100", rng.u8(..), rng.u8(..)),
        1 => format!("{}-{}", word(rng), hex(rng, 9)),
        2 => rng.u32(100..600).to_string(),
        _ => phrase(rng, 1..=2, "-"),
    }
}

/// About 20 KB each: many pairs of short labels, and a sample or two.
pub fn series() -> Vec<Vec<u8>> {
    let label = |name: &str, value| Label { name: name.into(), value, ..Label::DEFAULT };
    let sample = |rng: &mut Rng| Sample {
        value: if rng.bool() { f64::from(rng.u32(..100_000)) } else { rng.f64() * 100.0 },
        unix_millis: (unix_nanos(rng) / 1_000_000) as i64,
        ..Sample::DEFAULT
    };
    let series = |rng: &mut Rng| {
        let mut labels: Vec<Label> =
            some(rng, 4..=10, |rng| label(pick(rng, LABELS), short_text(rng)));
        labels.insert(0, label("__name__", phrase(rng, 2..=4, "_")));
        Series { labels, samples: some(rng, 1..=2, sample), ..Series::DEFAULT }
    };
    traffic(|rng| SeriesBatch { series: some(rng, 80..=110, series), ..SeriesBatch::DEFAULT })
}

/// About 10 KB each, with attributes of mixed types.
pub fn spans() -> Vec<Vec<u8>> {
    let scope = |rng: &mut Rng| ScopeSpans {
        name: phrase(rng, 2..=3, "."),
        version: format!("1.{}.{}", rng.u8(..30), rng.u8(..9)),
        spans: some(rng, 24..=40, span),
        ..ScopeSpans::DEFAULT
    };
    let resource = |rng: &mut Rng| ResourceSpans {
        attributes: some(rng, 4..=8, attribute),
        scopes: vec![scope(rng)],
        ..ResourceSpans::DEFAULT
    };
    traffic(|rng| SpanBatch { resources: vec![resource(rng)], ..SpanBatch::DEFAULT })
}

fn span(rng: &mut Rng) -> Span {
    let event = |rng: &mut Rng| Event {
        unix_nanos: unix_nanos(rng),
        name: word(rng).into(),
        attributes: some(rng, 0..=2, attribute),
        ..Event::DEFAULT
    };
    let outcome = |rng: &mut Rng| Outcome {
        detail: maybe(rng, 15, |rng| phrase(rng, 2..=5, " ")).unwrap_or_default(),
        code: rng.u32(..3),
        ..Outcome::DEFAULT
    };
    let start_unix_nanos = unix_nanos(rng);
    Span {
        trace_id: bytes(rng, 16),
        span_id: bytes(rng, 8),
        parent_span_id: maybe(rng, 80, |rng| bytes(rng, 8)).unwrap_or_default(),
        name: phrase(rng, 1..=3, "/"),
        kind: SpanKind(rng.i32(1..=3)),
        start_unix_nanos,
        end_unix_nanos: start_unix_nanos + rng.u64(..1 << 30),
        attributes: some(rng, 4..=10, attribute),
        events: maybe(rng, 25, |rng| some(rng, 1..=2, event)).unwrap_or_default(),
        outcome: maybe(rng, 70, outcome),
        flags: rng.u32(..2),
        ..Span::DEFAULT
    }
}

fn attribute(rng: &mut Rng) -> Attribute {
    let value = |kind| AttributeValue { kind: Some(kind), ..AttributeValue::DEFAULT };
    let kind = match rng.u8(..20) {
        0..9 => Kind::Text(short_text(rng)),
        9..12 => Kind::Text(phrase(rng, 2..=7, "/")),
        12..16 => Kind::Integer(rng.i64(0..70_000)),
        16..18 => Kind::Flag(rng.bool()),
        18 => Kind::Real(rng.f64()),
        _ => {
            let values = some(rng, 1..=3, |rng| value(Kind::Text(word(rng).into())));
            Kind::List(AttributeList { values, ..AttributeList::DEFAULT })
        }
    };
    Attribute { key: pick(rng, KEYS).into(), value: Some(value(kind)), ..Attribute::DEFAULT }
}

/// About 5 KB each, of records with two maps.
pub fn logs() -> Vec<Vec<u8>> {
    let record = |rng: &mut Rng| LogRecord {
        unix_nanos: unix_nanos(rng),
        severity: rng.u32(1..24),
        body: format!("{}: {}", name(rng), phrase(rng, 3..=16, " ")),
        fields: some(rng, 2..=9, |rng| (pick(rng, KEYS).into(), short_text(rng))),
        counters: some(rng, 0..=3, |rng| (word(rng).into(), rng.i64(0..10_000))),
        ..LogRecord::DEFAULT
    };
    traffic(|rng| LogBatch { records: some(rng, 10..=30, record), ..LogBatch::DEFAULT })
}
