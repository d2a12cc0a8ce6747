//! `ratpas dap`.

use std::io;

use clap::Args;
use ratpas::DebugAdapter;

use crate::CommandResult;
use crate::debugging::{self, Invitation};
use crate::reporter::Reporter;
use crate::sources::RulesChoice;

#[derive(Args)]
#[command(after_help = "Example, for nvim-dap:
  require(\"dap\").adapters.ratpas = { type = \"executable\", command = \"ratpas\", args = { \"dap\" } }")]
pub struct Dap {
    #[command(flatten)]
    rules: RulesChoice,
    /// Take over from the adapter that has had this terminal opened
    #[arg(long, hide = true, value_name = "INVITATION")]
    join: Option<Invitation>,
}

impl Dap {
    pub fn execute(self, reporter: &Reporter) -> CommandResult {
        let Some(invitation) = self.join else {
            debugging::serve(DebugAdapter::new(io::stdin(), io::stdout()), self.rules, None);
            return Ok(());
        };
        let (input, output) = invitation.follow().map_err(|error| {
            reporter.usage(format!("the debugger that asked for this terminal has gone: {error}"))
        })?;
        debugging::serve(DebugAdapter::new(input, output), self.rules, Some(reporter));
        Ok(())
    }
}
