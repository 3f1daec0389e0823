//! The Rust path of every type, oneof and extension, external ones included.
//!
//! Names are handed out file by file, imports first, and in a file in declaration order. So a name
//! depends on another file only when the two would otherwise collide.

use std::collections::HashMap;

use rs_hpp::reflect::{EnumType, Field, File, MessageType, Oneof, Service};

use super::Path;
use super::comments::{Comments, Members, Spot};
use super::ident::{Scope, camel, enum_constant, shouty, snake};
use crate::Config;
use crate::selector::any_matches;

/// The standard types that generated code names without a path, where nothing hides them.
const STANDARD_TYPES: [&str; 7] =
    ["BTreeMap", "Box", "Bytes", "CompactString", "Option", "String", "Vec"];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Named<'a> {
    Message(MessageType<'a>),
    /// The module for the nested types of a message.
    Module(MessageType<'a>),
    Enum(EnumType<'a>),
    Oneof(Oneof<'a>),
    Extension(Field<'a>),
}

pub(super) struct Names<'a> {
    config: &'a Config,
    paths: HashMap<Named<'a>, Path>,
    /// The enums that `known_enums` selects, in the order named, and the Rust enum of each.
    selected_enums: Vec<EnumType<'a>>,
    known: HashMap<EnumType<'a>, String>,
    scopes: HashMap<(Option<String>, Vec<String>), Scope>,
}

/// The file that is being named.
struct Source<'a> {
    comments: Comments<'a>,
    from_runtime: bool,
}

impl<'a> Names<'a> {
    /// `from_runtime` says which of `files` the runtime provides.
    pub fn new(
        config: &'a Config,
        files: &[File<'a>],
        from_runtime: impl Fn(File<'a>) -> bool,
    ) -> Self {
        let (paths, selected_enums, known, scopes) = Default::default();
        let mut names = Self { config, paths, selected_enums, known, scopes };
        for &file in files {
            let root = names.root_of(file.package(), from_runtime(file));
            let modules = package_modules(file);
            for (depth, module) in modules.iter().enumerate() {
                names.scope(root.clone(), &modules[..depth]).reserve(module.clone());
            }
        }
        for &file in files {
            let source = Source { comments: Comments::new(file), from_runtime: from_runtime(file) };
            names.name_members(&source, &package_modules(file), Members::of_file(file), Vec::new());
        }
        // The enums of `known_enums` are named last, so that the option changes no other name.
        for ty in std::mem::take(&mut names.selected_enums) {
            let Path { root, modules, name } = names.of_enum(ty).clone();
            let name = names.scope(root, &modules).claim(format!("Known{name}"));
            names.known.insert(ty, name);
        }
        names
    }

    pub fn of_message(&self, message: MessageType<'a>) -> &Path {
        &self.paths[&Named::Message(message)]
    }

    pub fn of_module(&self, message: MessageType<'a>) -> &Path {
        &self.paths[&Named::Module(message)]
    }

    pub fn of_enum(&self, ty: EnumType<'a>) -> &Path {
        &self.paths[&Named::Enum(ty)]
    }

    pub fn of_known(&self, ty: EnumType<'a>) -> Option<&str> {
        self.known.get(&ty).map(String::as_str)
    }

    pub fn of_oneof(&self, oneof: Oneof<'a>) -> &Path {
        &self.paths[&Named::Oneof(oneof)]
    }

    pub fn of_extension(&self, extension: Field<'a>) -> &Path {
        &self.paths[&Named::Extension(extension)]
    }

    pub fn is_external(&self, service: Service<'a>) -> bool {
        self.root_of(service.full_name(), false).is_some()
    }

    pub fn hidden_in(&self, modules: &[String]) -> Vec<&'static str> {
        let scope = self.scopes.get(&(None, modules.to_vec()));
        STANDARD_TYPES.into_iter().filter(|name| scope.is_some_and(|s| s.contains(name))).collect()
    }

    pub fn scope(&mut self, root: Option<String>, modules: &[String]) -> &mut Scope {
        self.scopes.entry((root, modules.to_vec())).or_default()
    }

    fn root_of(&self, full_name: &str, from_runtime: bool) -> Option<String> {
        // A wide selector such as `google` does not apply to the runtime's own types: only one that
        // names `google.protobuf` does.
        let matching = self.config.externals.iter().filter(|(selector, _)| {
            selector.matches(full_name) && (!from_runtime || selector.names_google_protobuf())
        });
        let longest =
            matching.max_by_key(|(selector, _)| selector.as_str().trim_matches('.').len());
        let root = longest.map(|(_, root)| root.clone());
        root.or_else(|| from_runtime.then(|| self.config.runtime().into()))
    }

    fn name_members(
        &mut self,
        source: &Source<'a>,
        modules: &[String],
        members: Members<'a>,
        oneofs: Vec<(Oneof<'a>, Spot)>,
    ) {
        let enums = members.enums.iter().map(|(ty, _)| *ty);
        self.selected_enums
            .extend(enums.filter(|ty| any_matches(&self.config.known_enums, ty.full_name())));
        let mut types = Vec::new();
        for (message, spot) in &members.messages {
            types.push((Named::Message(*message), spot));
            types.push((Named::Module(*message), spot));
        }
        types.extend(members.enums.iter().map(|(ty, spot)| (Named::Enum(*ty), spot)));
        types.extend(oneofs.iter().map(|(oneof, spot)| (Named::Oneof(*oneof), spot)));
        types.sort_by_key(|(_, spot)| source.comments.position(spot));
        let extensions = members.extensions.iter().map(|(field, _)| Named::Extension(*field));
        for named in types.into_iter().map(|(named, _)| named).chain(extensions) {
            let (full_name, name) = match named {
                Named::Message(message) => (message.full_name().into(), camel(message.name())),
                Named::Module(message) => (message.full_name().into(), snake(message.name())),
                Named::Enum(ty) => (ty.full_name().into(), camel(ty.name())),
                Named::Oneof(oneof) => (oneof.message().full_name().into(), camel(oneof.name())),
                Named::Extension(field) => (field.full_name(), shouty(field.name())),
            };
            let root = self.root_of(&full_name, source.from_runtime);
            let name = self.scope(root.clone(), modules).claim(name);
            self.paths.insert(named, Path { root, modules: modules.to_vec(), name });
        }

        for (message, spot) in members.messages {
            let modules = [modules, std::slice::from_ref(&self.of_module(message).name)].concat();
            let oneofs =
                message.oneofs().filter_map(|o| Some((o, spot.oneof_of(o.fields().next()?))));
            self.name_members(
                source,
                &modules,
                Members::of_message(message, &spot),
                oneofs.collect(),
            );
        }
    }
}

pub(super) fn package_modules(file: File<'_>) -> Vec<String> {
    file.package().split_terminator('.').map(snake).collect()
}

/// The constant of each value, in declaration order.
pub(super) fn enum_constants(ty: EnumType<'_>) -> impl Iterator<Item = String> {
    let mut scope = Scope::default();
    ty.values().map(move |value| scope.claim(enum_constant(ty.name(), value.name())))
}
