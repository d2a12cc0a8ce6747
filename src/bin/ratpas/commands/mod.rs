//! The commands. Each has a file with its flags and what it does.

mod check;
mod completions;
mod dap;
mod disasm;
mod explain;
mod fmt;
mod from_pascal;
mod graph;
mod lsp;
mod run;
mod symbols;
mod test;
mod trace;
mod translate;

use clap::Subcommand;

use crate::CommandResult;
use crate::reporter::Reporter;

// To start sooner, only the chosen command describes its flags. The summaries must therefore stand here.
#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Compile a program and run it, with every check on
    Run(run::Run),
    /// Print a program as ISO 7185 Pascal, or as Pascal that plain fpc compiles
    Translate(translate::Translate),
    /// Report errors and warnings, cyclic types among them
    Check(check::Check),
    /// Run programs on pairs of NAME.in and NAME.out, and report which pass
    Test(test::Test),
    /// Print a Pascal program as top-down Ratpas
    FromPascal(from_pascal::FromPascal),
    /// Lay out Ratpas files in the one canonical style
    Fmt(fmt::Fmt),
    /// Draw which declaration needs which, even if some cycles are errors
    Graph(graph::Graph),
    /// List the nested scopes, with each name's kind, type, level, offset and visibility
    Symbols(symbols::Symbols),
    /// Print the bytecode under its source lines
    Disasm(disasm::Disasm),
    /// Record a run as a web page that steps through it
    Trace(trace::Trace),
    /// Serve an editor over standard input and output
    Lsp(lsp::Lsp),
    /// Debug programs for an editor, over standard input and output
    Dap(dap::Dap),
    /// Explain a message's code, with a wrong and a right example
    Explain(explain::Explain),
    /// Print a script that completes commands in a shell
    Completions(completions::Completions),
}

impl Command {
    /// `grammar` describes the whole command line.
    pub fn execute(self, grammar: fn() -> clap::Command, reporter: &Reporter) -> CommandResult {
        match self {
            Command::Run(run) => run.execute(reporter),
            Command::Translate(translate) => translate.execute(reporter),
            Command::Check(check) => check.execute(reporter),
            Command::Test(test) => test.execute(reporter),
            Command::FromPascal(from_pascal) => from_pascal.execute(reporter),
            Command::Fmt(fmt) => fmt.execute(reporter),
            Command::Graph(graph) => graph.execute(reporter),
            Command::Symbols(symbols) => symbols.execute(reporter),
            Command::Disasm(disasm) => disasm.execute(reporter),
            Command::Trace(trace) => trace.execute(reporter),
            Command::Lsp(lsp) => lsp.execute(reporter),
            Command::Dap(dap) => dap.execute(reporter),
            Command::Explain(explain) => explain.execute(reporter),
            Command::Completions(completions) => completions.execute(grammar(), reporter),
        }
    }
}
