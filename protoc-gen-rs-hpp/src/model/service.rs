//! Models a service, with names that fit into the code that tonic-build writes around them.

use rs_hpp::reflect;

use super::build::Builder;
use super::comments::{List, Spot};
use super::ident::{Scope, camel, snake, with_underscore};
use super::{Header, Method, Service};
use crate::config::Target;
use crate::selector::{any_matches, last_match};

/// Names that a server's module uses, and that the service's trait would hide.
const SERVER_NAMES: &[&str] = &[
    "Arc",
    "B",
    "Body",
    "Box",
    "BoxFuture",
    "Clone",
    "CompressionEncoding",
    "Context",
    "Default",
    "EnabledCompressionEncodings",
    "F",
    "InterceptedService",
    "Into",
    "Option",
    "Poll",
    "StdError",
    "T",
];

/// Methods that every client has.
const CLIENT_METHODS: &[&str] = &[
    "accept_compressed",
    "clone",
    "connect",
    "max_decoding_message_size",
    "max_encoding_message_size",
    "new",
    "send_compressed",
    "with_interceptor",
    "with_origin",
];

impl<'a> Builder<'_, 'a> {
    /// `None` unless gRPC is on and the service is ours to generate.
    pub fn service(
        &mut self,
        service: reflect::Service<'a>,
        spot: &Spot,
        modules: &[String],
    ) -> Option<Service> {
        if !(self.config.grpc_client || self.config.grpc_server) || self.names.is_external(service)
        {
            return None;
        }
        let scope = self.names.scope(None, modules);
        let mut name = camel(service.name());
        while SERVER_NAMES.contains(&name.as_str())
            || self.config.grpc_default_stubs && name == "BoxStream"
            || tonic_modules(&name).iter().any(|module| scope.contains(module))
        {
            name = with_underscore(&name);
        }
        tonic_modules(&name).into_iter().for_each(|module| scope.reserve(module));

        let mut scope = Scope::reserving(CLIENT_METHODS);
        let methods =
            spot.each(List::Entries, service.methods()).into_iter().map(|(method, spot)| {
                let name = scope.claim(snake(method.name()));
                let full_name = format!("{}.{}", service.full_name(), method.name());
                Method {
                    header: self.header(&name, &spot, method.descriptor().options().deprecated()),
                    name: method.name().into(),
                    input: self.names.of_message(method.input()).clone(),
                    output: self.names.of_message(method.output()).clone(),
                    borrowing: any_matches(&self.config.grpc_borrowing, &full_name),
                    encoded: any_matches(&self.config.grpc_encoded, &full_name),
                    options: last_match(&self.config.grpc_options, &full_name),
                    client_streaming: method.is_client_streaming(),
                    server_streaming: method.is_server_streaming(),
                }
            });
        let attributes = |target| {
            let header = self.decorate(Header::default(), target, service.full_name());
            header.attributes.into_iter().map(|attribute| attribute.text).collect()
        };
        Some(Service {
            methods: methods.collect(),
            client_attributes: attributes(Target::ClientModule),
            server_attributes: attributes(Target::ServerModule),
            trait_attributes: attributes(Target::ServerTrait),
            header: self.header(&name, spot, service.descriptor().options().deprecated()),
            package: service.file().package().into(),
            name: service.name().into(),
        })
    }
}

/// The names of the client and server modules that tonic-build makes for a service. Its snake case
/// starts a new word at every capital.
fn tonic_modules(name: &str) -> [String; 2] {
    let mut stem = String::new();
    for c in name.chars() {
        if c.is_ascii_uppercase() && !stem.is_empty() {
            stem.push('_');
        }
        stem.push(c.to_ascii_lowercase());
    }
    ["client", "server"].map(|side| format!("{stem}_{side}"))
}
