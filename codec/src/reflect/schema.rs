//! The schema and its look-ups by name.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::fmt;

use super::data::{
    EnumData, FieldData, FileData, MessageData, MethodData, OneofData, ServiceData, Symbol,
    ValueData,
};
use super::declare::Builder;
use super::{EnumType, Field, File, MessageType, Service, invalid};
use crate::Error;
use crate::owning::google::protobuf::{FileDescriptorProto, FileDescriptorSet};

/// A set of `.proto` files, checked and linked.
pub struct Schema {
    /// Parallel to `files`.
    pub(crate) descriptors: Vec<FileDescriptorProto>,
    pub(crate) files: Vec<FileData>,
    pub(crate) messages: Vec<MessageData>,
    pub(crate) fields: Vec<FieldData>,
    pub(crate) oneofs: Vec<OneofData>,
    pub(crate) enums: Vec<EnumData>,
    pub(crate) values: Vec<ValueData>,
    pub(crate) services: Vec<ServiceData>,
    pub(crate) methods: Vec<MethodData>,
    pub(crate) file_names: BTreeMap<Box<str>, usize>,
    pub(crate) symbols: BTreeMap<Box<str>, Symbol>,
}

impl Schema {
    /// Reads an encoded `google.protobuf.FileDescriptorSet`, as `protoc --include_imports -o`
    /// writes it.
    ///
    /// Files may come in any order, and more than once. An import of a file that the runtime has
    /// built in, such as `google/protobuf/timestamp.proto`, need not be in the set.
    ///
    /// # Errors
    ///
    /// The error of the binary reader when the bytes are not a descriptor set, and
    /// [`InvalidSchema`](crate::ErrorKind::InvalidSchema) when what they describe is inconsistent.
    pub fn from_descriptor_set(bytes: &[u8]) -> Result<Self, Error> {
        let set: FileDescriptorSet = crate::typed::binary::read::from_slice(bytes)?;
        let mut schema = Self {
            descriptors: Vec::new(),
            files: Vec::new(),
            messages: Vec::new(),
            fields: Vec::new(),
            oneofs: Vec::new(),
            enums: Vec::new(),
            values: Vec::new(),
            services: Vec::new(),
            methods: Vec::new(),
            file_names: BTreeMap::new(),
            symbols: BTreeMap::new(),
        };
        for file in set.file {
            schema.add_file(file)?;
        }
        schema.add_missing_imports()?;
        let descriptors = core::mem::take(&mut schema.descriptors);
        Builder::new(&mut schema, bytes.len()).build(&descriptors)?;
        schema.descriptors = descriptors;
        Ok(schema)
    }

    fn add_file(&mut self, mut file: FileDescriptorProto) -> Result<(), Error> {
        if file.name().is_empty() {
            return Err(invalid("descriptor set", "a file has no name"));
        }
        let Some(&id) = self.file_names.get(file.name()) else {
            self.file_names.insert(file.name().into(), self.descriptors.len());
            self.descriptors.push(file);
            return Ok(());
        };
        // Two copies of a file may differ in their comments.
        let first = &mut self.descriptors[id];
        let comments = [first.source_code_info.take(), file.source_code_info.take()];
        if *first != file {
            return Err(invalid(file.name(), "the set holds two different files of this name"));
        }
        first.source_code_info = comments.into_iter().flatten().next();
        Ok(())
    }

    fn add_missing_imports(&mut self) -> Result<(), Error> {
        let mut next = 0;
        while let Some(file) = self.descriptors.get(next) {
            let mut weak = file.weak_dependency.clone();
            weak.sort_unstable();
            let mut built_in = Vec::new();
            for (position, import) in (0..).zip(&file.dependency) {
                if self.file_names.contains_key(import.as_str()) {
                    continue;
                }
                match crate::typed::generated::schema().file(import) {
                    Some(found) if built_in.contains(&found) => {}
                    Some(found) => built_in.push(found),
                    None if weak.binary_search(&position).is_ok() => {}
                    None => {
                        let problem = format_args!(
                            "imports {import}, which is not in the set \
                             (protoc adds imports with --include_imports)"
                        );
                        return Err(invalid(file.name(), problem));
                    }
                }
            }
            for file in built_in {
                self.add_file(file.descriptor().clone())?;
            }
            next += 1;
        }
        Ok(())
    }

    /// Every file, in the order of the set, then the built-in files that they import.
    pub fn files(&self) -> impl ExactSizeIterator<Item = File<'_>> {
        (0..self.files.len()).map(|id| File { schema: self, id })
    }

    /// Every message of every file, nested ones and map entries included.
    pub fn messages(&self) -> impl ExactSizeIterator<Item = MessageType<'_>> {
        (0..self.messages.len()).map(|id| MessageType { schema: self, id })
    }

    /// The file that is imported as `name`, such as `google/protobuf/any.proto`.
    pub fn file(&self, name: &str) -> Option<File<'_>> {
        self.file_names.get(name).map(|&id| File { schema: self, id })
    }

    /// The message with this full name, such as `tutorial.Person`.
    pub fn message(&self, full_name: &str) -> Option<MessageType<'_>> {
        match self.symbol(full_name)? {
            Symbol::Message(id) => Some(MessageType { schema: self, id }),
            _ => None,
        }
    }

    /// The enum with this full name.
    pub fn enum_type(&self, full_name: &str) -> Option<EnumType<'_>> {
        match self.symbol(full_name)? {
            Symbol::Enum(id) => Some(EnumType { schema: self, id }),
            _ => None,
        }
    }

    /// The extension with this full name.
    pub fn extension(&self, full_name: &str) -> Option<Field<'_>> {
        match self.symbol(full_name)? {
            Symbol::Extension(id) => Some(Field { schema: self, id }),
            _ => None,
        }
    }

    /// The service with this full name.
    pub fn service(&self, full_name: &str) -> Option<Service<'_>> {
        match self.symbol(full_name)? {
            Symbol::Service(id) => Some(Service { schema: self, id }),
            _ => None,
        }
    }

    /// Descriptors write full names with a leading dot, so one is accepted.
    pub(super) fn symbol(&self, full_name: &str) -> Option<Symbol> {
        self.symbols.get(full_name.strip_prefix('.').unwrap_or(full_name)).copied()
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Schema").field("files", &self.file_names.keys()).finish_non_exhaustive()
    }
}
