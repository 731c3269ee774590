//! The `leapgen` command.

mod analysis;
mod batch;
mod commands;
mod extent;
mod failure;
mod generators;
mod output;
mod settings;
mod towers;

use std::process::ExitCode;

use clap::Parser;

/// Generates platformer levels that your character is proven to finish.
#[derive(Parser)]
#[command(name = "leapgen", version)]
#[command(after_help = "Exit status: 0 success, 1 the answer is no, 2 bad input.")]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    Cli::parse().command.run().map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
