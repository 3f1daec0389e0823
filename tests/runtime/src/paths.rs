//! One conversion, on any of the four paths. Only the public API is used.

use rs_hpp::reflect::{MessageType, Schema};
use rs_hpp::{Arena, BorrowingMessage, Error, OwningMessage, Writable, binary, json, text};
use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::collections::HashMap;

/// A format to read or write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// `rs_hpp::binary`
    Binary,
    /// `rs_hpp::json`
    Json,
    /// `rs_hpp::text`
    Text,
}

impl Format {
    /// Every format.
    pub const ALL: [Self; 3] = [Self::Binary, Self::Json, Self::Text];
}

/// What holds a message between reading and writing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Path {
    /// A generated type that owns its data.
    Owning,
    /// A generated type that borrows.
    Borrowing,
    /// Nothing: the transcoder.
    Schema,
    /// A `DynamicMessage`.
    Dynamic,
}

impl Path {
    /// Every path.
    pub const ALL: [Self; 4] = [Self::Owning, Self::Borrowing, Self::Schema, Self::Dynamic];
}

/// The options of every format.
#[derive(Clone, Copy, Debug, Default)]
#[allow(missing_docs, reason = "each field is named after its type")]
pub struct Options {
    pub binary_read: binary::ReadOptions<'static>,
    pub binary_write: binary::WriteOptions,
    pub json_read: json::ReadOptions<'static>,
    pub json_write: json::WriteOptions<'static>,
    pub text_read: text::ReadOptions<'static>,
    pub text_write: text::WriteOptions<'static>,
}

/// [`Options`] that all had the same setter called.
#[macro_export]
macro_rules! everywhere {
    ($setter:ident($value:expr)) => {{
        let all = $crate::Options::default();
        $crate::Options {
            binary_read: all.binary_read.$setter($value),
            binary_write: all.binary_write.$setter($value),
            json_read: all.json_read.$setter($value),
            json_write: all.json_write.$setter($value),
            text_read: all.text_read.$setter($value),
            text_write: all.text_write.$setter($value),
        }
    }};
}

impl Options {
    #[doc(hidden)]
    pub fn owning<M: OwningMessage>(&self, from: Format, to: Format, input: &[u8]) -> Converted {
        let message: M = match from {
            Format::Binary => self.binary_read.from_slice(input),
            Format::Json => self.json_read.from_slice(input),
            Format::Text => self.text_read.from_slice(input),
        }?;
        self.write(to, &message)
    }

    /// `owning`, into the message that this thread last read of the type.
    pub fn reused<M: OwningMessage>(&self, from: Format, to: Format, input: &[u8]) -> Converted {
        thread_local!(static LAST: RefCell<HashMap<TypeId, Box<dyn Any>>> = RefCell::default());
        LAST.with_borrow_mut(|last| {
            let last = last.entry(TypeId::of::<M>()).or_insert_with(|| Box::<M>::default());
            let message: &mut M = last.downcast_mut().expect("it is kept by its type");
            match from {
                Format::Binary => self.binary_read.read_into(message, input),
                Format::Json => self.json_read.read_into(message, input),
                Format::Text => self.text_read.from_slice(input).map(|read| *message = read),
            }?;
            self.write(to, message)
        })
    }

    /// `owning`, with JSON read and written by serde_json.
    pub fn through_serde<M: OwningMessage>(
        &self,
        from: Format,
        to: Format,
        input: &[u8],
    ) -> Converted {
        let message: M = match from {
            Format::Binary => self.binary_read.from_slice(input)?,
            Format::Text => self.text_read.from_slice(input)?,
            Format::Json => {
                let mut reader = serde_json::Deserializer::from_slice(input);
                let read = self.json_read.deserialize(&mut reader);
                read.and_then(|read| reader.end().map(|()| read)).map_err(std::io::Error::from)?
            }
        };
        if to != Format::Json {
            return self.write(to, &message);
        }
        let mut writer = serde_json::Serializer::new(Vec::new());
        rs_hpp::serde::serialize(&message, &mut writer).map_err(std::io::Error::from)?;
        Ok(writer.into_inner())
    }

    #[doc(hidden)]
    pub fn borrowing<'a, M: BorrowingMessage<'a>>(
        &self,
        from: Format,
        to: Format,
        input: &'a [u8],
        arena: &'a Arena,
    ) -> Converted {
        let message: M = match from {
            Format::Binary => self.binary_read.from_slice_in(input, arena),
            Format::Json => self.json_read.from_slice_in(input, arena),
            Format::Text => self.text_read.from_slice_in(input, arena),
        }?;
        self.write(to, &message)
    }

