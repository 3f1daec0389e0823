fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=proto");
    println!("cargo::rerun-if-changed=money/proto");
    tonic_prost_build::configure()
        // This names the message and not its package, so prost still generates the enum `money.Currency`.
        .extern_path(".money.Amount", "::money::Amount")
        // prost generates nothing inside an external message, so main.rs declares this enum.
        .extern_path(".money.Amount.Rounding", "crate::Rounding")
        .compile_fds(protox::compile(["till.proto"], ["proto", "money/proto"])?)?;
    Ok(())
}
