//! Everything that the emitters need, already decided: names, storage, derives, defaults and docs.
//! One model serves both modes.

mod build;
pub(crate) mod comments;
mod defaults;
mod docs;
mod encoded;
mod field;
mod graph;
mod ident;
mod message;
mod names;
mod own_json;
mod service;

use std::ops::RangeInclusive;

pub(crate) use build::build;

use crate::config::Attribute;

pub(crate) struct Unit {
    pub files: Vec<File>,
    /// What `schema()` is built from: each file's name, and a descriptor set that holds it.
    pub descriptors: Vec<(String, Vec<u8>)>,
}

pub(crate) struct File {
    pub source: String,
    /// Its path inside the folder of each mode.
    pub output: String,
    pub module: Module,
}

/// One file's share of a package, or the nested types of a message.
pub(crate) struct Module {
    /// The names of the modules that lead here from `owning` or `borrowing`.
    pub path: Vec<String>,
    /// The standard types, such as `Option`, that an item of this module shadows.
    pub hidden: Vec<&'static str>,
    pub items: Vec<Item>,
}

pub(crate) enum Item {
    Message(Message),
    Oneof(Oneof),
    Enum(Enum),
    Extension(Box<Extension>),
    Service(#[cfg_attr(not(feature = "tonic"), expect(dead_code))] Service),
    /// The nested types of the message with this Rust name.
    Module(String, Module),
    Reexport(Path),
}

/// Where an item is, in either mode.
#[derive(Clone)]
pub(crate) struct Path {
    /// The root of another compilation, for an external item.
    pub root: Option<String>,
    pub modules: Vec<String>,
    pub name: String,
}

/// What every declaration starts with.
#[derive(Clone, Default)]
pub(crate) struct Header {
    pub name: String,
    pub docs: Vec<String>,
    pub deprecated: bool,
    pub attributes: Vec<Attribute>,
}

pub(crate) struct Message {
    pub header: Header,
    pub full_name: String,
    /// No float is reachable, so it can be `Eq` and `Hash`.
    pub exact: bool,
    /// It has only scalars and enums, so it is `Copy` and borrows nothing.
    pub only_scalars: bool,
    /// The struct's fields in declaration order, then `unknown_fields` unless that is omitted.
    pub struct_fields: Vec<StructField>,
    /// The table's lines, in number order.
    pub rows: Vec<Row>,
    pub extension_ranges: Vec<RangeInclusive<u32>>,
    pub message_set: bool,
    /// No required field, extension, `Any`, or redacted map or message is reachable.
    pub simple: bool,
    pub drop_unknown_fields: bool,
    pub own_json: Option<OwnJson>,
    /// The path of the type that has the JSON options of its serde traits.
    pub serde_options: Option<String>,
    pub prost: Option<Prost>,
}

impl Message {
    pub fn has_unknown_fields(&self) -> bool {
        self.struct_fields
            .iter()
            .any(|struct_field| matches!(struct_field.content, Content::UnknownFields))
    }
}

/// What prost's traits need to know of a message.
pub(crate) struct Prost {
    pub package: String,
    /// The message's name in the schema, without its package or enclosing messages.
    pub name: String,
    /// Whether the options make some fields `Bytes`, so that a read should take its input as
    /// `Bytes` too.
    pub shares_input: bool,
}

/// The JSON form of a well-known type, with the Rust names of the fields that it is made of.
pub(crate) enum OwnJson {
    /// The value of the only field.
    Bare,
    /// `google.protobuf.Value`. `number` is the getter of its member `number_value`.
    Value {
        oneof: String,
        number: String,
    },
    Time {
        kind: &'static str,
        seconds: String,
        nanos: String,
    },
    Mask {
        paths: (String, Value),
    },
    Any {
        url: (String, Value),
        value: String,
    },
}

/// A field of a struct.
pub(crate) struct StructField {
    pub header: Header,
    pub redacted: bool,
    pub content: Content,
}

pub(crate) enum Content {
    Field(Shape),
    Oneof { path: Path, borrows: bool },
    UnknownFields,
}

pub(crate) struct Oneof {
    pub header: Header,
    pub exact: bool,
    /// Its borrowing form has a lifetime.
    pub borrows: bool,
    /// Its message has only scalars and enums.
    pub only_scalars: bool,
    pub variants: Vec<Variant>,
}

pub(crate) struct Variant {
    pub header: Header,
    pub redacted: bool,
    pub value: Value,
}

/// A field in a message's table.
pub(crate) struct Row {
    pub number: u32,
    pub access: Access,
    pub shape: Shape,
    pub name: String,
    pub json_name: String,
    pub deprecated_getter: bool,
    pub default: Option<Constant>,
}

pub(crate) enum Access {
    Field { name: String, renamed_getter: Option<String> },
    Member { getter: String, field: String, oneof: Path, variant: String },
}

#[derive(Clone)]
pub(crate) struct Shape {
    pub label: Label,
    pub value: Value,
}

impl Shape {
    /// Whether it is one number, bool or enum value.
    fn is_scalar(&self) -> bool {
        (self.has_presence() || matches!(self.label, Label::Implicit))
            && matches!(self.value, Value::Scalar { .. } | Value::Enum(_))
    }

