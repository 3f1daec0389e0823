//! What the programs print, and put into the manual.

pub mod chart;
pub mod tables;

use std::error::Error;
use std::fs;
use std::path::PathBuf;

/// The command line of each program: `--write DOCS`, or words that choose cases and operations.
pub struct Arguments {
    /// The folder of the manual, if its figures are to be replaced.
    pub docs: Option<PathBuf>,
    /// Only contenders whose case or operation has each of these run.
    pub words: Vec<String>,
}

impl Arguments {
    /// Those of this process.
    pub fn from_env() -> Self {
        let words: Vec<String> = std::env::args().skip(1).collect();
        match words.as_slice() {
            [flag, docs] if flag == "--write" => {
                Self { docs: Some(docs.into()), words: Vec::new() }
            }
            _ => Self { docs: None, words },
        }
    }

    /// Prints `tables`. With `--write`, also puts them between the markers of this name in
    /// `performance.md`.
    pub fn publish(&self, name: &str, tables: &str) -> Result<(), Box<dyn Error>> {
        print!("{tables}");
        let Some(path) = self.docs.as_ref().map(|docs| docs.join("performance.md")) else {
            return Ok(());
        };
        let (start, end) = (format!("<!-- {name} -->\n"), format!("<!-- end of {name} -->"));
        let (page, missing) = (fs::read_to_string(&path)?, format!("performance.md has no {end}"));
        let (before, rest) = page.split_once(&start).ok_or(missing.as_str())?;
        let (_, after) = rest.split_once(&end).ok_or(missing.as_str())?;
        Ok(fs::write(path, [before, &start, tables, &end, after].concat())?)
    }
}
