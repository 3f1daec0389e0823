//! Writes each target's seeds into its own folder under the one given.

use std::{env, fs, io, path::PathBuf};

fn main() -> io::Result<()> {
    let root =
        PathBuf::from(env::args_os().nth(1).ok_or_else(|| io::Error::other("name a folder"))?);
    for target in rs_hpp_fuzz::TARGETS {
        let folder = root.join(target.name);
        fs::create_dir_all(&folder)?;
        for (number, seed) in (target.seeds)(u8::MAX).iter().enumerate() {
            fs::write(folder.join(format!("seed-{number}")), seed)?;
        }
    }
    Ok(())
}
