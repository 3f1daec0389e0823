//! Racing two builds of one program, which differ only in the commit of rs-hpp that they link.
//!
//! The program starts both builds as runners, and asks them in turns for one sample of the same
//! measurement. So both samples of a pair see the same load on the machine, and the median of their
//! ratios is steady to about a percent.

use crate::report::tables::{distinct, geometric_mean, table};
use std::error::Error;
use std::io::{BufRead, BufReader, Lines, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

/// The argument that makes a program a runner.
pub const RUNNER_FLAG: &str = "--runner";

/// Each start lays memory out differently, which can move a time by several percent.
const STARTS: usize = 5;
const PAIRS_PER_START: usize = 4;

/// One thing to time.
pub struct Measurement {
    /// The data.
    pub case: &'static str,
    /// What is done with it.
    pub operation: &'static str,
    /// Whether the case is part of the mean.
    pub is_counted: bool,
    /// Takes one sample of the time.
    pub sample: Box<dyn FnMut() -> f64>,
}

impl Measurement {
    fn name(&self) -> String {
        format!("{}: {}", self.case, self.operation)
    }
}

/// Answers each name on standard input with a sample, or with NaN if this build lacks the measurement.
pub fn run(mut measurements: Vec<Measurement>) -> Result<(), Box<dyn Error>> {
    for name in std::io::stdin().lines() {
        let name = name?;
        let wanted = measurements.iter_mut().find(|measurement| measurement.name() == name);
        println!("{}", wanted.map_or(f64::NAN, |measurement| (measurement.sample)()));
    }
    Ok(())
}

/// A table of the `earlier` program's times over this one's.
pub fn against(earlier: &Path, measurements: &[Measurement]) -> Result<String, Box<dyn Error>> {
    let mut ratios = vec![Vec::new(); measurements.len()];
    for _ in 0..STARTS {
        let mut runners = [Runner::start(earlier)?, Runner::start(&std::env::current_exe()?)?];
        for pair in 0..PAIRS_PER_START {
            for (measurement, ratios) in measurements.iter().zip(&mut ratios) {
                let mut times = [0.0; 2];
                for side in [pair % 2, 1 - pair % 2] {
                    times[side] = runners[side].sample(&measurement.name())?;
                }
                ratios.push(times[0] / times[1]);
            }
        }
    }
    let gains = measurements.iter().zip(ratios.into_iter().map(crate::timing::median));
    Ok(gain_table(&gains.filter(|(_, gain)| !gain.is_nan()).collect::<Vec<_>>()))
}

fn gain_table(gains: &[(&Measurement, f64)]) -> String {
    let cases = distinct(gains.iter().map(|(measurement, _)| measurement.case));
    let operations = distinct(gains.iter().map(|(measurement, _)| measurement.operation));
    let rows = operations.into_iter().map(|operation| {
        let row = || gains.iter().filter(|(measurement, _)| measurement.operation == operation);
        let mean = geometric_mean(row().filter(|(it, _)| it.is_counted).map(|(_, gain)| *gain));
        let cell = |case: &&str| {
            let found = row().find(|(measurement, _)| measurement.case == *case);
            found.map_or(String::new(), |(_, gain)| format!("{gain:.2}"))
        };
        let cells: Vec<String> = cases.iter().map(cell).collect();
        format!("{operation} | **{mean:.3}** | {}", cells.join(" | "))
    });
    let header = format!("Operation | Mean | {}", cases.join(" | "));
    table("Gain: the earlier commit's time over today's", &header, rows)
}

struct Runner {
    process: Child,
    answers: Lines<BufReader<ChildStdout>>,
}

impl Runner {
    fn start(program: &Path) -> Result<Self, Box<dyn Error>> {
        let mut command = Command::new(program);
        command.arg(RUNNER_FLAG).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.spawn()?;
        let answers = BufReader::new(process.stdout.take().ok_or("no output")?).lines();
        let mut runner = Self { process, answers };
        // The first answer comes once it has made its data, which must not disturb the other runner.
        runner.sample("")?;
        Ok(runner)
    }

    fn sample(&mut self, name: &str) -> Result<f64, Box<dyn Error>> {
        writeln!(self.process.stdin.as_mut().ok_or("no input")?, "{name}")?;
        Ok(self.answers.next().ok_or("a runner has stopped")??.parse()?)
    }
}

impl Drop for Runner {
    fn drop(&mut self) {
        // This closes its input, which ends it.
        let _ = self.process.wait();
    }
}
