//! The generator's library, and its options under the names that the plugin takes.

use std::fmt::Debug;
use std::fs;
use std::path::Path;

use protoc_gen_rs_hpp::{Config, Error, Mode, Root, descriptor_set};
use rs_hpp::reflect::Schema;

use crate::assert_traits;

const SCHEMA: [&str; 1] = ["proto/plain.proto"];

#[test]
fn setters_and_options_agree() -> Result<(), Error> {
    let by_setters = Config::new()
        .mode(Mode::Both)
        .out_dir("out")
        .name("name")
        .root(Root::Only)
        .descriptor_set_in("in.binpb")
        .descriptor_set_out(Path::new("out.binpb"))
        .external("a", "::a::pb")
        .runtime_path("::runtime")
        .type_attribute("b", "#[b]")
        .message_attribute("owning:c", "#[c]")
        .oneof_attribute("d", "#[d]")
        .enum_attribute("e", "#[e]")
        .field_attribute("*.f", "#[f(a, b)]")
        .boxed("g")
        .bytes(".")
        .string_as_bytes("h")
        .drop_unknown_fields("i")
        .const_encoding(true)
        .grpc_client(true)
        .grpc_server(true)
        .grpc_transport(false);
    let by_text = Config::default().options(
        "mode=both,out_dir=out,name=name,root=only,descriptor_set_in=in.binpb,\
         descriptor_set_out=out.binpb,external=a=::a::pb,runtime_path=::runtime,\
         type_attribute=b=#[b],message_attribute=owning:c=#[c],oneof_attribute=d=#[d],\
         enum_attribute=e=#[e],field_attribute=*.f=#[f(a, b)],boxed=g,bytes=.,string_as_bytes=h,\
         drop_unknown_fields=i,const_encoding,grpc_client,grpc_server=true,grpc_transport=false",
    )?;
    assert_eq!(format!("{by_setters:?}"), format!("{by_text:?}"));
    assert!(Config::new().options("mode=neither").is_err());

    assert_traits!(Config => Clone + Send + Sync);
    assert_traits!(Mode, Root => Copy + Debug + Eq);
    assert_traits!(Error => std::error::Error + Clone + Send + Sync + 'static);
    assert_eq!((Mode::default(), Root::default()), (Mode::Owning, Root::Include));
    Ok(())
}

#[test]
fn the_files_of_the_output() -> Result<(), Error> {
    let cases = [
        (Config::new(), "mode=owning,root=include", [true, true, false]),
        (
            Config::new().mode(Mode::Borrowing).root(Root::Omit),
            "mode=borrowing,root=omit",
            [false, false, true],
        ),
    ];
    for (by_setters, options, expected) in cases {
        for config in [by_setters, Config::new().options(options)?] {
            let out = tempfile::tempdir().unwrap();
            config.out_dir(&out).compile(&SCHEMA, &[Path::new("proto")])?;
            let files = ["mod.rs", "owning/plain.rs", "borrowing/plain.rs"];
            assert_eq!(files.map(|file| fs::exists(out.path().join(file)).unwrap()), expected);
        }
    }
    Ok(())
}

#[test]
fn parsing_alone() -> Result<(), Error> {
    let schema = Schema::from_descriptor_set(&descriptor_set(&SCHEMA, &["proto"])?).unwrap();
    assert!(schema.message("plain.Note").is_some());
    Ok(())
}
