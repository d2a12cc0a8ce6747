//! Compiles a program that is being graded, without letting it read what is not its own.

use std::io;
use std::path::Path;

use ratpas::{Analysis, Language, Program, Source};

use super::plan::Task;
use super::verdict::{Grade, Verdict};
use crate::sources::{SourceFlags, read_limited};

const MAX_MESSAGES: usize = 3;

pub enum Submission {
    Sound(Box<Program>),
    Refused(Grade),
    /// A module or a unit that was found beside the programs.
    NoProgram,
}

pub fn load(task: &Task, flags: &SourceFlags, denies_warnings: bool) -> Submission {
    let path = Path::new(&task.program);
    let refused = |reason: &str| Submission::Refused(Grade::new(Verdict::SourceError, reason));
    if task.is_found && path.is_symlink() {
        return refused("this is a link, which is followed only if the command line names it");
    }
    let mut source = match read_file(path) {
        Ok(bytes) => Source::new(path, bytes),
        Err(error) => return refused(&format!("the program cannot be read: {error}")),
    };
    source.language = flags.language.of(path).unwrap_or(source.language);

    let read_import = |import: &Path| read_part(import, path, flags);
    let mut options = flags.options();
    options.read_import = Some(&read_import);
    let analysis = ratpas::check(&source, &options);
    let messages = match analysis.into_program() {
        Ok(program) if denies_warnings && !program.warnings().is_empty() => {
            program.warnings().to_vec()
        }
        Ok(program) => return Submission::Sound(Box::new(program)),
        Err(messages) if task.is_found && is_module(&messages) => return Submission::NoProgram,
        Err(messages) => messages.into_iter().filter(|message| message.is_error()).collect(),
    };

    let first = Grade::new(Verdict::SourceError, &messages[0].to_string());
    Submission::Refused(messages.iter().take(MAX_MESSAGES).fold(first, Grade::showing))
}

/// Whether a source is a module or a unit, which needs no cases.
pub fn holds_module(path: &Path, flags: &SourceFlags) -> bool {
    let check = |bytes| ratpas::check(&Source::new(path, bytes), &flags.options());
    read_file(path)
        .is_ok_and(|bytes| check(bytes).into_program().is_err_and(|errors| is_module(&errors)))
}

fn is_module(messages: &[ratpas::Message]) -> bool {
    messages.iter().any(|message| message.code() == "not-a-program")
}

/// A pipe or a device could keep a worker waiting.
fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    if !path.metadata()?.is_file() {
        return Err(io::Error::other("it is no readable file"));
    }
    read_limited(&std::path::absolute(path)?)
}

/// A program may import, use or include the modules, units and fragments beside it.
/// Anything else might be another submission, an expected output or a teacher's file.
fn read_part(path: &Path, program: &Path, flags: &SourceFlags) -> io::Result<Vec<u8>> {
    let bytes = read_beside(path, program)?;
    let read_import = |import: &Path| read_beside(import, program);
    let mut options = flags.options();
    options.read_import = Some(&read_import);
    if Language::of_path(path).is_some()
        && is_whole_program(ratpas::check(&Source::new(path, &*bytes), &options))
    {
        return Err(io::Error::other("it is another program"));
    }
    Ok(bytes)
}

fn read_beside(path: &Path, program: &Path) -> io::Result<Vec<u8>> {
    let is_source = Language::of_path(path).is_some()
        || path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("inc"));
    path.symlink_metadata()?;
    if !is_source || path.parent() != program.parent() || path.is_symlink() {
        return Err(io::Error::other("`ratpas test` gives a program only the sources beside it"));
    }
    read_file(path)
}

fn is_whole_program(analysis: Analysis) -> bool {
    analysis.is_well_formed() && !analysis.into_program().is_err_and(|errors| is_module(&errors))
}
