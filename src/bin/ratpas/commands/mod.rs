//! The commands. Each has a file with its flags, its help and what it does.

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

#[derive(Subcommand)]
pub enum Command {
    Run(run::Run),
    Translate(translate::Translate),
    Check(check::Check),
    Test(test::Test),
    FromPascal(from_pascal::FromPascal),
    Fmt(fmt::Fmt),
    Graph(graph::Graph),
    Symbols(symbols::Symbols),
    Disasm(disasm::Disasm),
    Trace(trace::Trace),
    Lsp(lsp::Lsp),
    Dap(dap::Dap),
    Explain(explain::Explain),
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
