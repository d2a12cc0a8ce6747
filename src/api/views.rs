//! Looking inside a program.

use std::io::{Read, Write};

use super::{Analysis, Driving, Ending, Outcome, Program, RunOptions};
use crate::compile::{Observed, compile};
use crate::diagnostic::codes;
use crate::limits::with_deep_stack;
use crate::machine::host::NativeCode;
use crate::print::pascal::{Request, translation};
use crate::source::Language;
use crate::view::{self, GraphFormat, GraphPart, SymbolsFormat};

/// A recorded run, from [`Program::trace`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trace {
    /// One HTML page that needs nothing else.
    pub page: String,
    /// How the run ended. If it was cut short, that is [`Ending::OutputClosed`].
    pub outcome: Outcome,
    /// The run reached the most steps that were allowed, and was stopped there.
    pub is_cut_short: bool,
    /// The input answered [`WouldBlock`](std::io::ErrorKind::WouldBlock), so the page ends at the
    /// statement that reads. To go on, trace the program again with more input.
    pub needs_input: bool,
}

impl Analysis {
    /// Whether every file parsed as written, so that the views show the program and not a guess.
    pub fn is_well_formed(&self) -> bool {
        !self.syntax.units.is_empty()
            && self.syntax.units.iter().all(|unit| unit.repairs.is_empty())
    }

    /// Which declaration needs which. Illegal cycles are drawn, not refused.
    ///
    /// Gives `None` only for SVG, if the graph is too large to lay out in a moment.
    pub fn graph(&self, format: GraphFormat) -> Option<String> {
        self.graph_of(GraphPart::All, format)
    }

    /// The same for some kinds of declaration alone.
    pub fn graph_of(&self, part: GraphPart, format: GraphFormat) -> Option<String> {
        let cycles = self
            .messages
            .iter()
            .map(|message| &message.diagnostic)
            .filter(|d| [codes::CYCLE, codes::IMPORT_CYCLE].contains(&d.code));
        let links = cycles
            .flat_map(|cycle| [&cycle.primary].into_iter().chain(&cycle.related))
            .map(|label| label.span);
        with_deep_stack(|| {
            view::graph(&self.syntax, &self.model, &self.sources, &links.collect(), part, format)
        })
    }

    /// The nested scopes, with each name's kind, type, level, offset and visibility.
    pub fn symbols(&self, format: SymbolsFormat) -> String {
        with_deep_stack(|| view::symbols(&self.model, &self.sources, format))
    }
}

impl Program {
    /// The bytecode under its source lines. The text is for people, and may change.
    pub fn disassemble(&self, optimize: bool) -> String {
        view::disassemble(self.bytecode(optimize), &self.analysis.model, &self.analysis.sources)
    }

    /// Runs the program for at most `max_steps` statements, and makes a page that steps through them.
    pub fn trace(
        &self,
        input: &mut dyn Read,
        output: &mut dyn Write,
        options: &RunOptions,
        max_steps: usize,
    ) -> Trace {
        let Analysis { sources, syntax, model, .. } = &self.analysis;
        with_deep_stack(|| {
            let pascal = (model.dialect.language != Language::Pascal)
                .then(|| translation(syntax, model, sources, &Request::default()).printed);
            let mut recorder = view::Recorder::new(pascal.as_ref(), max_steps);
            let (mut input, mut output) = (view::Kept::new(input), view::Kept::new(output));
            let bytecode = compile(model, Observed::Yes);
            let streams = (Box::new(&mut input), Box::new(&mut output));
            let run = self.load(
                &bytecode,
                streams.0,
                streams.1,
                options,
                Driving::Blocking(NativeCode::Never),
            );
            let outcome = run.finish(|state| recorder.observe(state));

            let is_cut_short = recorder.is_full() && matches!(outcome.ending, Ending::OutputClosed);
            let needs_input = input.would_block;
            let (ending, error) = match &outcome.ending {
                _ if needs_input => ("The program waits for input.".to_owned(), None),
                Ending::Finished => ("The program has ended.".to_owned(), None),
                Ending::Aborted => ("The program has run abort.".to_owned(), None),
                Ending::OutputClosed if is_cut_short => (
                    format!("The recording stopped here, at its limit of {max_steps} steps."),
                    None,
                ),
                Ending::OutputClosed => ("The program's output was closed.".to_owned(), None),
                Ending::Failed(message) | Ending::FileFailed(message) => {
                    (format!("Error: {}", message.text()), Some(message))
                }
            };
            Trace {
                page: recorder.into_page(
                    sources,
                    [input.into_text(model.code_page), output.into_text(model.code_page)],
                    &ending,
                    error,
                    !is_cut_short && !needs_input,
                ),
                outcome,
                is_cut_short,
                needs_input,
            }
        })
    }
}
