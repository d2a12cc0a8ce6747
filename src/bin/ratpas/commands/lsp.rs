//! `ratpas lsp`.

use std::io::{self, BufReader};
use std::thread;
use std::time::Duration;

use clap::Args;
use process_alive::{Pid, State};

use crate::reporter::Reporter;
use crate::sources::{RulesChoice, read_limited};
use crate::{CommandResult, Status};

#[derive(Args)]
#[command(after_help = "Example, in Helix's languages.toml:
  [language-server.ratpas]
  command = \"ratpas\"
  args = [\"lsp\"]")]
pub struct Lsp {
    #[command(flatten)]
    rules: RulesChoice,
    /// Some clients pass this; it changes nothing
    #[arg(long, hide = true)]
    stdio: bool,
    /// End when this process, the editor, has ended
    #[arg(long = "clientProcessId", value_name = "PID")]
    client_process: Option<u32>,
}

impl Lsp {
    pub fn execute(self, reporter: &Reporter) -> CommandResult {
        if let Some(editor) = self.client_process {
            end_with(editor.into());
        }
        let input = BufReader::new(io::stdin());
        let output = &mut io::stdout().lock();
        match ratpas::serve_language_under(self.rules.given(), input, output, &read_limited) {
            Ok(true) => Ok(()),
            // The protocol asks for status 1 if the client left without `shutdown`.
            Ok(false) => Err(Status::SourceErrors),
            Err(error) => {
                Err(reporter.usage(format!("the language server lost its client: {error}")))
            }
        }
    }
}

/// An editor that is not to be seen at the start, as from inside a container, is not watched.
fn end_with(editor: Pid) {
    // On Windows the state of a process that is gone is unknown.
    let has_ended = move || process_alive::state(editor) != State::Alive;
    if has_ended() {
        return;
    }
    thread::spawn(move || {
        while !has_ended() {
            thread::sleep(Duration::from_millis(500));
        }
        std::process::exit(Status::SourceErrors as i32)
    });
}
