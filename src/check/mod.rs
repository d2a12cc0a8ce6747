//! The one checker of scopes and types, for every source language.
//! It binds each name once, and carries on after an error with a type that fits everywhere.
//! Begin with `check`. Each folder adds the methods of one topic to `Checker`.

mod calls;
mod declarations;
mod discipline;
mod expressions;
mod lint;
mod names;
mod probe;
mod statements;
mod types;
mod undeclared;

use crate::diagnostic::{Code, Diagnostic, codes};
use crate::dialect::Dialect;
use crate::model::{Model, RoutineId, ScopeId, ScopeKind, Symbol, SymbolId, SymbolKind};
use crate::source::{CodePage, Language, Sources, Span};
use crate::syntax::ast::{self, Ident};
use crate::syntax::{Notation, Syntax};
use calls::program_files::ListedFiles;
use declarations::overloads::Overloads;
use declarations::routines::Results;
use expressions::constants::Constants;
use names::Lookups;
use names::imports::Imports;
use names::predeclared::Predeclared;
use names::units::Units;
use statements::labels::Jumps;
use statements::loops::Loops;
use statements::threats::Threats;
use statements::withs::OpenRecords;
use types::PendingTypes;
use types::library::LibraryTypes;
use types::making::SharedTypes;
use undeclared::UnknownNames;

pub use names::predeclared::intern_predeclared;
pub use probe::{Probe, Question, check_probe};

/// Checks a program. The model is complete only if no error is reported.
pub fn check(
    syntax: &Syntax,
    sources: &Sources,
    dialect: Dialect,
    has_old_layout: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Model {
    let model = checked(syntax, sources, dialect, has_old_layout, diagnostics).model;
    discipline::enforce(syntax, &model, sources, diagnostics);
    lint::warn(syntax, &model, sources, diagnostics);
    model
}

/// The checker at the end of a program.
fn checked<'a>(
    syntax: &'a Syntax,
    sources: &'a Sources,
    dialect: Dialect,
    has_old_layout: bool,
    diagnostics: &'a mut Vec<Diagnostic>,
) -> Checker<'a> {
    let dialect = syntax.units.first().map_or(dialect, |main| dialect_of(main, syntax, dialect));
    let mut checker = Checker {
        syntax,
        sources,
        diagnostics,
        dialect,
        model: Model {
            dialect,
            has_old_layout,
            code_page: if syntax.notation == Notation::Fpc {
                sources.code_page()
            } else {
                CodePage::Utf8
            },
            bindings: vec![None; syntax.names.occurrences()],
            node_facts: vec![None; syntax.names.nodes as usize],
            ..Model::default()
        },
        scope: ScopeId::PREDECLARED,
        declaring: Declaring::default(),
        lookups: Lookups::default(),
        unknown: UnknownNames::default(),
        types: PendingTypes::default(),
        threats: Threats::default(),
        jumps: Jumps::default(),
        withs: OpenRecords::default(),
        imports: Imports::default(),
        heading: ListedFiles::default(),
        results: Results::default(),
        overloads: Overloads::default(),
        constants: Constants::default(),
        loops: Loops::default(),
        units: Units::default(),
        predeclared: Predeclared::default(),
        shared_types: SharedTypes::default(),
        library_types: LibraryTypes::default(),
    };

    checker.predeclare();
    if let Some(main) = syntax.units.first() {
        checker.program(main);
    }
    checker
}

/// The dialect that a file's `{$mode}` has chosen, where the rules have modes.
fn dialect_of(unit: &ast::Unit, syntax: &Syntax, rules: Dialect) -> Dialect {
    let end = Span::point(unit.block.span.end);
    if rules.units_and_modes { syntax.settings.at(end).mode.dialect() } else { rules }
}

/// What every part reads and builds, then each part's own state, whose fields only it can reach.
struct Checker<'a> {
    syntax: &'a Syntax,
    sources: &'a Sources,
    diagnostics: &'a mut Vec<Diagnostic>,
    dialect: Dialect,
    model: Model,
    /// The innermost scope around what is being checked.
    scope: ScopeId,
    declaring: Declaring<'a>,
    lookups: Lookups,
    unknown: UnknownNames,
    types: PendingTypes<'a>,
    threats: Threats,
    jumps: Jumps,
    withs: OpenRecords,
    imports: Imports,
    heading: ListedFiles<'a>,
    results: Results,
    overloads: Overloads,
    constants: Constants,
    loops: Loops,
    units: Units,
    predeclared: Predeclared,
    shared_types: SharedTypes,
    library_types: LibraryTypes,
}

