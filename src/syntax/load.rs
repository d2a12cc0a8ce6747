//! Reads a program: its main file, and each file that it imports or uses, once.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::ast::{Ident, IdentId, Unit};
use super::files::{Access, Files};
use super::names::{Name, Names};
use super::notation::Notation;
use super::parse::parse;
use super::preprocess::preprocess;
use super::recovery::misplaced_sections;
use super::settings::SettingsMap;
use super::text::Text;
use super::tokens::{TokenKind, tokens};
use crate::diagnostic::{Diagnostic, codes};
use crate::library;
use crate::source::{Charset, Language, SourceFile, Sources, Span, decode};

/// The trees of a program.
#[derive(Clone, Debug, Default)]
pub struct Syntax {
    pub notation: Notation,
    pub names: Names,
    /// The main file first. Empty if the main file has no tree.
    pub units: Vec<Unit>,
    /// For each name after `import` or `uses` whose file could be read, which of `units` that is.
    pub imports: FxHashMap<IdentId, usize>,
    /// The units whose files have mistakes that leave no tree. These have been reported.
    pub unreadable_units: Vec<Name>,
    pub settings: SettingsMap,
}

pub struct Loader<'a> {
    pub sources: &'a mut Sources,
    pub diagnostics: &'a mut Vec<Diagnostic>,
    pub syntax: Syntax,
}

impl Loader<'_> {
    /// Reads one file without those that it names, and gives its place among the units.
    pub fn add(&mut self, path: PathBuf, bytes: &[u8], language: Language) -> Option<usize> {
        self.add_unit(path, bytes, language.into(), Access::default())
    }

    /// Reads the main file, the files that it names, and those that they name.
    pub fn add_program(&mut self, main: &Path, bytes: &[u8], notation: Notation, access: Access) {
        self.syntax.notation = notation;
        self.add_unit(main.to_owned(), bytes, notation, access);

        // Every file stands beside the main one, so its name alone identifies it.
        let mut loaded: FxHashMap<Name, Option<usize>> = FxHashMap::default();
        if let Some(stem) = main.file_stem().and_then(|stem| stem.to_str())
            && Language::of_path(main) == Some(notation.language())
        {
            let is_importable = |unit: &Unit| unit.is_module || notation == Notation::Ratpas;
            let itself = self.syntax.units.iter().position(is_importable);
            loaded.insert(self.syntax.names.intern(stem), itself);
        }

        let folder = main.parent().unwrap_or(Path::new(""));
        let mut next = 0;
        while let Some(unit) = self.syntax.units.get(next) {
            for name in unit.named_files() {
                let unit = loaded.get(&name.name).copied().unwrap_or_else(|| match notation {
                    Notation::Fpc => self.used_unit(name, folder, access),
                    _ => self.import(name, folder, access),
                });
                loaded.insert(name.name, unit);
                self.syntax.imports.extend(unit.map(|unit| (name.id, unit)));
            }
            next += 1;
        }
    }

    fn add_unit(
        &mut self,
        path: PathBuf,
        bytes: &[u8],
        notation: Notation,
        access: Access,
    ) -> Option<usize> {
        let mut files = Files { sources: self.sources, diagnostics: self.diagnostics, access };
        let file = files.add(path, bytes)?;
        let unit = if notation == Notation::Fpc {
            let text = preprocess(&mut files, &mut self.syntax.settings)?;
            parse(&text, notation, &mut self.syntax.names, self.diagnostics)?
        } else {
            let file = &self.sources.files()[file];
            let unit = parse(&Text::of(file), notation, &mut self.syntax.names, self.diagnostics)?;
            self.diagnostics.extend(misplaced_sections(&unit, file));
            self.diagnostics.extend(guessed_encoding(file, &unit));
            unit
        };
        self.syntax.units.push(unit);
        Some(self.syntax.units.len() - 1)
    }

    fn seek(
        &mut self,
        name: Ident,
        folder: &Path,
        extensions: &[&str],
        access: Access,
    ) -> Result<(PathBuf, Vec<u8>), String> {
        let written = self.sources.text(name.span).to_owned();
        Files { sources: self.sources, diagnostics: self.diagnostics, access }
            .seek(folder, &written, extensions)
    }

    fn import(&mut self, name: Ident, folder: &Path, access: Access) -> Option<usize> {
        let reason = match self.seek(name, folder, &["rat"], access) {
            Ok((path, bytes)) => return self.add_unit(path, &bytes, Notation::Ratpas, access),
            Err(reason) => reason,
        };
        let text = format!("cannot import `{}`: {reason}", self.sources.text(name.span));
        let diagnostic = Diagnostic::new(codes::IMPORT_NOT_FOUND, name.span, text);
        self.diagnostics.push(match library::Unit::named(self.syntax.names.text(name.name)) {
            Some(_) => {
                diagnostic.help("in Ratpas the whole library is predeclared, so remove the import")
            }
            None => diagnostic.note("an import is sought beside the file that names it"),
        });
        None
    }

    /// A unit that is not there may be one of the library, which is for the checker to say. A program
    /// that happens to be called `math.pas` does not stand in its way.
    fn used_unit(&mut self, name: Ident, folder: &Path, access: Access) -> Option<usize> {
        // Nearly every program uses the library, so for its units the folder is not searched through.
        let is_in_library = library::Unit::named(self.syntax.names.text(name.name)).is_some();
        let find_spelling = access.find_spelling.filter(|_| !is_in_library);
        let (path, bytes) =
            self.seek(name, folder, &["pas", "pp"], Access { find_spelling, ..access }).ok()?;
        let text = decode(&bytes).text;
        let first = tokens(&text, Notation::Fpc).find(|token| token.kind != TokenKind::Comment)?;
        if !text[first.range()].eq_ignore_ascii_case("unit") {
            return None;
        }
        let unit = self.add_unit(path, &bytes, Notation::Fpc, access);
        self.syntax.unreadable_units.extend(unit.is_none().then_some(name.name));
        unit
    }
}

/// A guessed code page matters only outside comments.
fn guessed_encoding(file: &SourceFile, unit: &Unit) -> Option<Diagnostic> {
    let Charset::Guessed(page) = file.encoding.charset else { return None };
    let in_comment = |span: Span| {
        let next = unit.comments.partition_point(|comment| comment.end <= span.start);
        unit.comments.get(next).is_some_and(|comment| comment.contains(span))
    };
    let foreign = file.text.char_indices().filter(|(_, c)| !c.is_ascii() && !c.is_whitespace());
    let (span, character) = foreign
        .map(|(at, c)| (file.span(at..at + c.len_utf8()), c))
        .find(|&(span, _)| !in_comment(span))?;
    let text =
        format!("the file is not UTF-8, so it is read as {page}, which gives `{character}` here");
    let warning = Diagnostic::new(codes::LEGACY_ENCODING, span, text);
    Some(warning.help("save the file as UTF-8, and every character will be read as you typed it"))
}
