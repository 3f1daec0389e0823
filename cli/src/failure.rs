//! How a run fails: its message and its exit status.

use std::fmt::{self, Display};
use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::{Error, anyhow};

use crate::terminal;

/// The options that the libraries' messages name, each of which has a flag here.
const OPTIONS: [&str; 9] = [
    "allow_partial",
    "duplicate_keys",
    "ignore_unknown_fields",
    "loose_enums",
    "max_depth",
    "max_memory",
    "max_size",
    "max_token_len",
    "relaxed",
];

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
    // A reader that decodes has only this way to refuse its input.
    (cause.kind() != io::ErrorKind::InvalidData).then_some(cause)
}

pub fn report(error: &Error) -> ExitCode {
    if io_cause(error).is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    let message = OPTIONS.iter().fold(describe(error), |message, option| {
        message.replace(&format!("`{option}`"), &format!("--{}", option.replace('_', "-")))
    });
    tell("error", &message);
    ExitCode::from(if is_usage(error) { 2 } else { 1 })
}

/// clap would quote an argument as it is, and a file's name may hold anything.
pub fn report_arguments(error: &clap::Error) -> ExitCode {
    let is_plain = |argument: &str| terminal::escape(argument) == argument;
    if !error.use_stderr() || std::env::args_os().all(|each| is_plain(&each.to_string_lossy())) {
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
    let mut message = error.to_string();
    for cause in error.chain().skip(1).map(ToString::to_string) {
        if !message.contains(&cause) {
            message = format!("{message}: {cause}");
        }
    }
    message
}
