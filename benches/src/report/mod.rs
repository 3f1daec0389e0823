//! What the programs print, and put into the manual.

pub mod chart;
pub mod tables;

use crate::race::{self, Measurement};
use crate::timing::is_chosen;
use std::error::Error;
use std::fs;
use std::path::PathBuf;

/// The command line of each program: `--write DOCS`, or words that choose cases and operations, which
/// may follow `--against PROGRAM`.
#[derive(Default)]
pub struct Arguments {
    /// The folder of the manual, if its figures are to be replaced.
    pub docs: Option<PathBuf>,
    /// Only contenders whose case or operation has each of these run.
    pub words: Vec<String>,
    /// A build of the same program with an earlier rs-hpp, to race in place of the peers.
    earlier: Option<PathBuf>,
    /// Whether this process is one side of such a race.
    is_runner: bool,
}

impl Arguments {
    /// Those of this process.
    pub fn from_env() -> Self {
        let words: Vec<String> = std::env::args().skip(1).collect();
        match words.as_slice() {
            [flag, docs] if flag == "--write" => {
                Self { docs: Some(docs.into()), ..Self::default() }
            }
            [flag] if flag == race::RUNNER_FLAG => Self { is_runner: true, ..Self::default() },
            [flag, program, words @ ..] if flag == "--against" => {
                Self { earlier: Some(program.into()), words: words.into(), ..Self::default() }
            }
            _ => Self { words, ..Self::default() },
        }
    }

    /// Whether the program takes part in a race.
    pub fn is_race(&self) -> bool {
        self.is_runner || self.earlier.is_some()
    }

    /// Plays that part.
    pub fn race(&self, mut measurements: Vec<Measurement>) -> Result<(), Box<dyn Error>> {
        let Some(earlier) = &self.earlier else { return race::run(measurements) };
        measurements.retain(|one| is_chosen(one.case, one.operation, &self.words));
        print!("{}", race::against(earlier, &measurements)?);
        Ok(())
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
