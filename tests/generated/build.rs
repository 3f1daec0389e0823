//! Several compilations in one build script.

use protoc_gen_rs_hpp::{Config, Error, Mode};

fn main() -> Result<(), Error> {
    let both = Config::new().mode(Mode::Both).const_encoding(true);
    let files = ["names", "shapes", "defaults", "comments", "extensions", "editions", "constant"];
    let mut files = files.map(|name| format!("proto/{name}.proto")).to_vec();
    // The README's example mounts the compilation that has no name.
    files.push("proto/greeting.proto".into());
    both.clone().serde(true).prost(true).known_enums(".").compile(&files, &["proto"])?;

    // No schema that protox refuses is among these, so it is the one that reads them.
    both.clone().name("privacy").compile(&["proto/privacy.proto"], &["proto"])?;

    let vault = ["*.codes", "vault.Box.keys", "vault.Box.proof", "vault.token"];
    let vault = vault.into_iter().fold(both.clone().name("vault"), Config::redact);
    vault.known_enums("vault.State").compile(&["proto/vault.proto"], &["proto"])?;

    let copies = both.clone().name("copies");
    copies.compile(&["copies/report.proto"], &["proto"])?;
    let raw = copies.name("raw-copies").string_as_bytes(".").bytes(".");
    raw.compile(&["copies/report.proto"], &["proto"])?;

    both.clone().name("chain").compile(&["proto/chain.proto"], &["proto"])?;

    let lean = both.clone().name("lean").compact_strings(".").omit_unknown_fields(".").serde(true);
    lean.compile(&["proto/lean.proto"], &["proto"])?;

    // For the manual's examples.
    both.clone()
        .name("addressbook")
        .serde(true)
        .known_enums(".")
        .compile(&["addressbook.proto"], &["../../proto"])?;
    let routing = both.clone().name("routing").encoded("routing.Batch.groups");
    routing.encoded("*.readings").compile(&["routing.proto"], &["../../examples/router/proto"])?;
    let client = Config::new().grpc_client(true).name("words");
    let server = client.clone().name("borrowed-words").mode(Mode::Both).grpc_server(true);
    server
        .grpc_borrowing("words.Words")
        .compile(&["words.proto"], &["../../examples/grpc/proto"])?;
    client.compile(&["words.proto"], &["../../examples/grpc/proto"])?;

    both.name("tuned")
        .runtime_path("crate::runtime")
        .external("shapes", "crate::pb")
        .boxed("tuned.Upload.origin")
        .bytes("*.chunk")
        .bytes("tuned.Upload.parts")
        .string_as_bytes("tuned.Upload.path")
        .string_as_bytes("tuned.Upload.parts")
        .drop_unknown_fields("tuned.Upload")
        .message_attribute("owning:tuned.Upload", "#[must_use]")
        .oneof_attribute("tuned.Upload.size", "#[derive(PartialOrd, Ord)]")
        .compile(&["proto/tuned.proto"], &["proto"])?;

    let grpc = Config::new().grpc_client(true).grpc_server(true).grpc_transport(false);
    let grpc = grpc.mode(Mode::Both).grpc_borrowing("tonic.std.Shop").grpc_borrowing("*.Watch");
    grpc.name("services").compile(&["proto/services.proto"], &["proto"])?;

    let guarded =
        Config::new().name("guarded").mode(Mode::Both).grpc_client(true).grpc_server(true);
    let guarded = guarded.grpc_options("*.Deep", "crate::Roomy").grpc_borrowing("*.Deep");
    let guarded = guarded.grpc_borrowing("*.Lend").grpc_encoded("*.Lend");
    guarded.compile(&["proto/guarded.proto"], &["proto"])?;

    let options = "name=moving,mode=both,prost,serde,grpc_client,grpc_server,grpc_default_stubs,\
        serde_options=moving=crate::Strict,serde_options=moving.Task=crate::Lenient,\
        grpc_client_attribute=moving.Hidden=#[cfg(any())],grpc_server_attribute=*.Hidden=#[cfg(any())],\
        grpc_trait_attribute=moving=#[diagnostic::on_unimplemented(message = \"no service\")]";
    Config::new().options(options)?.compile(&["proto/moving.proto"], &["proto"])?;

    Config::new()
        .mode(Mode::Borrowing)
        .known_enums(".")
        .name("borrowing")
        .compile(&["proto/names.proto"], &["proto"])
}
