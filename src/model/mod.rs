//! The checked program: its symbols, scopes, types and typed statements.
//! The checker builds it, and every later stage reads it by ids, never by spellings.
//! Begin with `Model`. `queries` and `relations` answer questions about types.

mod describe;
mod layout;
mod nodes;
mod old_layout;
mod queries;
mod record_layout;
mod relations;
mod symbols;
mod table;
pub mod typed;
mod types;

pub use describe::quote;
pub use layout::{
    Layout, Packing, PartLayout, Position, SELECTOR, Scalar, SetWords, TypeFlags, WORD,
};
pub use nodes::{NodeFacts, Operation};
pub use symbols::*;
pub(crate) use table::ids;
pub use table::{Id, Table};
pub use types::*;

use self::typed::Statement;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::dialect::Dialect;
use crate::library::Global;
use crate::source::{CodePage, Span};
use crate::syntax::ast::{Ident, NodeId};

ids!(SymbolId, ScopeId, RoutineId, TypeId, RecordId, PartId, LabelId, WithId);

#[derive(Debug, Default)]
pub struct Model {
    pub dialect: Dialect,
    /// Types have the layout of `old_layout.rs`.
    pub has_old_layout: bool,
    /// What the bytes of the program's strings stand for.
    pub code_page: CodePage,
    pub symbols: Table<SymbolId, Symbol>,
    pub scopes: Table<ScopeId, Scope>,
    pub routines: Table<RoutineId, Routine>,
    pub types: Table<TypeId, Type>,
    pub records: Table<RecordId, Record>,
    pub parts: Table<PartId, VariantPart>,
    /// For each packed set, the first of its bytes that its image has.
    pub set_image_starts: FxHashMap<TypeId, usize>,
    pub labels: Table<LabelId, Label>,
    /// The imported files, by their places among the units, each after those that it imports.
    pub imported: Vec<usize>,
    /// The type of the record that each `with` opens.
    pub withs: Table<WithId, TypeId>,
    /// The symbol that each occurrence of a name declares or uses, by `IdentId`.
    pub bindings: Vec<Option<SymbolId>>,
    /// What is known of each expression and designator, by `NodeId`.
    pub node_facts: Vec<Option<NodeFacts>>,
    /// Every occurrence of a name that is not its declaration.
    pub uses: Vec<Use>,
    /// What gives the outermost variables their first values, before any unit's statements run.
    pub initialization: Vec<Statement>,
    /// The units, in the order in which they are initialised.
    pub units: Vec<UnitCode>,
    /// The library's variables that the program uses. They are locals of the main program.
    pub globals: FxHashMap<Global, SymbolId>,
    /// Each text that has been padded, or given another array type than ISO Pascal gives it.
    pub fitted_literals: FxHashMap<Span, (std::sync::Arc<[u8]>, TypeId)>,
    /// The square brackets that list elements or arguments, and are no set.
    pub bracket_lists: FxHashSet<Span>,
    /// The value of each constant expression that is written with operators or calls, but for sets.
    pub folded: FxHashMap<NodeId, Value>,
    /// The text of those that stand where a constant is required.
    pub required_constants: Vec<Span>,
    /// In ISO Pascal, the first type cast, or undeclared name that Turbo Pascal predeclares.
    pub first_turbo_use: Option<Span>,
}

/// What a unit runs around the main program.
#[derive(Debug)]
pub struct UnitCode {
    pub initialization: Vec<Statement>,
    pub finalization: Vec<Statement>,
}

#[derive(Clone, Copy, Debug)]
pub struct Use {
    pub symbol: SymbolId,
    pub span: Span,
    /// The innermost scope around the use.
    pub scope: ScopeId,
    pub kind: UseKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UseKind {
    /// The name was found through the scopes around it.
    Open,
    /// A field after a dot.
    Selected,
    /// An export list, the program heading, or the second heading of a forward routine.
    Listed,
}

impl RoutineId {
    pub const MAIN: RoutineId = RoutineId(0);
}

impl ScopeId {
    pub const PREDECLARED: ScopeId = ScopeId(0);
}

impl SymbolId {
    pub const INPUT: SymbolId = SymbolId(0);
    pub const OUTPUT: SymbolId = SymbolId(1);
}

impl Model {
    pub fn binding(&self, ident: &Ident) -> Option<SymbolId> {
        self.bindings[ident.id.0 as usize]
    }

    pub fn spelling(&self, symbol: SymbolId) -> &str {
        &self.symbols[symbol].spelling
    }

    /// The scope and those around it, innermost first.
    pub fn scope_chain(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&scope| self.scopes[scope].parent)
    }

    /// The innermost block, module or `with` of a routine that holds a statement.
    pub fn scope_at(&self, routine: RoutineId, statement: Span) -> ScopeId {
        let around = self.scopes.iter().filter(|(_, scope)| {
            matches!(
                scope.kind,
                ScopeKind::Block | ScopeKind::Module | ScopeKind::File | ScopeKind::With(..)
            ) && scope.routine == routine
                && scope.span.contains(statement)
        });
        let innermost = around.max_by_key(|&(id, scope)| (scope.span.start, id)).map(|(id, _)| id);
        innermost.or(self.routines[routine].scope).unwrap_or(ScopeId::PREDECLARED)
    }

