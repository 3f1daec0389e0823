//! gRPC clients and servers, which tonic-build writes.

use std::collections::BTreeSet;

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use syn::parse::Parser;
use tonic_build::CodeGenBuilder;

use super::code::Code;
use super::site::Site;
use crate::{Error, model};

pub(super) fn service(
    code: &mut Code,
    site: &Site<'_>,
    item: &model::Service,
) -> Result<(), Error> {
    let failed = |error: syn::Error| Error::new(format!("service {}: {error}", item.name));
    // tonic-build puts the client and the server each in its own module, one level down.
    let ty = |method: &model::Method, path: &model::Path, is_received: bool| {
        let (runtime, up) = (site.runtime, if path.root.is_none() { "super::" } else { "" });
        let ty = match is_received {
            true if method.borrowing => {
                format!("{runtime}::Shared<{up}{}<'static>>", site.borrowing_path(path))
            }
            false if method.encoded => {
                format!("{runtime}::owning::Encoded<{up}{}>", site.path(path))
            }
            _ => format!("{up}{}", site.path(path)),
        };
        syn::parse_str(&ty).map_err(failed)
    };
    let side = |is_server: bool| -> Result<Service<'_>, Error> {
        let methods = item.methods.iter().map(|item| {
            let input = ty(item, &item.input, is_server)?;
            let output = ty(item, &item.output, !is_server)?;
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

    let mut attributes = tonic_build::Attributes::default();
    for attribute in &item.trait_attributes {
        // tonic-build would panic at an attribute that does not parse.
        syn::Attribute::parse_outer.parse_str(attribute).map_err(failed)?;
        attributes.push_trait(".", attribute);
    }
    let mut builder = CodeGenBuilder::new();
    builder.attributes(attributes).generate_default_stubs(site.config.grpc_default_stubs);
    builder.emit_package(true).build_transport(!site.config.no_grpc_transport);
    let client = site.config.grpc_client.then(|| builder.generate_client(&client, ""));
    let unmatched = |what: &str| {
        Error::new(format!(
            "service {}: this version of tonic-build writes {what} in an unknown form",
            item.name
        ))
    };
    let client = client.map(|tokens| {
        name_causes(&tokens, site.runtime, item.methods.len())
            .map_err(failed)?
            .ok_or_else(|| unmatched("the calls of a client"))
    });
    let client = client.transpose()?;
    let server = site.config.grpc_server.then(|| builder.generate_server(&server, ""));
    let name = &item.header.name;
    let collides = item.methods.iter().any(|method| *name == format!("{}Svc", method.name));
    let server = server.map(|tokens| match collides {
        true => rename_helper(tokens, name).ok_or_else(|| unmatched("the structs of a server")),
        false => Ok(tokens),
    });
    let server = server.transpose()?;
    if !item.methods.is_empty() {
        site.needs_feature("tonic", if client.is_some() { "grpc_client" } else { "grpc_server" });
    }
    let sides = [(client, &item.client_attributes), (server, &item.server_attributes)];
    for (tokens, attributes) in sides {
        let Some(tokens) = tokens else { continue };
        let mut side = Code::default();
        attributes.iter().for_each(|attribute| side.line(attribute));
        if item.header.deprecated {
            side.line("#[deprecated]");
        }
        side.lines(&prettyplease::unparse(&syn::parse2(tokens).map_err(failed)?));
        code.paragraph(side);
    }
    Ok(())
}

/// tonic reports a request that cannot be encoded as a connection error. This rewrites each call of a
/// client to wrap its codec in `__watch`, and return the codec's error instead. `None` unless it finds the
/// call of each of the `methods`.
fn name_causes(
    client: &TokenStream,
    runtime: &str,
    methods: usize,
) -> syn::Result<Option<TokenStream>> {
    let (mut text, mut found) = (client.to_string(), 0);
    for kind in ["unary", "server_streaming", "client_streaming", "streaming"] {
        let call = format!("self.inner.{kind}(req, path, codec).await");
        let watched = format!(
            "let (codec, cause) = {runtime}::tonic::__watch(codec); \
             {call}.map_err(|status| cause.instead_of(status))"
        );
        // Printing parsed tokens normalises their white space, so the text matches however it was spaced.
        let call = call.parse::<TokenStream>()?.to_string();
        found += text.matches(&call).count();
        text = text.replace(&call, &watched);
    }
    Ok((found == methods).then_some(text.parse()?))
}

/// For the method `Echo`, a server has a private `struct EchoSvc`, which would hide the trait of a
/// service of that name. The struct is what follows `struct`, `for` and `=`; the trait never does.
/// `None` unless the struct is found after each of the three.
fn rename_helper(server: TokenStream, service: &str) -> Option<TokenStream> {
    let mut found_after = BTreeSet::new();
    let renamed = rename_struct(server, service, &mut found_after);
    (found_after.len() == BEFORE_STRUCT.len()).then_some(renamed)
}

const BEFORE_STRUCT: [&str; 3] = ["struct", "for", "="];

fn rename_struct(
    tokens: TokenStream,
    service: &str,
    found_after: &mut BTreeSet<&str>,
) -> TokenStream {
    let mut before = None;
    let renamed = tokens.into_iter().map(|token| {
        let token: TokenTree = match token {
            TokenTree::Ident(name) if before.is_some() && name == service => {
                found_after.extend(before);
                Ident::new(&format!("__{name}"), name.span()).into()
            }
            TokenTree::Group(group) => {
                Group::new(group.delimiter(), rename_struct(group.stream(), service, found_after))
                    .into()
            }
            other => other,
        };
        before = match &token {
            TokenTree::Group(_) => None,
            word => BEFORE_STRUCT.into_iter().find(|before| word.to_string() == *before),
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

#[cfg(test)]
mod tests {
    use super::*;

    fn tokens(text: &str) -> TokenStream {
        text.parse().unwrap()
    }

    #[test]
    fn a_client_is_refused_unless_every_call_is_found() {
        let rewrite = |text, methods| name_causes(&tokens(text), "rs_hpp", methods).unwrap();
        let known = "fn get() { self.inner.unary(req, path, codec).await }";
        assert!(rewrite(known, 1).unwrap().to_string().contains("__watch"));
        assert!(rewrite(known, 2).is_none());
        assert!(rewrite("fn get() { self.inner.unary(request, path, codec).await }", 1).is_none());
        assert!(rewrite("struct NoMethods;", 0).is_some());
    }

    #[test]
    fn a_server_is_refused_unless_its_helper_is_found() {
        let server = |name| {
            format!("{{ struct {name}<T: EchoSvc>(T); impl S for {name} {{}} let m = {name}(t); }}")
        };
        let renamed = rename_helper(tokens(&server("EchoSvc")), "EchoSvc").unwrap();
        assert_eq!(renamed.to_string(), tokens(&server("__EchoSvc")).to_string());
        assert!(rename_helper(tokens(&server("EchoHandler")), "EchoSvc").is_none());
        assert!(rename_helper(tokens("struct EchoSvc; call(EchoSvc);"), "EchoSvc").is_none());
    }
}
