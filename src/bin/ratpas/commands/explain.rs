//! `ratpas explain`.

use clap::Args;

use crate::reporter::Reporter;
use crate::{CommandResult, output};

#[derive(Args)]
#[command(after_help = "Example:\n  ratpas explain cycle")]
pub struct Explain {
    /// The code in the message's brackets; without it, all codes are listed
    code: Option<String>,
}

impl Explain {
    pub fn execute(self, reporter: &Reporter) -> CommandResult {
        let text = match &self.code {
            None => list_of_codes(),
            Some(code) => ratpas::explain(code).map(str::to_owned).ok_or_else(|| {
                reporter.usage(format!(
                    "no message has the code `{code}`; `ratpas explain` lists the codes"
                ))
            })?,
        };
        output::print(format!("{text}\n").as_bytes(), reporter)
    }
}

/// Each code with the first clause of its explanation.
fn list_of_codes() -> String {
    let width = ratpas::message_codes().map(str::len).max().unwrap_or(0);
    let lines = ratpas::message_codes().map(|code| {
        let text = ratpas::explain(code).unwrap_or_default().replace('\n', " ");
        let end = [". ", ": ", "; "].iter().filter_map(|stop| text.find(stop)).min();
        format!("{code:width$}  {}", &text[..end.unwrap_or(text.len())])
    });
    lines.collect::<Vec<_>>().join("\n")
}
