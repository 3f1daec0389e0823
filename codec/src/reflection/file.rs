//! Files.

use super::data::FileData;
use super::{EnumType, Field, MessageType, Service};
use crate::owning::google::protobuf::FileDescriptorProto;

handle! {
    /// A `.proto` file.
    ///
    /// ```
    /// let file = rs_hpp::schema().file("google/protobuf/struct.proto").unwrap();
    /// assert_eq!((file.package(), file.messages().len()), ("google.protobuf", 3));
    /// ```
    File, files: FileData, name
}

impl<'a> File<'a> {
    /// The path by which other files import this one.
    pub fn name(self) -> &'a str {
        self.descriptor().name()
    }

    /// The package, or an empty string.
    pub fn package(self) -> &'a str {
        self.descriptor().package()
    }

    /// The files that this one imports.
    pub fn imports(self) -> impl Iterator<Item = File<'a>> {
        self.descriptor().dependency.iter().filter_map(move |name| self.schema.file(name))
    }

    /// The top-level messages, in declaration order.
    pub fn messages(self) -> impl ExactSizeIterator<Item = MessageType<'a>> {
        self.data().members.messages.clone().map(move |id| MessageType { schema: self.schema, id })
    }

    /// The top-level enums, in declaration order.
    pub fn enums(self) -> impl ExactSizeIterator<Item = EnumType<'a>> {
        self.data().members.enums.clone().map(move |id| EnumType { schema: self.schema, id })
    }

    /// The top-level extensions, in declaration order.
    pub fn extensions(self) -> impl ExactSizeIterator<Item = Field<'a>> {
        self.data().members.extensions.clone().map(move |id| Field { schema: self.schema, id })
    }

    /// The services, in declaration order.
    pub fn services(self) -> impl ExactSizeIterator<Item = Service<'a>> {
        self.data().services.clone().map(move |id| Service { schema: self.schema, id })
    }

    /// The descriptor as it was given, with its options.
    pub fn descriptor(self) -> &'a FileDescriptorProto {
        &self.schema.descriptors[self.id]
    }
}
