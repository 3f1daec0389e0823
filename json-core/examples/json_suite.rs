//! Runs a folder of JSONTestSuite cases through the document type, the pull reader, and the
//! streaming reader fed a byte at a time. `y_` files must be accepted, `n_` files refused, and `i_`
//! files survived.

#[path = "../tests/common/mod.rs"]
mod common;

use std::{collections::BTreeMap, env, error::Error, fs};

use rs_hpp_json_core::ReadOptions;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = env::args().nth(1).ok_or("usage: json_suite FOLDER")?;
    let mut counts = BTreeMap::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let Some((class @ ("y" | "n" | "i"), _)) = name.split_once('_') else { continue };
        let input = fs::read(&path)?;
        let strict = common::read_every_way(&input, ReadOptions::new());
        let relaxed = common::read_every_way(&input, ReadOptions::new().relaxed(true));
        match (class, &strict) {
            ("y", Err(error)) => return Err(format!("{name} was refused: {error}").into()),
            ("n", Ok(_)) => return Err(format!("{name} was accepted").into()),
            (_, Ok(text)) => assert_eq!(relaxed.as_ref().ok(), Some(text), "{name}"),
            _ => {}
        }
        let verdict = if strict.is_ok() { "accepted" } else { "refused" };
        *counts.entry(format!("{class}_ {verdict}")).or_insert(0) += 1;
    }
    if !counts.contains_key("y_ accepted") || !counts.contains_key("n_ refused") {
        return Err("the folder has no cases".into());
    }
    counts.iter().for_each(|(outcome, count)| println!("{outcome}: {count}"));
    Ok(())
}
