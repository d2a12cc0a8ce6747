//! The open files, and the analysis of each, which is made when it is first needed.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use lsp_types::{Location, Position, TextDocumentContentChangeEvent, TextDocumentItem, Uri};

use super::positions;
use crate::api::{Analysis, CheckOptions, Source, check};
use crate::model::SymbolId;
use crate::source::{Language, Span};
use crate::syntax::ReadFile;

pub struct Document {
    pub uri: Uri,
    pub version: i32,
    pub text: String,
    pub language: Language,
    analysis: OnceCell<Analysis>,
}

pub struct Workspace<'a> {
    pub documents: BTreeMap<PathBuf, Document>,
    read_file: ReadFile<'a>,
}

impl<'a> Workspace<'a> {
    pub fn new(read_file: ReadFile<'a>) -> Workspace<'a> {
        Workspace { documents: BTreeMap::new(), read_file }
    }

    pub fn open(&mut self, TextDocumentItem { uri, language_id, version, text }: TextDocumentItem) {
        let path = positions::path_of(&uri);
        let named = match language_id.as_str() {
            "pascal" => Language::Pascal,
            "clang" => Language::Clang,
            _ => Language::Ratpas,
        };
        let language = Language::of_path(&path).unwrap_or(named);
        self.documents.insert(
            path.clone(),
            Document { uri, version, text, language, analysis: OnceCell::new() },
        );
        self.forget(&path);
    }

    pub fn change(
        &mut self,
        uri: &Uri,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
    ) {
        let path = positions::path_of(uri);
        let Some(document) = self.documents.get_mut(&path) else { return };
        document.version = version;
        for TextDocumentContentChangeEvent { range, text, .. } in changes {
            let [start, end] = range.map_or([0, document.text.len()], |r| {
                [r.start, r.end].map(|at| positions::offset(&document.text, at))
            });
            document.text.replace_range(start.min(end)..end.max(start), &text);
        }
        self.forget(&path);
    }

    pub fn close(&mut self, uri: &Uri) {
        self.documents.remove(&positions::path_of(uri));
        self.forget(&positions::path_of(uri));
    }

    /// Drops each analysis that has read a file, or that has sought one in vain.
    pub fn forget(&mut self, path: &Path) {
        for document in self.documents.values_mut() {
            let is_stale = |analysis: &Analysis| {
                analysis.paths().any(|read| read == path)
                    || analysis
                        .messages()
                        .iter()
                        .any(|message| message.code() == "import-not-found")
            };
            if document.analysis.get().is_some_and(is_stale) {
                document.analysis.take();
            }
        }
    }

    /// Checks a text. Its imports come from open buffers before the disk.
    pub fn check(&self, source: &Source) -> Analysis {
        let read = |path: &Path| {
            self.documents
                .get(path)
                .map_or_else(|| (self.read_file)(path), |open| Ok(open.text.clone().into_bytes()))
        };
        check(source, &CheckOptions { read_import: Some(&read), ..CheckOptions::default() })
    }

    pub fn view(&self, uri: &Uri) -> Option<View<'_>> {
        let (path, document) = self.documents.get_key_value(&positions::path_of(uri))?;
        let analysis = document.analysis.get_or_init(|| self.check(&document.source(path)));
        Some(View { workspace: self, document, analysis })
    }

    pub fn views(&self) -> impl Iterator<Item = View<'_>> {
        self.documents.values().filter_map(|document| self.view(&document.uri))
    }
}

impl Document {
    pub fn source(&self, path: &Path) -> Source {
        Source {
            path: path.to_owned(),
            bytes: self.text.clone().into_bytes(),
            language: self.language,
        }
    }
}

/// An open file with its analysis, in which it is the first file.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub workspace: &'a Workspace<'a>,
    pub document: &'a Document,
    pub analysis: &'a Analysis,
}

impl View<'_> {
    pub fn offset(&self, position: Position) -> u32 {
        positions::offset(&self.analysis.sources.files()[0].text, position) as u32
    }

    pub fn is_here(&self, span: Span) -> bool {
        self.analysis.sources.file(span).base == 0
    }

    pub fn range(&self, span: Span) -> lsp_types::Range {
        positions::range(span, &self.analysis.sources)
    }

    /// An open file keeps the URI that the client gave it.
    pub fn location(&self, span: Span) -> Option<Location> {
        let path = &self.analysis.sources.file(span).path;
        let uri = self
            .workspace
            .documents
            .get(path)
            .map(|open| open.uri.clone())
            .or_else(|| positions::uri_of(path))?;
        Some(Location::new(uri, self.range(span)))
    }

    /// Every place that spells a name, with its symbol: declarations first, then uses.
    pub fn occurrences(&self) -> impl Iterator<Item = (Span, SymbolId)> {
        let model = &self.analysis.model;
        let declarations = model.symbols.iter().filter_map(|(id, symbol)| Some((symbol.span?, id)));
        let is_spelled = |&(span, symbol): &(Span, SymbolId)| {
            self.analysis.sources.text(span).len() == model.spelling(symbol).len()
        };
        declarations
            .chain(model.uses.iter().map(|used| (used.span, used.symbol)))
            .filter(is_spelled)
    }

    /// The name under the cursor, or just before it.
    pub fn symbol_at(&self, position: Position) -> Option<(Span, SymbolId)> {
        let offset = self.offset(position);
        self.occurrences().find(|(span, _)| span.start <= offset && offset <= span.end)
    }
}
