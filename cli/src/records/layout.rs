//! The format and framing of an input or an output, and the flags that choose them.

use std::path::Path;

use clap::ValueEnum;
use rs_hpp::binary;

use crate::input;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Binary,
    Json,
    Text,
    /// Binary, as hex digits
    Hex,
    /// Binary, as base64
    Base64,
}

impl Format {
    pub fn of_file(path: Option<&Path>) -> Option<Self> {
        Some(match input::extension(path)?.as_str() {
            "binpb" | "pb" | "bin" | "binarypb" | "protobuf" | "desc" | "protoset" | "onnx"
            | "mvt" => Self::Binary,
            "json" | "jsonl" | "ndjson" => Self::Json,
            "txtpb" | "textproto" | "textpb" | "pbtxt" | "prototxt" | "asciipb" => Self::Text,
            "hex" => Self::Hex,
            "b64" | "base64" => Self::Base64,
            _ => return None,
        })
    }

    /// Whether its messages are binary, once any digits are decoded.
    pub fn holds_binary(self) -> bool {
        !matches!(self, Self::Json | Self::Text)
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Framing {
    /// A length as a varint
    Varint,
    /// The five bytes of gRPC and gRPC-web
    Grpc,
    /// A big-endian 32-bit length
    U32Be,
    /// A little-endian 32-bit length
    U32Le,
    /// The schema registry's header on one Kafka record; input only
    Confluent,
    /// The tag of this field of an outer message, and a length. `--each` chooses it.
    #[value(skip)]
    Field(u32),
}

impl Framing {
    /// The same framing in the runtime's enum, if that has it.
    pub fn in_runtime(self) -> Option<binary::Framing> {
        Some(match self {
            Self::Varint => binary::Framing::Varint,
            Self::Grpc => binary::Framing::Grpc,
            Self::U32Be => binary::Framing::U32Be,
            Self::U32Le => binary::Framing::U32Le,
            Self::Confluent | Self::Field(_) => return None,
        })
    }
}

#[derive(clap::Args)]
pub struct FramingArgs {
    /// A stream of messages: binary ones after varint lengths, or JSON Lines. A .jsonl input
    /// implies it
    #[arg(long)]
    pub delimited: bool,
    /// What goes before each binary message
    #[arg(long, value_name = "KIND", overrides_with = "framing")]
    pub framing: Option<Framing>,
}

impl FramingArgs {
    pub fn chosen(&self) -> Option<Framing> {
        self.framing.or(self.delimited.then_some(Framing::Varint))
    }
}

/// With a framing that makes a stream, JSON is a series of documents too. Text is always one message.
#[derive(Clone, Copy, PartialEq)]
pub struct Layout {
    pub format: Format,
    pub framing: Option<Framing>,
}

impl Layout {
    /// The framing, if it makes a stream.
    pub fn stream(self) -> Option<Framing> {
        self.framing.filter(|framing| *framing != Framing::Confluent && self.format != Format::Text)
    }
}

/// A value as it is written on the command line.
pub fn flag_value(value: &impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
}
