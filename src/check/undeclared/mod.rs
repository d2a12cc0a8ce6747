//! Explains a name that is not found: a misspelling, a hidden name, or a habit from elsewhere.
//! Begin with `undeclared`, which tries each explanation in turn.

mod foreign;
mod usage;
mod wrong_kind;

use rustc_hash::FxHashSet;

use self::usage::Usage;
use crate::check::Checker;
use crate::diagnostic::{Diagnostic, alphabets, codes, prose};
use crate::library::{Unit, home_of};
use crate::model::{RoutineId, ScopeId, ScopeKind, Symbol, SymbolId, SymbolKind};
use crate::source::{Language, Span};
use crate::syntax::Name;
use crate::syntax::ast::Ident;
use crate::syntax::tokens::{is_reserved, is_word_character};

/// Each suggestion compares against every visible name, so only the first messages get one.
const MAX_SUGGESTIONS: usize = 200;
const MAX_SHORT_WORD: usize = 4;

#[derive(Default)]
pub(super) struct UnknownNames {
    reported: FxHashSet<(RoutineId, Name)>,
    /// Scopes that may have more names than the tree shows, because of an earlier error.
    pub incomplete: FxHashSet<ScopeId>,
    /// The words of declarations that a syntax error has cut short. Any may have been declared.
    lost: FxHashSet<String>,
    /// Types that have been used as variables, most likely for want of one `var`.
    pub taken_for_variables: FxHashSet<SymbolId>,
    /// Symbols whose name was declared twice.
    pub ambiguous: FxHashSet<SymbolId>,
}

