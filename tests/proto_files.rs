//! Finds schemas, for the build scripts that compile a whole folder.

use std::path::{Path, PathBuf};
use std::{fs, io};

/// The `.proto` files in a folder and its subfolders, sorted.
pub fn under(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            found.extend(under(&path)?);
        } else if path.extension().is_some_and(|extension| extension == "proto") {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}
