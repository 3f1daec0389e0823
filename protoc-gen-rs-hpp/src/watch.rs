//! Tells Cargo when to run a build script again.

use std::env;
use std::path::Path;

pub(crate) fn in_build_script() -> bool {
    ["OUT_DIR", "TARGET"].iter().all(|name| env::var_os(name).is_some())
}

pub(crate) fn variable(name: &str) {
    if in_build_script() {
        println!("cargo::rerun-if-env-changed={name}");
    }
}

/// Watches a file that was read, unless it is under `OUT_DIR`. The script itself wrote such a file, so
/// Cargo would find it newer than the script's start on every build.
pub(crate) fn file(path: &Path) {
    let Some(out) = env::var_os("OUT_DIR").filter(|_| in_build_script()) else { return };
    let resolve = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.into());
    let (target, output) = (resolve(path), resolve(out.as_ref()));
    if !target.starts_with(&output) {
        // If the path goes through a link under `OUT_DIR`, the script made that link too, so watch its
        // target.
        let is_linked = path.ancestors().any(|folder| resolve(folder) == output);
        println!("cargo::rerun-if-changed={}", if is_linked { &target } else { path }.display());
    }
}
