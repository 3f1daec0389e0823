use protoc_gen_rs_hpp::{Config, Error, Mode};

fn main() -> Result<(), Error> {
    Config::new()
        .mode(Mode::Both)
        .encoded("routing.Batch.groups")
        .encoded("routing.Group.readings")
        .grpc_client(true)
        .grpc_server(true)
        .grpc_encoded("routing.Router.Subscribe")
        .compile(&["proto/routing.proto"], &["proto"])
}
