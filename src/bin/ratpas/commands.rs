//! What each command does.

use std::path::Path;

use clap::CommandFactory;
use ratpas::{Analysis, CheckOptions, NameStyle, Program, TranslateOptions};

use crate::arguments::*;
use crate::reporter::Reporter;
use crate::{Status, Step, files, running, views};

pub fn dispatch(command: Command, reporter: &Reporter) -> Step {
    match command {
        Command::Run { program, running, no_optimize } => {
            let program = compile(&program.source, program.rules, Shown::WrongResults, reporter)?;
            running::supervise(program, running, reporter, |input, mut options| {
                options.optimize = !no_optimize;
                Ok(program.run(input, &mut std::io::stdout().lock(), &options))
            })
        }
        Command::Translate { source, output, names, files } => {
            let program = compile(&source, RulesChoice::default(), Shown::All, reporter)?;
            let mut options = TranslateOptions::default();
            options.names = match names {
                Names::Readable => NameStyle::Readable,
                Names::Numbered => NameStyle::Numbered,
            };
            options.files = files
                .iter()
                .map(|name| running::file_variable(program, name, reporter))
                .collect::<Step<_>>()?;
            write(&output, program.analysis(), &program.translate(&options), reporter)
        }
        Command::Check { paths, language, rules } => each(&paths, |path| {
            reporter.judge(analyse(path, language, rules, reporter)?.messages())
        }),
        Command::FromPascal { mut source, output } => {
            if files::is_standard_stream(&source.path) {
                source.language.lang.get_or_insert(Language::Pascal);
            }
            let language = source
                .language
                .lang
                .map(ratpas::Language::from)
                .or(ratpas::Language::of_path(&source.path));
            if language.is_some_and(|language| language != ratpas::Language::Pascal) {
                return Err(reporter.usage(format!(
                    "`from-pascal` reads Pascal, and {} is not",
                    source.path.display()
                )));
            }
            let program = compile(&source, RulesChoice::default(), Shown::WrongResults, reporter)?;
            write(&output, program.analysis(), &reporter.accept(program.to_ratpas())?, reporter)
        }
        Command::Fmt { paths, language, check } => {
            each(&paths, |path| format(path, language, check, reporter))
        }
        Command::Graph { program, output, format } => {
            views::graph(&program, &output, format, reporter)
        }
        Command::Symbols { program, output, format } => {
            views::symbols(&program, &output, format, reporter)
        }
        Command::Disasm { program, output, no_optimize } => {
            let program = compile(&program.source, program.rules, Shown::WrongResults, reporter)?;
            write(&output, program.analysis(), &program.disassemble(!no_optimize), reporter)
        }
        Command::Trace { program, output, running, max_steps } => {
            views::trace(&program, &output, running, max_steps as usize, reporter)
        }
        Command::Lsp { .. } => {
            let input = std::io::BufReader::new(std::io::stdin());
            match ratpas::serve_language(input, &mut std::io::stdout().lock(), &files::read_limited)
            {
                Ok(true) => Ok(()),
                // The protocol asks for status 1 if the client left without `shutdown`.
                Ok(false) => Err(Status::SourceErrors),
                Err(error) => {
                    Err(reporter.usage(format!("the language server lost its client: {error}")))
                }
            }
        }
        Command::Explain { code } => explain(code.as_deref(), reporter),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "ratpas", &mut script);
            files::write_result(None, &script, reporter)
        }
    }
}

/// Handles every file, and fails with the gravest status among them.
fn each(paths: &[std::path::PathBuf], handle: impl Fn(&Path) -> Step) -> Step {
    paths.iter().filter_map(|path| handle(path).err()).max().map_or(Ok(()), Err)
}

pub fn analyse(
    path: &Path,
    language: LanguageChoice,
    rules: RulesChoice,
    reporter: &Reporter,
) -> Step<Analysis> {
    let source = files::read_source(path, language, reporter)?;
    let mut options = CheckOptions::default();
    options.rules = match rules.rules {
        Rules::Iso => ratpas::Rules::Iso,
        Rules::P4 => ratpas::Rules::P4,
    };
    options.read_import = Some(&files::read_limited);
    Ok(ratpas::check(&source, &options))
}

/// Which warnings a command shows.
#[derive(PartialEq)]
pub enum Shown {
    All,
    WrongResults,
}

/// The program lives until the process ends, which saves the time to take it apart.
pub fn compile(
    source: &SourceFile,
    rules: RulesChoice,
    shown: Shown,
    reporter: &Reporter,
) -> Step<&'static Program> {
    let program = analyse(&source.path, source.language, rules, reporter)?.into_program();
    let messages = program.as_ref().map_or_else(|messages| &messages[..], Program::warnings);
    let shows_advice = shown == Shown::All || reporter.denies_warnings;
    reporter.judge(messages.iter().filter(|message| shows_advice || !message.is_advice()))?;
    program.map(|program| &*Box::leak(Box::new(program))).map_err(|_| Status::SourceErrors)
}

pub fn write(output: &Output, analysis: &Analysis, text: &str, reporter: &Reporter) -> Step {
    if let Some(out) = &output.out {
        files::protect_sources(out, analysis.paths(), reporter)?;
    }
    files::write_result(output.out.as_deref(), text.as_bytes(), reporter)
}

fn format(path: &Path, language: LanguageChoice, only_checks: bool, reporter: &Reporter) -> Step {
    let source = files::read_source(path, language, reporter)?;
    if source.language != ratpas::Language::Ratpas {
        return Err(reporter.usage(format!(
            "`fmt` lays out Ratpas, and {} is not; `translate` prints Pascal neatly",
            path.display()
        )));
    }
    let formatted = reporter.accept(ratpas::format(&source))?;
    match (only_checks, formatted == source.bytes) {
        (true, true) => Ok(()),
        (true, false) => {
            let text =
                format!("{} is not formatted; `ratpas fmt` would change it", source.path.display());
            Err(reporter.placeless("not-formatted", &text, Status::SourceErrors))
        }
        (false, true) if !files::is_standard_stream(path) => Ok(()),
        (false, _) => files::write_result(Some(path), &formatted, reporter),
    }
}

fn explain(code: Option<&str>, reporter: &Reporter) -> Step {
    let text = match code {
        None => ratpas::message_codes().collect::<Vec<_>>().join("\n"),
        Some(code) => ratpas::explain(code).map(str::to_owned).ok_or_else(|| {
            reporter.usage(format!(
                "no message has the code `{code}`; `ratpas explain` lists the codes"
            ))
        })?,
    };
    files::write_result(None, format!("{text}\n").as_bytes(), reporter)
}
