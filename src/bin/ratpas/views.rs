//! The commands that look inside a program.

use std::io::Write;

use clap::ValueEnum;
use ratpas::Analysis;

use crate::arguments::{GraphFormat, Output, ProgramFile, Running, SymbolsFormat};
use crate::commands::{Shown, analyse, compile, write};
use crate::reporter::Reporter;
use crate::{Status, Step, files, running};

/// Shows a view of whatever the checker understood, and then fails if the source has errors.
fn show_despite_errors(
    program: &ProgramFile,
    output: &Output,
    reporter: &Reporter,
    view: impl FnOnce(&Analysis) -> Step<String>,
) -> Step {
    let analysis = analyse(&program.source.path, program.source.language, program.rules, reporter)?;
    let verdict = reporter.judge(
        analysis
            .messages()
            .iter()
            .filter(|message| reporter.denies_warnings || !message.is_advice()),
    );
    if analysis.is_well_formed() {
        write(output, &analysis, &view(&analysis)?, reporter)?;
    }
    verdict
}

pub fn graph(
    program: &ProgramFile,
    output: &Output,
    format: Option<GraphFormat>,
    reporter: &Reporter,
) -> Step {
    let extension = output.out.as_ref().and_then(|out| out.extension()?.to_str());
    let implied = extension.and_then(|end| {
        GraphFormat::from_str(if end == "mmd" { "mermaid" } else { end }, true).ok()
    });
    let format = match format.or(implied) {
        Some(GraphFormat::Dot) | None => ratpas::GraphFormat::Dot,
        Some(GraphFormat::Mermaid) => ratpas::GraphFormat::Mermaid,
        Some(GraphFormat::Svg) => ratpas::GraphFormat::Svg,
    };
    show_despite_errors(program, output, reporter, |analysis| {
        analysis.graph(format).ok_or_else(|| {
            let text = "the graph is too large to lay out as SVG; `--format dot` has no limit";
            reporter.placeless("graph-too-large", text, Status::SourceErrors)
        })
    })
}

pub fn symbols(
    program: &ProgramFile,
    output: &Output,
    format: SymbolsFormat,
    reporter: &Reporter,
) -> Step {
    let format = match format {
        SymbolsFormat::Table => ratpas::SymbolsFormat::Table,
        SymbolsFormat::Json => ratpas::SymbolsFormat::Json,
    };
    show_despite_errors(program, output, reporter, |analysis| Ok(analysis.symbols(format)))
}

pub fn trace(
    program: &ProgramFile,
    output: &Output,
    running: Running,
    max_steps: usize,
    reporter: &Reporter,
) -> Step {
    let program = compile(&program.source, program.rules, Shown::WrongResults, reporter)?;
    let page_file = output.out.as_deref().filter(|out| !files::is_standard_stream(out));
    page_file
        .map_or(Ok(()), |out| files::protect_sources(out, program.analysis().paths(), reporter))?;
    running::supervise(program, running, reporter, |input, options| {
        // The program's prompts show as usual, unless the page itself goes to standard output.
        let mut shown: Box<dyn Write> = if page_file.is_some() {
            Box::new(std::io::stdout().lock())
        } else {
            Box::new(std::io::sink())
        };
        let trace = program.trace(input, &mut shown, &options, max_steps);
        drop(shown);
        files::write_result(page_file, trace.page.as_bytes(), reporter)?;
        if trace.is_cut_short {
            reporter.warn(
                "step-limit",
                &format!(
                    "the recording stopped after {max_steps} steps; `--max-steps` allows more"
                ),
            );
        }
        Ok(trace.outcome)
    })
}
