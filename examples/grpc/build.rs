use protoc_gen_rs_hpp::{Config, Error, Mode};

fn main() -> Result<(), Error> {
    Config::new()
        .mode(Mode::Both)
        .grpc_client(true)
        .grpc_server(true)
        .grpc_borrowing("words.Words")
        .compile(&["proto/words.proto"], &["proto"])
}