/// The declaration that is being worked out.
#[derive(Clone, Copy, Default)]
struct Declaring<'a> {
    span: Span,
    names: &'a [Ident],
}

impl<'a> Checker<'a> {
    fn program(&mut self, main: &'a ast::Unit) {
        let span = main.block.span;
        self.model.routines[RoutineId::MAIN].span = span;
        self.check_imported_files();
        self.check_units();
        if main.implementation.is_some() {
            return;
        }
        let outer = self.open_units(&main.uses, ScopeId::PREDECLARED);
        self.scope = self.new_scope(ScopeKind::Block, outer, RoutineId::MAIN, span);
        if let Some(heading) = main.heading.as_ref().filter(|_| self.dialect.heading_declares_files)
        {
            self.declare_standard_files(heading);
        }
        self.model.routines[RoutineId::MAIN].end = self.end_of(span, Some(&main.block));
        self.block(&main.block);
        if let Some(heading) = &main.heading {
            self.check_program_parameters(heading);
        }
    }

    /// Checks the block of the current routine, whose scope is the current one.
    fn block(&mut self, block: &'a ast::Block) {
        let routine = self.routine();
        self.model.routines[routine].scope = Some(self.scope);
        self.declare_labels(&block.labels);
        self.declarations(&block.declarations);
        let body = self.sequence(&block.body, block.span, true);
        self.model.routines[routine].body.extend(body);
        self.check_jumps();
    }

    /// Where a run of the routine with this span ends.
    fn end_of(&self, routine: Span, block: Option<&ast::Block>) -> Span {
        let last = |length: u32| Span::new(routine.end - length, routine.end);
        match block {
            Some(_) if self.dialect.language != Language::Ratpas => last("end".len() as u32),
            Some(block) if block.span != routine => last("}".len() as u32),
            Some(block) if let Some(statement) = block.body.last() => {
                Span::point(statement.span.end)
            }
            _ => last(0),
        }
    }

    fn declarations(&mut self, declarations: &'a [ast::Declaration]) {
        if self.dialect.declarations_in_any_order {
            self.declarations_in_any_order(declarations)
        } else {
            let forwards = self.some_declarations(declarations, Vec::new());
            self.require_bodies(forwards)
        }
    }

    fn routine(&self) -> RoutineId {
        self.model.scopes[self.scope].routine
    }

    /// Does some work with another scope as the current one.
    fn within<T>(&mut self, scope: ScopeId, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.scope, scope);
        let result = work(self);
        self.scope = outer;
        result
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    fn error(&mut self, code: Code, span: Span, text: impl Into<String>) {
        self.report(Diagnostic::new(code, span, text));
    }

    /// A message about something that Free Pascal has.
    fn left_out(&self, span: Span, feature: &str) -> Diagnostic {
        Diagnostic::new(codes::LEFT_OUT, span, format!("ratpas does not support {feature}"))
    }

    /// The source text of a span, for a message.
    fn text(&self, span: Span) -> String {
        self.sources.excerpt(span)
    }

    /// Adds a pointer to where the user declared a symbol.
    fn with_declaration(&self, diagnostic: Diagnostic, symbol: SymbolId) -> Diagnostic {
        let Symbol { span, spelling, .. } = &self.model.symbols[symbol];
        match *span {
            Some(span) => diagnostic.related(span, format!("`{spelling}` is declared here")),
            None => diagnostic,
        }
    }

    /// Reports that a name is not the kind of thing that its place needs.
    fn wrong_kind(&mut self, symbol: SymbolId, span: Span, wanted: &str) {
        let is_reported = match self.model.symbols[symbol] {
            Symbol { kind: SymbolKind::Unknown, .. } => true,
            Symbol { kind: SymbolKind::Type, span: Some(_), .. }
                if self.dialect.language == Language::Ratpas =>
            {
                !self.unknown.taken_for_variables.insert(symbol)
            }
            _ => false,
        };
        if is_reported || self.explains_as_declaration(symbol, span) {
            return;
        }
        let (name, noun) = (self.model.spelling(symbol), self.model.noun(symbol));
        let text = format!("`{name}` is a {noun}, but {wanted} is needed here");
        let diagnostic = Diagnostic::new(codes::WRONG_KIND, span, text);
        let diagnostic = self.with_declaration(diagnostic, symbol);
        let advised = self.advise_on_kind(diagnostic, symbol, wanted);
        self.diagnostics.extend(advised);
    }
}
