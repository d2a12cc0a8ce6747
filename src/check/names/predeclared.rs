//! Declares what every program has, and the names of the library's units.

use rustc_hash::FxHashMap;
use strum::VariantArray;

use crate::check::Checker;
use crate::library::{Builtin, CONSTANTS, Global, Literal, TYPES, Unit};
use crate::limits::MAXINT;
use crate::model::typed::{Expr, Initial, Place, Statement, StatementKind};
use crate::model::{
    Entry, Id, Role, Routine, RoutineId, ScopeId, ScopeKind, Symbol, SymbolId, SymbolKind, TypeId,
    TypeKind, Value, Variable,
};
use crate::source::Span;
use crate::syntax::Names;

/// The names that are not in the library's tables. The files are in the order of their ids.
const CORE: [&str; 13] = [
    "input",
    "output",
    "false",
    "true",
    "maxint",
    "integer",
    "real",
    "char",
    "boolean",
    "text",
    "stdout",
    "erroutput",
    HIDDEN,
];

/// What a variable that the checker makes is called. No scope shows it.
const HIDDEN: &str = "(value)";

#[derive(Default)]
pub struct Predeclared {
    globals: FxHashMap<SymbolId, Global>,
    /// The names of each unit that a `uses` clause has asked for.
    unit_scopes: Vec<(Unit, ScopeId)>,
    /// How many symbols there are before those of the library's tables.
    core_symbols: usize,
}

impl Predeclared {
    pub fn first_of_library(&self) -> SymbolId {
        SymbolId::new(self.core_symbols)
    }
}

/// Adds the predeclared names, which `check` expects to find.
pub fn intern_predeclared(names: &mut Names) {
    let types = TYPES.iter().flat_map(|(_, types)| *types);
    let enumerated = types.clone().flat_map(|&(_, definition)| names_in(definition));
    let constants = CONSTANTS.iter().flat_map(|(_, constants)| *constants).map(|&(name, _)| name);
    let all =
        (CORE.into_iter().chain(constants).chain(enumerated).chain(types.map(|&(name, _)| name)))
            .chain(Builtin::VARIANTS.iter().map(|routine| routine.name()))
            .chain(Global::VARIANTS.iter().map(|variable| variable.name()));
    all.for_each(|spelling| _ = names.intern(spelling));
}

/// The constants or fields of a definition such as `(a, b)` or `record (a, b): word`.
pub fn names_in(definition: &str) -> impl Iterator<Item = &str> {
    let list = definition.split_once('(').and_then(|(_, rest)| Some(rest.split_once(')')?.0));
    list.into_iter().flat_map(|list| list.split(", "))
}

