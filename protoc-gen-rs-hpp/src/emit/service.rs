//! gRPC clients and servers, which tonic-build writes.

use proc_macro2::TokenStream;
use tonic_build::CodeGenBuilder;

use super::code::Code;
use super::spelling::Site;
use crate::{Error, model};

pub(super) fn service(
    code: &mut Code,
    site: &Site<'_>,
    item: &model::Service,
) -> Result<(), Error> {
    let failed = |error: syn::Error| Error::new(format!("service {}: {error}", item.name));
    let codec = format!("{}::tonic::Codec", site.runtime);
    syn::parse_str::<syn::Path>(&codec).map_err(failed)?;
    // tonic-build puts each side in a module of its own, one level down.
    let ty = |path: &model::Path| {
        let up = if path.root.is_none() { "super::" } else { "" };
        syn::parse_str(&format!("{up}{}", site.path(path))).map_err(failed)
    };
    let methods = item.methods.iter().map(|item| {
        Ok(Method { item, codec: &codec, types: (ty(&item.input)?, ty(&item.output)?) })
    });
    let service = Service { item, methods: methods.collect::<Result<_, Error>>()? };

    let mut builder = CodeGenBuilder::new();
    builder.emit_package(true).build_transport(!site.config.no_grpc_transport);
    let client = site.config.grpc_client.then(|| builder.generate_client(&service, ""));
    let server = site.config.grpc_server.then(|| builder.generate_server(&service, ""));
    for tokens in client.into_iter().chain(server) {
        let mut side = Code::default();
        if item.header.deprecated {
            side.line("#[deprecated]");
        }
        side.lines(&prettyplease::unparse(&syn::parse2(tokens).map_err(failed)?));
        code.paragraph(side);
    }
    Ok(())
}

struct Service<'a> {
    item: &'a model::Service,
    methods: Vec<Method<'a>>,
}

struct Method<'a> {
    item: &'a model::Method,
    codec: &'a str,
    types: (TokenStream, TokenStream),
}

impl<'a> tonic_build::Service for Service<'a> {
    type Comment = String;
    type Method = Method<'a>;

    fn name(&self) -> &str {
        &self.item.header.name
    }

    fn package(&self) -> &str {
        &self.item.package
    }

    fn identifier(&self) -> &str {
        &self.item.name
    }

    fn methods(&self) -> &[Method<'a>] {
        &self.methods
    }

    fn comment(&self) -> &[String] {
        &self.item.header.docs
    }
}

impl tonic_build::Method for Method<'_> {
    type Comment = String;

    fn name(&self) -> &str {
        &self.item.header.name
    }

    fn identifier(&self) -> &str {
        &self.item.name
    }

    fn codec_path(&self) -> &str {
        self.codec
    }

    fn client_streaming(&self) -> bool {
        self.item.client_streaming
    }

    fn server_streaming(&self) -> bool {
        self.item.server_streaming
    }

    fn comment(&self) -> &[String] {
        &self.item.header.docs
    }

    fn deprecated(&self) -> bool {
        self.item.header.deprecated
    }

    fn request_response_name(&self, _: &str, _: bool) -> (TokenStream, TokenStream) {
        self.types.clone()
    }
}