    fn dynamic(&self, ty: MessageType<'_>, from: Format, to: Format, input: &[u8]) -> Converted {
        let message = match from {
            Format::Binary => self.binary_read.from_slice_as(ty, input),
            Format::Json => self.json_read.from_slice_as(ty, input),
            Format::Text => self.text_read.from_slice_as(ty, input),
        }?;
        self.write(to, &message)
    }

    /// Writes a message.
    pub fn write(&self, to: Format, message: &impl Writable) -> Converted {
        match to {
            Format::Binary => self.binary_write.to_vec(message),
            Format::Json => self.json_write.to_vec(message),
            Format::Text => self.text_write.to_vec(message),
        }
    }

    fn transcode(&self, ty: MessageType<'_>, from: Format, to: Format, input: &[u8]) -> Converted {
        let (mut encoded, mut output) = (Vec::new(), Vec::new());
        let input = match (from, to) {
            (Format::Binary, Format::Json | Format::Text) => input,
            _ => {
                match from {
                    Format::Binary => self.binary_read.canonicalize(ty, input, &mut encoded),
                    Format::Json => self.json_read.to_binary(ty, input, &mut encoded),
                    Format::Text => self.text_read.to_binary(ty, input, &mut encoded),
                }?;
                &encoded
            }
        };
        match to {
            Format::Binary => return Ok(encoded),
            Format::Json => self.json_write.from_binary(ty, input, &mut output),
            Format::Text => self.text_write.from_binary(ty, input, &mut output),
        }?;
        Ok(output)
    }
}

type Converted = Result<Vec<u8>, Error>;

/// One message type on all four paths. [`subject!`](crate::subject) makes one.
#[derive(Clone, Copy)]
pub struct Subject {
    /// The type's full name.
    pub name: &'static str,
    /// The schema that it was compiled with.
    pub schema: fn() -> &'static Schema,
    #[doc(hidden)]
    pub owning: fn(&Options, Format, Format, &[u8]) -> Converted,
    #[doc(hidden)]
    pub borrowing: fn(&Options, Format, Format, &[u8]) -> Converted,
}

/// The [`Subject`] for a type under a generated root: `subject!(pb, modern::Tree)`.
#[macro_export]
macro_rules! subject {
    ($root:ident, $($ty:ident)::+) => {
        $crate::Subject {
            name: <$root::owning::$($ty)::+ as rs_hpp::Message>::FULL_NAME,
            schema: $root::schema,
            owning: $crate::Options::owning::<$root::owning::$($ty)::+>,
            borrowing: |options, from, to, input| {
                let arena = rs_hpp::Arena::new();
                options.borrowing::<$root::borrowing::$($ty)::+>(from, to, input, &arena)
            },
        }
    };
}

impl Subject {
    /// The type at run time.
    pub fn ty(&self) -> MessageType<'static> {
        (self.schema)().message(self.name).expect("a type is in its own schema")
    }

    /// Reads `input` and writes it again.
    pub fn convert(
        &self,
        path: Path,
        options: &Options,
        from: Format,
        to: Format,
        input: &[u8],
    ) -> Converted {
        match path {
            Path::Owning => (self.owning)(options, from, to, input),
            Path::Borrowing => (self.borrowing)(options, from, to, input),
            Path::Schema => options.transcode(self.ty(), from, to, input),
            Path::Dynamic => options.dynamic(self.ty(), from, to, input),
        }
    }

    /// The owning path's result. Panics unless all paths give the same bytes, or all refuse.
    #[track_caller]
    pub fn agreed_with(
        &self,
        options: &Options,
        from: Format,
        to: Format,
        input: &[u8],
    ) -> Converted {
        let [owning, others @ ..] =
            Path::ALL.map(|path| self.convert(path, options, from, to, input));
        for (other, path) in others.iter().zip(&Path::ALL[1..]) {
            assert!(
                other.as_ref().ok() == owning.as_ref().ok(),
                "{} from {from:?} to {to:?}\ninput: {}\nOwning: {:?}\n{path:?}: {:?}",
                self.name,
                from.show(input),
                owning.as_ref().map(|output| to.show(output)),
                other.as_ref().map(|output| to.show(output)),
            );
        }
        owning
    }

    /// [`agreed_with`](Self::agreed_with) the default options.
    #[track_caller]
    pub fn agreed(&self, from: Format, to: Format, input: &[u8]) -> Converted {
        self.agreed_with(&Options::default(), from, to, input)
    }
}

impl Format {
    /// The start of `bytes`, for a failure's message.
    pub fn show(self, bytes: &[u8]) -> String {
        let start = &bytes[..bytes.len().min(1500)];
        match self {
            Self::Binary => start.iter().map(|byte| format!("{byte:02x}")).collect(),
            Self::Json | Self::Text => String::from_utf8_lossy(start).into_owned(),
        }
    }
}
