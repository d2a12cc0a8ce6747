//! The command line and its help.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

const AFTER_HELP: &str = "\
Example:
  ratpas run hello.rat

Exit status:
  0  success, with or without warnings
  1  the source has errors or is past a limit
  2  wrong usage, or a file that cannot be read or written
  3  a run-time error or limit
  4  the program ran `abort`";

/// Run Ratpas and ISO Pascal, translate Ratpas to Pascal, and find cyclic types
#[derive(Parser)]
#[command(name = "ratpas", version, after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,

    /// How messages are written to standard error
    #[arg(long, global = true, value_name = "FORMAT", default_value = "human", display_order = 90)]
    pub message_format: Format,

    /// Fail if the source has warnings
    #[arg(long, global = true, display_order = 91)]
    pub deny_warnings: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compile a program and run it, with every check on
    #[command(
        after_help = "Examples:\n  ratpas run queens.rat\n  ratpas run report.pas --file marks=marks.txt --timeout 5"
    )]
    Run {
        #[command(flatten)]
        program: ProgramFile,
        #[command(flatten)]
        running: Running,
        /// Run the bytecode as it was compiled
        #[arg(long)]
        no_optimize: bool,
    },

    /// Print a program as ISO 7185 Pascal
    #[command(after_help = "Example:\n  ratpas translate queens.rat -o queens.pas")]
    Translate {
        #[command(flatten)]
        source: SourceFile,
        #[command(flatten)]
        output: Output,
        /// How the Pascal names things
        #[arg(long, value_name = "STYLE", default_value = "readable")]
        names: Names,
        /// List an outermost file variable in the program heading
        #[arg(long = "file", value_name = "NAME")]
        files: Vec<String>,
    },

    /// Report errors and warnings, cyclic types among them
    #[command(after_help = "Example:\n  ratpas check --message-format short *.rat")]
    Check {
        /// The programs or modules, or - for standard input
        #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
        paths: Vec<PathBuf>,
        #[command(flatten)]
        language: LanguageChoice,
        #[command(flatten)]
        rules: RulesChoice,
    },

    /// Print a Pascal program as top-down Ratpas
    #[command(after_help = "Example:\n  ratpas from-pascal sort.pas -o sort.rat")]
    FromPascal {
        #[command(flatten)]
        source: SourceFile,
        #[command(flatten)]
        output: Output,
    },

    /// Lay out Ratpas files in the one canonical style
    #[command(
        after_help = "Examples:\n  ratpas fmt queens.rat\n  ratpas fmt --check *.rat\n  ratpas fmt - < queens.rat"
    )]
    Fmt {
        /// The files to change in place, or - to filter standard input
        #[arg(value_name = "FILE", default_value = "-", value_hint = ValueHint::FilePath)]
        paths: Vec<PathBuf>,
        #[command(flatten)]
        language: LanguageChoice,
        /// Change nothing, and fail if a file would change
        #[arg(long)]
        check: bool,
    },

    /// Draw which declaration needs which, even if some cycles are errors
    #[command(
        after_help = "Example:\n  ratpas graph calculator.rat --format svg -o calculator.svg"
    )]
    Graph {
        #[command(flatten)]
        program: ProgramFile,
        #[command(flatten)]
        output: Output,
        /// By default, what the extension of OUT stands for, or else dot
        #[arg(long)]
        format: Option<GraphFormat>,
    },

    /// List the nested scopes, with each name's kind, type, level, offset and visibility
    #[command(after_help = "Example:\n  ratpas symbols words.rat --format json")]
    Symbols {
        #[command(flatten)]
        program: ProgramFile,
        #[command(flatten)]
        output: Output,
        /// How to write them
        #[arg(long, default_value = "table")]
        format: SymbolsFormat,
    },

    /// Print the bytecode under its source lines
    #[command(after_help = "Example:\n  ratpas disasm queens.rat --no-optimize")]
    Disasm {
        #[command(flatten)]
        program: ProgramFile,
        #[command(flatten)]
        output: Output,
        /// Print the bytecode as it was compiled
        #[arg(long)]
        no_optimize: bool,
    },

    /// Record a run as a web page that steps through it
    #[command(after_help = "Example:\n  ratpas trace list.rat -o run.html")]
    Trace {
        #[command(flatten)]
        program: ProgramFile,
        #[command(flatten)]
        output: Output,
        #[command(flatten)]
        running: Running,
        /// Stop the recording, and the program, after this many steps
        #[arg(long, value_name = "N", default_value_t = 10_000, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
        max_steps: u32,
    },

    /// Serve an editor over standard input and output
    #[command(
        after_help = "Example, in Helix's languages.toml:\n  [language-server.ratpas]\n  command = \"ratpas\"\n  args = [\"lsp\"]"
    )]
    Lsp {
        /// Some clients pass this; it changes nothing
        #[arg(long, hide = true)]
        stdio: bool,
    },

    /// Explain a message's code, with a wrong and a right example
    #[command(after_help = "Example:\n  ratpas explain cycle")]
    Explain {
        /// The code in the message's brackets; without it, all codes are listed
        code: Option<String>,
    },

    /// Print a script that completes commands in a shell
    #[command(after_help = "Example:\n  source <(ratpas completions bash)")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct SourceFile {
    /// The program, or - for standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub path: PathBuf,
    #[command(flatten)]
    pub language: LanguageChoice,
}

