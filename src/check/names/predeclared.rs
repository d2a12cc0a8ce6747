//! The types, constants, files and routines that every program has.

use strum::VariantArray;

use crate::check::Checker;
use crate::library::{Builtin, Unit};
use crate::limits::MAXINT;
use crate::model::{
    Entry, Role, Routine, RoutineId, ScopeId, ScopeKind, Shape, Symbol, SymbolKind, Type, TypeId,
    Value, Variable,
};
use crate::source::Span;
use crate::syntax::Names;

const TYPES: [(&str, TypeId); 5] = [
    ("integer", TypeId::INTEGER),
    ("real", TypeId::REAL),
    ("char", TypeId::CHAR),
    ("boolean", TypeId::BOOLEAN),
    ("text", TypeId::TEXT),
];

const CONSTANTS: [(&str, TypeId, i64); 3] = [
    ("false", TypeId::BOOLEAN, 0),
    ("true", TypeId::BOOLEAN, 1),
    ("maxint", TypeId::INTEGER, MAXINT),
];

/// In the order of `SymbolId::INPUT` and `SymbolId::OUTPUT`.
const FILES: [&str; 2] = ["input", "output"];

fn predeclared() -> impl Iterator<Item = (&'static str, SymbolKind, TypeId)> {
    let variable = Variable::new(Role::Local);
    let files = FILES.map(|name| (name, SymbolKind::Variable(variable), TypeId::TEXT));
    let constants =
        CONSTANTS.map(|(name, ty, value)| (name, SymbolKind::Constant(Value::Ordinal(value)), ty));
    let routines = Builtin::VARIANTS.iter().filter(|r| r.description().units[0] == Unit::Standard);
    (files.into_iter().chain(constants))
        .chain(TYPES.map(|(name, ty)| (name, SymbolKind::Type, ty)))
        .chain(routines.map(|&r| (r.into(), SymbolKind::Builtin(r), TypeId::ERROR)))
}

/// Adds the predeclared names, which `check` expects to find.
pub fn intern_predeclared(names: &mut Names) {
    for (spelling, ..) in predeclared() {
        names.intern(spelling);
    }
}

impl Checker<'_> {
    pub fn predeclare(&mut self) {
        self.model.routines.push(Routine::default());
        self.new_scope(ScopeKind::Predeclared, self.scope, RoutineId::MAIN, Span::default());
        // In the order of the constants of `TypeId`.
        for shape in [
            Shape::Error,
            Shape::Integer,
            Shape::Real,
            Shape::Char,
            Shape::Enumeration(Vec::new()),
            Shape::File { packed: false, component: TypeId::CHAR },
            Shape::Nil,
            Shape::Set { packed: None, base: None },
        ] {
            self.new_type(shape, None);
        }
        for (spelling, kind, ty) in predeclared() {
            let name = self.syntax.names.find(spelling).expect("the names have been interned");
            let symbol = self.model.symbols.push(Symbol {
                name,
                spelling: spelling.into(),
                span: None,
                declaration: Span::default(),
                scope: ScopeId::PREDECLARED,
                kind,
                ty,
            });
            match (&self.model.symbols[symbol].kind, &mut self.model.types[ty]) {
                (SymbolKind::Type, ty) => ty.name = Some(symbol),
                (SymbolKind::Constant(_), Type { shape: Shape::Enumeration(values), .. }) => {
                    values.push(symbol);
                }
                (SymbolKind::Variable(_), _) => {
                    self.allocate_local(symbol);
                    // Pascal declares the standard files by listing them in the program heading.
                    if self.dialect.heading_declares_files {
                        continue;
                    }
                }
                _ => {}
            }
            self.enter_implied(ScopeId::PREDECLARED, spelling, symbol);
            if self.dialect.predeclared_names {
                self.enter(Span::default(), Entry { symbol, read_only: None });
            }
        }
    }
}
