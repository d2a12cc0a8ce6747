//! From source text to a checked program.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Program;
use crate::diagnostic::{Diagnostic, Message, codes};
use crate::dialect::{Dialect, Mode, Rules};
use crate::limits::with_deep_stack;
use crate::model::Model;
use crate::source::{Charset, CodePage, Encoding, Language, Sources, Span, decode, encode};
use crate::syntax::ast::Unit;
use crate::syntax::{
    Access, FindSpelling, Loader, Notation, ReadFile, RulesChoice, Syntax, choose_rules,
};

/// The main file of a program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Source {
    /// How messages name the file. Imports are sought beside it.
    pub path: PathBuf,
    /// The file as it was saved: UTF-8, UTF-16 or a [`CodePage`], with any line ends.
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

    /// The file as an editor shows it, with LF at the end of each line, unless it is no text.
    pub fn text(&self) -> Option<String> {
        Some(decode(&self.bytes)).filter(|file| !file.is_binary).map(|file| file.text)
    }

    /// Changes the [`text`](Source::text), and keeps the line ends. It keeps the encoding too if the
    /// text can be read back from that, and is otherwise UTF-8.
    ///
    /// ```
    /// let mut source = ratpas::Source::new("a.pas", b"{$codepage cp866}\r\n".as_slice());
    /// source.set_text("{$codepage cp866}\nда");
    /// assert!(source.bytes.ends_with(b"}\r\n\xa4\xa0"));
    /// source.set_text("{$codepage cp866}\nνα");
    /// assert!(source.bytes.ends_with("}\r\nνα".as_bytes()));
    /// ```
    pub fn set_text(&mut self, text: &str) {
        let old = decode(&self.bytes);
        if old.text == text {
            return;
        }
        self.bytes = encode(text, old.encoding, old.line_end);
        if decode(&self.bytes).text != text {
            let charset = Charset::Known(CodePage::Utf8);
            self.bytes = encode(text, Encoding { charset, ..old.encoding }, old.line_end);
        }
    }
}

/// How to [`check`] a program.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct CheckOptions<'a> {
    /// The rules of scope and type compatibility.
    pub rules: Rules,
    /// Lets a Pascal file choose between ISO's rules and Free Pascal's, in place of `rules`, as the
    /// command line does without `--rules`.
    pub chooses_rules: bool,
    /// Makes `(*$free*)` an error.
    pub requires_discipline: bool,
    /// Lays out types, and so typed files, as the first release with `assign` did.
    pub old_layout: bool,
    /// Gives the bytes of an imported or included file, or of a unit. Without it, none is found.
    pub read_import: Option<ReadFile<'a>>,
    /// Gives the path of a file whose name differs from the given one only in letter case. Without
    /// it, a name is tried as written, in lower case, in upper case and with a capital first letter.
    pub find_spelling: Option<FindSpelling<'a>>,
    /// The code page of the files that are not Unicode. Without it, `{$codepage}` decides, or a guess.
    pub code_page: Option<CodePage>,
    /// How the source is saved, if it is an editor's text.
    pub(crate) saved_as: Option<Charset>,
}

/// What [`check`] found: messages, and the program if none of them is an error.
pub struct Analysis {
    pub(crate) sources: Arc<Sources>,
    pub(crate) syntax: Syntax,
    pub(crate) model: Model,
    pub(crate) messages: Vec<Message>,
    /// Nobody has named the rules.
    has_chosen_rules: bool,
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
        let under = |rules| Findings::of(source, rules, options);
        if !options.chooses_rules || source.language != Language::Pascal {
            return under(options.rules).into_analysis();
        }
        let choice = choose_rules(&decode(&source.bytes).text);
        let mut findings = under(if choice == RulesChoice::Fpc { Rules::Fpc } else { Rules::Iso });
        match choice {
            RulesChoice::IsoIfValid if findings.has_errors() => findings = under(Rules::Fpc),
            RulesChoice::IsoIfStandard if let Some(warning) = findings.read_as_fpc() => {
                findings = under(Rules::Fpc);
                findings.diagnostics.push(warning);
            }
            RulesChoice::IsoIfStandard
                if findings.may_be_valid_fpc() && !under(Rules::Fpc).has_errors() =>
            {
                findings.recommend_fpc();
            }
            _ => {}
        }
        Analysis { has_chosen_rules: choice != RulesChoice::Iso, ..findings.into_analysis() }
    })
}

/// A program as one set of rules reads it.
struct Findings {
    sources: Sources,
    syntax: Syntax,
    model: Model,
    diagnostics: Vec<Diagnostic>,
}

