//! Field masks: their paths as fields, and what they do to a message.
//!
//! Paths are sorted, so those through one field are side by side and the shortest is first. A walk
//! descends only into messages that exist, so a long path takes no stack.

use super::DynamicMessage;
use super::entries::rank;
use super::stored::Stored;
use crate::ground::hint;
use crate::reflect::{Cardinality, Field, MessageType};
use crate::{Error, ErrorKind};
use alloc::{format, string::String, vec::Vec};

type Path<'s> = Vec<Field<'s>>;

/// A mask that is valid for one type.
pub(crate) struct Mask<'s> {
    /// `None` names everything.
    paths: Option<Vec<Path<'s>>>,
}

impl<'s> Mask<'s> {
    pub fn new(ty: MessageType<'s>, paths: &[String]) -> Result<Self, Error> {
        let named = paths.iter().filter(|path| *path != "*");
        let mut resolved: Vec<_> = named.map(|path| resolve(ty, path)).collect::<Result<_, _>>()?;
        resolved.sort_by(|a, b| a.iter().map(|field| field.id).cmp(b.iter().map(|field| field.id)));
        Ok(Self { paths: (resolved.len() == paths.len()).then_some(resolved) })
    }

    pub fn apply(&self, target: &mut DynamicMessage<'s>, source: &DynamicMessage<'s>) {
        match &self.paths {
            Some(paths) => apply(target, Some(source), paths, 0),
            None => target.clone_from(source),
        }
    }

    pub fn retain(&self, message: &mut DynamicMessage<'s>) {
        if let Some(paths) = &self.paths {
            retain(message, paths, 0);
        }
    }
}

fn resolve<'s>(root: MessageType<'s>, path: &str) -> Result<Path<'s>, Error> {
    let refusal = |kind, problem: String| {
        Error::new(kind, format!("the mask's path {} is not valid: {problem}", hint::quoted(path)))
    };
    let mut fields: Path<'s> = Vec::new();
    for name in path.split('.') {
        let ty = match fields.last() {
            None => root,
            Some(&last) => {
                let stop = |what: &str| {
                    let problem = format!("{} is {what}, so a path ends there", last.full_name());
                    refusal(ErrorKind::InvalidValue, problem)
                };
                match last.cardinality() {
                    Cardinality::Repeated => return Err(stop("a list")),
                    Cardinality::Map => return Err(stop("a map")),
                    _ => last.message_type().ok_or_else(|| stop("not a message"))?,
                }
            }
        };
        fields.push(ty.field(name).ok_or_else(|| {
            let nearest = hint::nearest(name, ty.fields().map(Field::name));
            let problem =
                format!("{} has no field {}{nearest}", ty.full_name(), hint::quoted(name));
            refusal(ErrorKind::UnknownField, problem)
        })?);
    }
    Ok(fields)
}

/// Each field at `level`, with the paths through it, or `None` if one ends there.
fn branches<'p, 's>(
    paths: &'p [Path<'s>],
    level: usize,
) -> impl Iterator<Item = (Field<'s>, Option<&'p [Path<'s>]>)> {
    let groups = paths.chunk_by(move |a, b| a[level] == b[level]);
    groups.map(move |group| (group[0][level], (group[0].len() > level + 1).then_some(group)))
}

/// The sub-message in `field`, if it is set and of the field's type.
fn child<'m, 's>(
    message: &'m DynamicMessage<'s>,
    field: Field<'s>,
) -> Option<&'m DynamicMessage<'s>> {
    match message.stored(field)? {
        Stored::Message(child) if field.message_type() == Some(child.ty) => Some(child),
        _ => None,
    }
}

/// Whether `message` has all the messages on the way to the end of one of the paths.
fn reaches<'s>(message: &DynamicMessage<'s>, paths: &[Path<'s>], level: usize) -> bool {
    branches(paths, level).any(|(field, below)| match below {
        Some(below) => child(message, field).is_some_and(|child| reaches(child, below, level + 1)),
        None => true,
    })
}

fn apply<'s>(
    target: &mut DynamicMessage<'s>,
    source: Option<&DynamicMessage<'s>>,
    paths: &[Path<'s>],
    level: usize,
) {
    for (field, below) in branches(paths, level) {
        let Some(below) = below else {
            match source.and_then(|source| source.stored(field)) {
                Some(value) => target.put(field, value.clone()),
                None => _ = target.remove(field),
            }
            continue;
        };
        let source = source.and_then(|source| child(source, field));
        if child(target, field).is_none() {
            if !source.is_some_and(|source| reaches(source, below, level + 1)) {
                continue;
            }
            target.put(field, Stored::zero(field));
        }
        if let Some(target) = target.open(field).message_mut() {
            apply(target, source, below, level + 1);
        }
    }
}

/// Says whether any path was followed to its end.
fn retain<'s>(message: &mut DynamicMessage<'s>, paths: &[Path<'s>], level: usize) -> bool {
    let mut kept = Vec::new();
    for (field, below) in branches(paths, level) {
        let is_kept = below.is_none_or(|below| {
            child(message, field).is_some()
                && message
                    .open(field)
                    .message_mut()
                    .is_some_and(|sub| retain(sub, below, level + 1))
        });
        kept.extend(is_kept.then_some(rank(field)));
    }
    message.entries.retain(|entry| kept.binary_search(&entry.rank).is_ok());
    !kept.is_empty()
}
