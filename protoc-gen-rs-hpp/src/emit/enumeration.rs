//! Enums.

use super::code::Code;
use super::site::Site;
use super::table;
use crate::model::{Enum, Known};

const DERIVES: &[&str] = &["Clone", "Copy", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"];

pub(super) fn enumeration(code: &mut Code, site: &Site<'_>, item: &Enum) {
    let name = &item.header.name;
    if site.owning_counterpart(name).is_some() {
        let names = [name].into_iter().chain(item.known.iter().map(|known| &known.header.name));
        let counterparts = names.filter_map(|name| site.owning_counterpart(name));
        return counterparts
            .for_each(|counterpart| code.line(format_args!("pub use {counterpart};")));
    }
    site.header(code, &item.header, DERIVES);
    code.line(format_args!("pub struct {name}(pub i32);"));
    code.blank();
    code.block(format_args!("impl {name}"), |code| {
        for value in &item.values {
            site.header(code, &value.header, &[]);
            code.line(format_args!(
                "pub const {}: Self = Self({});",
                value.header.name, value.number
            ));
        }
    });
    code.blank();
    code.block(format_args!("{}::enum_table!", site.runtime), |code| {
        let openness = if item.closed { "closed" } else { "open" };
        let attributes = if item.json_null { " [json_null]" } else { "" };
        code.line(format_args!("{openness} {name} = {:?}{attributes};", item.full_name));
        for value in &item.values {
            let names = table::names(&value.name, &value.json_name);
            code.line(format_args!("{} = {names};", value.header.name));
        }
    });
    table::serde(code, site, format_args!("enum {name}"));
    if let Some(item) = &item.known {
        code.blank();
        known(code, site, item, name);
    }
}

fn known(code: &mut Code, site: &Site<'_>, item: &Known, of: &str) {
    let name = &item.header.name;
    site.header(code, &item.header, &[DERIVES, &["Debug"]].concat());
    code.line("#[repr(i32)]");
    code.block(format_args!("pub enum {name}"), |code| {
        for (header, number) in &item.variants {
            site.header(code, header, &[]);
            code.line(format_args!("{} = {number},", header.name));
        }
    });
    code.blank();
    let variants = item.variants.iter().map(|(header, _)| header.name.clone());
    table::list(code, site, "known_table", &format!("{name} of {of}"), variants);
}
