//! Tells Cargo when to run a build script again.

use std::path::{Path, PathBuf};
use std::{env, io};

pub(crate) fn in_build_script() -> bool {
    ["OUT_DIR", "TARGET"].iter().all(|name| env::var_os(name).is_some())
}

pub(crate) fn variable(name: &str) {
    if in_build_script() {
        println!("cargo::rerun-if-env-changed={name}");
    }
}

pub(crate) fn existing(path: &Path) {
    if in_build_script() {
        println!("cargo::rerun-if-changed={}", path.display());
    }
}

/// Watches for files that do not exist yet.
///
/// Cargo runs a script on every build if it names a missing file, so the nearest folder that does
/// exist is watched. A folder that holds the build's own output also changes on every build. For
/// a file in such a folder, Cargo gets a link to the file, which it ignores while that dangles.
pub(crate) fn missing(paths: impl Iterator<Item = PathBuf>) {
    let Some(out) = env::var_os("OUT_DIR").filter(|_| in_build_script()) else { return };
    let out = Path::new(&out).canonicalize().unwrap_or_else(|_| out.into());
    let (mut folders, mut linked) = (Vec::new(), Vec::new());
    for path in paths {
        let path = Path::new(".").join(path);
        let Some(folder) = path.ancestors().skip(1).find(|folder| folder.is_dir()) else {
            continue;
        };
        match folder.canonicalize().is_ok_and(|folder| out.starts_with(folder)) {
            true => linked.push(path),
            false => folders.push(folder.strip_prefix(".").unwrap_or(folder).to_path_buf()),
        }
    }
    if !linked.is_empty() {
        let links = out.join("rs-hpp-watched");
        match link_all(&links, &linked) {
            Ok(()) => folders.push(links),
            // Running too often is better than missing a change.
            Err(_) => folders.extend(linked),
        }
    }
    folders.sort();
    folders.dedup();
    for folder in &folders {
        existing(if folder.as_os_str().is_empty() { Path::new(".") } else { folder });
    }
}

#[cfg(unix)]
fn link_all(folder: &Path, targets: &[PathBuf]) -> io::Result<()> {
    use std::hash::{DefaultHasher, Hash, Hasher};
    use std::time::{Duration, SystemTime};

    std::fs::create_dir_all(folder)?;
    for target in targets {
        let (target, mut name) = (std::path::absolute(target)?, DefaultHasher::new());
        target.hash(&mut name);
        match std::os::unix::fs::symlink(&target, folder.join(name.finish().to_string())) {
            Err(error) if error.kind() != io::ErrorKind::AlreadyExists => return Err(error),
            _ => {}
        }
    }
    // Cargo would take the new links for a change made after the script started.
    std::fs::File::open(folder)?.set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(1))
}

#[cfg(not(unix))]
fn link_all(_: &Path, _: &[PathBuf]) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
