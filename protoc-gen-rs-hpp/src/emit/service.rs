//! gRPC clients and servers, which tonic-build writes.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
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
    // tonic-build puts each side in a module of its own, one level down.
    let ty = |path: &model::Path, is_shared: bool| {
        let up = if path.root.is_none() { "super::" } else { "" };
        let ty = match is_shared {
            true => format!("{}::Shared<{up}{}<'static>>", site.runtime, site.borrowing_path(path)),
            false => format!("{up}{}", site.path(path)),
        };
        syn::parse_str(&ty).map_err(failed)
    };
    let side = |is_server: bool| -> Result<Service<'_>, Error> {
        let methods = item.methods.iter().map(|item| {
            let input = ty(&item.input, item.borrowing && is_server)?;
            let output = ty(&item.output, item.borrowing && !is_server)?;
            let codec = match &item.options {
                Some(options) => format!("{}::tonic::CodecWith::<_, _, {options}>", site.runtime),
                None => format!("{}::tonic::Codec", site.runtime),
            };
            syn::parse_str::<syn::Path>(&codec).map_err(failed)?;
            Ok(Method { item, codec, types: (input, output) })
        });
        Ok(Service { item, methods: methods.collect::<Result<_, Error>>()? })
    };
    let (client, server) = (side(false)?, side(true)?);

    let mut builder = CodeGenBuilder::new();
    builder.emit_package(true).build_transport(!site.config.no_grpc_transport);
    let client = site.config.grpc_client.then(|| builder.generate_client(&client, ""));
    let client =
        client.map(|tokens| name_causes(&tokens, site.runtime)).transpose().map_err(failed)?;
    let server = site.config.grpc_server.then(|| builder.generate_server(&server, ""));
    let name = &item.header.name;
    let collides = item.methods.iter().any(|method| *name == format!("{}Svc", method.name));
    let server = server.map(|tokens| if collides { rename_helper(tokens, name) } else { tokens });
    if !item.methods.is_empty() {
        site.needs_feature("tonic", if client.is_some() { "grpc_client" } else { "grpc_server" });
    }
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

/// tonic reports a request that cannot be written as a fault of the connection. This has each call of a
/// client watch its codec, and give the codec's error instead.
fn name_causes(client: &TokenStream, runtime: &str) -> syn::Result<TokenStream> {
    let mut text = client.to_string();
    for kind in ["unary", "server_streaming", "client_streaming", "streaming"] {
        let call = format!("self.inner.{kind}(req, path, codec).await");
        let watched = format!(
            "let (codec, cause) = {runtime}::tonic::__watch(codec); \
             {call}.map_err(|status| cause.instead_of(status))"
        );
        // Tokens have one spelling as text, whatever the spaces that they came with.
        text = text.replace(&call.parse::<TokenStream>()?.to_string(), &watched);
    }
    Ok(text.parse()?)
}

/// For the method `Echo`, a server has a private `struct EchoSvc`, which would hide the trait of a
/// service of that name. The struct is what follows `struct`, `for` and `=`; the trait never does.
fn rename_helper(tokens: TokenStream, service: &str) -> TokenStream {
    let mut names_struct = false;
    let renamed = tokens.into_iter().map(|token| {
        let token: TokenTree = match token {
            TokenTree::Ident(name) if names_struct && name == service => {
                Ident::new(&format!("__{name}"), name.span()).into()
            }
            TokenTree::Group(group) => {
                Group::new(group.delimiter(), rename_helper(group.stream(), service)).into()
            }
            other => other,
        };
        names_struct = match &token {
            TokenTree::Ident(word) => word == "struct" || word == "for",
            TokenTree::Punct(sign) => sign.as_char() == '=',
            _ => false,
        };
        token
    });
    renamed.collect()
}

struct Service<'a> {
    item: &'a model::Service,
    methods: Vec<Method<'a>>,
}

struct Method<'a> {
    item: &'a model::Method,
    codec: String,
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
        &self.codec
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
