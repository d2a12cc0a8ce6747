//! Compiles a program that is being graded, without letting it read what is not its own.

use std::ffi::OsString;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use ratpas::{Analysis, CheckOptions, Language, Program, Source};

use super::archive::{self, Archive, Member};
use super::class::Origin;
use super::verdict::{Grade, Verdict};
use crate::folders::has_extension;
use crate::paths::lower_case;
use crate::sources::{SourceFlags, read_limited};

const MAX_MESSAGES: usize = 3;

pub enum Submission {
    Sound(Box<Program>),
    Refused(Grade),
    /// A module or a unit that was found beside the programs.
    NoProgram,
}

/// An editor, or a site that takes only text, may have added `.txt`.
pub fn language_of(path: &Path) -> Option<Language> {
    Language::of_path(if has_extension(path, "txt") { path.file_stem()?.as_ref() } else { path })
}

pub fn is_source(path: &Path) -> bool {
    language_of(path).is_some() || has_extension(path, "inc")
}

pub struct Loader<'a> {
    flags: &'a SourceFlags,
    denies_warnings: bool,
    /// That of the program in hand. The next program is likely to be in it too.
    archive: Option<(OsString, Archive)>,
}

impl<'a> Loader<'a> {
    pub fn new(flags: &'a SourceFlags, denies_warnings: bool) -> Self {
        Loader { flags, denies_warnings, archive: None }
    }

    /// Readies the archive of the next program to load. An unreadable one is empty.
    pub fn open(&mut self, origin: &Origin) {
        self.archive.take_if(|(path, _)| Some(&*path) != origin.archive.as_ref());
        if let Some(path) = &origin.archive {
            self.archive.get_or_insert_with(|| {
                (path.clone(), archive::open(path.as_ref()).unwrap_or_default())
            });
        }
    }

    pub fn load(&self, origin: &Origin, options: CheckOptions) -> Submission {
        let path = Path::new(&origin.path);
        let refused = |reason: &str| Submission::Refused(Grade::new(Verdict::SourceError, reason));
        if origin.is_found && path.is_symlink() {
            return refused("this is a link, which is followed only if the command line names it");
        }
        let mut source = match self.read(path) {
            Ok(bytes) => Source::new(path, bytes),
            Err(error) => return refused(&format!("the program cannot be read: {error}")),
        };
        source.language =
            self.flags.language.of(path).or(language_of(path)).unwrap_or(source.language);

        let read_import = |import: &Path| self.read_part(import, path);
        let find_spelling = |import: &Path| self.spelling_in_archive(import);
        let mut options = options;
        options.read_import = Some(&read_import);
        if self.archive.is_some() {
            options.find_spelling = Some(&find_spelling);
        }

        let messages = match ratpas::check(&source, &options).into_program() {
            Ok(program) if self.denies_warnings && !program.warnings().is_empty() => {
                program.warnings().to_vec()
            }
            Ok(program) => return Submission::Sound(Box::new(program)),
            Err(messages) if origin.is_found && is_module(&messages) => {
                return Submission::NoProgram;
            }
            Err(messages) => messages.into_iter().filter(|message| message.is_error()).collect(),
        };
        let first = Grade::new(Verdict::SourceError, &messages[0].to_string());
        Submission::Refused(messages.iter().take(MAX_MESSAGES).fold(first, Grade::showing))
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let Some((_, archive)) = &self.archive else { return read_file(path) };
        match archive.get(path) {
            Some(Member::Source(bytes)) => Ok(bytes.clone()),
            Some(Member::Unreadable(reason)) => Err(io::Error::other(reason.clone())),
            _ => Err(ErrorKind::NotFound.into()),
        }
    }

    fn spelling_in_archive(&self, path: &Path) -> Option<PathBuf> {
        let (_, archive) = self.archive.as_ref()?;
        let wanted = lower_case(path.as_os_str());
        archive.keys().find(|own| lower_case(own.as_os_str()) == wanted).cloned()
    }

    /// A program may import, use or include the modules, units and fragments beside it.
    /// Anything else might be another submission, an expected output or a teacher's file.
    fn read_part(&self, path: &Path, program: &Path) -> io::Result<Vec<u8>> {
        let bytes = self.read_beside(path, program)?;
        let Some(language) = language_of(path) else { return Ok(bytes) };

        let read_import = |import: &Path| self.read_beside(import, program);
        let (mut source, mut options) = (Source::new(path, &*bytes), self.flags.options());
        source.language = language;
        options.read_import = Some(&read_import);
        if is_whole_program(ratpas::check(&source, &options)) {
            return Err(io::Error::other("it is another program"));
        }
        Ok(bytes)
    }

    fn read_beside(&self, path: &Path, program: &Path) -> io::Result<Vec<u8>> {
        if self.archive.is_none() {
            path.symlink_metadata()?;
        }
        if !is_source(path) || path.parent() != program.parent() || path.is_symlink() {
            return Err(io::Error::other(
                "`ratpas test` gives a program only the sources beside it",
            ));
        }
        self.read(path)
    }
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

fn is_whole_program(analysis: Analysis) -> bool {
    analysis.is_well_formed() && !analysis.into_program().is_err_and(|errors| is_module(&errors))
}
