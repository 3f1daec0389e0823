//! From the paths given to `--proto` to descriptors.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use protoc_gen_rs_hpp::{__package_root, descriptor_set};

/// Without `includes`, imports are looked for in the folders that were given or that hold the files. If
/// that fails, it tries again with the roots that the files' packages imply ahead of those folders.
pub(super) fn compile(paths: &[PathBuf], includes: &[PathBuf]) -> Result<Vec<u8>> {
    let (mut files, mut folders) = (Vec::new(), Vec::new());
    for path in paths {
        if path.is_dir() {
            let found = files.len();
            find_files(path, &mut files)
                .with_context(|| format!("cannot read {}", path.display()))?;
            ensure!(files.len() > found, "the folder {} has no .proto file", path.display());
            folders.push(path.clone());
        } else {
            files.push(path.clone());
            folders.extend(path.parent().map(Path::to_path_buf));
        }
    }
    if !includes.is_empty() {
        return Ok(descriptor_set(&files, includes)?);
    }
    folders.dedup();
    Ok(descriptor_set(&files, &folders).or_else(|error| {
        // A file's import name is its path below the first include folder that contains it. The roots are
        // canonical paths, so they match a file only if its own folder is canonical too.
        let folders: Vec<PathBuf> = folders.iter().map(|folder| real_path(folder)).collect();
        let files: Vec<PathBuf> = files.iter().map(|file| in_real_folder(file)).collect();
        let roots = files.iter().filter_map(|file| __package_root(file));
        let roots: BTreeSet<PathBuf> = roots.filter(|root| !folders.contains(root)).collect();
        match roots.is_empty() {
            true => Err(error),
            false => descriptor_set(&files, &Vec::from_iter(roots.iter().chain(&folders))),
        }
    })?)
}

/// The canonical path of a folder, or the path as given if it cannot be resolved.
fn real_path(folder: &Path) -> PathBuf {
    Path::new(".").join(folder).canonicalize().unwrap_or_else(|_| folder.into())
}

/// The file's path with its folder made canonical. The last part is not resolved, so a link keeps its own
/// name. A path that is not a file on disk, such as that of a built-in schema, stays as it is.
fn in_real_folder(file: &Path) -> PathBuf {
    match (file.parent(), file.file_name()) {
        (Some(folder), Some(name)) if file.is_file() => real_path(folder).join(name),
        _ => file.into(),
    }
}

/// Hidden names are left out, and links to folders are not followed.
fn find_files(folder: &Path, files: &mut Vec<PathBuf>) -> std::io::Result<()> {
    let mut entries = fs::read_dir(folder)?.collect::<Result<Vec<_>, _>>()?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        if entry.file_type()?.is_dir() {
            find_files(&entry.path(), files)?;
        } else if entry.path().extension().is_some_and(|extension| extension == "proto") {
            files.push(entry.path());
        }
    }
    Ok(())
}
