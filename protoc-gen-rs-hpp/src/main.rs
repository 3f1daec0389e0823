//! The plugin that protoc and buf run for `--rs-hpp_out`.

use std::io::{self, IsTerminal, Read, Write};
use std::process::ExitCode;

const USAGE: &str = "\
This is a plugin: protoc or buf runs it and sends it the schemas.

    protoc --rs-hpp_out=src/pb --rs-hpp_opt=mode=both -I proto addressbook.proto";

fn main() -> ExitCode {
    let outcome = match std::env::args_os().nth(1) {
        Some(flag) if flag == "--version" || flag == "-V" => {
            writeln!(io::stdout(), "protoc-gen-rs-hpp {}", env!("CARGO_PKG_VERSION"))
        }
        Some(flag) if flag == "--help" || flag == "-h" => writeln!(io::stdout(), "{USAGE}"),
        None if !io::stdin().is_terminal() => serve(),
        _ => Err(io::Error::other(USAGE)),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("protoc-gen-rs-hpp: {error}");
            ExitCode::FAILURE
        }
    }
}

fn serve() -> io::Result<()> {
    let mut request = Vec::new();
    io::stdin().read_to_end(&mut request)?;
    let response = protoc_gen_rs_hpp::run_plugin(&request).map_err(io::Error::other)?;
    io::stdout().write_all(&response)?;
    io::stdout().flush()
}
