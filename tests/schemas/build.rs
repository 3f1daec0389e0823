//! Generates each folder of `proto` as a compilation of its own, and a file that mounts them all.

use protoc_gen_rs_hpp::{Config, Mode};
use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

#[path = "../proto_files.rs"]
mod proto_files;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=proto");
    let (mut modules, mut schemas) = (String::new(), String::new());
    let mut folders: Vec<PathBuf> =
        fs::read_dir("proto")?.map(|entry| entry.map(|it| it.path())).collect::<Result<_, _>>()?;
    folders.sort();
    for folder in &folders {
        let name = folder.strip_prefix("proto")?.to_str().ok_or("a folder's name is not UTF-8")?;
        let config = Config::new().mode(Mode::Both).const_encoding(true).name(name);
        config.compile(&proto_files::under(folder)?, &[folder])?;

        let module = format!("folder_{}", name.replace('-', "_"));
        modules +=
            &format!("/// `{name}`.\npub mod {module} {{ rs_hpp::include_protos!({name:?}); }}\n");
        schemas += &format!("({name:?}, {module}::schema()),\n");
    }
    let list = format!(
        "/// Loads the embedded schema of each folder, and gives it with the folder's name.
        pub fn schemas() -> [(&'static str, &'static rs_hpp::reflect::Schema); {}] {{ [{schemas}] }}",
        folders.len()
    );
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("folders.rs"), modules + &list)?)
}
