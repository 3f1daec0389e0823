use protoc_gen_rs_hpp::{Config, Error};

fn main() -> Result<(), Error> {
    Config::new().serde(true).compile(&["proto/quotes.proto"], &["proto"])
}
