//! What follows from how messages hold each other: boxes, derives, and what a table needs.
//!
//! Chains of messages can be as long as a schema likes, so nothing here recurses.

use std::collections::HashMap;

use rs_hpp::__tools;
use rs_hpp::reflect::{Cardinality, Field, Kind, MessageType, Schema};

/// A message with more fields than this, those of inline children included, is held in a box.
const LARGE: usize = 64;

pub(super) struct Graph<'a> {
    index: HashMap<MessageType<'a>, usize>,
    /// Each message's strongly connected component, over singular fields: two messages have the same number
    /// if each holds the other.
    cycle: Vec<usize>,
    /// Each message's strongly connected component over all fields, lists and maps included.
    wider_cycle: Vec<usize>,
    size: Vec<usize>,
    reaches_float: Vec<bool>,
    reaches_special: Vec<bool>,
}

impl<'a> Graph<'a> {
    pub fn new(schema: &'a Schema) -> Self {
        let messages: Vec<_> = schema.messages().collect();
        let index: HashMap<_, _> = messages.iter().copied().zip(0..).collect();
        let edges = |follow: fn(Field<'a>) -> Option<MessageType<'a>>| -> Vec<Vec<usize>> {
            let children = |message: &MessageType<'a>| message.fields().filter_map(follow);
            messages.iter().map(|m| children(m).map(|child| index[&child]).collect()).collect()
        };
        let (held, used) = (edges(singular_child), edges(child));

        let children_first = post_order(&held, 0..held.len());
        let cycle = strong_components(&held, &children_first);
        let wider_cycle = strong_components(&used, &post_order(&used, 0..used.len()));

        let users = reversed(&used);
        let reaching = |is_wanted: fn(MessageType<'a>) -> bool| {
            let mut reaches = vec![false; users.len()];
            for start in (0..messages.len()).filter(|id| is_wanted(messages[*id])) {
                flood(&users, start, &mut reaches, false, true);
            }
            reaches
        };
        let reaches_float = reaching(|message| message.fields().any(is_float));
        let reaches_special = reaching(is_special);

        let size = vec![0; messages.len()];
        let mut graph = Self { size, index, cycle, wider_cycle, reaches_float, reaches_special };
        for id in children_first {
            graph.size[id] = graph.measure(messages[id]);
        }
        graph
    }

    pub fn needs_box(&self, field: Field<'a>) -> bool {
        singular_child(field).map(|child| self.index[&child]).is_some_and(|child| {
            self.cycle[child] == self.cycle[self.index[&field.message()]]
                || self.size[child] > LARGE
        })
    }

    /// Whether the message of `field` can be reached again through it.
    pub fn is_on_cycle(&self, field: Field<'a>) -> bool {
        let cycle = |message| self.wider_cycle[self.index[&message]];
        child(field).is_some_and(|child| cycle(child) == cycle(field.message()))
    }

    /// Whether no float can be reached through `field`.
    pub fn is_exact(&self, field: Field<'a>) -> bool {
        !is_float(field) && child(field).is_none_or(|child| !self.reaches_float[self.index[&child]])
    }

    /// Whether no required field, extension, `Any`, or redacted map or message can be reached from `message`.
    pub fn is_simple(&self, message: MessageType<'a>) -> bool {
        !self.reaches_special[self.index[&message]]
    }

    fn measure(&self, message: MessageType<'a>) -> usize {
        let size = |field: Field<'a>| match singular_child(field) {
            Some(child) if !self.needs_box(field) => 1 + self.size[self.index[&child]],
            _ => 1,
        };
        let outside_oneofs = message.fields().filter(|field| field.oneof().is_none()).map(size);
        let oneofs = message.oneofs().filter_map(|oneof| oneof.fields().map(size).max());
        outside_oneofs.chain(oneofs).sum()
    }
}

fn is_special(message: MessageType<'_>) -> bool {
    message.full_name() == "google.protobuf.Any"
        || message.extension_ranges().next().is_some()
        || message.fields().any(|field| field.cardinality() == Cardinality::Required)
        // A JSON error needs the schema to keep the keys of such a field out of its path.
        || message.fields().any(|field| __tools::is_redacted(field) && child(field).is_some())
}

fn is_float(field: Field<'_>) -> bool {
    matches!(field.kind(), Kind::Float | Kind::Double)
}

fn child(field: Field<'_>) -> Option<MessageType<'_>> {
    match field.kind() {
        Kind::Message(child) | Kind::Group(child) => Some(child),
        _ => None,
    }
}

fn singular_child(field: Field<'_>) -> Option<MessageType<'_>> {
    child(field)
        .filter(|_| !matches!(field.cardinality(), Cardinality::Repeated | Cardinality::Map))
}

/// Kosaraju's algorithm: gives two nodes the same number if each reaches the other.
///
/// `finished` is the [`post_order`] of all nodes. Of the nodes that have no number yet, take the one
/// that finished last. Any other that reaches it must also be reached by it, or that other would
/// have finished later. So a flood against the edges finds its component and no more.
fn strong_components(edges: &[Vec<usize>], finished: &[usize]) -> Vec<usize> {
    const NONE: usize = usize::MAX;

    let (against, mut component) = (reversed(edges), vec![NONE; edges.len()]);
    for &last in finished.iter().rev() {
        flood(&against, last, &mut component, NONE, last);
    }
    component
}

fn reversed(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut reversed = vec![Vec::new(); edges.len()];
    for (from, targets) in edges.iter().enumerate() {
        targets.iter().for_each(|&to| reversed[to].push(from));
    }
    reversed
}

/// Gives `mark` to every node that `start` reaches through nodes that are still `blank`.
fn flood<T: Copy + Eq>(edges: &[Vec<usize>], start: usize, marks: &mut [T], blank: T, mark: T) {
    let mut pending = vec![start];
    while let Some(node) = pending.pop() {
        if marks[node] == blank {
            marks[node] = mark;
            pending.extend(&edges[node]);
        }
    }
}

/// The nodes that `starts` reach, each after those it points to unless they form a cycle.
pub(super) fn post_order(edges: &[Vec<usize>], starts: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut seen = vec![false; edges.len()];
    let mut is_new = |node: usize| !std::mem::replace(&mut seen[node], true);
    let (mut order, mut path) = (Vec::new(), Vec::new());
    for start in starts {
        if is_new(start) {
            path.push((start, edges[start].iter()));
        }
        while let Some((node, targets)) = path.last_mut() {
            if let Some(&next) = targets.find(|&&next| is_new(next)) {
                path.push((next, edges[next].iter()));
            } else {
                order.push(*node);
                path.pop();
            }
        }
    }
    order
}
