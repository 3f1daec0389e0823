//! A server's own structs, and the replies that it builds from them.

use crate::generated::ours::{borrowing::traffic as borrowing, owning::traffic as owning};
use crate::generated::prost;
use rs_hpp::{Arena, binary};
use rs_hpp_benches::seeded;

/// About 10 KB of spans, as an application might keep them.
pub struct Trace(Vec<Step>);

struct Step {
    trace_id: [u8; 16],
    id: [u8; 8],
    name: String,
    unix_nanos: (u64, u64),
    tags: Vec<(String, Tag)>,
}

enum Tag {
    Text(String),
    Number(i64),
}

/// The seeded spans. What a `Step` cannot hold becomes text, which keeps their size.
pub fn seeded() -> Vec<Trace> {
    use owning::attribute_value::Kind;
    let tag = |attribute: &owning::Attribute| match &attribute.value().kind {
        Some(Kind::Integer(number)) => (attribute.key.clone(), Tag::Number(*number)),
        Some(Kind::Text(text)) => (attribute.key.clone(), Tag::Text(text.clone())),
        other => {
            (attribute.key.clone(), Tag::Text(format!("{other:?}").chars().take(30).collect()))
        }
    };
    let step = |span: &owning::Span| Step {
        trace_id: span.trace_id[..].try_into().expect("it has that length"),
        id: span.span_id[..].try_into().expect("it has that length"),
        name: span.name.clone(),
        unix_nanos: (span.start_unix_nanos, span.end_unix_nanos),
        tags: span
            .attributes
            .iter()
            .chain(span.events.iter().flat_map(|it| &it.attributes))
            .map(tag)
            .collect(),
    };
    let batches = seeded::spans()
        .into_iter()
        .map(|bytes| binary::from_slice::<owning::SpanBatch>(&bytes).unwrap());
    batches
        .map(|batch| Trace(batch.resources[0].scopes[0].spans.iter().map(step).collect()))
        .collect()
}

/// prost's types and our owning ones are built with the same code.
macro_rules! owning_batch {
    ($name:ident, $package:ident) => {
        #[allow(clippy::needless_update, reason = "only our types have more fields")]
        pub fn $name(&self) -> $package::SpanBatch {
            use $package::attribute_value::Kind;
            let attribute = |(key, tag): &(String, Tag)| {
                let kind = match tag {
                    Tag::Text(text) => Kind::Text(text.clone()),
                    Tag::Number(number) => Kind::Integer(*number),
                };
                let value = $package::AttributeValue { kind: Some(kind), ..Default::default() };
                $package::Attribute { key: key.clone(), value: Some(value), ..Default::default() }
            };
            let span = |step: &Step| $package::Span {
                trace_id: step.trace_id.into(),
                span_id: step.id.into(),
                name: step.name.clone(),
                start_unix_nanos: step.unix_nanos.0,
                end_unix_nanos: step.unix_nanos.1,
                attributes: step.tags.iter().map(attribute).collect(),
                ..Default::default()
            };
            let scope = $package::ScopeSpans {
                spans: self.0.iter().map(span).collect(),
                ..Default::default()
            };
            let resource = $package::ResourceSpans { scopes: vec![scope], ..Default::default() };
            $package::SpanBatch { resources: vec![resource], ..Default::default() }
        }
    };
}

impl Trace {
    owning_batch!(to_prost, prost);
    owning_batch!(to_owning, owning);

    /// Builds the batch as a borrowing message, which copies no string, and encodes that.
    pub fn to_encoded(&self) -> rs_hpp::owning::Encoded<owning::SpanBatch> {
        use borrowing::{Attribute, AttributeValue, ResourceSpans, ScopeSpans, Span, SpanBatch};
        let arena = Arena::new();
        let spans = self.0.iter().map(|step| Span {
            trace_id: &step.trace_id,
            span_id: &step.id,
            name: &step.name,
            start_unix_nanos: step.unix_nanos.0,
            end_unix_nanos: step.unix_nanos.1,
            attributes: arena.alloc_iter(step.tags.iter().map(|(key, tag)| {
                let kind = match tag {
                    Tag::Text(text) => borrowing::attribute_value::Kind::Text(text),
                    Tag::Number(number) => borrowing::attribute_value::Kind::Integer(*number),
                };
                let value =
                    arena.alloc(AttributeValue { kind: Some(kind), ..AttributeValue::DEFAULT });
                Attribute { key, value: Some(value), ..Attribute::DEFAULT }
            })),
            ..Span::DEFAULT
        });
        let scopes = &[ScopeSpans { spans: arena.alloc_iter(spans), ..ScopeSpans::DEFAULT }];
        let resources = &[ResourceSpans { scopes, ..ResourceSpans::DEFAULT }];
        rs_hpp::owning::Encoded::new(&SpanBatch { resources, ..SpanBatch::DEFAULT }).unwrap()
    }
}
