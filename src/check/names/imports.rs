//! Imported files: each is checked once, before its importers, and sees only predeclared names.

use rustc_hash::FxHashMap;

use crate::check::Checker;
use crate::check::declarations::cycles::{cycle_path, label_links};
use crate::check::names::Found;
use crate::diagnostic::{Diagnostic, codes, prose};
use crate::model::{Entry, RoutineId, ScopeId, ScopeKind, SymbolId, SymbolKind, TypeId, UseKind};
use crate::order::DependencyGraph;
use crate::source::Span;
use crate::syntax::ast::Ident;

#[derive(Default)]
pub struct Imports {
    /// The scope of each imported file that has been checked, by its place among the units.
    scopes: FxHashMap<usize, ScopeId>,
}

impl Checker<'_> {
    pub fn check_imported_files(&mut self) {
        let units = &self.syntax.units;
        let mut graph = DependencyGraph::new(units.len());
        for (importer, unit) in units.iter().enumerate() {
            for name in unit.imports() {
                match self.syntax.imports.get(&name.id) {
                    Some(&file) if file == 0 || units[file].is_module => {
                        graph.add(importer, file, name.span)
                    }
                    Some(_) => self.not_a_module(&name),
                    None => {}
                }
            }
        }

        for component in graph.components() {
            for cycle in graph.cycles(&component) {
                let files = cycle.iter().map(|&(_, link)| &self.sources.file(link).path);
                let stems: Vec<_> = files
                    .map(|path| path.file_stem().unwrap_or_default().to_string_lossy())
                    .collect();
                let names: Vec<&str> = stems.iter().map(AsRef::as_ref).collect();
                let text = format!("`{}` imports itself: {}", names[0], cycle_path(&names));
                let diagnostic = label_links(codes::IMPORT_CYCLE, text, &cycle, &names, "imports");
                self.report(
                    diagnostic
                        .help("move what the files share into another file that they all import"),
                );
            }

            for file in component.into_iter().filter(|&file| {
                file != 0 && units[file].is_module && units[file].implementation.is_none()
            }) {
                let block = &units[file].block;
                self.open_file(ScopeId::PREDECLARED, block.span);
                self.declarations(&block.declarations);
                self.imports.scopes.insert(file, self.scope);
                self.model.imported.push(file);
            }
        }
    }

    /// Makes the scope of an imported file or a unit the current one.
    pub fn open_file(&mut self, outer: ScopeId, span: Span) {
        self.scope = self.new_scope(ScopeKind::File, outer, RoutineId::MAIN, span);
    }

    fn not_a_module(&mut self, name: &Ident) {
        let text = format!(
            "cannot import `{}`: its file holds a program, not a module",
            self.text(name.span)
        );
        let diagnostic = Diagnostic::new(codes::NOT_A_MODULE, name.span, text);
        self.report(diagnostic.help(
            "an imported file is `module`, its declarations, then `export` and a list of names",
        ));
    }

    pub fn declare_import(&mut self, name: &Ident) {
        let file = self.syntax.imports.get(&name.id).and_then(|file| self.imports.scopes.get(file));
        let kind = file.map_or(SymbolKind::Unknown, |&scope| SymbolKind::Import(scope));
        self.declare(name, kind, TypeId::ERROR);
    }

    /// Resolves the `name` of `import.name`.
    pub fn resolve_export(
        &mut self,
        import: SymbolId,
        file: ScopeId,
        name: &Ident,
    ) -> Option<Found> {
        let entries = &self.model.scopes[file].entries;
        let is_export = |entry: &&Entry| self.model.symbols[entry.symbol].scope != file;
        if let Some(&Entry { symbol, read_only }) = entries.get(&name.name).filter(is_export) {
            self.bind(name, symbol, UseKind::Open);
            return Some(Found { symbol, read_only, with: None });
        }
        if self.unknown.incomplete.contains(&file) {
            return None;
        }

        let mut scopes =
            self.model.scopes.values().iter().filter(|scope| scope.parent == Some(file));
        if let Some(hidden) = scopes.find_map(|module| module.entries.get(&name.name)) {
            self.report(self.hidden_symbol(hidden.symbol, name.span));
            return None;
        }

        let written = self.sources.text(name.span);
        let text = format!("`{}` exports no `{written}`", self.model.spelling(import));
        let mut diagnostic = Diagnostic::new(codes::UNDECLARED, name.span, text);
        let exported = entries.values().map(|entry| self.model.spelling(entry.symbol));
        if let Some(near) = prose::near_spelling(written, exported) {
            diagnostic = diagnostic.did_you_mean(near);
        }
        self.report(diagnostic);
        None
    }
}
