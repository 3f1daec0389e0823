//! `rs-hpp generate`: the generator, without protoc or a build script.

use std::path::PathBuf;

use anyhow::Result;
use protoc_gen_rs_hpp::Config;

use crate::failure::usage;

/// Generate Rust from .proto files
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  rs-hpp generate proto/addressbook.proto -o src/pb
  rs-hpp generate shop/v1/order.proto -I proto -o src/pb --mode both --opt bytes=.,grpc_client")]
pub struct Generate {
    /// The .proto files. Their imports are generated too
    #[arg(value_name = "FILE", required_unless_present = "descriptor_set")]
    files: Vec<PathBuf>,
    /// The folder to write to
    #[arg(short, long, value_name = "DIR")]
    out_dir: PathBuf,
    /// A folder to look for imports in; may be repeated [default: the folders of the files]
    #[arg(short = 'I', long, value_name = "DIR")]
    include: Vec<PathBuf>,
    /// Take the files from a binary FileDescriptorSet; with none named, all of them
    #[arg(long, value_name = "FILE", conflicts_with = "include")]
    descriptor_set: Option<PathBuf>,
    /// Which structs to generate
    #[arg(long, default_value = "owning", value_parser = ["owning", "borrowing", "both"])]
    mode: String,
    /// Options as the protoc plugin takes them; may be repeated
    #[arg(long, value_name = "NAME=VALUE,...")]
    opt: Vec<String>,
}

impl Generate {
    pub fn run(&self) -> Result<()> {
        let mut config = Config::new().out_dir(&self.out_dir);
        if let Some(path) = &self.descriptor_set {
            config = config.descriptor_set_in(path);
        }
        for options in [&format!("mode={}", self.mode)].into_iter().chain(&self.opt) {
            config = config.options(options).map_err(usage)?;
        }
        Ok(config.compile(&self.files, &self.include)?)
    }
}
