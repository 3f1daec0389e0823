fn main() -> Result<(), protoc_gen_rs_hpp::Error> {
    protoc_gen_rs_hpp::Config::new()
        .grpc_client(true)
        .grpc_server(true)
        .compile(&["proto/words.proto"], &["proto"])
}
