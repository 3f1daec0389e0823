//! The schema and its look-ups by name.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::fmt;

use super::copies::{Copies, first_conflict};
use super::data::{
    EnumData, FieldData, FileData, MessageData, MethodData, OneofData, ServiceData, Symbol,
    ValueData,
};
use super::declare::Builder;
use super::stray_bytes::read_descriptors;
use super::{EnumType, Field, File, MessageType, Service, guards, invalid, options};
use crate::Error;
use crate::ground::policy::Policy;
use crate::owning::google::protobuf::{FileDescriptorProto, FileDescriptorSet};
use crate::typed::binary::write;

/// A set of `.proto` files, checked and linked.
///
/// ```
/// let encoded = rs_hpp::schema().to_descriptor_set()?; // or a file that `protoc -o` wrote
/// let schema = rs_hpp::reflect::Schema::from_descriptor_set(&encoded)?;
/// assert!(schema.message("google.protobuf.Any").is_some());
/// # Ok::<(), rs_hpp::Error>(())
/// ```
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
    /// Files may come in any order, and more than once. An import of a file that the runtime has built in,
    /// such as `google/protobuf/timestamp.proto`, need not be in the set. Copies of a file may differ in
    /// comments, and in what one tool states explicitly and another leaves implied.
    ///
    /// Comments that are not UTF-8 are read as Latin-1. A default or an option that is not UTF-8
    /// stays among the unknown fields of its descriptor.
    ///
    /// # Errors
    ///
    /// The error of the binary reader when the bytes are not a descriptor set, and
    /// [`InvalidSchema`](crate::ErrorKind::InvalidSchema) when what they describe is inconsistent,
    /// or would make data change between a write and a read.
    pub fn from_descriptor_set(bytes: &[u8]) -> Result<Self, Error> {
        let schema = Self::link(bytes)?;
        guards::check(&schema)?;
        Ok(schema)
    }

    /// Builds the schema without the checks in the module `guards`. A schema that an earlier version of
    /// the generator embedded may fail them, and must still load.
    pub(super) fn link(bytes: &[u8]) -> Result<Self, Error> {
        let (set, bytes) = read_descriptors::<FileDescriptorSet>(bytes)?;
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
        let suspects = schema.add_files(set.file)?;
        schema.add_missing_imports()?;
        let descriptors = core::mem::take(&mut schema.descriptors);
        let linked = Builder::new(&mut schema, bytes.len()).build(&descriptors);
        schema.descriptors = descriptors;
        // Copies that conflict are the likely cause of a failure to link, so they are named first.
        if !suspects.is_empty() {
            let options = if linked.is_ok() { &schema } else { crate::schema() };
            if let Some(Copies { file, .. }) = first_conflict(&suspects, &bytes, options) {
                let name = schema.descriptors[*file].name();
                return Err(invalid(name, "the set holds two different files of this name"));
            }
        }
        linked?;
        options::mark_redacted(&mut schema);
        Ok(schema)
    }

    /// Keeps the first file of each name, and returns the later ones that are not equal to it.
    fn add_files(&mut self, files: Vec<FileDescriptorProto>) -> Result<Vec<Copies>, Error> {
        let (mut positions, mut suspects) = (Vec::new(), Vec::new());
        for (position, mut file) in files.into_iter().enumerate() {
            if file.name().is_empty() {
                return Err(invalid("descriptor set", "a file has no name"));
            }
            let Some(&id) = self.file_names.get(file.name()) else {
                positions.push(position);
                self.add_file(file);
                continue;
            };
            let first = &mut self.descriptors[id];
            let comments = first.source_code_info.take().or(file.source_code_info.take());
            if *first != file {
                suspects.push(Copies { file: id, first: positions[id], later: position });
            }
            first.source_code_info = comments;
        }
        Ok(suspects)
    }

    fn add_file(&mut self, file: FileDescriptorProto) {
        self.file_names.insert(file.name().into(), self.descriptors.len());
        self.descriptors.push(file);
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
                self.add_file(file.descriptor().clone());
            }
            next += 1;
        }
        Ok(())
    }

    /// Every file as an encoded `google.protobuf.FileDescriptorSet`, such as gRPC's server reflection
    /// takes. Options with source retention are left out.
    ///
    /// # Errors
    ///
    /// When the set is over the default size limit.
    pub fn to_descriptor_set(&self) -> Result<Vec<u8>, Error> {
        let set =
            FileDescriptorSet { file: self.descriptors.clone(), ..FileDescriptorSet::DEFAULT };
        Ok(options::for_run_time(self, &write::to_vec(&set, &Policy::DEFAULT)?))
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
