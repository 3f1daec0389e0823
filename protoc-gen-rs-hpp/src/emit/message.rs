//! Structs and oneofs.

use super::code::Code;
use super::site::{Site, Tree};
use super::table;
use crate::model::{Content, Header, Message, Oneof, StructField};

const REDACTED: &str = r#"&::core::format_args!("[REDACTED]")"#;

pub(super) fn message(code: &mut Code, site: &Site<'_>, message: &Message) {
    let (name, generics) = (&message.header.name, site.generics());
    if message.only_scalars && site.tree == Tree::Borrowing {
        // A struct cannot have a lifetime that it does not use, and other code names every borrowing
        // message with one.
        let hidden = format!("__{}", name.trim_start_matches("r#"));
        site.header(code, &Header { attributes: Vec::new(), ..message.header.clone() }, &[]);
        code.line(format_args!("pub type {name}{generics} = {hidden};"));
        code.blank();
        code.line("#[doc(hidden)]");
        structure(code, site, message, &hidden, "");
    } else {
        structure(code, site, message, name, generics);
    }
    code.blank();
    table::message(code, site, message);
    let options =
        message.serde_options.as_ref().map(|path| format!(" with {path}")).unwrap_or_default();
    table::serde(code, site, format_args!("{} {name}{generics}{options}", site.tree));
    table::prost(code, site, message);

    let keyword = format!("{}struct", table::prefix(message));
    conversions(
        code,
        site,
        &keyword,
        name,
        generics,
        known_fields(message).map(|struct_field| &struct_field.header.name),
    );
}

fn structure(code: &mut Code, site: &Site<'_>, message: &Message, name: &str, generics: &str) {
    let shown = &message.header.name;
    let own_debug = name != shown
        || message.has_unknown_fields()
        || message.struct_fields.iter().any(|struct_field| struct_field.redacted);
    site.header(
        code,
        &message.header,
        &derives(site, message.exact, message.only_scalars, own_debug),
    );
    code.block(format_args!("pub struct {name}{generics}"), |code| {
        for struct_field in &message.struct_fields {
            site.header(code, &struct_field.header, &[]);
            code.line(format_args!(
                "pub {}: {},",
                struct_field.header.name,
                struct_field_type(site, struct_field)
            ));
        }
    });
    if own_debug {
        let fields = known_fields(message).map(|StructField { header, redacted, .. }| {
            format!("{}{}", header.name, if *redacted { " [redacted]" } else { "" })
        });
        let opening = format!("{}struct {shown}{}", table::prefix(message), site.generics());
        code.blank();
        table::list(code, site, "debug_table", &opening, fields);
    }
}

fn known_fields(message: &Message) -> impl Iterator<Item = &StructField> {
    message
        .struct_fields
        .iter()
        .filter(|struct_field| !matches!(struct_field.content, Content::UnknownFields))
}

pub(super) fn oneof(code: &mut Code, site: &Site<'_>, oneof: &Oneof) {
    let (name, generics) = (&oneof.header.name, if oneof.borrows { site.generics() } else { "" });
    let redacted = oneof.variants.iter().any(|variant| variant.redacted);
    site.header(code, &oneof.header, &derives(site, oneof.exact, oneof.only_scalars, redacted));
    code.block(format_args!("pub enum {name}{generics}"), |code| {
        for variant in &oneof.variants {
            site.header(code, &variant.header, &[]);
            code.line(format_args!(
                "{}({}),",
                variant.header.name,
                site.singular_type(&variant.value)
            ));
        }
    });
    if redacted {
        debug_impl(code, name, generics, |code| {
            code.block("match self", |code| {
                for variant in &oneof.variants {
                    let name = &variant.header.name;
                    let (binding, value) = if variant.redacted { ("_", REDACTED) } else { ("value", "value") };
                    code.line(format_args!(
                        "Self::{name}({binding}) => f.debug_tuple({name:?}).field({value}).finish(),"
                    ));
                }
            });
        });
    }
    conversions(code, site, "enum", name, generics, oneof.variants.iter().map(|v| &v.header.name));
}

fn struct_field_type(site: &Site<'_>, struct_field: &StructField) -> String {
    match &struct_field.content {
        Content::Field(shape) => site.field_type(shape),
        Content::Oneof { path, borrows } => {
            let generics = if *borrows { site.generics() } else { "" };
            format!("{}<{}{generics}>", site.standard("Option"), site.path(path))
        }
        Content::UnknownFields => {
            format!("{}::{}::UnknownFields{}", site.runtime, site.tree, site.generics())
        }
    }
}

fn derives(site: &Site<'_>, exact: bool, only_scalars: bool, own_debug: bool) -> Vec<&'static str> {
    let all = [
        ("Clone", true),
        ("Copy", only_scalars || site.tree == Tree::Borrowing),
        ("Debug", !own_debug),
        ("PartialEq", true),
        ("Eq", exact),
        ("Hash", exact),
    ];
    all.into_iter().filter_map(|(name, derived)| derived.then_some(name)).collect()
}

fn debug_impl(code: &mut Code, name: &str, generics: &str, body: impl FnOnce(&mut Code)) {
    code.blank();
    code.block(format_args!("impl{generics} ::core::fmt::Debug for {name}{generics}"), |code| {
        code.block(
            "fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result",
            body,
        );
    });
}

fn conversions<'a>(
    code: &mut Code,
    site: &Site<'_>,
    keyword: &str,
    name: &str,
    generics: &str,
    members: impl Iterator<Item = &'a String>,
) {
    let Some(counterpart) = site.owning_counterpart(name) else { return };
    code.blank();
    table::list(
        code,
        site,
        "conversions",
        &format!("{keyword} {name}{generics} = {counterpart}"),
        members.cloned(),
    );
}
