//! Every option, defined once for `build.rs` and for the plugin.

use std::path::{Path, PathBuf};

use rs_hpp::__tools::closest;

use crate::Error;
use crate::option_value::{Arguments, split_options};
use crate::selector::Selector;

/// Which kinds of struct to generate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// Structs of `String`, `Vec` and `Box`, in the module `owning`.
    #[default]
    Owning,
    /// `Copy` structs that refer to the input and an arena, in the module `borrowing`.
    Borrowing,
    /// Both, with conversions between them.
    Both,
}

/// What becomes of `mod.rs`, which mounts the other files and holds `schema()`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Root {
    /// It is written with the other files.
    #[default]
    Include,
    /// It is left out.
    Omit,
    /// It is written alone.
    Only,
}

/// The generator's options. Set them, then call [`compile`](Self::compile).
///
/// Each setter is also an option of the plugin, with its arguments joined by `=`:
/// `.external("google.api", "::api::pb")` is `--rs-hpp_opt=external=google.api=::api::pb`.
///
/// A *selector* is `.` for everything, a full name such as `shop` or `shop.Order.id` for that item
/// and all inside it, or `*.id` for every name that ends so. Options that take one may be repeated.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Config {
    pub(crate) mode: Mode,
    pub(crate) root: Root,
    pub(crate) out_dir: Option<PathBuf>,
    pub(crate) name: Option<String>,
    pub(crate) descriptor_set_in: Option<PathBuf>,
    pub(crate) descriptor_set_out: Option<PathBuf>,
    pub(crate) externals: Vec<(Selector, String)>,
    pub(crate) runtime_path: Option<String>,
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) boxed: Vec<Selector>,
    pub(crate) encoded: Vec<Selector>,
    pub(crate) bytes: Vec<Selector>,
    pub(crate) compact_strings: Vec<Selector>,
    pub(crate) string_as_bytes: Vec<Selector>,
    pub(crate) drop_unknown_fields: Vec<Selector>,
    pub(crate) omit_unknown_fields: Vec<Selector>,
    pub(crate) known_enums: Vec<Selector>,
    pub(crate) serde: bool,
    pub(crate) serde_options: Vec<(Selector, String)>,
    pub(crate) prost: bool,
    pub(crate) redact: Vec<Selector>,
    pub(crate) const_encoding: bool,
    pub(crate) grpc_client: bool,
    pub(crate) grpc_server: bool,
    pub(crate) grpc_borrowing: Vec<Selector>,
    pub(crate) grpc_encoded: Vec<Selector>,
    pub(crate) grpc_options: Vec<(Selector, String)>,
    pub(crate) grpc_default_stubs: bool,
    pub(crate) no_grpc_transport: bool,
}

