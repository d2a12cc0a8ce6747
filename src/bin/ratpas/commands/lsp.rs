//! `ratpas lsp`.

use std::io::{self, BufReader};

use clap::Args;

use crate::reporter::Reporter;
use crate::sources::read_limited;
use crate::{Status, Step};

/// Serve an editor over standard input and output
#[derive(Args)]
#[command(after_help = "Example, in Helix's languages.toml:
  [language-server.ratpas]
  command = \"ratpas\"
  args = [\"lsp\"]")]
pub struct Lsp {
    /// Some clients pass this; it changes nothing
    #[arg(long, hide = true)]
    stdio: bool,
}

impl Lsp {
    pub fn execute(self, reporter: &Reporter) -> Step {
        let input = BufReader::new(io::stdin());
        match ratpas::serve_language(input, &mut io::stdout().lock(), &read_limited) {
            Ok(true) => Ok(()),
            // The protocol asks for status 1 if the client left without `shutdown`.
            Ok(false) => Err(Status::SourceErrors),
            Err(error) => {
                Err(reporter.usage(format!("the language server lost its client: {error}")))
            }
        }
    }
}
