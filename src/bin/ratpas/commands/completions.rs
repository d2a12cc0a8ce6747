//! `ratpas completions`.

use clap::Args;
use clap_complete::Shell;

use crate::reporter::Reporter;
use crate::{CommandResult, output};

#[derive(Args)]
#[command(after_help = "Example:\n  source <(ratpas completions bash)")]
pub struct Completions {
    shell: Shell,
}

impl Completions {
    pub fn execute(self, mut grammar: clap::Command, reporter: &Reporter) -> CommandResult {
        grammar.build();
        let mut grammar = grammar.mut_subcommands(with_own_flags_first);
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut grammar, "ratpas", &mut script);
        output::print(&script, reporter)
    }
}

/// A deferred command gets its own flags only after those that every command has.
fn with_own_flags_first(command: clap::Command) -> clap::Command {
    let shared =
        command.get_arguments().filter(|flag| flag.is_global_set() || flag.get_id() == "help");
    let shared: Vec<_> = shared.map(|flag| flag.get_id().clone()).collect();
    // `mut_arg` moves a flag to the end.
    shared.into_iter().fold(command, |command, id| command.mut_arg(id, |flag| flag))
}
