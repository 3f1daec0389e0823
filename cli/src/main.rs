//! The `rs-hpp` command: a thin layer over the runtime, the generator and the JSON core.

mod convert;
mod failure;
mod generate;
mod input;
mod inspect;
mod json;
mod json_schema;
mod output;
mod records;
mod schema;
mod stack;
mod terminal;
mod wire;

use std::io::Write;
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};

/// Converts and inspects Protocol Buffers messages and JSON
#[derive(Parser)]
#[command(
    name = "rs-hpp",
    version,
    after_help = "\
Examples:
  rs-hpp convert person.binpb --proto addressbook.proto --type tutorial.Person --pretty
  rs-hpp inspect unknown.bin
  rs-hpp json get /people/0/name book.json

The exit status is 0 on success, 1 for bad input and 2 for bad usage."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Convert(convert::Convert),
    Inspect(inspect::Inspect),
    Generate(generate::Generate),
    JsonSchema(json_schema::JsonSchema),
    #[command(subcommand)]
    Json(json::Json),
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(rs-hpp completions bash)")]
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error) => return failure::report_arguments(&error),
    };
    let result = match cli.command {
        Command::Convert(command) => command.run(),
        Command::Inspect(command) => command.run(),
        Command::Generate(command) => command.run(),
        Command::JsonSchema(command) => command.run(),
        Command::Json(command) => command.run(),
        Command::Completions { shell } => print_completions(shell),
    };
    result.map_or_else(|error| failure::report(&error), |()| ExitCode::SUCCESS)
}

fn print_completions(shell: clap_complete::Shell) -> Result<()> {
    // `generate` panics if its writer fails, as a closed pipe does.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "rs-hpp", &mut script);
    Ok(std::io::stdout().write_all(&script)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_documented(command: &clap::Command, manual: &str) {
        for flag in command.get_arguments().filter_map(clap::Arg::get_long) {
            assert!(manual.contains(&format!("--{flag}")), "the manual lacks --{flag}");
        }
        command.get_subcommands().for_each(|command| assert_documented(command, manual));
    }

    #[test]
    fn the_manual_has_every_flag() {
        Cli::command().debug_assert();
        let manual = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/cli.md");
        assert_documented(&Cli::command(), &std::fs::read_to_string(manual).unwrap());
    }
}