    /// Such a field has a getter, and may have a default.
    fn has_presence(&self) -> bool {
        matches!(self.label, Label::Optional | Label::Required)
    }
}

#[derive(Clone)]
pub(crate) enum Label {
    Implicit,
    Optional,
    Required,
    Repeated,
    Packed,
    Map { key: Value },
}

#[derive(Clone)]
pub(crate) enum Value {
    Scalar {
        keyword: &'static str,
        rust: &'static str,
    },
    /// `compact` is `CompactString` in place of `String`.
    String {
        compact: bool,
    },
    /// `shared` is `Bytes` in place of `Vec<u8>`.
    Bytes {
        keyword: &'static str,
        shared: bool,
    },
    Enum(Path),
    Message {
        path: Path,
        group: bool,
        boxed: bool,
    },
    /// A message that stays encoded.
    Encoded(Path),
}

pub(crate) enum Constant {
    /// A Rust expression that means the same in every module.
    Literal(String),
    Enum(Path, String),
}

pub(crate) struct Enum {
    pub header: Header,
    pub full_name: String,
    pub closed: bool,
    pub json_null: bool,
    pub values: Vec<EnumValue>,
    pub known: Option<Known>,
}

/// The Rust enum of an enum's declared values.
pub(crate) struct Known {
    pub header: Header,
    /// One for each number, named after the first value that has it.
    pub variants: Vec<(Header, i32)>,
}

pub(crate) struct EnumValue {
    pub header: Header,
    pub number: i32,
    pub name: String,
    pub json_name: String,
}

pub(crate) struct Extension {
    pub header: Header,
    pub full_name: String,
    pub extendee: Path,
    pub message_set: bool,
    pub number: u32,
    pub shape: Shape,
    pub default: Option<Constant>,
}

#[cfg_attr(not(feature = "tonic"), expect(dead_code))]
pub(crate) struct Service {
    pub header: Header,
    pub package: String,
    pub name: String,
    pub methods: Vec<Method>,
    pub client_attributes: Vec<String>,
    pub server_attributes: Vec<String>,
    pub trait_attributes: Vec<String>,
}

#[cfg_attr(not(feature = "tonic"), expect(dead_code))]
pub(crate) struct Method {
    pub header: Header,
    pub name: String,
    pub input: Path,
    pub output: Path,
    /// Whether the client and the server receive their messages as `Shared`.
    pub borrowing: bool,
    /// Whether the client and the server send their messages as `Encoded`.
    pub encoded: bool,
    /// The path of the `rs_hpp::tonic::Options` type that sets the method's limits.
    pub options: Option<String>,
    pub client_streaming: bool,
    pub server_streaming: bool,
}
