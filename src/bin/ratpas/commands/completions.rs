//! `ratpas completions`.

use clap::Args;
use clap_complete::Shell;

use crate::reporter::Reporter;
use crate::{CommandResult, output};

/// Print a script that completes commands in a shell
#[derive(Args)]
#[command(after_help = "Example:\n  source <(ratpas completions bash)")]
pub struct Completions {
    shell: Shell,
}

impl Completions {
    pub fn execute(self, mut grammar: clap::Command, reporter: &Reporter) -> CommandResult {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut grammar, "ratpas", &mut script);
        output::print(&script, reporter)
    }
}
