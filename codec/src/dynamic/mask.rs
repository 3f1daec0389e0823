//! Field masks: their paths as fields, and what they do to a message.
//!
//! Paths are sorted, so those through one field are side by side and the shortest is first. A walk
//! descends only into messages that exist, so a long path takes no stack.

use super::DynamicMessage;
use super::entries::rank;
use super::stored::Stored;
use crate::ground::hint;
use crate::ground::policy::Policy;
use crate::reflection::{Cardinality, Field, MessageType};
use crate::typed::binary::write::encoded_len;
use crate::typed::by_number::ByNumber;
use crate::typed::encoded::Allowance;
use crate::{Error, ErrorKind, OwningMessage};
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

    pub fn apply_owning<M: OwningMessage>(&self, target: &mut M, source: &M) -> Result<(), Error> {
        check_depth(target).and_then(|()| check_depth(source))?;
        match &self.paths {
            Some(paths) => {
                check_entered(target, paths, 0, Policy::DEFAULT)?;
                check_entered(source, paths, 0, Policy::DEFAULT)?;
                apply::<dyn ByNumber>(target, Some(source), paths, 0);
            }
            None => target.clone_from(source),
        }
        Ok(())
    }

    pub fn retain_owning<M: OwningMessage>(&self, message: &mut M) -> Result<(), Error> {
        let mut kept = M::default();
        self.apply_owning(&mut kept, message).map(|()| *message = kept)
    }
}

/// Checks the depth before cloning, which recurses. No read has bounded the depth of a message that a
/// program built.
fn check_depth(message: &impl OwningMessage) -> Result<(), Error> {
    encoded_len(message, &Policy::HELD).map(drop).map_err(with_depth_advice)
}

fn with_depth_advice(error: Error) -> Error {
    let advice = "that is fixed for masks on generated messages, but a `DynamicMessage` of any depth takes one";
    if error.kind() == ErrorKind::DepthLimit { error.with_advice(advice) } else { error }
}

/// Decodes each encoded field that a path enters, so that an error comes before any change.
fn check_entered(
    message: &dyn ByNumber,
    paths: &[Path<'_>],
    level: usize,
    policy: Policy,
) -> Result<(), Error> {
    let allowance = Allowance { policy, levels: policy.depth.saturating_sub(level as u32) };
    for (field, below) in branches(paths, level) {
        let Some(below) = below else { continue };
        let mut check = |child: &dyn ByNumber, left: Allowance| {
            check_entered(child, below, level + 1, left.policy)
        };
        let checked = message.visit_child(field.number(), allowance, &mut check);
        checked.map_err(|error| with_depth_advice(error).inside(field.name(), None))?;
    }
    Ok(())
}

/// What `apply` needs of a message.
trait Fields<'s> {
    /// Runs `visit` on the sub-message in `field` if it is set and of the field's type, and says whether it is.
    fn with_child(&self, field: Field<'s>, visit: impl FnMut(&Self)) -> bool;

    /// Runs `edit` on the sub-message in `field`, which is made if there is none.
    fn edit_child(&mut self, field: Field<'s>, edit: impl FnMut(&mut Self));

    /// Gives `field` the value that it has in `source`, or else clears it.
    fn copy_field(&mut self, source: Option<&Self>, field: Field<'s>);
}

impl<'s> Fields<'s> for DynamicMessage<'s> {
    fn with_child(&self, field: Field<'s>, mut visit: impl FnMut(&Self)) -> bool {
        match self.stored(field) {
            Some(Stored::Message(child)) if field.message_type() == Some(child.ty) => visit(child),
            _ => return false,
        }
        true
    }

    fn edit_child(&mut self, field: Field<'s>, edit: impl FnMut(&mut Self)) {
        if !self.with_child(field, |_| {}) {
            self.put(field, Stored::zero(field));
        }
        self.open(field).message_mut().into_iter().for_each(edit);
    }

    fn copy_field(&mut self, source: Option<&Self>, field: Field<'s>) {
        match source.and_then(|source| source.stored(field)) {
            Some(value) => self.put(field, value.clone()),
            None => _ = self.remove(field),
        }
    }
}

impl<'s> Fields<'s> for dyn ByNumber {
    fn with_child(&self, field: Field<'s>, mut visit: impl FnMut(&Self)) -> bool {
        let mut is_set = false;
        // `check_entered` has shown that this cannot fail.
        let _ = self.visit_child(field.number(), Allowance::CHECKED, &mut |child, _| {
            is_set = true;
            visit(child);
            Ok(())
        });
        is_set
    }

    fn edit_child(&mut self, field: Field<'s>, mut edit: impl FnMut(&mut Self)) {
        ByNumber::edit_child(self, field.number(), &mut |child| edit(child));
    }

    fn copy_field(&mut self, source: Option<&Self>, field: Field<'s>) {
        ByNumber::copy_field(self, source, field.number());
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

/// Groups the paths by their field at `level`. Yields each field with its paths, or with `None` if a path
/// ends at that field.
fn branches<'p, 's>(
    paths: &'p [Path<'s>],
    level: usize,
) -> impl Iterator<Item = (Field<'s>, Option<&'p [Path<'s>]>)> {
    let groups = paths.chunk_by(move |a, b| a[level] == b[level]);
    groups.map(move |group| (group[0][level], (group[0].len() > level + 1).then_some(group)))
}

/// Whether `message` has all the messages on the way to the end of one of the paths.
fn reaches<'s, M: Fields<'s> + ?Sized>(message: &M, paths: &[Path<'s>], level: usize) -> bool {
    branches(paths, level).any(|(field, below)| match below {
        Some(below) => {
            let mut is_reached = false;
            message.with_child(field, |child| is_reached = reaches(child, below, level + 1));
            is_reached
        }
        None => true,
    })
}

fn apply<'s, M: Fields<'s> + ?Sized>(
    target: &mut M,
    source: Option<&M>,
    paths: &[Path<'s>],
    level: usize,
) {
    for (field, below) in branches(paths, level) {
        let Some(below) = below else {
            target.copy_field(source, field);
            continue;
        };
        let mut descend = |source: Option<&M>| {
            if source.is_some_and(|source| reaches(source, below, level + 1))
                || target.with_child(field, |_| {})
            {
                target.edit_child(field, |target| apply(target, source, below, level + 1));
            }
        };
        if !source.is_some_and(|source| source.with_child(field, |child| descend(Some(child)))) {
            descend(None);
        }
    }
}

/// Clears what the paths do not name. Returns whether any path was followed to its end.
fn retain<'s>(message: &mut DynamicMessage<'s>, paths: &[Path<'s>], level: usize) -> bool {
    let mut kept = Vec::new();
    for (field, below) in branches(paths, level) {
        let is_kept = below.is_none_or(|below| {
            message.with_child(field, |_| {})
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
