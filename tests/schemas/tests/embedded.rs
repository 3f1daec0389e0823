//! The descriptors that generated code embeds.

#[test]
fn the_schema_of_every_folder_loads() {
    let schemas = rs_hpp_schema_tests::schemas();
    assert_eq!(schemas.len(), std::fs::read_dir("proto").unwrap().count());
    for (folder, schema) in schemas {
        assert!(schema.file("main.proto").is_some(), "{folder}");
    }
}
