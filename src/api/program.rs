//! A program without errors, and its translation.

use std::sync::OnceLock;

use super::analysis::messages;
use super::{Analysis, CheckOptions, Source, check};
use crate::bytecode::Bytecode;
use crate::compile::{Observed, compile};
use crate::diagnostic::{Diagnostic, Message, codes};
use crate::limits::with_deep_stack;
use crate::model::SymbolId;
use crate::optimize::optimize;
use crate::print::pascal::{NameStyle, Request, translation};
use crate::print::{Printed, ratpas};
use crate::source::{CodePage, Sources, Span};
use crate::translate::Target;

/// A program that has passed every check, from [`Analysis::into_program`].
pub struct Program {
    pub(crate) analysis: Analysis,
    /// The plain and the optimised code, each made when it is first run.
    pub(crate) compiled: [OnceLock<Bytecode>; 2],
}

/// One of a program's outermost file variables, from [`Program::file_variable`].
/// It means nothing to another program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileVariable(pub(crate) SymbolId);

/// How to [`translate`](Program::translate) a program.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TranslateOptions {
    /// How the Pascal names things.
    pub names: NameStyle,
    /// The files that the compiled program takes from its arguments. An ISO heading lists them.
    pub files: Vec<FileVariable>,
    /// The kind of Pascal. Without one it is ISO 7185, unless the program needs more.
    pub target: Option<Target>,
}

/// What [`Program::translation`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Translation {
    /// One file of Pascal. If there are errors, it is only as near as the target allows.
    pub text: String,
    /// The kind of Pascal that it is.
    pub target: Target,
    /// Errors for what the target cannot express, and warnings where it may print something else.
    pub messages: Vec<Message>,
}

/// What [`Program::conversion`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conversion {
    /// One file of Ratpas.
    pub text: String,
    /// The places where it may print something else.
    pub warnings: Vec<Message>,
}

impl Program {
    /// What the bytes of the program's strings stand for, and so those that it reads and writes.
    pub fn code_page(&self) -> CodePage {
        self.analysis.model.code_page
    }

    /// The checker's warnings, in source order.
    pub fn warnings(&self) -> &[Message] {
        self.analysis.messages()
    }

    /// The analysis that the program came from.
    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    /// The outermost file variable of this name, in any letter case.
    /// If modules declare several, the one that the main program sees is taken.
    pub fn file_variable(&self, name: &str) -> Option<FileVariable> {
        self.analysis.model.outermost_file(name).map(FileVariable)
    }

    /// Whether a run could write to this file. If not, it is safe to bind it to a file that must
    /// stay as it is.
    pub fn may_write(&self, FileVariable(file): FileVariable) -> bool {
        const OPENERS: [&str; 3] = ["rewrite", "append", "truncate"];
        let model = &self.analysis.model;
        let mut uses: Vec<_> = model.uses.iter().map(|used| (used.span, used.symbol)).collect();
        uses.sort_unstable();
        let opens_for_writing = |routine: SymbolId| {
            model.symbols[routine].span.is_none() && OPENERS.contains(&model.spelling(routine))
        };
        // Any argument but another outermost file might be this one under another name.
        let may_be_file = |argument: SymbolId| {
            argument == file || self.own_file(FileVariable(argument)).is_none()
        };
        model.spelling(file) == "output"
            || uses.windows(2).any(|pair| opens_for_writing(pair[0].1) && may_be_file(pair[1].1))
    }

    /// The program as one file of Pascal. The same program always gives the same text.
    pub fn translate(&self, options: &TranslateOptions) -> String {
        self.translation(options).text
    }

    /// The same, with the messages about it.
    pub fn translation(&self, options: &TranslateOptions) -> Translation {
        let Analysis { sources, syntax, model, .. } = &self.analysis;
        let files: Vec<SymbolId> =
            options.files.iter().filter_map(|&file| self.own_file(file)).collect();
        let request = Request { names: options.names, files: &files, target: options.target };
        let translated = with_deep_stack(|| translation(syntax, model, sources, &request));
        Translation {
            text: translated.printed.text,
            target: translated.target,
            messages: messages(translated.diagnostics, sources),
        }
    }

