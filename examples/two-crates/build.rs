fn main() -> Result<(), protoc_gen_rs_hpp::Error> {
    protoc_gen_rs_hpp::Config::new()
        .mode(protoc_gen_rs_hpp::Mode::Both)
        // The package `shop` is generated already, in the crate `checked-in`.
        .external("shop", "::checked_in::pb")
        .compile(&["proto/basket.proto"], &["proto", "../checked-in/proto"])
}
