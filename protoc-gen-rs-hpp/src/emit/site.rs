//! How paths and types are written from inside one generated module, under `owning` or `borrowing`.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::fmt;

use super::code::Code;
use crate::model::{Constant, Header, Label, Module, Path, Shape, Value};
use crate::{Config, Mode};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tree {
    Owning,
    Borrowing,
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Owning => "owning",
            Self::Borrowing => "borrowing",
        })
    }
}

/// The module that code is being written for.
pub(super) struct Site<'a> {
    pub config: &'a Config,
    pub runtime: &'a str,
    pub tree: Tree,
    module: &'a Module,
    uses_containers: Cell<bool>,
    /// The runtime's features that the code so far needs, each with an option that asked for it.
    features: RefCell<BTreeMap<&'static str, &'static str>>,
}

impl<'a> Site<'a> {
    pub fn new(config: &'a Config, tree: Tree, module: &'a Module) -> Self {
        let (uses_containers, features) = Default::default();
        Self { config, runtime: config.runtime(), tree, module, uses_containers, features }
    }

    /// Notes that the code for `option` compiles only with this Cargo feature of the runtime.
    pub fn needs_feature(&self, feature: &'static str, option: &'static str) {
        self.features.borrow_mut().entry(feature).or_insert(option);
    }

    /// Writes a `needs_feature!` call for each needed feature. It is a compile error if that feature is
    /// off.
    pub fn feature_checks(&self, code: &mut Code) {
        for (feature, option) in self.features.borrow().iter() {
            code.line(format_args!(
                "{}::needs_feature! {{ {feature} for {option} }}",
                self.runtime
            ));
        }
    }

    /// Whether a type written so far needs the runtime's `containers` imported.
    pub fn uses_containers(&self) -> bool {
        self.uses_containers.get()
    }

    /// The lifetime parameter of a message.
    pub fn generics(&self) -> &'static str {
        if self.tree == Tree::Borrowing { "<'a>" } else { "" }
    }

    /// The path to something in the root module.
    pub fn in_root(&self, path: &str) -> String {
        "super::".repeat(self.module.path.len() + 1) + path
    }

    /// The path to the owning form of this module's item `name`, from its borrowing form.
    pub fn owning_counterpart(&self, name: &str) -> Option<String> {
        let modules = self.module.path.iter().map(String::as_str);
        let path: Vec<&str> = ["owning"].into_iter().chain(modules).chain([name]).collect();
        let has_counterpart = self.tree == Tree::Borrowing && self.config.mode == Mode::Both;
        has_counterpart.then(|| self.in_root(&path.join("::")))
    }

    pub fn path(&self, path: &Path) -> String {
        let (start, shared) = if let Some(root) = &path.root {
            (format!("{root}::{}::", self.tree), 0)
        } else {
            let shared =
                self.module.path.iter().zip(&path.modules).take_while(|(a, b)| a == b).count();
            ("super::".repeat(self.module.path.len() - shared), shared)
        };
        path.modules[shared..].iter().fold(start, |text, module| text + module + "::") + &path.name
    }

    /// The path to the borrowing form of an item, from a module under `owning`.
    #[cfg(feature = "tonic")]
    pub fn borrowing_path(&self, path: &Path) -> String {
        let tree = match &path.root {
            Some(root) => format!("{root}::borrowing"),
            None => self.in_root("borrowing"),
        };
        path.modules.iter().chain([&path.name]).fold(tree, |text, name| text + "::" + name)
    }

    pub fn standard(&self, name: &str) -> String {
        match (name, self.module.hidden.contains(&name)) {
            ("Option", true) => "::core::option::Option".into(),
            ("Option", false) => name.into(),
            (_, true) => format!("{}::containers::{name}", self.runtime),
            (_, false) => {
                self.uses_containers.set(true);
                name.into()
            }
        }
    }

    pub fn field_type(&self, shape: &Shape) -> String {
        let element = || self.element_type(&shape.value);
        match (&shape.label, self.tree) {
            (Label::Implicit, _) => element(),
            (Label::Optional | Label::Required, _) => {
                format!("{}<{}>", self.standard("Option"), self.singular_type(&shape.value))
            }
            (Label::Repeated | Label::Packed, Tree::Owning) => {
                format!("{}<{}>", self.standard("Vec"), element())
            }
            (Label::Repeated | Label::Packed, Tree::Borrowing) => format!("&'a [{}]", element()),
            (Label::Map { key }, Tree::Owning) => {
                format!("{}<{}, {}>", self.standard("BTreeMap"), self.element_type(key), element())
            }
            (Label::Map { key }, Tree::Borrowing) => {
                format!("&'a [({}, {})]", self.element_type(key), element())
            }
        }
    }

    /// The type of a value inside an `Option` or a oneof.
    pub fn singular_type(&self, value: &Value) -> String {
        let element = self.element_type(value);
        match (value, self.tree) {
            (Value::Message { .. }, Tree::Borrowing) => format!("&'a {element}"),
            (Value::Message { boxed: true, .. }, _) => {
                format!("{}<{element}>", self.standard("Box"))
            }
            _ => element,
        }
    }

    /// The type of a value inside a list or a map.
    pub fn element_type(&self, value: &Value) -> String {
        match (value, self.tree) {
            (Value::Scalar { rust, .. }, _) => (*rust).into(),
            (Value::String { compact: true }, Tree::Owning) => {
                self.needs_feature("compact_str", "compact_strings");
                self.standard("CompactString")
            }
            (Value::String { .. }, Tree::Owning) => self.standard("String"),
            (Value::String { .. }, Tree::Borrowing) => "&'a str".into(),
            (Value::Bytes { shared: true, .. }, Tree::Owning) => {
                self.needs_feature("bytes", "bytes");
                self.standard("Bytes")
            }
            (Value::Bytes { .. }, Tree::Owning) => format!("{}<u8>", self.standard("Vec")),
            (Value::Bytes { .. }, Tree::Borrowing) => "&'a [u8]".into(),
            (Value::Enum(path), _) => self.path(path),
            (Value::Message { path, .. }, _) => self.path(path) + self.generics(),
            (Value::Encoded(path), Tree::Owning) => {
                self.needs_feature("bytes", "encoded");
                format!("{}::owning::Encoded<{}>", self.runtime, self.path(path))
            }
            (Value::Encoded(path), Tree::Borrowing) => {
                format!("{}::borrowing::Encoded<'a, {}<'a>>", self.runtime, self.path(path))
            }
        }
    }

    pub fn constant(&self, constant: &Constant) -> String {
        match constant {
            Constant::Literal(text) => text.clone(),
            Constant::Enum(path, name) => format!("{}::{name}", self.path(path)),
        }
    }

    /// Writes the docs, derives and attributes above a declaration.
    pub fn header(&self, code: &mut Code, header: &Header, derives: &[&str]) {
        for line in &header.docs {
            code.line(format_args!("///{}{line}", if line.is_empty() { "" } else { " " }));
        }
        if header.deprecated {
            code.line("#[deprecated]");
        }
        if !derives.is_empty() {
            code.line(format_args!("#[derive({})]", derives.join(", ")));
        }
        let other = if self.tree == Tree::Owning { Mode::Borrowing } else { Mode::Owning };
        for attribute in header.attributes.iter().filter(|attribute| attribute.mode != other) {
            code.line(&attribute.text);
        }
    }
}
