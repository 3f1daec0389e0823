//! Runs protoc on clean copies of the sources.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use rs_hpp::owning::google::protobuf::FileDescriptorSet;

use super::Sources;
use super::diagnostic::{Columns, render};
use crate::Error;

/// The encoded descriptor set, or `None` when there is no protoc.
pub(super) fn parse(sources: &Sources) -> Result<Option<Vec<u8>>, Error> {
    let chosen = env::var_os("PROTOC").filter(|path| !path.is_empty()).map(PathBuf::from);
    let program = chosen.clone().or_else(vendored).unwrap_or_else(|| "protoc".into());
    let scratch = tempfile::tempdir().map_err(Error::io("create a folder in", &env::temp_dir()))?;
    let (arguments, output) = (scratch.path().join("arguments"), scratch.path().join("output"));
    let list = stage(sources, scratch.path(), &output)?;
    write(&arguments, list.join("\n").as_bytes())?;

    // The arguments go in a file, because a command line's length is limited.
    let mut argument = OsString::from("@");
    argument.push(&arguments);
    let run = match Command::new(&program).arg(argument).stdin(Stdio::null()).output() {
        Ok(run) => run,
        Err(error) if error.kind() == ErrorKind::NotFound && chosen.is_none() => return Ok(None),
        Err(error) if chosen.is_some() => return Err(Error::io("run $PROTOC,", &program)(error)),
        Err(error) => return Err(Error::io("run", &program)(error)),
    };
    if run.status.success() {
        return fs::read(&output).map(Some).map_err(Error::io("read", &output));
    }
    let staged =
        format!("{}{}", scratch.path().join("sources").display(), std::path::MAIN_SEPARATOR);
    let report = String::from_utf8_lossy(&run.stderr).replace(&staged, "");
    Err(Error::new(explain(sources, &report).unwrap_or_else(|| {
        format!("{} failed without a message ({})", program.display(), run.status)
    })))
}

fn explain(sources: &Sources, report: &str) -> Option<String> {
    let is_warning = |line: &str| line.contains(" warning: ") || line.contains("WARNING");
    let faults = report.lines().filter(|line| !is_warning(line) && !line.is_empty());
    let mut parts: Vec<String> =
        faults.map(|line| render(sources, line, Columns::TabStops)).collect();
    if report.contains("File not found") {
        parts.push(format!("note: {}", sources.describe_includes()));
    }
    if report.contains("Expected top-level statement") && sources.files().any(|s| s.has_edition) {
        parts.push("note: editions need protoc 27 or later".into());
    }
    (!parts.is_empty()).then(|| parts.join("\n"))
}

/// Writes what protoc will read, and returns its arguments.
fn stage(sources: &Sources, scratch: &Path, output: &Path) -> Result<Vec<String>, Error> {
    let (folder, built_in) = (scratch.join("sources"), scratch.join("built-in"));
    fs::create_dir(&folder).map_err(Error::io("create", &folder))?;
    for (name, source) in &sources.by_name {
        write(&folder.join(name), source.text.as_bytes())?;
    }
    // protoc uses the runtime's built-in descriptors only if it was installed without Google's files.
    let file = rs_hpp::schema().files().map(|file| file.descriptor().clone()).collect();
    let set = FileDescriptorSet { file, ..Default::default() };
    write(&built_in, &rs_hpp::binary::to_vec(&set).map_err(Error::descriptors)?)?;

    let mut arguments = vec![
        "--include_imports".into(),
        "--include_source_info".into(),
        format!("--proto_path={}", folder.display()),
        format!("--descriptor_set_in={}", built_in.display()),
        format!("--descriptor_set_out={}", output.display()),
    ];
    // A full path cannot be taken for a flag, or for a file in the current folder.
    arguments.extend(sources.inputs.iter().map(|name| match sources.by_name.contains_key(name) {
        true => folder.join(name).display().to_string(),
        false => name.clone(),
    }));
    Ok(arguments)
}

fn write(path: &Path, content: &[u8]) -> Result<(), Error> {
    let parent = path.parent().unwrap_or(path);
    fs::create_dir_all(parent)
        .and_then(|()| fs::write(path, content))
        .map_err(Error::io("write", path))
}

#[cfg(feature = "vendored-protoc")]
fn vendored() -> Option<PathBuf> {
    // The vendored protoc is a file in its crate's source folder, which may have been deleted since
    // this program was installed. Asking for its path then panics.
    std::panic::catch_unwind(protoc_bin_vendored::protoc_bin_path).ok()?.ok()
}

#[cfg(not(feature = "vendored-protoc"))]
fn vendored() -> Option<PathBuf> {
    None
}
