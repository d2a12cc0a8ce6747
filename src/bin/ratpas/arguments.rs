//! The command line as a whole. Each command's own flags stand beside it, in `commands`.

use clap::{Parser, ValueEnum};

use crate::commands::Command;
use crate::reporter::Format;

const AFTER_HELP: &str = "\
Example:
  ratpas run hello.rat

Exit status:
  0  success, with or without warnings
  1  the source has errors or is past a limit
  2  wrong usage, or a file that cannot be read or written
  3  a run-time error or limit
  4  the program ran `abort`, or ended with a code other than 0";

/// Run Ratpas and Pascal, translate Ratpas to Pascal, and find cyclic types
#[derive(Parser)]
#[command(name = "ratpas", version, after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,

    /// How messages are written to standard error
    #[arg(long, global = true, value_name = "FORMAT", default_value = "human", display_order = 90)]
    pub message_format: Format,

    /// Fail if the source has warnings
    #[arg(long, global = true, display_order = 91)]
    pub deny_warnings: bool,
}

/// The value of `--message-format`, which clap does not reach after a wrong argument.
pub fn format_among_wrong_arguments() -> Option<Format> {
    let arguments: Vec<_> =
        std::env::args_os().map(|word| word.to_string_lossy().into_owned()).collect();
    let mut words = arguments.iter().flat_map(|argument| argument.splitn(2, '='));
    words.find(|&word| word == "--message-format")?;
    Format::from_str(words.next()?, false).ok()
}