impl Checker<'_> {
    /// Reports a name once in each routine, and gives the position of the message.
    pub(super) fn undeclared(&mut self, ident: &Ident) -> Option<usize> {
        let is_incomplete = |scope| self.unknown.incomplete.contains(&scope);
        if self.model.scope_chain(self.scope).any(is_incomplete)
            || self.is_casualty(ident)
            || !self.unknown.reported.insert((self.routine(), ident.name))
        {
            return None;
        }
        if self.unlisted_file(ident).is_some() || self.blame_absent_unit(ident) {
            return None;
        }

        let name = self.sources.text(ident.span);
        let plain =
            Diagnostic::new(codes::UNDECLARED, ident.span, format!("`{name}` is not declared"));
        let diagnostic = if self.unknown.reported.len() > MAX_SUGGESTIONS {
            plain
        } else {
            self.hidden_name(ident)
                .or_else(|| self.look_alike(ident))
                .or_else(|| self.foreign_name(ident))
                .or_else(|| Some(plain.clone().did_you_mean(self.near_name(ident)?)))
                .unwrap_or_else(|| self.how_to_declare(plain, ident))
        };

        if home_of(self.syntax.names.text(ident.name)) == Some(Unit::System)
            && !self.is_declared_elsewhere(ident)
        {
            self.model.first_turbo_use.get_or_insert(ident.span);
        }
        if diagnostic.code == codes::LEFT_OUT {
            self.lose_names_in(ident.span);
        }
        self.report(diagnostic);
        Some(self.diagnostics.len() - 1)
    }

    /// Reports a name such as `red` if a module has it, so that it cannot mean the library's unseen.
    pub(super) fn means_hidden_constant(&mut self, ident: &Ident, predeclared: SymbolId) -> bool {
        let is_constant = matches!(self.model.symbols[predeclared].kind, SymbolKind::Constant(_));
        let is_colour = || home_of(self.syntax.names.text(ident.name)) == Some(Unit::Crt);
        if !(is_constant
            && self.dialect.whole_library
            && self.model.is_integer(self.model.symbols[predeclared].ty)
            && is_colour())
        {
            return false;
        }
        let hidden = self.hidden_name(ident);
        let is_hidden = hidden.is_some();
        self.diagnostics.extend(hidden);
        is_hidden
    }

    /// Notes a constant or a type that the parser has given up on.
    pub(super) fn lose_names_in(&mut self, damaged: Span) {
        let words = self.sources.text(damaged).split(|c| !is_word_character(c));
        self.unknown.lost.extend(words.map(str::to_lowercase));
    }

    /// Whether a name may be unknown only because of a syntax error that has been reported.
    pub(super) fn is_casualty(&self, ident: &Ident) -> bool {
        self.unknown.lost.contains(self.syntax.names.text(ident.name))
            || is_reserved(self.sources.text(ident.span), self.dialect.language)
    }

    fn namesakes(&self, ident: &Ident) -> impl Iterator<Item = (SymbolId, &Symbol)> {
        self.model.symbols.iter().filter(|(_, symbol)| symbol.name == ident.name)
    }

    fn is_declared_elsewhere(&self, ident: &Ident) -> bool {
        self.namesakes(ident).any(|(_, symbol)| symbol.span.is_some())
    }

    fn hidden_name(&self, ident: &Ident) -> Option<Diagnostic> {
        let name = self.sources.text(ident.span);
        for scope in self.model.scope_chain(self.scope).map(|scope| &self.model.scopes[scope]) {
            if let ScopeKind::With(_, record) = scope.kind
                && let Some(&field) = self.model.records[record].by_name.get(&ident.name)
            {
                return Some(self.hidden_field(field, ident.span));
            }
            let imports = scope.entries.values().filter(|entry| {
                matches!(self.model.symbols[entry.symbol].kind, SymbolKind::Import(file)
                    if self.model.scopes[file].entries.contains_key(&ident.name))
            });
            if let Some(import) = imports.map(|entry| entry.symbol).min() {
                let full = format!("{}.{name}", self.model.spelling(import));
                let text = format!("`{name}` is not declared here; the imported one is `{full}`");
                let diagnostic = Diagnostic::new(codes::UNDECLARED, ident.span, text);
                return Some(diagnostic.replace("name the module too", ident.span, full));
            }
        }

        let (hidden, _) = self.namesakes(ident).find(|&(id, symbol)| {
            self.model.scopes[symbol.scope].kind == ScopeKind::Module
                && self.model.routine_chain(self.routine()).any(|r| r == self.model.owner(id))
                && self.sources.file(symbol.declaration).base == self.sources.file(ident.span).base
        })?;
        Some(self.hidden_symbol(hidden, ident.span))
    }

    /// A name that differs from a declared one, or from a keyword, only in the alphabet of some letters.
    fn look_alike(&self, ident: &Ident) -> Option<Diagnostic> {
        let name = self.sources.text(ident.span);
        let seen = alphabets::as_latin(name).to_lowercase();
        let twin = self.model.symbols.values().iter().find(|symbol| {
            !(name.is_ascii() && symbol.spelling.is_ascii())
                && alphabets::as_latin(&symbol.spelling).to_lowercase() == seen
                && self.search(symbol.name).is_some()
        });
        let keyword = Some(&*seen).filter(|word| is_reserved(word, self.dialect.language));
        let meant = twin.map(|twin| &*twin.spelling).or(keyword)?;

        let error = |why| {
            Diagnostic::new(
                codes::UNDECLARED,
                ident.span,
                format!("this name is not declared: {why}"),
            )
        };
        Some(match alphabets::disguised_letter(name) {
            Some(why) => error(why).replace("change the letters", ident.span, meant),
            None => error(format!("the declared {}", alphabets::disguised_letter(meant)?))
                .related(twin?.span?, "type this again, in Latin letters"),
        })
    }

    fn near_name(&self, ident: &Ident) -> Option<&str> {
        let visible = self.model.scope_chain(self.scope).flat_map(|scope| {
            let scope = &self.model.scopes[scope];
            let fields = match scope.kind {
                ScopeKind::With(_, record) => Some(self.model.records[record].by_name.values()),
                _ => None,
            };
            let entries = scope.entries.values().map(|entry| entry.symbol);
            entries.chain(fields.into_iter().flatten().copied())
        });

        let name = self.sources.text(ident.span);
        let usage = self.usage(ident);
        let fitting = visible.filter(|&symbol| usage.fits(symbol, &self.model));
        let is_familiar = |&symbol: &SymbolId| match self.model.symbols[symbol] {
            Symbol { kind: SymbolKind::Builtin(routine), .. } => {
                routine.description().units[0] == Unit::Standard
            }
            Symbol { span, .. } => span.is_some() || symbol < self.predeclared.first_of_library(),
        };
        let (familiar, library): (Vec<_>, Vec<_>) = fitting.partition(is_familiar);

        let nearest = |symbols: Vec<SymbolId>| {
            prose::near_spelling(
                name,
                symbols.into_iter().map(|symbol| self.model.spelling(symbol)),
            )
        };
        // The library is so large that many a short word is near one of its names.
        nearest(familiar).or_else(|| {
            nearest(library).filter(|_| name.len() > MAX_SHORT_WORD || usage != Usage::Unknown)
        })
    }

    fn usage(&self, ident: &Ident) -> Usage {
        Usage::of(ident.span, self.sources, self.dialect.language)
    }

    fn how_to_declare(&self, diagnostic: Diagnostic, ident: &Ident) -> Diagnostic {
        let name = self.sources.text(ident.span);
        let elsewhere = self.namesakes(ident).find(|(_, symbol)| symbol.span.is_some());
        match elsewhere {
            Some((field, Symbol { kind: SymbolKind::Field(_), .. })) => self
                .with_declaration(diagnostic, field)
                .help(format!("`{name}` is a field; say whose, as in `variable.{name}`")),
            Some((local, _)) if self.model.owner(local) != RoutineId::MAIN => {
                let owner = self.model.routine_name(self.model.owner(local));
                self.with_declaration(diagnostic, local).help(format!(
                    "that `{name}` exists only inside `{owner}`; pass it as a parameter, \
                     or declare it further out"
                ))
            }
            _ if self.dialect.language == Language::Ratpas => diagnostic.help(format!(
                "declare it after the statements: {}",
                self.usage(ident).declaration(name)
            )),
            _ => diagnostic.help("declare it above the statements that use it"),
        }
    }
}
