//! The tables of messages and extensions, which the runtime's macros expand.

use std::fmt::Display;

use super::code::Code;
use super::site::{Site, Tree};
use crate::model::{
    Access, Constant, Content, Extension, Label, Message, OwnJson, Prost, Row, Shape, Value,
};

pub(super) fn message(code: &mut Code, site: &Site<'_>, message: &Message) {
    let ranges: Vec<String> = message.extension_ranges.iter().map(|r| format!("{r:?}")).collect();
    let attributes = attributes([
        (!ranges.is_empty()).then(|| format!("extensions({})", ranges.join(", "))),
        message.message_set.then(|| "message_set".into()),
        message.simple.then(|| "simple".into()),
        message.drop_unknown_fields.then(|| "drop_unknown_fields".into()),
        message.own_json.as_ref().map(|form| format!("own_json({})", own_json(site, form))),
    ]);
    code.block(format_args!("{}::message_table!", site.runtime), |code| {
        let Message { header, full_name, .. } = message;
        let (tree, name, generics) = (site.tree, &header.name, site.generics());
        let prefix = prefix(message);
        let schema = site.in_root("schema");
        let constant =
            if site.config.const_encoding && tree == Tree::Borrowing { "const " } else { "" };
        code.line(format_args!(
            "{prefix}{constant}{tree} {name}{generics} = {full_name:?}, {schema}{attributes};"
        ));
        for struct_field in message
            .struct_fields
            .iter()
            .filter(|struct_field| matches!(struct_field.content, Content::Oneof { .. }))
        {
            code.line(format_args!("oneof {};", struct_field.header.name));
        }
        message.rows.iter().for_each(|field| code.line(row(site, field)));
    });
}

/// The keyword, if any, that precedes a message in `message_table!` and `conversions!`.
pub(super) fn prefix(message: &Message) -> &'static str {
    if message.has_unknown_fields() { "" } else { "without_unknown_fields " }
}

/// A call of the runtime's macro `name` on `opening { members }`, in as few lines as fit.
pub(super) fn list(
    code: &mut Code,
    site: &Site<'_>,
    name: &str,
    opening: &str,
    members: impl Iterator<Item = String>,
) {
    const WIDTH: usize = 88;

    let mut lines: Vec<String> = Vec::new();
    for member in members {
        match lines.last_mut() {
            Some(line) if line.len() + member.len() < WIDTH => line.extend([", ", &member]),
            Some(line) => {
                line.push(',');
                lines.push(member);
            }
            None => lines.push(member),
        }
    }
    code.block(format_args!("{}::{name}!", site.runtime), |code| match lines.as_slice() {
        [] => code.line(format_args!("{opening} {{}}")),
        [line] if opening.len() + line.len() < WIDTH => {
            code.line(format_args!("{opening} {{ {line} }}"));
        }
        _ => code.block(opening, |code| lines.iter().for_each(|line| code.line(line))),
    });
}

/// serde's traits for a type, if the options ask for them.
pub(super) fn serde(code: &mut Code, site: &Site<'_>, ty: impl Display) {
    if !site.config.serde {
        return;
    }
    // The runtime's own types must compile without the feature `serde`, so they skip the check for it.
    if !site.config.is_runtime() {
        site.needs_feature("serde", "serde");
    }
    code.blank();
    code.line(format_args!("{}::serde_table! {{ {ty} }}", site.runtime));
}

/// prost's traits for an owning message, if the options ask for them.
pub(super) fn prost(code: &mut Code, site: &Site<'_>, message: &Message) {
    let (Some(Prost { package, name, shares_input }), Tree::Owning) = (&message.prost, site.tree)
    else {
        return;
    };
    // As for serde, the runtime's own types compile without the feature.
    if !site.config.is_runtime() {
        site.needs_feature("prost", "prost");
    }
    let (runtime, ty) = (site.runtime, &message.header.name);
    let attributes = attributes([shares_input.then(|| "shares_input".into())]);
    code.blank();
    code.line(format_args!(
        "{runtime}::prost_table! {{ {ty} = {package:?} {name:?}{attributes} }}"
    ));
}

