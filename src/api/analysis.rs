//! From source text to a checked program.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Program;
use crate::diagnostic::{Diagnostic, Message, codes};
use crate::dialect::{Dialect, Rules};
use crate::limits::with_deep_stack;
use crate::model::Model;
use crate::source::{Language, Sources};
use crate::syntax::{Loader, ReadFile, Syntax};

/// The main file of a program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Source {
    /// How messages name the file. Imports are sought beside it.
    pub path: PathBuf,
    /// The file as it was saved: UTF-8, UTF-16 or Windows-1252, with any line ends.
    pub bytes: Vec<u8>,
    /// The language to read it as.
    pub language: Language,
}

impl Source {
    /// A source in the language that its extension stands for, or else in Ratpas.
    pub fn new(path: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Source {
        let path = path.into();
        let language = Language::of_path(&path).unwrap_or(Language::Ratpas);
        Source { path, bytes: bytes.into(), language }
    }
}

/// How to [`check`] a program.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct CheckOptions<'a> {
    /// The rules of scope and type compatibility.
    pub rules: Rules,
    /// Gives the bytes of an imported file. Without it, no import is found.
    pub read_import: Option<ReadFile<'a>>,
}

/// What [`check`] found: messages, and the program if none of them is an error.
pub struct Analysis {
    pub(crate) sources: Arc<Sources>,
    pub(crate) syntax: Syntax,
    pub(crate) model: Model,
    pub(crate) messages: Vec<Message>,
}

/// Parses and checks a program with its imports.
///
/// ```
/// use ratpas::{CheckOptions, Source};
///
/// let source = Source::new("knot.rat", "skip  a = array [1..2] of b  b = a");
/// let analysis = ratpas::check(&source, &CheckOptions::default());
/// assert_eq!(
///     analysis.messages()[0].to_string(),
///     "knot.rat:1:27: error[cycle]: the type `a` contains itself: a -> b -> a"
/// );
/// ```
pub fn check(source: &Source, options: &CheckOptions) -> Analysis {
    with_deep_stack(|| {
        let (mut sources, mut diagnostics) = (Sources::default(), Vec::new());
        let mut loader = Loader {
            sources: &mut sources,
            diagnostics: &mut diagnostics,
            syntax: Syntax::default(),
        };
        loader.add(source.path.clone(), &source.bytes, source.language);
        let nothing = |_: &Path| Err(io::ErrorKind::NotFound.into());
        loader.add_imports(options.read_import.unwrap_or(&nothing));
        let mut syntax = loader.syntax;
        crate::check::intern_predeclared(&mut syntax.names);
        let dialect = Dialect::of(source.language, options.rules);
        let model = crate::check::check(&syntax, &sources, dialect, &mut diagnostics);
        let sources = Arc::new(sources);
        Analysis { messages: messages(diagnostics, &sources), sources, syntax, model }
    })
}

/// Diagnostics as messages, in source order.
pub(crate) fn messages(mut diagnostics: Vec<Diagnostic>, sources: &Arc<Sources>) -> Vec<Message> {
    diagnostics.sort_by_key(|diagnostic| diagnostic.primary.span.start);
    diagnostics.into_iter().map(|diagnostic| Message::new(diagnostic, sources)).collect()
}

impl Analysis {
    /// The errors and warnings, in source order, the main file's first.
    pub fn messages(&self) -> &[Message] {
        &self.messages
    }

    /// The files that were read, the main one first.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.sources.files().iter().map(|file| file.path.as_path())
    }

    /// The program, or all the messages if it has errors or is only a module.
    pub fn into_program(mut self) -> Result<Program, Vec<Message>> {
        if let Some(main) = self.syntax.units.first().filter(|main| main.is_module) {
            let start = crate::source::Span::new(main.block.span.start, main.block.span.start);
            let diagnostic = Diagnostic::new(
                codes::NOT_A_PROGRAM,
                start,
                "this file holds a module, and has no statements to run",
            )
            .help("give the program that imports it; a program starts with its statements");
            self.messages.insert(0, Message::new(diagnostic, &self.sources));
        }
        if self.messages.iter().any(Message::is_error) {
            Err(self.messages)
        } else {
            Ok(Program { analysis: self })
        }
    }
}
