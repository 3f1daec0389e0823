//! With the options of each release, its frozen schemas still give the same public types.

mod common;

use std::path::Path;

use common::{Tree, protoc, read_tree, run};

/// The lines that declare a public item or field, or its traits. `Debug` may be derived or in a table.
fn declarations(tree: &Tree) -> Vec<String> {
    let is_declaration = |line: &&str| line.starts_with("pub ") || line.starts_with("#[derive(");
    let of_file = |(path, text): (&String, &String)| -> Vec<String> {
        let lines = text.lines().map(str::trim).filter(is_declaration);
        lines.map(|line| format!("{path}: {}", line.replace(" Debug,", ""))).collect()
    };
    tree.iter().flat_map(of_file).collect()
}

fn check(folder: &str, files: &[&str], options: &str) {
    let (release, out) = (Path::new(folder), tempfile::tempdir().unwrap());
    run(protoc()
        .current_dir(release.join("proto"))
        .arg("-I.")
        .args(files)
        .arg(format!("--rs-hpp_out={}", out.path().display()))
        .arg(format!("--rs-hpp_opt={options}")));
    let frozen = declarations(&read_tree(&release.join("src/frozen")));
    assert!(frozen.len() > 40, "{frozen:?}");
    assert_eq!(declarations(&read_tree(out.path())), frozen);
}

#[test]
fn the_first_release() {
    let options = "mode=both,const_encoding,bytes=frozen.Item.shared,\
        string_as_bytes=frozen.Crate.path,drop_unknown_fields=frozen.Terse";
    check("../tests/releases/first", &["modern.proto", "classic.proto"], options);
}

#[test]
#[cfg(feature = "tonic")]
fn the_second_release() {
    let options = "mode=both,serde,compact_strings=shop.Order,omit_unknown_fields=shop.Point,\
        known_enums=shop,redact=shop.Order.pin,grpc_client,grpc_server,grpc_transport=false,\
        grpc_borrowing=shop.Orders.Place,grpc_options=shop.Orders=crate::Tight";
    check("../tests/releases/second", &["shop.proto", "copies.proto"], options);
}

#[test]
#[cfg(feature = "tonic")]
fn the_third_release() {
    let options = "mode=both,prost,serde,serde_options=post.Letter=crate::Lenient,\
        encoded=post.Sack,grpc_client,grpc_server,grpc_transport=false,grpc_default_stubs,\
        grpc_encoded=post.Office.Open,grpc_encoded=post.Office.Sort,grpc_borrowing=post.Office.Sort";
    check("../tests/releases/third", &["post.proto"], options);
}
