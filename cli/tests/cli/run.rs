//! Runs the binary in a folder of its own.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

pub const PERSON: &str = "-p addressbook.proto -t tutorial.Person";
pub const TREE: &str = "-p modern.proto -t modern.Tree";
pub const ADA_JSON: &str = "{\"name\":\"Adé\",\"id\":7}\n";
pub const ADA_TEXT: &str = "name: \"Adé\"\nid: 7\n";
pub const ADA_BINARY: &[u8] = b"\x0a\x04Ad\xc3\xa9\x10\x07";

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("addressbook.proto", include_str!("../../../proto/addressbook.proto"));
        folder.write(
            "modern.proto",
            include_str!("../../../tests/runtime/proto/testing/modern.proto"),
        );
        folder.write(
            "classic.proto",
            include_str!("../../../tests/runtime/proto/testing/classic.proto"),
        );
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rs-hpp"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
        std::thread::scope(|scope| {
            // A run that fails early does not read its input.
            scope.spawn(move || stdin.write_all(input));
            Run(child.wait_with_output().unwrap())
        })
    }
}

pub struct Run(pub Output);

impl Run {
    /// The output of a run that succeeded without a warning.
    #[track_caller]
    pub fn bytes(self) -> Vec<u8> {
        assert_eq!(
            (self.0.status.code(), &*String::from_utf8_lossy(&self.0.stderr)),
            (Some(0), "")
        );
        self.0.stdout
    }

    #[track_caller]
    pub fn text(self) -> String {
        String::from_utf8(self.bytes()).unwrap()
    }

    #[track_caller]
    pub fn says(&self, status: i32, part: &str) {
        let message = String::from_utf8_lossy(&self.0.stderr);
        assert!(message.contains(part), "{part:?} is not in {message:?}");
        assert_eq!(self.0.status.code(), Some(status), "{message}");
    }
}

/// The text as editors and shells save it.
pub fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        text.into(),
        text.trim_end().into(),
        format!("\u{feff}\n \n{}", text.replace('\n', "\n\n")).into(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        windows.into(),
    ]
}
