//! Chooses the files to generate, and models what they declare.

use std::collections::{HashMap, HashSet};

use rs_hpp::__tools;
use rs_hpp::owning::google::protobuf::{DescriptorProto, FieldDescriptorProto, FileDescriptorSet};
use rs_hpp::reflect::{self, EnumType, Schema};

use super::comments::{Comments, List, Members, Spot};
use super::graph::{Graph, post_order};
use super::ident::{Scope, camel};
use super::names::{Names, enum_constants, package_modules};
use super::own_json::is_runtimes;
use super::{Enum, EnumValue, File, Header, Item, Known, Module, Unit};
use crate::config::Target;
use crate::generate::Imports;
use crate::parse::is_built_in;
use crate::{Config, Error, Root, descriptors, selector};

pub(crate) fn build<'a>(
    config: &'a Config,
    schema: &'a Schema,
    inputs: &[reflect::File<'a>],
    imports: Imports,
) -> Result<Unit, Error> {
    // With `root=omit` this run sees only some of the schemas, so a selector may be meant for another run.
    if config.root != Root::Omit {
        selector::check_all_match(config, schema)?;
    }
    let is_input: HashSet<_> = inputs.iter().copied().collect();
    let from_runtime = |file: reflect::File<'a>| {
        is_built_in(file.name())
            && !config.is_runtime()
            && (!is_input.contains(&file) || is_runtimes(file))
    };
    let needed = imports_first(schema, inputs);
    let mut names =
        Names::new(config, &imports_first(schema, &Vec::from_iter(schema.files())), from_runtime);
    let graph = Graph::new(schema);
    super::encoded::check_selectors(config, schema, &graph, from_runtime)?;

    let mut unit = Unit { files: Vec::new(), descriptors: Vec::new() };
    let mut outputs = HashSet::new();
    for file in needed {
        if !from_runtime(file) {
            unit.descriptors.push((file.name().into(), compact_descriptor(file, schema)?));
        }
        if !is_input.contains(&file) && (imports == Imports::Skip || from_runtime(file)) {
            continue;
        }
        let mut builder =
            Builder { config, names: &mut names, graph: &graph, comments: Comments::new(file) };
        let module = builder.file(file, from_runtime(file))?;
        if is_input.contains(&file) || !module.items.is_empty() {
            let output = output_path(file.name(), &mut outputs)?;
            unit.files.push(File { source: file.name().into(), output, module });
        }
    }
    Ok(unit)
}

