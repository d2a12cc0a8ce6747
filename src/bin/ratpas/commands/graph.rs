//! `ratpas graph`.

use clap::{Args, ValueEnum};
use ratpas::{GraphFormat, GraphPart};

use crate::output::Output;
use crate::reporter::Reporter;
use crate::sources::ProgramFile;
use crate::{CommandResult, Status};

#[derive(Args)]
#[command(after_help = "Example:\n  ratpas graph calculator.rat --format svg -o calculator.svg")]
pub struct Graph {
    #[command(flatten)]
    program: ProgramFile,
    #[command(flatten)]
    output: Output,
    /// By default, what the extension of OUT stands for, or else dot
    #[arg(long)]
    format: Option<Format>,
    /// Show one kind of declaration alone
    #[arg(long, value_name = "KIND")]
    only: Option<Only>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Only {
    /// Which routine calls which
    Routines,
    /// Which type is made of which
    Types,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Dot,
    Mermaid,
    Svg,
}

impl Graph {
    pub fn execute(self, reporter: &Reporter) -> CommandResult {
        let format = match self.format.or_else(|| self.format_of_output()) {
            Some(Format::Dot) | None => GraphFormat::Dot,
            Some(Format::Mermaid) => GraphFormat::Mermaid,
            Some(Format::Svg) => GraphFormat::Svg,
        };
        let part = match self.only {
            None => GraphPart::All,
            Some(Only::Routines) => GraphPart::Routines,
            Some(Only::Types) => GraphPart::Types,
        };
        self.program.despite_errors(reporter, |analysis| {
            let graph = analysis.graph_of(part, format).ok_or_else(|| {
                let text = "the graph is too large to lay out as SVG; `--only` shows less, and `--format dot` has no limit";
                reporter.placeless("graph-too-large", text, Status::SourceErrors)
            })?;
            self.output.write(&graph, analysis, reporter)
        })
    }

    fn format_of_output(&self) -> Option<Format> {
        let extension = self.output.file()?.extension()?.to_str()?;
        Format::from_str(if extension == "mmd" { "mermaid" } else { extension }, true).ok()
    }
}