/// Makes a setter of each definition, and the parser that calls it for `name=arguments`.
macro_rules! options {
    ($($(#[$doc:meta])* $name:ident($config:ident, $($argument:ident: $ty:ty),+) $body:block)*) => {
        impl Config {
            $(
                $(#[$doc])*
                pub fn $name(self, $($argument: $ty),+) -> Self {
                    let mut $config = self;
                    $body
                    $config
                }
            )*

            fn set(self, name: &str, value: Option<&str>) -> Result<Self, Error> {
                match name {
                    $(stringify!($name) => {
                        let names = [$(stringify!($argument)),+];
                        let mut arguments = Arguments::new(name, &names, value);
                        $(let $argument = options!(@parse arguments, $argument);)+
                        Ok(self.$name($($argument),+))
                    })*
                    _ => Err(unknown_option(name)),
                }
            }
        }

        const OPTION_NAMES: &[&str] = &[$(stringify!($name)),*];
    };
    // Paths are generic, so nothing else says which type to parse.
    (@parse $arguments:ident, path) => { $arguments.next::<&str>()? };
    (@parse $arguments:ident, $other:ident) => { $arguments.next()? };
}

options! {
    /// Generates owning types (the default), borrowing types or both.
    mode(config, mode: Mode) { config.mode = mode; }

    /// Writes into this folder, which may be in the source tree. The default is a folder in
    /// `OUT_DIR`, where `include_protos!` looks. The plugin takes it relative to `--rs-hpp_out`.
    out_dir(config, path: impl AsRef<Path>) { config.out_dir = Some(path.as_ref().into()); }

    /// Names one of several compilations, and writes it into a subfolder of that name.
    /// `include_protos!("name")` mounts it.
    name(config, name: &str) { config.name = Some(name.into()); }

    /// Leaves out `mod.rs`, or writes nothing else.
    root(config, root: Root) { config.root = root; }

    /// Takes the schemas from this encoded `FileDescriptorSet` and parses nothing. The files given
    /// to `compile` are then names in the set; with none, every file in it is generated.
    descriptor_set_in(config, path: impl AsRef<Path>) {
        config.descriptor_set_in = Some(path.as_ref().into());
    }

    /// Also writes the descriptors, with imports and comments, to this path in the output folder.
    descriptor_set_out(config, path: impl AsRef<Path>) {
        config.descriptor_set_out = Some(path.as_ref().into());
    }

    /// Generates nothing for the selected packages or types, and refers to those under `module`:
    /// the Rust path at which the output of another compilation is mounted, such as `::common::pb`.
    /// Where several selectors match, the longest wins. The well-known types stay the runtime's
    /// unless the selector starts with `google.protobuf`.
    external(config, selector: &str, module: &str) {
        config.externals.push((Selector::new(selector), module.trim().into()));
    }

    /// Sets the path by which generated code names the runtime. The default is `::rs_hpp`.
    runtime_path(config, module: &str) { config.runtime_path = Some(module.trim().into()); }

    /// Puts an attribute such as `#[derive(PartialOrd)]` on the selected messages, oneofs and enums.
    ///
    /// In every attribute option, `owning:` or `borrowing:` before the selector limits it to one mode.
    type_attribute(config, selector: &str, attribute: &str) {
        config.attributes.push(Attribute::new(Target::Type, selector, attribute));
    }

    /// Puts an attribute on the structs of the selected messages.
    message_attribute(config, selector: &str, attribute: &str) {
        config.attributes.push(Attribute::new(Target::Message, selector, attribute));
    }

    /// Puts an attribute on the Rust enums of the selected oneofs.
    oneof_attribute(config, selector: &str, attribute: &str) {
        config.attributes.push(Attribute::new(Target::Oneof, selector, attribute));
    }

    /// Puts an attribute on the selected enums.
    enum_attribute(config, selector: &str, attribute: &str) {
        config.attributes.push(Attribute::new(Target::Enum, selector, attribute));
    }

    /// Puts an attribute on the selected struct fields and oneof variants. `*.unknown_fields` selects that
    /// field of every message.
    field_attribute(config, selector: &str, attribute: &str) {
        config.attributes.push(Attribute::new(Target::Field, selector, attribute));
    }

    /// Keeps the selected singular message fields and oneof members of owning types in a `Box`.
    boxed(config, selector: &str) { config.boxed.push(Selector::new(selector)); }

    /// Makes the selected message fields `Encoded`: a read keeps their bytes, and decodes them only on
    /// request. Groups, extensions and fields on a cycle of messages cannot be chosen. For owning types the
    /// runtime needs its `bytes` feature.
    encoded(config, selector: &str) { config.encoded.push(Selector::new(selector)); }

    /// Makes the selected `bytes` fields of owning types `bytes::Bytes`, which can share the input.
    /// The runtime needs its `bytes` feature.
    bytes(config, selector: &str) { config.bytes.push(Selector::new(selector)); }

    /// Makes the selected `string` fields and map keys of owning types `CompactString`, which holds up
    /// to 24 bytes without allocating. The runtime needs its `compact_str` feature.
    compact_strings(config, selector: &str) { config.compact_strings.push(Selector::new(selector)); }

    /// Stores the selected `string` fields as bytes, so that binary input need not be UTF-8.
    string_as_bytes(config, selector: &str) { config.string_as_bytes.push(Selector::new(selector)); }

    /// Makes the selected messages skip unknown fields when read. Extensions are still kept.
    drop_unknown_fields(config, selector: &str) {
        config.drop_unknown_fields.push(Selector::new(selector));
    }

    /// Leaves the field `unknown_fields` out of the selected messages, which then skip unknown fields.
    /// Such a message is `Copy` if it has only scalars and enums. Messages with extension ranges keep
    /// the field.
    omit_unknown_fields(config, selector: &str) {
        config.omit_unknown_fields.push(Selector::new(selector));
    }

    /// Puts a plain Rust enum `KnownState` beside each selected enum `State`, to match exhaustively.
    /// `State::known` and `From` convert.
    known_enums(config, selector: &str) { config.known_enums.push(Selector::new(selector)); }

    /// Implements `Serialize` for messages and enums, and `Deserialize` for the owning ones. The runtime
    /// needs its `serde` feature.
    serde(config, enabled: bool) { config.serde = enabled; }

    /// Makes the serde traits of the selected messages use the JSON options of `options`, a type that
    /// implements `rs_hpp::serde::Options`, such as `crate::Lenient`. Where several selectors match, the last
    /// wins.
    serde_options(config, selector: &str, options: &str) {
        config.serde_options.push((Selector::new(selector), options.trim().into()));
    }

    /// Implements `prost::Message` and `prost::Name` of prost 0.14 for owning messages. A getter that would
    /// hide one of their methods gains an underscore. The runtime needs its `prost` feature.
    prost(config, enabled: bool) { config.prost = enabled; }

    /// Treats the selected fields and extensions as if they had `debug_redact`, in `schema()` too.
    redact(config, selector: &str) { config.redact.push(Selector::new(selector)); }

    /// Lets `rs_hpp::binary::const_bytes!` encode constant borrowing messages at compile time.
    const_encoding(config, enabled: bool) { config.const_encoding = enabled; }

    /// Generates a tonic client for each service. The runtime needs its `tonic` feature.
    grpc_client(config, enabled: bool) { config.grpc_client = enabled; }

    /// Generates a tonic server for each service. The runtime needs its `tonic` feature.
    grpc_server(config, enabled: bool) { config.grpc_server = enabled; }

    /// For the selected services or methods, makes each message that the client or the server receives
    /// an `rs_hpp::Shared` borrowing message. Sent messages stay owning, so `mode` must be both.
    grpc_borrowing(config, selector: &str) { config.grpc_borrowing.push(Selector::new(selector)); }

    /// For the selected services or methods, makes each message that the client or the server sends an
    /// `rs_hpp::owning::Encoded`, which can be made from a borrowing message, and sent many times.
    grpc_encoded(config, selector: &str) { config.grpc_encoded.push(Selector::new(selector)); }

    /// Gives the selected services or methods the limits of `options`, a type that implements
    /// `rs_hpp::tonic::Options`, such as `crate::Roomy`. Where several selectors match, the last wins.
    grpc_options(config, selector: &str, options: &str) {
        config.grpc_options.push((Selector::new(selector), options.trim().into()));
    }

    /// Puts an attribute such as `#[cfg(feature = "client")]` on the client modules of the selected services.
    grpc_client_attribute(config, selector: &str, attribute: &str) {
        config.attributes.push(Attribute::new(Target::ClientModule, selector, attribute));
    }

    /// Puts an attribute on the server modules of the selected services.
    grpc_server_attribute(config, selector: &str, attribute: &str) {
        config.attributes.push(Attribute::new(Target::ServerModule, selector, attribute));
    }

    /// Puts an attribute such as `#[mockall::automock]` on the server traits of the selected services.
    grpc_trait_attribute(config, selector: &str, attribute: &str) {
        config.attributes.push(Attribute::new(Target::ServerTrait, selector, attribute));
    }

    /// Gives each method of a server's trait a body that answers `UNIMPLEMENTED`. As in tonic, a streaming
    /// reply is then a `tonic::codegen::BoxStream`, and not an associated type.
    grpc_default_stubs(config, enabled: bool) { config.grpc_default_stubs = enabled; }

    /// Gives clients `connect`, which needs tonic's `transport` feature. On by default.
    grpc_transport(config, enabled: bool) { config.no_grpc_transport = !enabled; }
}

impl Config {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Applies options written as for the plugin: `mode=both,boxed=shop.Order.customer`.
    ///
    /// # Errors
    ///
    /// When an option is unknown or its value is not valid.
    pub fn options(self, options: &str) -> Result<Self, Error> {
        split_options(options).try_fold(self, |config, option| match option.split_once('=') {
            Some((name, value)) => config.set(name.trim(), Some(value)),
            None => config.set(option, None),
        })
    }

    pub(crate) fn runtime(&self) -> &str {
        self.runtime_path.as_deref().unwrap_or("::rs_hpp")
    }

    /// Whether the output is the runtime's own types.
    pub(crate) fn is_runtime(&self) -> bool {
        self.runtime() == "crate"
    }

    /// Refuses values that would otherwise fail later, as errors in generated code.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let modules = self
            .externals
            .iter()
            .chain(&self.grpc_options)
            .chain(&self.serde_options)
            .map(|(_, module)| module.as_str());
        if let Some(module) = modules.chain([self.runtime()]).find(|path| !is_absolute(path)) {
            return Err(Error::new(format!(
                "`{module}` is not an absolute Rust path such as `::common::pb` or `crate::pb`"
            )));
        }
        let is_attribute = |text: &str| text.starts_with("#[") && text.ends_with(']');
        if let Some(Attribute { text, .. }) =
            self.attributes.iter().find(|a| !is_attribute(&a.text))
        {
            return Err(Error::new(format!("`{text}` is not an attribute: write `#[...]`")));
        }
        let is_word = |c: char| c.is_alphanumeric() || c == '_' || c == '-';
        if let Some(name) = self.name.as_ref().filter(|n| n.is_empty() || !n.chars().all(is_word)) {
            return Err(Error::new(format!("name `{name}`: use letters, digits, `_` and `-`")));
        }
        let grpc = self.grpc_client || self.grpc_server;
        let for_either_side = [
            ("grpc_options", self.grpc_options.len()),
            ("grpc_borrowing", self.grpc_borrowing.len()),
            ("grpc_encoded", self.grpc_encoded.len()),
        ];
        if let Some((option, _)) = for_either_side.iter().find(|(_, uses)| *uses > 0 && !grpc) {
            return Err(Error::new(format!("`{option}` needs `grpc_client` or `grpc_server`")));
        }
        let has = |target| self.attributes.iter().any(|attribute| attribute.target == target);
        let dependent_options = [
            ("grpc_client_attribute", has(Target::ClientModule), "grpc_client", self.grpc_client),
            ("grpc_server_attribute", has(Target::ServerModule), "grpc_server", self.grpc_server),
            ("grpc_trait_attribute", has(Target::ServerTrait), "grpc_server", self.grpc_server),
            ("grpc_default_stubs", self.grpc_default_stubs, "grpc_server", self.grpc_server),
            ("serde_options", !self.serde_options.is_empty(), "serde", self.serde),
        ];
        for (option, is_used, needed, is_on) in dependent_options {
            if is_used && !is_on {
                return Err(Error::new(format!("`{option}` needs `{needed}`")));
            }
        }
        if self.prost && self.mode == Mode::Borrowing {
            return Err(Error::new("`prost` needs owning types: set `mode` to owning or both"));
        }
        if !self.grpc_borrowing.is_empty() && self.mode != Mode::Both {
            return Err(Error::new(
                "`grpc_borrowing` receives borrowing types and sends owning ones: set `mode` to both",
            ));
        }
        if grpc && self.mode == Mode::Borrowing {
            return Err(Error::new("gRPC needs owning types: set `mode` to owning or both"));
        }
        if grpc && !cfg!(feature = "tonic") {
            return Err(Error::new("gRPC needs the `tonic` feature of protoc-gen-rs-hpp"));
        }
        if self.const_encoding && self.mode == Mode::Owning {
            return Err(Error::new(
                "`const_encoding` needs borrowing types: set `mode` to borrowing or both",
            ));
        }
        Ok(())
    }
}

/// Options of the runtime that are easily taken for the generator's.
const RUN_TIME_OPTIONS: [&str; 8] = [
    "allow_partial",
    "default_values",
    "enums_as_numbers",
    "ignore_unknown_fields",
    "max_depth",
    "max_memory",
    "max_size",
    "schema_field_names",
];

fn unknown_option(name: &str) -> Error {
    if RUN_TIME_OPTIONS.contains(&name) {
        return Error::new(format!(
            "unknown option `{name}`: it is not the generator's, but a setter of the runtime's `ReadOptions` or `WriteOptions`"
        ));
    }
    let suggestion = closest(name, OPTION_NAMES).map_or("mode", |(_, name)| name);
    Error::new(format!("unknown option `{name}`; the nearest is `{suggestion}`"))
}

fn is_absolute(path: &str) -> bool {
    let is_segment = |segment: &str| {
        let segment = segment.strip_prefix("r#").unwrap_or(segment);
        segment.starts_with(|c: char| !c.is_numeric())
            && segment.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    let segments = path.strip_prefix("::").or_else(|| path.strip_prefix("crate::"));
    path == "crate" || segments.is_some_and(|segments| segments.split("::").all(is_segment))
}

/// The kind of item that an attribute option applies to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Target {
    Type,
    Message,
    Oneof,
    Enum,
    Field,
    ClientModule,
    ServerModule,
    ServerTrait,
}

impl Target {
    pub fn is_of_service(self) -> bool {
        matches!(self, Self::ClientModule | Self::ServerModule | Self::ServerTrait)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Attribute {
    pub target: Target,
    pub selector: Selector,
    pub mode: Mode,
    pub text: String,
}

impl Attribute {
    fn new(target: Target, selector: &str, text: &str) -> Self {
        let (mode, selector) = match selector.split_once(':') {
            Some(("owning", selector)) => (Mode::Owning, selector),
            Some(("borrowing", selector)) => (Mode::Borrowing, selector),
            _ => (Mode::Both, selector),
        };
        Self { target, selector: Selector::new(selector), mode, text: text.trim().into() }
    }

    pub fn applies_to(&self, target: Target, full_name: &str) -> bool {
        (self.target == target
            || self.target == Target::Type
                && matches!(target, Target::Message | Target::Oneof | Target::Enum))
            && self.selector.matches(full_name)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_option_is_in_the_manual() {
        let manual = include_str!("../../docs/generator.md");
        for name in super::OPTION_NAMES {
            assert!(
                ["=", "`"].iter().any(|end| manual.contains(&format!("| `{name}{end}"))),
                "{name}"
            );
        }
    }
}
