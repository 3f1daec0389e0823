//! `mod.rs`: a tree of package modules for each mode, and the descriptors.

use std::collections::BTreeMap;

use super::code::Code;
use super::site::Tree;
use crate::Config;
use crate::model::Unit;

/// Lints that generated code can trigger through the schema's names, deprecations, unused items or missing
/// comments.
const ALLOWED: &str = "#[allow(dead_code, deprecated, missing_docs, nonstandard_style, unused_imports)]\n\
                       #[allow(unreachable_pub, clippy::all, clippy::nursery, clippy::pedantic)]";

#[derive(Default)]
struct Package<'a> {
    files: Vec<&'a str>,
    children: BTreeMap<&'a str, Package<'a>>,
}

pub(super) fn root(config: &Config, trees: &[Tree], unit: &Unit) -> Code {
    let mut top = Package::default();
    for file in &unit.files {
        let modules = file.module.path.iter();
        let package = modules.fold(&mut top, |outer, name| outer.children.entry(name).or_default());
        package.files.push(&file.output);
    }

    let mut code = Code::generated_from(&match unit.files.as_slice() {
        [] => "no file".into(),
        [only] => only.source.clone(),
        [others @ .., last] => format!("{} and {} more", last.source, others.len()),
    });
    for &tree in trees {
        code.blank();
        code.line(match tree {
            Tree::Owning => "/// Messages that own their data.",
            Tree::Borrowing => "/// Messages that borrow their data from the input or an arena.",
        });
        code.line("#[rustfmt::skip]");
        code.lines(ALLOWED);
        code.block(format_args!("pub mod {tree}"), |code| package(code, tree, &top));
    }
    code.blank();
    schema(&mut code, config.runtime(), unit);
    code
}

fn package(code: &mut Code, tree: Tree, contents: &Package<'_>) {
    for file in &contents.files {
        code.line(format_args!("include!({:?});", format!("{tree}/{file}")));
    }
    for (name, child) in &contents.children {
        code.block(format_args!("pub mod {name}"), |code| package(code, tree, child));
    }
}

fn schema(code: &mut Code, runtime: &str, unit: &Unit) {
    code.line("/// The schema that these types were generated from, with its imports.");
    code.line("#[rustfmt::skip]");
    code.line("#[allow(dead_code, unreachable_pub, clippy::all, clippy::pedantic)]");
    code.block(format_args!("pub fn schema() -> &'static {runtime}::reflect::Schema"), |code| {
        code.block(format_args!("{runtime}::schema_table!"), |code| {
            for (name, descriptor) in &unit.descriptors {
                code.line(format_args!("// {}", name.escape_debug()));
                byte_string(code, descriptor);
            }
        });
    });
}

fn byte_string(code: &mut Code, bytes: &[u8]) {
    const WIDTH: usize = 87;

    let mut line = String::from("b\"");
    for &byte in bytes {
        if line.len() >= WIDTH {
            code.line(format_args!("{line}\\"));
            line = "  ".into();
        }
        // Rust skips the spaces that begin a continued line.
        match byte {
            b' ' if line == "  " => line.push_str("\\x20"),
            _ => line.extend(byte.escape_ascii().map(char::from)),
        }
    }
    code.line(format_args!("{line}\","));
}