impl Findings {
    fn of(source: &Source, rules: Rules, options: &CheckOptions) -> Findings {
        let (mut sources, mut diagnostics) = (Sources::default(), Vec::new());
        let mut loader = Loader {
            sources: &mut sources,
            diagnostics: &mut diagnostics,
            syntax: Syntax::default(),
        };

        let access = Access {
            read: options.read_import,
            find_spelling: options.find_spelling,
            code_page: options.code_page,
            saved_as: options.saved_as.filter(|_| rules == Rules::Fpc),
        };
        loader.add_program(
            &source.path,
            &source.bytes,
            Notation::of(source.language, rules),
            access,
        );

        let mut syntax = loader.syntax;
        crate::check::intern_predeclared(&mut syntax.names);
        // What is left out leaves holes, and the checker's complaints could all be about those.
        let has_holes = !syntax.unreadable_units.is_empty()
            || diagnostics.iter().any(|diagnostic| diagnostic.code == codes::LEFT_OUT);
        let reported = if has_holes { &mut Vec::new() } else { &mut diagnostics };
        let dialect = Dialect::of(source.language, rules);
        let model = crate::check::check(&syntax, &sources, dialect, options.old_layout, reported);
        if options.requires_discipline {
            diagnostics.extend(syntax.units.iter().filter_map(refuse_freedom));
        }
        Findings { sources, syntax, model, diagnostics }
    }

    fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// The warning for the first use of Turbo's notation or library, in a file read as ISO Pascal.
    fn read_as_fpc(&self) -> Option<Diagnostic> {
        let notation =
            self.diagnostics.iter().filter(|diagnostic| diagnostic.code == codes::NOT_ISO);
        let notation = notation.map(|error| (error.primary.span, error.text.clone()));
        let library = self.model.first_turbo_use.map(|span| {
            (span, format!("`{}` is a Turbo or Free Pascal extension", self.sources.excerpt(span)))
        });
        let (span, text) = notation.chain(library).min_by_key(|(span, _)| span.start)?;

        let text = format!("{text}, so the file is read as Free Pascal");
        let help = "to mean that, take the files out of the heading or give `--rules fpc`; `--rules iso` keeps to the standard";
        Some(Diagnostic::new(codes::READ_AS_FPC, span, text).help(help))
    }

    /// Whether ISO's rules have found errors that Free Pascal's may not. This spares a file that is
    /// being typed a second parse.
    fn may_be_valid_fpc(&self) -> bool {
        self.has_errors()
            && self.syntax.units.first().is_some_and(|main| main.repairs.is_empty())
            && passes_as_fpc(&self.syntax, &self.sources)
    }

    fn recommend_fpc(&mut self) {
        let errors = self.diagnostics.iter_mut().filter(|diagnostic| diagnostic.is_error());
        if let Some(first) = errors.min_by_key(|error| error.primary.span.start) {
            let note = "the file is read as ISO 7185, as its heading lists files; it is valid Free Pascal, so `--rules fpc` accepts it";
            first.notes.push(note.to_owned());
        }
    }

    fn into_analysis(self) -> Analysis {
        let Findings { sources, syntax, model, diagnostics } = self;
        let sources = Arc::new(sources);
        Analysis {
            messages: messages(diagnostics, &sources),
            sources,
            syntax,
            model,
            has_chosen_rules: false,
        }
    }
}

/// Whether the checker takes a tree of ISO Pascal under Free Pascal's rules.
fn passes_as_fpc(syntax: &Syntax, sources: &Sources) -> bool {
    let (dialect, mut diagnostics) = (Dialect::of(Language::Pascal, Rules::Fpc), Vec::new());
    crate::check::check(syntax, sources, dialect, false, &mut diagnostics);
    !diagnostics.iter().any(Diagnostic::is_error)
}

fn refuse_freedom(unit: &Unit) -> Option<Diagnostic> {
    let mark = *unit.comments.first().filter(|_| unit.is_free)?;
    let text = "`(*$free*)` is not allowed here, as the discipline is required";
    let error = Diagnostic::new(codes::DISCIPLINE, mark, text)
        .help("without it, each body that breaks the discipline is pointed out");
    Some(error.replace("remove it", mark, ""))
}

/// Diagnostics as messages, in source order.
pub(crate) fn messages(mut diagnostics: Vec<Diagnostic>, sources: &Arc<Sources>) -> Vec<Message> {
    diagnostics.sort_by_key(|diagnostic| diagnostic.primary.span.start);
    Message::series(diagnostics, sources)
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

    /// Whether the file has been taken for ISO Pascal, and would pass as Free Pascal too.
    pub(crate) fn may_be_meant_for_fpc(&self) -> bool {
        self.has_chosen_rules
            && self.model.dialect.mode == Mode::Iso
            && passes_as_fpc(&self.syntax, &self.sources)
    }

    /// The program, or all the messages if it has errors or is only a module.
    pub fn into_program(mut self) -> Result<Program, Vec<Message>> {
        if let Some(main) = self.syntax.units.first().filter(|main| main.is_module) {
            let start = Span::new(main.block.span.start, main.block.span.start);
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
            Ok(Program { analysis: self, compiled: Default::default() })
        }
    }
}