    /// The routine and those around it, innermost first.
    pub fn routine_chain(&self, routine: RoutineId) -> impl Iterator<Item = RoutineId> {
        std::iter::successors(Some(routine), |&routine| self.routines[routine].parent)
    }

    /// The routine whose frame holds the symbol. Modules do not count.
    pub fn owner(&self, symbol: SymbolId) -> RoutineId {
        match self.symbols[symbol].kind {
            SymbolKind::Variable(Variable { is_static: true, .. }) => RoutineId::MAIN,
            _ => self.scopes[self.symbols[symbol].scope].routine,
        }
    }

    pub fn routine_name(&self, routine: RoutineId) -> &str {
        self.routines[routine].symbol.map_or("the main program", |symbol| self.spelling(symbol))
    }

    pub fn callee_name(&self, call: &typed::Call) -> &str {
        call.symbol().map_or("the procedural value", |symbol| self.spelling(symbol))
    }

    pub fn routine_of(&self, symbol: SymbolId) -> Option<RoutineId> {
        if let SymbolKind::Routine(routine) = self.symbols[symbol].kind {
            Some(routine)
        } else {
            None
        }
    }

    /// The signature of a routine or a formal routine.
    pub fn signature(&self, symbol: SymbolId) -> Option<&Signature> {
        match &self.symbols[symbol].kind {
            SymbolKind::Routine(routine) => Some(&self.routines[*routine].signature),
            SymbolKind::Formal { signature, .. } => Some(signature),
            _ => None,
        }
    }

    /// Whether an assignment can name the symbol: a variable, or a function of the user's.
    pub fn is_assignable(&self, symbol: SymbolId) -> bool {
        match self.symbols[symbol].kind {
            SymbolKind::Routine(routine) => self.routines[routine].result.is_some(),
            ref kind => matches!(kind, SymbolKind::Variable(_)),
        }
    }

    pub fn variable(&self, symbol: SymbolId) -> &Variable {
        match &self.symbols[symbol].kind {
            SymbolKind::Variable(variable) => variable,
            other => unreachable!("the checker allows only a variable here, not {other:?}"),
        }
    }

    /// `None` unless the symbol is a variable.
    pub fn role(&self, symbol: SymbolId) -> Option<Role> {
        if let SymbolKind::Variable(own) = self.symbols[symbol].kind {
            Some(own.role)
        } else {
            None
        }
    }

    /// Whether a variable is a local to which nothing gives a first value.
    pub fn starts_with_no_value(&self, symbol: SymbolId) -> bool {
        let Variable { role, is_static, .. } = *self.variable(symbol);
        let is_zeroed = self.dialect.zeroed_globals && self.owner(symbol) == RoutineId::MAIN;
        role == Role::Local && !is_static && !is_zeroed && self.symbols[symbol].span.is_some()
    }

    pub fn field(&self, symbol: SymbolId) -> &Field {
        match &self.symbols[symbol].kind {
            SymbolKind::Field(field) => field,
            other => unreachable!("the checker allows only a field here, not {other:?}"),
        }
    }

    /// `None` if the field is hidden from a scope; otherwise the place that makes it read-only, if any.
    pub fn field_access(&self, field: SymbolId, from: ScopeId) -> Option<Option<Span>> {
        let Symbol { name, scope, span, .. } = self.symbols[field];
        let record = &self.records[self.field(field).record];
        let mut read_only = None;
        let mut declaration_is_exported = true;
        for id in self.scope_chain(scope) {
            let scope = &self.scopes[id];
            match scope.kind {
                ScopeKind::Record | ScopeKind::Parameters => continue,
                ScopeKind::Module if !self.scope_chain(from).any(|s| s == id) => {}
                _ => break,
            }
            declaration_is_exported &=
                record.declared_with.iter().any(|n| scope.exports.contains(n));
            if !declaration_is_exported && !scope.exports.contains(&name) {
                return None;
            }
            if scope.read_only_exports.contains(&name) {
                read_only = span;
            }
        }
        Some(read_only)
    }

    /// The file variables of the main program and of its modules.
    pub fn outermost_files(&self) -> impl Iterator<Item = SymbolId> {
        let variables = self.routines[RoutineId::MAIN].locals.iter().copied();
        variables.filter(|&variable| self.file_component(self.symbols[variable].ty).is_some())
    }

    /// The outermost file of this name, preferring what the main program's own scope shows.
    pub fn outermost_file(&self, name: &str) -> Option<SymbolId> {
        let name = name.to_lowercase();
        let shown = &self.scopes[self.routines[RoutineId::MAIN].scope?].entries;
        let is_hidden = |file: SymbolId| {
            shown.get(&self.symbols[file].name).is_none_or(|entry| entry.symbol != file)
        };
        let namesakes =
            self.outermost_files().filter(|&file| self.spelling(file).to_lowercase() == name);
        namesakes.min_by_key(|&file| is_hidden(file))
    }
}
