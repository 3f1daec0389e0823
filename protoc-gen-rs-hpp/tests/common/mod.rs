//! What the generator's tests share.

#![allow(dead_code, reason = "each test file uses a part")]

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use protoc_gen_rs_hpp::Config;
use tempfile::TempDir;

/// Generated files by their paths.
pub type Tree = BTreeMap<String, String>;

/// The vendored protoc, which knows where Google's files and the plugin are.
pub fn protoc() -> Command {
    let mut command = Command::new(protoc_bin_vendored::protoc_bin_path().unwrap());
    command.arg(concat!("--plugin=protoc-gen-rs-hpp=", env!("CARGO_BIN_EXE_protoc-gen-rs-hpp")));
    command.arg("-I").arg(protoc_bin_vendored::include_path().unwrap());
    command
}

/// The standard output of a command that succeeds, or else its standard error.
pub fn try_run(command: &mut Command) -> Result<String, String> {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    if output.status.success() { Ok(text(&output.stdout)) } else { Err(text(&output.stderr)) }
}

pub fn run(command: &mut Command) -> String {
    try_run(command).unwrap_or_else(|errors| panic!("{command:?} failed:\n{errors}"))
}

pub fn write(path: &Path, content: impl AsRef<[u8]>) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, content).unwrap();
}

pub fn read_tree(root: &Path) -> Tree {
    let (mut tree, mut folders) = (Tree::new(), vec![root.to_path_buf()]);
    while let Some(folder) = folders.pop() {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                folders.push(path);
            } else {
                let name = path.strip_prefix(root).unwrap().to_str().unwrap().replace('\\', "/");
                tree.insert(name, String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned());
            }
        }
    }
    tree
}

/// A folder with schemas in `proto`, and room for output in `out`. Its input is `main.proto`.
pub struct Project(TempDir);

impl Project {
    pub fn new(main: impl AsRef<[u8]>) -> Self {
        Self(tempfile::tempdir().unwrap()).with("main.proto", main)
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        write(&self.path("proto").join(name), content);
        self
    }

    pub fn path(&self, relative: &str) -> PathBuf {
        self.0.path().join(relative)
    }

    /// Runs the library. An error has the project's folder taken out.
    pub fn compile(&self, config: Config) -> Result<Tree, String> {
        let config = config.out_dir(self.path("out"));
        match config.compile(&[self.path("proto/main.proto")], &[self.path("proto")]) {
            Ok(()) => Ok(read_tree(&self.path("out"))),
            Err(error) => {
                Err(error.to_string().replace(&format!("{}/", self.0.path().display()), ""))
            }
        }
    }

    /// Runs the plugin under protoc.
    pub fn protoc(&self, options: &str) -> Result<Tree, String> {
        let out = tempfile::tempdir().unwrap();
        let mut command = protoc();
        command.current_dir(self.path("proto")).args(["-I.", "main.proto"]);
        command.arg(format!("--rs-hpp_out={}", out.path().display()));
        try_run(command.arg(format!("--rs-hpp_opt={options}"))).map(|_| read_tree(out.path()))
    }
}
