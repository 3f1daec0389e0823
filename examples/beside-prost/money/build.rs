fn main() -> Result<(), protoc_gen_rs_hpp::Error> {
    protoc_gen_rs_hpp::Config::new().prost(true).compile(&["proto/money.proto"], &["proto"])
}