#[derive(Args)]
pub struct ProgramFile {
    #[command(flatten)]
    pub source: SourceFile,
    #[command(flatten)]
    pub rules: RulesChoice,
}

#[derive(Args, Clone, Copy)]
pub struct LanguageChoice {
    /// The language, where the extension does not give it
    #[arg(long, value_name = "LANGUAGE", ignore_case = true)]
    pub lang: Option<Language>,
}

#[derive(Args, Clone, Copy, Default)]
pub struct RulesChoice {
    /// The rules of scope and type compatibility
    #[arg(long, default_value = "iso", ignore_case = true)]
    pub rules: Rules,
}

#[derive(Args)]
pub struct Output {
    /// Write to a file instead of standard output
    #[arg(short, long = "output", value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub out: Option<PathBuf>,
}

#[derive(Args)]
pub struct Running {
    /// Bind an outermost file variable to a path
    #[arg(long = "file", value_name = "NAME=PATH", value_parser = binding)]
    pub files: Vec<(String, PathBuf)>,
    /// Stop the program after this many seconds
    #[arg(long, value_name = "S", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// The most memory for variables, calls and scratch files
    #[arg(long, value_name = "MIB", default_value_t = 1024, value_parser = clap::value_parser!(u32).range(1..))]
    pub max_memory: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Human,
    Short,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Language {
    #[value(alias = "rat")]
    Ratpas,
    #[value(alias = "pas")]
    Pascal,
    #[value(alias = "cln")]
    Clang,
}

impl From<Language> for ratpas::Language {
    fn from(language: Language) -> ratpas::Language {
        match language {
            Language::Ratpas => ratpas::Language::Ratpas,
            Language::Pascal => ratpas::Language::Pascal,
            Language::Clang => ratpas::Language::Clang,
        }
    }
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Rules {
    /// ISO 7185
    #[default]
    Iso,
    /// The old ETH compilers: scope starts at the declaration, and types match by structure
    P4,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Names {
    Readable,
    Numbered,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum GraphFormat {
    Dot,
    Mermaid,
    Svg,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum SymbolsFormat {
    Table,
    Json,
}

fn binding(text: &str) -> Result<(String, PathBuf), &'static str> {
    let parts = text.split_once('=').filter(|(name, path)| !name.is_empty() && !path.is_empty());
    parts
        .map(|(name, path)| (name.to_owned(), path.into()))
        .ok_or("write a variable's name, `=` and a path, as in `data=marks.txt`")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds
        .filter(|limit| !limit.is_zero())
        .ok_or("write a positive number of seconds, such as 2 or 0.5")
}

/// The value of `--message-format`, which clap does not reach after a wrong argument.
pub fn format_among_wrong_arguments() -> Option<Format> {
    let arguments: Vec<_> =
        std::env::args_os().map(|word| word.to_string_lossy().into_owned()).collect();
    let mut words = arguments.iter().flat_map(|argument| argument.splitn(2, '='));
    words.find(|&word| word == "--message-format")?;
    Format::from_str(words.next()?, false).ok()
}
