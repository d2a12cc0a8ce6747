//! Declares and finds names.
//! Whole-block scope is enforced as Baker and Fleck propose: a search leaves a mark in each
//! scope that it passes through, and a later declaration there finds the mark.

pub mod imports;
pub mod modules;
pub mod predeclared;
pub mod units;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::Checker;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::{
    Entry, RoutineId, Scope, ScopeId, ScopeKind, Shape, Symbol, SymbolId, SymbolKind, TypeId, Use,
    UseKind, WithId,
};
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::ast::Ident;
use crate::syntax::tokens::is_word_character;

#[derive(Default)]
pub struct Lookups {
    early_uses: FxHashMap<(ScopeId, Name), EarlyUse>,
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
        self.enter(ident.span, Entry { symbol, read_only: None });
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
            self.model.scopes[scope].entries.insert(name, Entry { symbol, read_only: None });
        }
    }

    fn duplicate(&mut self, earlier: SymbolId, later: SymbolId, span: Span) {
        let first = &self.model.symbols[earlier];
        let second = &self.model.symbols[later];
        let text = format!("`{}` is declared twice in one scope", second.spelling);
        let mut diagnostic =
            Diagnostic::new(codes::DUPLICATE, span, text).label("declared again here");
        if let Some(first_span) = first.span {
            diagnostic = diagnostic.related(first_span, "first declared here");
        }
        if first.spelling != second.spelling {
            diagnostic = diagnostic.note("capital and small letters make no difference in a name");
        }
        let is_parameter = |s: &Symbol| self.model.scopes[s.scope].kind == ScopeKind::Parameters;
        if is_parameter(first) && !is_parameter(second) {
            diagnostic = diagnostic.note("a routine's parameters and its locals share one scope");
        }
        self.report(diagnostic.help("give one of them another name"));
        // Uses could mean either, so checking them against the first would only add noise.
        self.unknown.ambiguous.insert(earlier);
    }

    fn used_early(&mut self, early: EarlyUse, symbol: SymbolId, declared_at: Span) {
        let Symbol { spelling: name, declaration, .. } = &self.model.symbols[symbol];
        let is_its_own_part =
            declaration.contains(early.span) && declared_at.start < early.span.start;
        let text = if is_its_own_part {
            format!("`{name}` is used in its own declaration")
        } else {
            let line = self.sources.line(declared_at);
            format!("`{name}` is used before its declaration on line {line}")
        };
        let mut diagnostic = Diagnostic::new(codes::USED_BEFORE_DECLARATION, early.span, text)
            .label("used here")
            .related(declared_at, format!("`{name}` is declared here"));
        let help = match self.model.symbols[symbol].kind {
            SymbolKind::Type if is_its_own_part => {
                "a type can contain itself only through a pointer"
            }
            SymbolKind::Routine(_) => {
                "move the declaration up, or announce it earlier with `forward`"
            }
            _ => "move the declaration above its first use",
        };
        match early.meaning {
            EarlyMeaning::Reported(position) => self.diagnostics[position] = diagnostic.help(help),
            EarlyMeaning::Outer(outer) => {
                if let Some(outer) = self.model.symbols[outer].span {
                    diagnostic =
                        diagnostic.related(outer, format!("this outer `{name}` is hidden"));
                }
                let rule = "a name has one meaning in the whole of a block, record or parameter \
                            list, so the later declaration hides the outer one here too";
                self.report(diagnostic.note(rule).help("give the inner one another name"));
            }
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
                    Found { symbol, read_only, with: None }
                }
            };
            Some((found, id))
        })
    }

    /// Finds a name and records the use, or reports that it is undeclared.
    pub fn resolve(&mut self, ident: &Ident) -> Option<Found> {
        let Some((found, home)) = self.search(ident.name) else {
            if let Some(position) = self.undeclared(ident) {
                self.mark_early_use(ident, EarlyMeaning::Reported(position), ScopeId::PREDECLARED);
            }
            return None;
        };
        if home == ScopeId::PREDECLARED && self.means_hidden_constant(ident, found.symbol) {
            return None;
        }
        if self.dialect.whole_block_scope {
            self.mark_early_use(ident, EarlyMeaning::Outer(found.symbol), home);
        }
        self.bind(ident, found.symbol, UseKind::Open);
        (!self.unknown.ambiguous.contains(&found.symbol)).then_some(found)
    }

    fn mark_early_use(&mut self, ident: &Ident, meaning: EarlyMeaning, home: ScopeId) {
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
            && let Shape::Enumeration(constants) = self.model.shape(ty)
            && let Some(name) = names.next().filter(|_| self.dialect.units_and_modes)
            && let Some(&symbol) =
                constants.iter().find(|&&constant| self.model.symbols[constant].name == name.name)
        {
            self.bind(name, symbol, UseKind::Selected);
            return Some((Found { symbol, ..found }, taken + 1));
        }
        Some((found, taken))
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
