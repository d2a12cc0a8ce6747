//! Declares and finds names. Begin with `declare` and `resolve`.
//! Whole-block scope is enforced as Baker and Fleck propose: a search leaves a note in each
//! scope that it passes through, and a later declaration there finds the note.

mod clashes;
pub mod imports;
pub mod modules;
pub mod predeclared;
pub mod units;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::Checker;
use crate::model::{
    Entry, RoutineId, Scope, ScopeId, ScopeKind, Symbol, SymbolId, SymbolKind, TypeId, TypeKind,
    Use, UseKind, WithId,
};
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::ast::{self, Ident};
use crate::syntax::tokens::is_word_character;

#[derive(Default)]
pub struct Lookups {
    early_uses: FxHashMap<(ScopeId, Name), EarlyUse>,
    skips_parameters: bool,
}

#[derive(Clone, Copy)]
struct EarlyUse {
    span: Span,
    meaning: EarlyMeaning,
}

#[derive(Clone, Copy)]
enum EarlyMeaning {
    Outer(SymbolId),
    /// The position of the message that called the name undeclared.
    Reported(usize),
}

/// What a name means where it is used.
#[derive(Clone, Copy)]
pub struct Found {
    pub symbol: SymbolId,
    pub read_only: Option<Span>,
    /// For a field, the `with` that opened its record.
    pub with: Option<WithId>,
}

