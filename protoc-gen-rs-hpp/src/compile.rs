//! The entry point for `build.rs`.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{env, fs};

use crate::emit::MARKER;
use crate::generate::{Imports, Output, generate};
use crate::parse::{Sources, is_built_in};
use crate::{Config, Error, Root, descriptors, watch};

impl Config {
    /// Generates code for `files` and the files that they import, which are looked for in
    /// `includes`.
    ///
    /// Only files whose content changes are written. In a build script, Cargo is told to run it
    /// again when one of the files that were read changes, unless that is under `OUT_DIR`.
    /// Warnings go to Cargo there, and to standard error elsewhere.
    ///
    /// # Errors
    ///
    /// When a schema or an option is not valid, a file cannot be read or written, or a `.rs` file
    /// that the generator did not write is in the way.
    pub fn compile(
        &self,
        files: &[impl AsRef<Path>],
        includes: &[impl AsRef<Path>],
    ) -> Result<(), Error> {
        self.check()?;
        let (set, inputs) = if let Some(path) = &self.descriptor_set_in {
            let set = descriptors::read_file(path)?;
            watch::file(path);
            let named = files.iter().map(|file| file.as_ref().to_string_lossy().into_owned());
            let all = set.file.iter().map(|file| file.name()).filter(|name| !is_built_in(name));
            let inputs =
                if files.is_empty() { all.map(String::from).collect() } else { named.collect() };
            (set, inputs)
        } else {
            let sources = Sources::load(files, includes)?;
            sources.paths().for_each(watch::file);
            let parsed = sources.parse()?;
            if parsed.by_protoc {
                watch::variable("PROTOC");
            }
            (descriptors::read(&parsed.descriptor_set)?, sources.into_inputs())
        };
        let outputs = generate(self, set, &inputs, Imports::Generate, warn)?;
        write_changed(&self.output_folder()?, &outputs)
    }

    fn output_folder(&self) -> Result<PathBuf, Error> {
        let folder = self
            .out_dir
            .clone()
            .or_else(|| Some(Path::new(&env::var_os("OUT_DIR")?).join("rs-hpp")));
        let folder = folder.ok_or_else(|| {
            Error::new("OUT_DIR is not set: outside a build script, choose a folder with `out_dir`")
        })?;
        let folder = folder.join(self.name.as_deref().unwrap_or_default());
        if watch::in_build_script() && self.root != Root::Omit {
            claim_root(&folder)?;
        }
        Ok(folder)
    }
}

fn warn(warning: &str) {
    match watch::in_build_script() {
        true => println!("cargo::warning={warning}"),
        false => eprintln!("warning: {warning}"),
    }
}

/// Stops a build script's second compilation from overwriting the `mod.rs` that its first wrote in
/// `folder`.
fn claim_root(folder: &Path) -> Result<(), Error> {
    static CLAIMED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    let mut claimed = CLAIMED.lock().unwrap_or_else(PoisonError::into_inner);
    if claimed.iter().any(|other| other == folder) {
        return Err(Error::new(
            "two compilations would share one folder: give each its own `name`, \
             and pass that name to `include_protos!`",
        ));
    }
    claimed.push(folder.into());
    Ok(())
}

/// Looks at every file before writing any, so that a refusal leaves the folder as it was.
fn write_changed(folder: &Path, outputs: &[Output]) -> Result<(), Error> {
    let mut changed = Vec::new();
    for Output { path, content } in outputs {
        let path = folder.join(path);
        let is_generated = |content: &[u8]| content.starts_with(MARKER.as_bytes());
        match fs::read(&path) {
            Ok(old) if old == *content => {}
            Ok(old) if is_generated(content) && !is_generated(&old) && !old.is_empty() => {
                return Err(Error::new(format!(
                    "{} is not generated code, so it was not replaced: \
                     remove it or choose another `out_dir`",
                    path.display()
                )));
            }
            Err(error) if error.kind() != ErrorKind::NotFound => {
                return Err(Error::io("read", &path)(error));
            }
            _ => changed.push((path, content)),
        }
    }
    for (path, content) in changed {
        if let Some(parent) = path.parent() {
            fs::create_dir_all(parent).map_err(Error::io("create", parent))?;
        }
        fs::write(&path, content).map_err(Error::io("write", &path))?;
    }
    Ok(())
}
