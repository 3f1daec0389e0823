//! Visits the parts of a parsed file that the built-in parser has yet to link.

use protox::prost_reflect::prost_types::{
    DescriptorProto, EnumDescriptorProto, FieldDescriptorProto, FileDescriptorProto,
    UninterpretedOption,
};

/// A part of a file. It comes with the full name of the scope that it is in.
pub(super) enum Part<'f> {
    /// The name of a message, an enum or a service, which is the scope itself.
    Definition,
    /// The name of a type or an extension, as it was written.
    Reference(&'f mut String),
    Extension(&'f mut FieldDescriptorProto),
}

type Visit<'v> = &'v mut dyn FnMut(&str, Part<'_>);

/// Visits the options of `$item`. Each kind of item has its own type of options.
macro_rules! options {
    ($item:ident, $scope:expr, $visit:ident) => {
        if let Some(options) = &mut $item.options {
            option_names(&mut options.uninterpreted_option, $scope, $visit);
        }
    };
}

pub(super) fn walk(file: &mut FileDescriptorProto, visit: Visit<'_>) {
    let package = file.package().to_owned();
    options!(file, &package, visit);
    file.message_type.iter_mut().for_each(|item| message(item, &package, visit));
    file.enum_type.iter_mut().for_each(|item| enumeration(item, &package, visit));
    file.extension.iter_mut().for_each(|item| field(item, &package, visit));
    for service in &mut file.service {
        let scope = define(&package, service.name(), visit);
        options!(service, &scope, visit);
        for method in &mut service.method {
            options!(method, &scope, visit);
            for name in method.input_type.iter_mut().chain(&mut method.output_type) {
                visit(&scope, Part::Reference(name));
            }
        }
    }
}

pub(super) fn join(scope: &str, name: &str) -> String {
    if scope.is_empty() { name.into() } else { format!("{scope}.{name}") }
}

fn define(outer: &str, name: &str, visit: Visit<'_>) -> String {
    let scope = join(outer, name);
    visit(&scope, Part::Definition);
    scope
}

/// Recurses no deeper than the sources nest, which was checked when they were read.
fn message(item: &mut DescriptorProto, outer: &str, visit: Visit<'_>) {
    let scope = define(outer, item.name(), visit);
    options!(item, &scope, visit);
    item.field.iter_mut().chain(&mut item.extension).for_each(|item| field(item, &scope, visit));
    item.nested_type.iter_mut().for_each(|item| message(item, &scope, visit));
    item.enum_type.iter_mut().for_each(|item| enumeration(item, &scope, visit));
    for oneof in &mut item.oneof_decl {
        options!(oneof, &scope, visit);
    }
    for range in &mut item.extension_range {
        options!(range, &scope, visit);
    }
}

fn enumeration(item: &mut EnumDescriptorProto, outer: &str, visit: Visit<'_>) {
    define(outer, item.name(), visit);
    options!(item, outer, visit);
    for value in &mut item.value {
        options!(value, outer, visit);
    }
}

fn field(item: &mut FieldDescriptorProto, scope: &str, visit: Visit<'_>) {
    options!(item, scope, visit);
    for name in item.type_name.iter_mut().chain(&mut item.extendee) {
        visit(scope, Part::Reference(name));
    }
    if item.extendee.is_some() {
        visit(scope, Part::Extension(item));
    }
}

fn option_names(options: &mut [UninterpretedOption], scope: &str, visit: Visit<'_>) {
    let parts = options.iter_mut().flat_map(|option| &mut option.name);
    for part in parts.filter(|part| part.is_extension) {
        visit(scope, Part::Reference(&mut part.name_part));
    }
}
