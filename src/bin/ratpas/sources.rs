//! From the flags that name a source to its analysis, or its program.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum, ValueHint};
use ratpas::{Analysis, CheckOptions, CodePage, Message, Program, Source};

use crate::paths::{STANDARD_INPUT, in_any_case, is_standard_stream};
use crate::reporter::Reporter;
use crate::{CommandResult, Status};

#[derive(Args)]
pub struct ProgramFile {
    /// The program, or - for standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub path: PathBuf,
    #[command(flatten)]
    pub flags: SourceFlags,
}

#[derive(Args)]
pub struct SourceFlags {
    #[command(flatten)]
    pub language: LanguageChoice,
    #[command(flatten)]
    rules: RulesChoice,
    /// The code page of sources that are not Unicode, such as cp1251 [default: detected]
    #[arg(long, value_name = "PAGE", value_parser = code_page)]
    encoding: Option<CodePage>,
    /// Make (*$free*) an error
    #[arg(long)]
    require_discipline: bool,
    /// Read and write typed files in their first layout, which differs from Free Pascal's
    #[arg(long)]
    old_layout: bool,
}

#[derive(Args)]
pub struct LanguageChoice {
    /// The language, where the extension does not give it
    #[arg(long, value_name = "LANGUAGE", ignore_case = true)]
    pub lang: Option<Language>,
}

#[derive(Args, Clone, Copy)]
pub struct RulesChoice {
    /// The rules for Pascal
    #[arg(long, ignore_case = true, env = RULES_VARIABLE, hide_env_values = true, default_value = "auto")]
    pub rules: Rules,
}

/// The variable of the environment that stands for `--rules`.
pub const RULES_VARIABLE: &str = "RATPAS_RULES";

#[derive(Clone, Copy, ValueEnum)]
pub enum Language {
    #[value(alias = "rat")]
    Ratpas,
    #[value(alias = "pas")]
    Pascal,
    #[value(alias = "cln")]
    Clang,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Rules {
    /// iso, or fpc for a file that is written for Free Pascal
    #[value(alias = "")]
    Auto,
    /// ISO 7185
    Iso,
    /// The old ETH compilers: scope starts at the declaration, and types match by structure
    P4,
    /// Turbo Pascal as Free Pascal compiles it, without classes
    Fpc,
}

fn code_page(name: &str) -> Result<CodePage, String> {
    let names = || Vec::from_iter(CodePage::all().map(|page| page.to_string())).join(", ");
    CodePage::named(name).ok_or_else(|| format!("the code pages are {}", names()))
}

/// Which warnings a command shows.
#[derive(Clone, Copy, PartialEq)]
pub enum Shown {
    All,
    WrongResults,
}

impl Shown {
    pub fn includes(self, message: &Message, reporter: &Reporter) -> bool {
        self == Shown::All || reporter.denies_warnings || !message.is_advice()
    }
}

impl ProgramFile {
    /// The program lives until the process ends, which saves the time to take it apart.
    pub fn compile(&self, shown: Shown, reporter: &Reporter) -> CommandResult<&'static Program> {
        let program = self.flags.analyse(&self.path, reporter)?.into_program();
        let messages = program.as_ref().map_or_else(|messages| &messages[..], Program::warnings);
        reporter.judge(messages.iter().filter(|message| shown.includes(message, reporter)))?;
        program.map(|program| &*Box::leak(Box::new(program))).map_err(|_| Status::SourceErrors)
    }

    /// Shows a view of whatever the checker understood, and then fails if the source has errors.
    pub fn despite_errors(
        &self,
        reporter: &Reporter,
        show: impl FnOnce(&Analysis) -> CommandResult,
    ) -> CommandResult {
        let analysis = self.flags.analyse(&self.path, reporter)?;
        let messages = analysis.messages().iter();
        let verdict = reporter
            .judge(messages.filter(|message| Shown::WrongResults.includes(message, reporter)));
        if analysis.is_well_formed() {
            show(&analysis)?;
        }
        verdict
    }
}

impl SourceFlags {
    pub fn new(language: LanguageChoice, rules: RulesChoice) -> SourceFlags {
        SourceFlags {
            language,
            rules,
            encoding: None,
            require_discipline: false,
            old_layout: false,
        }
    }

    pub fn analyse(&self, path: &Path, reporter: &Reporter) -> CommandResult<Analysis> {
        let source = self.language.read(path, reporter)?;
        Ok(ratpas::check(&source, &self.options_with_imports()))
    }

    /// Imports are read from the disk.
    pub fn options_with_imports(&self) -> CheckOptions<'static> {
        let mut options = self.options();
        options.read_import = Some(&read_limited);
        options
    }

    pub fn options(&self) -> CheckOptions<'static> {
        let mut options = CheckOptions::default();
        options.requires_discipline = self.require_discipline;
        options.code_page = self.encoding;
        options.old_layout = self.old_layout;
        options.find_spelling = Some(&in_any_case);
        options.chooses_rules = self.rules.given().is_none();
        options.rules = self.rules.given().unwrap_or_default();
        options
    }
}

impl RulesChoice {
    /// The flag that makes the same choice.
    pub fn flag(&self) -> String {
        format!("--rules={}", self.rules.to_possible_value().unwrap_or_default().get_name())
    }

    /// `None` leaves the choice to each file.
    pub fn given(&self) -> Option<ratpas::Rules> {
        match self.rules {
            Rules::Auto => None,
            Rules::Iso => Some(ratpas::Rules::Iso),
            Rules::P4 => Some(ratpas::Rules::P4),
            Rules::Fpc => Some(ratpas::Rules::Fpc),
        }
    }
}

impl LanguageChoice {
    /// The language that the flag names, or else the one that the path implies.
    pub fn of(&self, path: &Path) -> Option<ratpas::Language> {
        match self.lang {
            Some(Language::Ratpas) => Some(ratpas::Language::Ratpas),
            Some(Language::Pascal) => Some(ratpas::Language::Pascal),
            Some(Language::Clang) => Some(ratpas::Language::Clang),
            None if is_standard_stream(path) => Some(ratpas::Language::Ratpas),
            None => ratpas::Language::of_path(path),
        }
    }

    pub fn read(&self, path: &Path, reporter: &Reporter) -> CommandResult<Source> {
        let bytes = read_limited(path).map_err(|error| reporter.cannot("read", path, &error))?;
        let name = if is_standard_stream(path) { Path::new(STANDARD_INPUT) } else { path };
        let mut source = Source::new(name, bytes);
        source.language = self.require(path, reporter)?;
        Ok(source)
    }

    pub fn require(&self, path: &Path, reporter: &Reporter) -> CommandResult<ratpas::Language> {
        self.of(path).ok_or_else(|| {
            reporter.usage(format!(
                "cannot tell the language of {}: name it .rat, .pas or .cln, or give `--lang`",
                path.display()
            ))
        })
    }
}

/// Reads just enough for the library to see whether a source is too large.
pub fn read_limited(path: &Path) -> io::Result<Vec<u8>> {
    let stream: Box<dyn Read> =
        if is_standard_stream(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    stream.take(ratpas::MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Handles every file, and fails with the gravest status among them.
pub fn each(paths: &[PathBuf], handle: impl Fn(&Path) -> CommandResult) -> CommandResult {
    paths.iter().filter_map(|path| handle(path).err()).max().map_or(Ok(()), Err)
}
