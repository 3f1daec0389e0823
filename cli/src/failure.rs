//! How a run fails: its message and its exit status.

use std::fmt::{self, Display};
use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::{Error, anyhow};
use rs_hpp_json_core::raw::OptionClause;

use crate::terminal;

#[derive(Debug)]
struct Usage(String);

impl Display for Usage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Usage {}

/// A fault of the command line, not of the input.
pub fn usage(message: impl Display) -> Error {
    Usage(message.to_string()).into()
}

pub fn is_usage(error: &Error) -> bool {
    error.is::<Usage>()
}

/// Adds a line of advice to an error.
pub fn with_note(error: impl Into<Error>, note: impl Display) -> Error {
    anyhow!("{}\nnote: {note}", describe(&error.into()))
}

/// Whether the system failed to read or write, whatever the input holds.
pub fn io_cause(error: &Error) -> Option<&io::Error> {
    let cause: &io::Error = error.chain().find_map(|cause| cause.downcast_ref())?;
    // `InvalidData` is how a decoding `Read` adapter rejects its input, so it is no failure of the system.
    (cause.kind() != io::ErrorKind::InvalidData).then_some(cause)
}

pub fn report(error: &Error) -> ExitCode {
    if io_cause(error).is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    tell("error", &describe(error));
    ExitCode::from(if is_usage(error) { 2 } else { 1 })
}

/// Reports a usage error with control characters escaped. clap would quote an argument as it is, and a
/// file's name may hold anything.
pub fn report_arguments(error: &clap::Error) -> ExitCode {
    let is_printable = |argument: &str| terminal::escape(argument) == argument;
    if !error.use_stderr() || std::env::args_os().all(|each| is_printable(&each.to_string_lossy()))
    {
        error.exit();
    }
    let message = error.to_string();
    tell("error", message.trim_start_matches("error: ").trim_end());
    ExitCode::from(2)
}

pub fn warn(message: &str) {
    tell("warning", message);
}

fn tell(level: &str, message: &str) {
    // If standard error is closed, nobody is left to tell.
    let _ = writeln!(io::stderr(), "{level}: {}", terminal::escape(message));
}

/// The libraries' errors already quote their sources, which are not repeated.
pub fn describe(error: &Error) -> String {
    let mut causes = error.chain().map(in_terms_of_flags);
    let mut message = causes.next().unwrap_or_default();
    for cause in causes {
        if !message.contains(&cause) {
            message = format!("{message}: {cause}");
        }
    }
    message
}

fn in_terms_of_flags(error: &(dyn std::error::Error + 'static)) -> String {
    if let Some(error) = error.downcast_ref::<rs_hpp::Error>() {
        error.__reworded(&error.__remedy(name_flag), None)
    } else if let Some(error) = error.downcast_ref::<rs_hpp_json_core::Error>() {
        error.__reworded(name_flag)
    } else {
        error.to_string()
    }
}

/// Rewrites a library error's mention of an option as the flag of the same name. The commands that read
/// data have a flag for every such option.
pub fn name_flag(OptionClause { before, option, after }: OptionClause) -> String {
    format!("{before}--{}{after}", option.replace('_', "-"))
}
