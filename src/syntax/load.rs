//! Reads a program: its main file, and each file that it imports, once.

use std::io;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::ast::{Ident, IdentId, Unit};
use super::names::{Name, Names};
use super::parse::parse;
use super::settings::SettingsMap;
use crate::diagnostic::{Diagnostic, codes};
use crate::limits;
use crate::source::{Language, SourceFile, Sources, Span, decode};

/// Gives the bytes of an imported file.
pub type ReadFile<'a> = &'a dyn Fn(&Path) -> io::Result<Vec<u8>>;

/// The trees of a program.
#[derive(Debug, Default)]
pub struct Syntax {
    pub names: Names,
    /// The main file first. Empty if the main file has no tree.
    pub units: Vec<Unit>,
    /// For each name after `import` or `uses` whose file could be read, which of `units` that is.
    pub imports: FxHashMap<IdentId, usize>,
    pub settings: SettingsMap,
}

pub struct Loader<'a> {
    pub sources: &'a mut Sources,
    pub diagnostics: &'a mut Vec<Diagnostic>,
    pub syntax: Syntax,
}

impl Loader<'_> {
    /// Reads one file without its imports, and gives its place among the units.
    pub fn add(&mut self, path: PathBuf, bytes: &[u8], language: Language) -> Option<usize> {
        let too_large = bytes.len() > limits::SOURCE_BYTES
            || self.sources.size() + 3 * bytes.len() > limits::PROGRAM_BYTES;
        let decoded = decode(if too_large { &[] } else { bytes });
        let is_binary = decoded.is_binary;
        let file = self.sources.add(path, if is_binary { decode(&[]) } else { decoded });
        if too_large || is_binary {
            self.diagnostics.push(if too_large { oversized(file) } else { binary(file) });
            return None;
        }
        let unit = parse(file, language, &mut self.syntax.names, self.diagnostics)?;
        self.diagnostics.extend(guessed_encoding(file, &unit));
        self.syntax.units.push(unit);
        Some(self.syntax.units.len() - 1)
    }

    /// Reads what the main file imports, and what those files import.
    pub fn add_imports(&mut self, read: ReadFile) {
        let Some(main) = self.sources.files().first().map(|file| file.path.clone()) else { return };
        // Every import stands beside its importer, so its name alone identifies a file.
        let mut loaded: FxHashMap<Name, Option<usize>> = FxHashMap::default();
        if let Some(stem) = main.file_stem().and_then(|stem| stem.to_str())
            && Language::of_path(&main) == Some(Language::Ratpas)
        {
            loaded.insert(self.syntax.names.intern(stem), Some(0));
        }
        let mut next = 0;
        while let Some(unit) = self.syntax.units.get(next) {
            for name in unit.imports() {
                let known = loaded.get(&name.name).copied();
                let unit = known.unwrap_or_else(|| self.import(name, &main, read));
                loaded.insert(name.name, unit);
                self.syntax.imports.extend(unit.map(|unit| (name.id, unit)));
            }
            next += 1;
        }
    }

    fn import(&mut self, name: Ident, main: &Path, read: ReadFile) -> Option<usize> {
        let written = self.sources.text(name.span).to_owned();
        // Names ignore case, and file systems often do not.
        let folded = self.syntax.names.text(name.name);
        let spellings = [(&*written, "rat"), (folded, "rat"), (&*written.to_uppercase(), "RAT")];
        let paths = spellings.map(|(stem, end)| main.with_file_name(format!("{stem}.{end}")));
        let mut failure = io::Error::from(io::ErrorKind::NotFound);
        for path in &paths {
            match read(path) {
                Ok(bytes) => return self.add(path.clone(), &bytes, Language::Ratpas),
                Err(error) if error.kind() != io::ErrorKind::NotFound => failure = error,
                Err(_) => {}
            }
        }
        let sought = paths[0].display();
        let text = match failure.kind() {
            io::ErrorKind::NotFound => {
                format!("cannot import `{written}`: there is no file {sought}")
            }
            _ => format!("cannot import `{written}`: {sought} cannot be read: {failure}"),
        };
        let diagnostic = Diagnostic::new(codes::IMPORT_NOT_FOUND, name.span, text);
        self.diagnostics.push(diagnostic.note("an import is sought beside the file that names it"));
        None
    }
}

fn oversized(file: &SourceFile) -> Diagnostic {
    let text = format!(
        "the source is too large: the limit is {} MiB for a file and {} MiB for a program",
        limits::SOURCE_BYTES >> 20,
        limits::PROGRAM_BYTES >> 20
    );
    Diagnostic::new(codes::SOURCE_TOO_LARGE, file.span(0..0), text)
}

fn binary(file: &SourceFile) -> Diagnostic {
    Diagnostic::new(codes::BINARY_FILE, file.span(0..0), "this is a binary file, not source text")
        .help("give the file that holds the program's text; a word processor must save it as plain text")
}

/// A guessed code page matters only outside comments.
fn guessed_encoding(file: &SourceFile, unit: &Unit) -> Option<Diagnostic> {
    if !file.encoding.is_guessed() {
        return None;
    }
    let in_comment = |span: Span| {
        let next = unit.comments.partition_point(|comment| comment.end <= span.start);
        unit.comments.get(next).is_some_and(|comment| comment.contains(span))
    };
    let foreign = file.text.char_indices().filter(|(_, c)| !c.is_ascii() && !c.is_whitespace());
    let (span, character) = foreign
        .map(|(at, c)| (file.span(at..at + c.len_utf8()), c))
        .find(|&(span, _)| !in_comment(span))?;
    let text = format!(
        "the file is not UTF-8, so it is read as Windows-1252, which gives `{character}` here"
    );
    let warning = Diagnostic::new(codes::LEGACY_ENCODING, span, text);
    Some(warning.help("save the file as UTF-8, and every character will be read as you typed it"))
}
