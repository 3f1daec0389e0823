fn main() -> Result<(), protoc_gen_rs_hpp::Error> {
    protoc_gen_rs_hpp::Config::new()
        .mode(protoc_gen_rs_hpp::Mode::Both)
        .compile(&["../../proto/addressbook.proto"], &["../../proto"])
}