/// `inputs` and what they import, in an order that does not depend on how they were listed.
fn imports_first<'a>(schema: &'a Schema, inputs: &[reflect::File<'a>]) -> Vec<reflect::File<'a>> {
    let mut files: Vec<_> = schema.files().collect();
    files.sort_by_key(|file| file.name());
    let index: HashMap<_, _> = files.iter().copied().zip(0..).collect();
    let edges: Vec<Vec<usize>> =
        files.iter().map(|file| file.imports().map(|import| index[&import]).collect()).collect();
    let mut starts: Vec<usize> = inputs.iter().map(|input| index[input]).collect();
    starts.sort_unstable();
    post_order(&edges, starts.into_iter()).into_iter().map(|id| files[id]).collect()
}

/// `a/b.proto` becomes `a/b.rs`. `taken` ignores case, as some file systems do.
fn output_path(source: &str, taken: &mut HashSet<String>) -> Result<String, Error> {
    let escapes = |part: &str| matches!(part, "" | "." | "..") || part.contains(['\\', ':']);
    if source.split('/').any(escapes) || source.contains(char::is_control) {
        return Err(Error::new(format!(
            "{source:?} is not a relative path with `/` between its parts"
        )));
    }
    let mut stem = String::from(source.strip_suffix(".proto").unwrap_or(source));
    while !taken.insert(stem.to_lowercase()) {
        stem.push('_');
    }
    Ok(stem + ".rs")
}

/// The file as a descriptor set, without comments or the JSON names that follow from field names.
fn compact_descriptor(file: reflect::File<'_>, schema: &Schema) -> Result<Vec<u8>, Error> {
    fn compact_fields(fields: &mut [FieldDescriptorProto]) {
        for field in fields {
            let derived = __tools::derived_json_name(field.name());
            field.json_name.take_if(|name| *name == derived);
        }
    }
    fn compact_messages(messages: &mut [DescriptorProto]) {
        for message in messages {
            compact_fields(&mut message.field);
            compact_fields(&mut message.extension);
            compact_messages(&mut message.nested_type);
        }
    }
    let mut file = file.descriptor().clone();
    file.source_code_info = None;
    compact_fields(&mut file.extension);
    compact_messages(&mut file.message_type);
    let set = FileDescriptorSet { file: vec![file], ..Default::default() };
    descriptors::write(&set, schema)
}

/// Models one file.
pub(super) struct Builder<'b, 'a> {
    pub config: &'a Config,
    pub names: &'b mut Names<'a>,
    pub graph: &'b Graph<'a>,
    pub comments: Comments<'a>,
}

impl<'a> Builder<'_, 'a> {
    fn file(&mut self, file: reflect::File<'a>, from_runtime: bool) -> Result<Module, Error> {
        let path = package_modules(file);
        let mut items = Vec::new();
        if from_runtime {
            for message in file.messages() {
                items.push(Item::Reexport(self.names.of_message(message).clone()));
                if message.oneofs().len() > 0 {
                    items.push(Item::Reexport(self.names.of_module(message).clone()));
                }
            }
            items.extend(file.enums().map(|ty| Item::Reexport(self.names.of_enum(ty).clone())));
        } else {
            items = self.members(Members::of_file(file))?;
            for (service, spot) in Spot::default().each(List::Services, file.services()) {
                items.extend(self.service(service, &spot, &path).map(Item::Service));
            }
        }
        Ok(self.module(path, items))
    }

    pub fn module(&self, path: Vec<String>, items: Vec<Item>) -> Module {
        Module { hidden: self.names.hidden_in(&path), path, items }
    }

    /// The items for the members that are not external.
    pub fn members(&self, members: Members<'a>) -> Result<Vec<Item>, Error> {
        let mut items = Vec::new();
        for (message, spot) in members.messages {
            if self.names.of_message(message).root.is_none() {
                items.extend(self.message(message, &spot)?);
            }
        }
        for (ty, spot) in members.enums {
            if self.names.of_enum(ty).root.is_none() {
                items.push(Item::Enum(self.enumeration(ty, &spot)));
            }
        }
        for (extension, spot) in members.extensions {
            if self.names.of_extension(extension).root.is_none() {
                items.push(Item::Extension(self.extension(extension, &spot)?.into()));
            }
        }
        Ok(items)
    }

    pub fn header(&self, name: &str, spot: &Spot, deprecated: bool) -> Header {
        Header {
            name: name.into(),
            docs: self.comments.docs(spot),
            deprecated,
            attributes: Vec::new(),
        }
    }

    /// Adds the attributes that options ask for.
    pub fn decorate(&self, header: Header, target: Target, full_name: &str) -> Header {
        let chosen = self.config.attributes.iter().filter(|a| a.applies_to(target, full_name));
        Header { attributes: chosen.cloned().collect(), ..header }
    }

    fn enumeration(&self, ty: EnumType<'a>, spot: &Spot) -> Enum {
        let values = spot.each(List::Entries, ty.values()).into_iter().zip(enum_constants(ty));
        let values = values.map(|((value, spot), constant)| EnumValue {
            header: self.header(&constant, &spot, value.descriptor().options().deprecated()),
            number: value.number(),
            name: value.name().into(),
            json_name: value.json_name().into(),
        });
        let deprecated = ty.descriptor().options().deprecated();
        let header = self.header(&self.names.of_enum(ty).name, spot, deprecated);
        let values: Vec<EnumValue> = values.collect();
        Enum {
            known: self.names.of_known(ty).map(|name| known(name, &header, &values)),
            header: self.decorate(header, Target::Enum, ty.full_name()),
            full_name: ty.full_name().into(),
            closed: ty.is_closed(),
            json_null: ty.full_name() == "google.protobuf.NullValue",
            values,
        }
    }
}

fn known(name: &str, of: &Header, values: &[EnumValue]) -> Known {
    let (mut scope, mut numbers) = (Scope::default(), HashSet::new());
    let variants = values.iter().filter(|value| numbers.insert(value.number)).map(|value| {
        let name = scope.claim(camel(&value.header.name));
        (Header { name, ..value.header.clone() }, value.number)
    });
    let docs = vec![format!("The declared values of `{}`, to match exhaustively.", of.name)];
    Known { header: Header { name: name.into(), docs, ..of.clone() }, variants: variants.collect() }
}