pub(super) fn extension(code: &mut Code, site: &Site<'_>, extension: &Extension) {
    let Extension { header, full_name, number, .. } = extension;
    let (tree, name) = (site.tree, &header.name);
    let extendee = site.path(&extension.extendee) + site.generics();
    let message_set = attributes([extension.message_set.then(|| "message_set".into())]);
    let rust = match extension.shape.label {
        Label::Optional => site.singular_type(&extension.shape.value),
        _ => site.field_type(&extension.shape),
    };
    let default = attributes([default(site, extension.default.as_ref())]);

    site.header(code, header, &["Clone", "Copy", "Debug"]);
    code.line(format_args!("pub struct {name};"));
    code.blank();
    code.block(format_args!("{}::extension_table!", site.runtime), |code| {
        code.line(format_args!("{tree} {name} = {full_name:?} extends {extendee}{message_set};"));
        code.line(format_args!("{number} as {rust}: {}{default};", shape(site, &extension.shape)));
    });
}

fn own_json(site: &Site<'_>, form: &OwnJson) -> String {
    let text = |(field, kind): &(String, Value)| format!("{field} {}", value(site, kind));
    match form {
        OwnJson::Bare => "bare".into(),
        OwnJson::Value { oneof, number } => format!("value {oneof} {number}"),
        OwnJson::Time { kind, seconds, nanos } => format!("time {kind} {seconds} {nanos}"),
        OwnJson::Mask { paths } => format!("mask {}", text(paths)),
        OwnJson::Any { url, value } => format!("any {} {value}", text(url)),
    }
}

fn row(site: &Site<'_>, row: &Row) -> String {
    let (access, getter) = match &row.access {
        Access::Field { name, renamed_getter } => (name.clone(), renamed_getter.as_ref()),
        Access::Member { getter, field, oneof, variant } => {
            (format!("({getter} in {field} as {}::{variant})", site.path(oneof)), None)
        }
    };
    let attributes = attributes([
        getter.map(|getter| format!("getter({getter})")),
        default(site, row.default.as_ref()),
        row.deprecated_getter.then(|| "deprecated".into()),
    ]);
    let (shape, names) = (shape(site, &row.shape), names(&row.name, &row.json_name));
    format!("{} {access}: {shape} = {names}{attributes};", row.number)
}

/// The schema name, and the JSON name if it differs.
pub(super) fn names(name: &str, json_name: &str) -> String {
    if name == json_name { format!("{name:?}") } else { format!("{name:?} {json_name:?}") }
}

fn shape(site: &Site<'_>, shape: &Shape) -> String {
    let label = match &shape.label {
        Label::Implicit => "implicit",
        Label::Optional => "optional",
        Label::Required => "required",
        Label::Repeated => "repeated",
        Label::Packed => "packed",
        Label::Map { key } => &format!("map({})", value(site, key)),
    };
    format!("{label} {}", value(site, &shape.value))
}

fn value(site: &Site<'_>, value: &Value) -> String {
    match value {
        Value::Scalar { keyword, .. } | Value::Bytes { keyword, .. } => (*keyword).into(),
        Value::String { .. } => "string".into(),
        Value::Enum(_) => format!("enum({})", site.element_type(value)),
        Value::Message { group: true, .. } => format!("group({})", site.element_type(value)),
        Value::Message { .. } => format!("message({})", site.element_type(value)),
        Value::Encoded(path) => format!("encoded({}{})", site.path(path), site.generics()),
    }
}

fn default(site: &Site<'_>, default: Option<&Constant>) -> Option<String> {
    default.map(|constant| format!("default({})", site.constant(constant)))
}

fn attributes(all: impl IntoIterator<Item = Option<String>>) -> String {
    let present: Vec<String> = all.into_iter().flatten().collect();
    if present.is_empty() { String::new() } else { format!(" [{}]", present.join(", ")) }
}
