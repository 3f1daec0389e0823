//! Lets a file see only what it imports.
//!
//! `common.Id` means `Id` in the nearest `common` around it. protox looks for that among all the files that
//! it has loaded, so an unrelated package can get in the way. Such a name is fully qualified before protox
//! sees it.

use std::collections::{HashMap, HashSet};

use protox::prost_reflect::prost_types::FileDescriptorProto;

use super::walk::{Part, join, walk};

/// For each package, message, enum and service, the files that define it.
type Definers = HashMap<String, HashSet<usize>>;

pub(super) fn qualify_names(files: &mut [FileDescriptorProto]) {
    let mut definers = Definers::new();
    for (id, file) in files.iter_mut().enumerate() {
        let mut define = |name: &str| definers.entry(name.into()).or_default().insert(id);
        for package in scopes(file.package()) {
            define(package);
        }
        walk(file, &mut |scope, part| {
            if let Part::Definition = part {
                define(scope);
            }
        });
    }
    let ids: HashMap<String, usize> = files.iter().map(|f| f.name().into()).zip(0..).collect();
    for id in 0..files.len() {
        let visible = visible_from(id, files, &ids);
        walk(&mut files[id], &mut |scope, part| {
            if let Part::Reference(name) = part
                && let Some(full_name) = past_unseen(name, scope, &definers, &visible)
            {
                *name = full_name;
            }
        });
    }
}

/// `a.b`, `a`, and the root.
fn scopes(innermost: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(innermost), |scope| {
        (!scope.is_empty()).then(|| scope.rsplit_once('.').map_or("", |(outer, _)| outer))
    })
}

/// The file itself, its imports, and what those import publicly.
fn visible_from(
    id: usize,
    files: &[FileDescriptorProto],
    ids: &HashMap<String, usize>,
) -> HashSet<usize> {
    let mut visible = HashSet::from([id]);
    let mut pending: Vec<&String> = files[id].dependency.iter().collect();
    while let Some(name) = pending.pop() {
        if let Some(&import) = ids.get(name).filter(|&&import| visible.insert(import)) {
            let FileDescriptorProto { dependency, public_dependency, .. } = &files[import];
            pending.extend(public_dependency.iter().filter_map(|&at| dependency.get(at as usize)));
        }
    }
    visible
}

/// The fully qualified form of `name`, if protox would first find a definition that the file does not
/// import.
fn past_unseen(
    name: &str,
    scope: &str,
    definers: &Definers,
    visible: &HashSet<usize>,
) -> Option<String> {
    let (first, _) = name.split_once('.').filter(|(first, _)| !first.is_empty())?;
    let (passed, (scope, _)) = scopes(scope)
        .filter_map(|scope| Some((scope, definers.get(&join(scope, first))?)))
        .enumerate()
        .find(|(_, (_, files))| !files.is_disjoint(visible))?;
    (passed > 0).then(|| format!(".{}", join(scope, name)))
}