impl Checker<'_> {
    pub fn new_scope(
        &mut self,
        kind: ScopeKind,
        parent: ScopeId,
        routine: RoutineId,
        span: Span,
    ) -> ScopeId {
        self.model.scopes.push(Scope {
            kind,
            parent: (kind != ScopeKind::Predeclared).then_some(parent),
            routine,
            span,
            entries: FxHashMap::default(),
            exports: FxHashSet::default(),
            read_only_exports: FxHashSet::default(),
        })
    }

    pub fn inner_scope(&mut self, kind: ScopeKind, span: Span) -> ScopeId {
        self.new_scope(kind, self.scope, self.routine(), span)
    }

    /// The block or module that a name declared here belongs to, if it is no field or parameter.
    pub fn declaring_scope(&self) -> ScopeId {
        let holds_declarations = |&scope: &ScopeId| {
            !matches!(self.model.scopes[scope].kind, ScopeKind::Record | ScopeKind::Parameters)
        };
        self.model.scope_chain(self.scope).find(holds_declarations).unwrap_or(self.scope)
    }

    /// The span of a name that a repair has rewritten covers more than the name.
    fn spelling_of(&self, ident: &Ident) -> &str {
        let (names, written) = (&self.syntax.names, self.sources.text(ident.span));
        match names.implied_spelling(ident.name) {
            Some(implied) => implied,
            None if written.chars().all(is_word_character) => written,
            None => names.text(ident.name),
        }
    }

    /// Makes a symbol that no scope shows yet.
    pub fn new_symbol(&mut self, ident: &Ident, kind: SymbolKind, ty: TypeId) -> SymbolId {
        let symbol = self.model.symbols.push(Symbol {
            name: ident.name,
            spelling: self.spelling_of(ident).into(),
            span: Some(ident.span),
            declaration: self.declaring.span,
            scope: self.scope,
            kind,
            ty,
        });
        self.model.bindings[ident.id.0 as usize] = Some(symbol);
        symbol
    }

    pub fn declare(&mut self, ident: &Ident, kind: SymbolKind, ty: TypeId) -> SymbolId {
        let symbol = self.new_symbol(ident, kind, ty);
        self.enter(ident.span, Entry::of(symbol));
        symbol
    }

    /// Shows a symbol in the current scope. `span` is the declaration or export that does so.
    pub fn enter(&mut self, span: Span, entry: Entry) {
        let name = self.model.symbols[entry.symbol].name;
        // Any declaration hides the name `Result`.
        let is_declared = |earlier: &&Entry| self.model.symbols[earlier.symbol].name == name;
        if let Some(&earlier) = self.model.scopes[self.scope].entries.get(&name).filter(is_declared)
        {
            if earlier.symbol != entry.symbol {
                self.duplicate(earlier.symbol, entry.symbol, span);
            }
            return;
        }
        self.model.scopes[self.scope].entries.insert(name, entry);
        if let Some(early) = self.lookups.early_uses.remove(&(self.scope, name)) {
            self.used_early(early, entry.symbol, span);
        }
    }

    /// Shows a symbol under the name that a front end implies for it, if any has.
    pub fn enter_implied(&mut self, scope: ScopeId, spelling: &str, symbol: SymbolId) {
        if let Some(name) = self.syntax.names.find(&crate::syntax::Names::implied(spelling)) {
            self.model.scopes[scope].entries.insert(name, Entry::of(symbol));
        }
    }

    /// Finds a name without recording or reporting anything. Also gives the scope that has it.
    pub fn search(&self, name: Name) -> Option<(Found, ScopeId)> {
        self.model.scope_chain(self.scope).find_map(|id| {
            let scope = &self.model.scopes[id];
            let found = match scope.kind {
                ScopeKind::With(with, record) => {
                    let symbol = *self.model.records[record].by_name.get(&name)?;
                    let read_only = self.model.field_access(symbol, self.scope)?;
                    Found { symbol, read_only, with: Some(with) }
                }
                // The types in a heading are looked up outside the routine.
                ScopeKind::Parameters if self.dialect.declarations_in_any_order => return None,
                ScopeKind::Record if !self.dialect.whole_block_scope => return None,
                _ => {
                    let Entry { symbol, read_only } = *scope.entries.get(&name)?;
                    let is_parameter = || {
                        self.model.scopes[self.model.symbols[symbol].scope].kind
                            == ScopeKind::Parameters
                    };
                    if self.lookups.skips_parameters && is_parameter() {
                        return None;
                    }
                    Found { symbol, read_only, with: None }
                }
            };

            Some((found, id))
        })
    }

    /// Finds a name and records the use, or reports that it is undeclared.
    pub fn resolve(&mut self, ident: &Ident) -> Option<Found> {
        let Some((found, home)) =
            self.search(ident.name).or_else(|| self.result_without_mode(ident))
        else {
            if let Some(position) = self.undeclared(ident) {
                self.note_early_use(ident, EarlyMeaning::Reported(position), ScopeId::PREDECLARED);
            }
            return None;
        };
        if home == ScopeId::PREDECLARED && self.means_hidden_constant(ident, found.symbol) {
            return None;
        }
        if self.dialect.whole_block_scope {
            self.note_early_use(ident, EarlyMeaning::Outer(found.symbol), home);
        }
        self.bind(ident, found.symbol, UseKind::Open);
        (!self.unknown.ambiguous.contains(&found.symbol)).then_some(found)
    }

    fn note_early_use(&mut self, ident: &Ident, meaning: EarlyMeaning, home: ScopeId) {
        if self.dialect.declarations_in_any_order {
            return;
        }
        for scope in self.model.scope_chain(self.scope).take_while(|&scope| scope != home) {
            let early = EarlyUse { span: ident.span, meaning };
            self.lookups.early_uses.entry((scope, ident.name)).or_insert(early);
        }
    }

    pub fn bind(&mut self, ident: &Ident, symbol: SymbolId, kind: UseKind) {
        self.model.bindings[ident.id.0 as usize] = Some(symbol);
        if self.model.symbols[symbol].span.is_none() {
            self.note_use_of_global(symbol, ident.span);
        }
        self.model.uses.push(Use { symbol, span: ident.span, scope: self.scope, kind });
    }

    /// Resolves a name and, while it is an import, the names after it. Gives how many it took.
    /// In Free Pascal, an enumeration's name may also stand before one of its constants.
    pub fn resolve_dotted<'i>(
        &mut self,
        mut names: impl Iterator<Item = &'i Ident>,
    ) -> Option<(Found, usize)> {
        let mut found = self.resolve(names.next()?)?;
        let mut taken = 1;
        while let SymbolKind::Import(file) = self.model.symbols[found.symbol].kind
            && let Some(name) = names.next()
        {
            found = self.resolve_export(found.symbol, file, name)?;
            taken += 1;
        }
        if let Symbol { kind: SymbolKind::Type, ty, .. } = self.model.symbols[found.symbol]
            && let TypeKind::Enumeration(constants) = self.model.type_kind(ty)
            && let Some(name) = names.next().filter(|_| self.dialect.units_and_modes)
            && let Some(&symbol) =
                constants.iter().find(|&&constant| self.model.symbols[constant].name == name.name)
        {
            self.bind(name, symbol, UseKind::Selected);
            return Some((Found { symbol, ..found }, taken + 1));
        }
        Some((found, taken))
    }

    /// The symbol that a name stands for where a type is needed.
    pub fn resolve_type_name(&mut self, path: &ast::Path) -> Option<SymbolId> {
        self.lookups.skips_parameters = self.dialect.parameters_hide_no_types;
        let symbol = self.resolve_whole(path.dotted_names());
        self.lookups.skips_parameters = false;
        symbol
    }

    /// The symbol that a whole dotted name stands for.
    pub fn resolve_whole<'i>(
        &mut self,
        names: impl Iterator<Item = &'i Ident>,
    ) -> Option<SymbolId> {
        let names: Vec<&Ident> = names.collect();
        let (found, taken) = self.resolve_dotted(names.iter().copied())?;
        if taken < names.len() {
            self.wrong_kind(found.symbol, names[taken - 1].span, "the name of an import");
            return None;
        }
        Some(found.symbol)
    }
}
