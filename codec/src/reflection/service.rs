//! Services and their methods.

use super::data::{MethodData, ServiceData};
use super::{File, MessageType, last_segment};
use crate::owning::google::protobuf::{MethodDescriptorProto, ServiceDescriptorProto};

handle! {
    /// An RPC service.
    ///
    /// ```
    /// fn routes(service: rs_hpp::reflect::Service<'_>) -> Vec<String> {
    ///     let route = |name| format!("/{}/{name}", service.full_name());
    ///     service.methods().map(|method| route(method.name())).collect()
    /// }
    /// ```
    Service, services: ServiceData, full_name
}

impl<'a> Service<'a> {
    /// The name without its package.
    pub fn name(self) -> &'a str {
        last_segment(self.full_name())
    }

    /// The name with its package.
    pub fn full_name(self) -> &'a str {
        &self.data().full_name
    }

    /// The file that defines it.
    pub fn file(self) -> File<'a> {
        File { schema: self.schema, id: self.data().location.file }
    }

    /// The methods, in declaration order.
    pub fn methods(self) -> impl ExactSizeIterator<Item = Method<'a>> {
        self.data().methods.clone().map(move |id| Method { schema: self.schema, id })
    }

    /// The descriptor as it was given, with its options.
    pub fn descriptor(self) -> &'a ServiceDescriptorProto {
        &self.file().descriptor().service[self.data().location.position]
    }
}

handle! {
    /// A method of a service.
    ///
    /// ```
    /// fn is_unary(method: rs_hpp::reflect::Method<'_>) -> bool {
    ///     !method.is_client_streaming() && !method.is_server_streaming()
    /// }
    /// ```
    Method, methods: MethodData, name
}

impl<'a> Method<'a> {
    /// The name in the schema.
    pub fn name(self) -> &'a str {
        self.descriptor().name()
    }

    /// The type of a request.
    pub fn input(self) -> MessageType<'a> {
        MessageType { schema: self.schema, id: self.data().input }
    }

    /// The type of a response.
    pub fn output(self) -> MessageType<'a> {
        MessageType { schema: self.schema, id: self.data().output }
    }

    /// Whether the client sends a stream of requests.
    pub fn is_client_streaming(self) -> bool {
        self.descriptor().client_streaming()
    }

    /// Whether the server sends a stream of responses.
    pub fn is_server_streaming(self) -> bool {
        self.descriptor().server_streaming()
    }

    /// The descriptor as it was given, with its options.
    pub fn descriptor(self) -> &'a MethodDescriptorProto {
        let service = Service { schema: self.schema, id: self.data().service };
        &service.descriptor().method[self.id - service.data().methods.start]
    }
}