/// The rows of one of the library's tables that belong to some units.
fn in_units<'t, T>(table: &'t [(Unit, &'t [T])], units: &[Unit]) -> impl Iterator<Item = &'t T> {
    table.iter().filter(|(unit, _)| units.contains(unit)).flat_map(|(_, rows)| *rows)
}

impl Checker<'_> {
    pub fn predeclare(&mut self) {
        self.model.routines.push(Routine::default());
        self.new_scope(ScopeKind::Predeclared, self.scope, RoutineId::MAIN, Span::default());
        self.make_fixed_types();

        for spelling in ["input", "output"] {
            let file = self.library_symbol(spelling, SymbolKind::local_variable(), TypeId::TEXT);
            self.allocate_local(file);
            if !self.dialect.heading_declares_files {
                self.show_predeclared(spelling, file);
            }
        }

        let truth = [("false", 0), ("true", 1)].map(|(spelling, value)| {
            self.declare_in_library(
                spelling,
                SymbolKind::Constant(Value::Ordinal(value)),
                TypeId::BOOLEAN,
            )
        });
        self.model.types[TypeId::BOOLEAN].kind = TypeKind::Enumeration(truth.into());

        let integer = self.plain_integer_type(self.dialect);
        let maxint = Value::Ordinal(self.model.bounds(integer).1.min(MAXINT));
        self.declare_in_library("maxint", SymbolKind::Constant(maxint), integer);
        let types = [integer, TypeId::REAL, TypeId::CHAR, TypeId::BOOLEAN, TypeId::TEXT];
        for (spelling, ty) in ["integer", "real", "char", "boolean", "text"].into_iter().zip(types)
        {
            self.declare_in_library(spelling, SymbolKind::Type, ty);
        }
        if self.dialect.library {
            self.show_predeclared("stdout", SymbolId::OUTPUT);
        }

        self.predeclared.core_symbols = self.model.symbols.len();
        let dialect = self.dialect;
        let units: Vec<Unit> = Unit::VARIANTS
            .iter()
            .copied()
            .filter(|unit| match unit {
                Unit::Standard => dialect.buffer_variables,
                Unit::P4 => dialect.compiler_files,
                Unit::System => dialect.library,
                _ => dialect.whole_library,
            })
            .collect();
        self.declare_units(&units);
    }

    /// A scope that holds the names of one unit, and is inside no other.
    pub fn library_scope(&mut self, unit: Unit) -> ScopeId {
        if let Some(&(_, scope)) =
            self.predeclared.unit_scopes.iter().find(|(known, _)| *known == unit)
        {
            return scope;
        }
        let scope =
            self.new_scope(ScopeKind::Predeclared, self.scope, RoutineId::MAIN, Span::default());
        match unit {
            Unit::System => {
                self.model.scopes[scope].entries =
                    self.model.scopes[ScopeId::PREDECLARED].entries.clone()
            }
            _ => self.within(scope, |checker| checker.declare_units(&[unit])),
        }
        self.predeclared.unit_scopes.push((unit, scope));
        scope
    }

    fn declare_units(&mut self, units: &[Unit]) {
        for &routine in Builtin::VARIANTS {
            if routine.description().units.iter().any(|unit| units.contains(unit)) {
                let kind = SymbolKind::Builtin(routine);
                self.declare_in_library(routine.name(), kind, TypeId::ERROR);
            }
        }

        for &(spelling, _) in in_units(&TYPES, units) {
            // Messages call a type by its first name, so `string` is what it is in the main program.
            let end = self.syntax.units.first().map_or(0, |main| main.block.span.end);
            let ty = if spelling == "string" {
                self.plain_string(Span::point(end))
            } else {
                self.library_type(spelling)
            };
            self.declare_in_library(spelling, SymbolKind::Type, ty);
            if let TypeKind::Enumeration(constants) = self.model.type_kind(ty).clone() {
                constants
                    .into_iter()
                    .for_each(|symbol| self.enter(Span::default(), Entry::of(symbol)));
            }
        }

        for &(spelling, literal) in in_units(&CONSTANTS, units) {
            let (value, ty) = self.library_constant(literal);
            self.declare_in_library(spelling, SymbolKind::Constant(value), ty);
        }

        for &global in
            Global::VARIANTS.iter().filter(|global| units.contains(&global.description().unit))
        {
            let ty = self.library_type(global.description().ty);
            let symbol = self.declare_in_library(global.name(), SymbolKind::local_variable(), ty);
            self.predeclared.globals.insert(symbol, global);
            if global == Global::StdErr {
                self.show_predeclared("erroutput", symbol);
            }
        }
    }

    fn library_constant(&mut self, literal: Literal) -> (Value, TypeId) {
        let span = Span::default();
        match literal {
            Literal::Integer(value) => (
                Value::Ordinal(value),
                self.integer(value.into(), span).map_or(TypeId::ERROR, |n| n.ty),
            ),
            Literal::Real(value) if !value.is_finite() && self.dialect.sized_arithmetic => {
                (Value::Real(value.into()), TypeId::SINGLE)
            }
            Literal::Real(value) => (Value::Real(value.into()), self.best_real()),
            Literal::Char(value) => (Value::Ordinal(value.into()), TypeId::CHAR),
            Literal::Text(text) => (Value::Text(text.as_bytes().into()), TypeId::STRING),
            Literal::Chars(others) => {
                let runs =
                    others.bytes().map(|byte| (byte.into(), byte.into())).chain([(0, b' '.into())]);
                let runs = crate::check::expressions::folding::merged(runs.collect());
                (Value::Set(runs.into()), self.set_value_type(None, Some(TypeId::CHAR)))
            }
        }
    }

    /// Makes a predeclared symbol that no scope shows.
    pub fn library_symbol(&mut self, spelling: &str, kind: SymbolKind, ty: TypeId) -> SymbolId {
        let name = self.syntax.names.find(spelling).expect("the names have been interned");
        let is_type = matches!(kind, SymbolKind::Type);
        let symbol = self.model.symbols.push(Symbol {
            name,
            spelling: spelling.into(),
            span: None,
            declaration: Span::default(),
            scope: ScopeId::PREDECLARED,
            kind,
            ty,
        });
        if is_type {
            self.model.types[ty].name.get_or_insert(symbol);
        }
        symbol
    }

    fn declare_in_library(&mut self, spelling: &str, kind: SymbolKind, ty: TypeId) -> SymbolId {
        let symbol = self.library_symbol(spelling, kind, ty);
        self.show_predeclared(spelling, symbol);
        symbol
    }

    fn show_predeclared(&mut self, spelling: &str, symbol: SymbolId) {
        if !self.dialect.predeclared_names {
            return self.enter_implied(self.scope, spelling, symbol);
        }
        let name = self.syntax.names.find(spelling).expect("the names have been interned");
        self.model.scopes[self.scope].entries.insert(name, Entry::of(symbol));
    }

    /// Makes a symbol that the source does not declare, such as the bound of an open array.
    pub fn hidden_symbol_for(&mut self, role: Role, ty: TypeId) -> SymbolId {
        let symbol = self.library_symbol(HIDDEN, SymbolKind::Variable(Variable::new(role)), ty);
        self.model.symbols[symbol].scope = self.scope;
        symbol
    }

    /// A local variable, for a value that must be worked out only once.
    pub fn hidden_variable(&mut self, ty: TypeId, span: Span) -> Place {
        let variable = self.hidden_symbol_for(Role::Local, ty);
        self.allocate_local(variable);
        self.entire_variable(variable, span)
    }

    /// Gives a variable of the library its room and its first value, when it is first used.
    pub fn note_use_of_global(&mut self, symbol: SymbolId, span: Span) {
        let Some(global) = self.predeclared.globals.remove(&symbol) else { return };
        self.model.globals.insert(global, symbol);
        self.allocate_local(symbol);
        if let Some(value) = global.description().first_value {
            let place = self.entire_variable(symbol, span);
            let value = Initial::Value(Expr::ordinal(value, place.ty, span));
            self.model
                .initialization
                .insert(0, Statement { kind: StatementKind::Initialize(place, value), span });
        }
    }
}
