//! The open files, and the analysis of each, which is made when it is first needed.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, Uri};

use super::document::{Document, inexact};
use super::uris::{is_on_disk, path_of};
use super::view::View;
use crate::api::{Analysis, CheckOptions, Source, check};
use crate::dialect::Rules;
use crate::source::decode;
use crate::syntax::ReadFile;

pub struct Workspace<'a> {
    open: BTreeMap<PathBuf, OpenFile>,
    read_file: ReadFile<'a>,
    /// `None` lets each file choose.
    rules: Option<Rules>,
}

struct OpenFile {
    document: Document,
    checked: OnceCell<Checked>,
}

struct Checked {
    analysis: Analysis,
    /// Each file that the analysis sought, and what it held then.
    imports: Vec<(PathBuf, Option<Vec<u8>>)>,
}

impl<'a> Workspace<'a> {
    pub fn new(read_file: ReadFile<'a>, rules: Option<Rules>) -> Workspace<'a> {
        Workspace { open: BTreeMap::new(), read_file, rules }
    }

    pub fn open(&mut self, item: TextDocumentItem) {
        let path = path_of(&item.uri);
        let mut document = Document::new(item, &path);
        let saved = is_on_disk(&path).then(|| (self.read_file)(&path).ok()).flatten();
        let charset = saved.map(|bytes| decode(&bytes).encoding.charset);
        document.saved_as = charset.filter(|charset| charset.code_page().has_one_byte_letters());
        self.open.insert(path, OpenFile { document, checked: OnceCell::new() });
    }

    pub fn change(&mut self, changes: DidChangeTextDocumentParams) {
        let Some(file) = self.open.get_mut(&path_of(&changes.text_document.uri)) else { return };
        file.document.version = changes.text_document.version;
        changes.content_changes.into_iter().for_each(|change| file.document.apply(change));
        file.checked.take();
    }

    pub fn close(&mut self, uri: &Uri) {
        self.open.remove(&path_of(uri));
    }

    /// Notes that a change to a file has been missed. Gives a warning the first time.
    pub fn lose_track(&mut self, is_meant: impl Fn(&Uri) -> bool) -> Option<String> {
        let (path, file) = self.open.iter_mut().find(|(_, file)| is_meant(&file.document.uri))?;
        std::mem::take(&mut file.document.is_exact).then(|| inexact(path))
    }

    /// Drops each analysis whose imports have changed, and says whether there was one.
    pub fn refresh(&mut self) -> bool {
        let is_stale = |checked: &Checked| {
            checked.imports.iter().any(|(path, bytes)| self.read(path).ok() != *bytes)
        };
        let stale: Vec<bool> =
            self.open.values().map(|file| file.checked.get().is_some_and(is_stale)).collect();
        for (file, _) in self.open.values_mut().zip(&stale).filter(|&(_, &is_stale)| is_stale) {
            file.checked.take();
        }
        stale.contains(&true)
    }

    /// An open buffer comes before the disk. A buffer that is no file has no files beside it.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.document(path) {
            Some(document) => Ok(document.text.clone().into_bytes()),
            None if is_on_disk(path) => (self.read_file)(path),
            None => Err(io::ErrorKind::NotFound.into()),
        }
    }

    fn check(&self, path: &Path, document: &Document) -> Checked {
        let imports = RefCell::new(Vec::new());
        let read = |path: &Path| {
            let bytes = self.read(path);
            imports.borrow_mut().push((path.to_owned(), bytes.as_ref().ok().cloned()));
            bytes
        };
        let source =
            Source { language: document.language, ..Source::new(path, document.text.as_str()) };
        let analysis = self.analyse(&source, &read, document);
        Checked { analysis, imports: imports.into_inner() }
    }

    pub fn document(&self, path: &Path) -> Option<&Document> {
        self.open.get(path).map(|file| &file.document)
    }

    pub fn view(&self, uri: &Uri) -> Option<View<'_>> {
        let (path, OpenFile { document, checked }) = self.open.get_key_value(&path_of(uri))?;
        let analysis = &checked.get_or_init(|| self.check(path, document)).analysis;
        Some(View { workspace: self, document, analysis })
    }

    pub fn views(&self) -> impl Iterator<Item = View<'_>> {
        self.open.values().filter_map(|file| self.view(&file.document.uri))
    }

    /// Analyses a text that a document has, or would have after an edit.
    pub fn analyse(&self, source: &Source, read: ReadFile, document: &Document) -> Analysis {
        let options = CheckOptions {
            read_import: Some(read),
            rules: self.rules.unwrap_or_default(),
            chooses_rules: self.rules.is_none(),
            saved_as: document.saved_as,
            ..CheckOptions::default()
        };
        check(source, &options)
    }
}