    /// A Pascal program as top-down Ratpas with the same meaning, laid out as by [`format`](crate::format).
    ///
    /// It fails, with a message for each, on what Ratpas lacks, such as a routine as a parameter or
    /// a `goto` other than to the end of the program.
    ///
    /// ```
    /// use ratpas::{CheckOptions, Source};
    ///
    /// let source = Source::new("p.pas", "program p(output); const n = 3; begin writeln((n)) end.");
    /// let program = ratpas::check(&source, &CheckOptions::default()).into_program().unwrap();
    /// assert_eq!(program.to_ratpas().unwrap(), "writeln (n)\n\nn = 3\n");
    /// ```
    pub fn to_ratpas(&self) -> Result<String, Vec<Message>> {
        self.conversion().map(|conversion| conversion.text)
    }

    /// The same, with the warnings about it.
    pub fn conversion(&self) -> Result<Conversion, Vec<Message>> {
        let Analysis { sources, syntax, model, .. } = &self.analysis;
        with_deep_stack(|| {
            let (printed, warnings) = ratpas::convert(syntax, model, sources)
                .map_err(|found| messages(found, sources))?;
            match refusals(&printed, sources) {
                found if found.is_empty() => Ok(Conversion {
                    text: super::layout::settle(printed.text),
                    warnings: messages(warnings, sources),
                }),
                found => Err(messages(found, sources)),
            }
        })
    }

    pub(crate) fn own_file(&self, FileVariable(symbol): FileVariable) -> Option<SymbolId> {
        self.analysis.model.outermost_files().find(|&file| file == symbol)
    }

    pub(crate) fn bytecode(&self, is_optimized: bool) -> &Bytecode {
        let make = || {
            let mut bytecode = compile(&self.analysis.model, Observed::No);
            if is_optimized {
                optimize(&mut bytecode);
            }
            bytecode
        };
        self.compiled[usize::from(is_optimized)].get_or_init(|| with_deep_stack(make))
    }
}

/// What the checker refuses in converted text, at the source of each line that it refuses.
fn refusals(converted: &Printed, sources: &Sources) -> Vec<Diagnostic> {
    let analysis =
        check(&Source::new("converted.rat", converted.text.as_bytes()), &CheckOptions::default());
    let starts: Vec<usize> = converted.text.match_indices('\n').map(|(at, _)| at).collect();
    let errors = analysis.messages().iter().filter(|message| message.is_error());
    let refusals = errors.map(|error| {
        let line_end = starts.get(error.location().line - 1).copied().unwrap_or(usize::MAX);
        let line = converted.origins.partition_point(|&(_, at)| at <= line_end).saturating_sub(1);
        let source = converted.origins.get(line).map_or(0, |&(source, _)| source);
        let text = match speaks_of_source(error.text(), sources) {
            true => format!("Ratpas would refuse this: {}", error.text()),
            false => "Ratpas has no form for something on this line".to_owned(),
        };
        let refusal = Diagnostic::new(codes::NOT_CONVERTIBLE, Span::new(source, source), text);
        refusal.help("rewrite this part in Pascal, and convert again")
    });
    refusals.collect()
}

/// Whether a message quotes and names only what the user wrote. Generated names have an underscore.
fn speaks_of_source(message: &str, sources: &Sources) -> bool {
    let squeezed = |text: &str| text.split_whitespace().collect::<String>().to_lowercase();
    let written: String = sources.files().iter().map(|file| squeezed(&file.text)).collect();
    let quotations = message.split('`').skip(1).step_by(2);
    let names =
        message.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| word.contains('_'));
    quotations.chain(names).all(|part| written.contains(&squeezed(part)))
}

impl std::fmt::Debug for Program {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Program")
            .field("path", &self.analysis.sources.files()[0].path)
            .finish_non_exhaustive()
    }
}
