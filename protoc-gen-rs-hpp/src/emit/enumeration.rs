//! Enums.

use super::code::Code;
use super::spelling::Site;
use super::table;
use crate::model::Enum;

const DERIVES: &[&str] = &["Clone", "Copy", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"];

pub(super) fn enumeration(code: &mut Code, site: &Site<'_>, item: &Enum) {
    let name = &item.header.name;
    if let Some(twin) = site.owning_twin(name) {
        return code.line(format_args!("pub use {twin};"));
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
}
