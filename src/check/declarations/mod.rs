//! Works out what one declaration of a constant, type or variable means, and gives it room.
//! Begin with `in_order` for a Pascal block, or with `any_order` for a Ratpas one.

pub mod any_order;
pub mod cycles;
mod dependencies;
mod in_order;
mod initial;
pub mod overloads;
mod parameters;
pub mod routines;

use crate::check::{Checker, Declaring};
use crate::diagnostic::codes;
use crate::library::Builtin;
use crate::limits::VARIABLE_CELLS;
use crate::model::{Role, RoutineId, Symbol, SymbolId, SymbolKind, TypeId, Value, Variable};
use crate::syntax::ast;

impl<'a> Checker<'a> {
    pub fn start_declaration(&mut self, declaration: &'a ast::Declaration) {
        self.declaring = Declaring { span: declaration.span, names: declaration.names() };
    }

    /// What the names of a declaration stand for. A routine or module is not handled here.
    pub fn meaning(&mut self, declaration: &'a ast::Declaration) -> (Meaning, TypeId) {
        match &declaration.kind {
            ast::DeclarationKind::Constant { value, .. } => match self.constant(value) {
                Some((value, ty)) => (Meaning::Constant(value), ty),
                None => (Meaning::Unknown, TypeId::ERROR),
            },
            ast::DeclarationKind::Type { definition, .. } => {
                (Meaning::Type, self.type_of(definition))
            }
            ast::DeclarationKind::Variables { ty, .. } => {
                (Meaning::Variable(Variable::new(Role::Local)), self.type_of(ty))
            }
            ast::DeclarationKind::Initialized(declared) => {
                (Meaning::Variable(self.initialized_variable(declared)), self.type_of(&declared.ty))
            }
            ast::DeclarationKind::Synonym { target, .. } => self.synonym(target),
            _ => (Meaning::Unknown, TypeId::ERROR),
        }
    }

    fn synonym(&mut self, target: &ast::Path) -> (Meaning, TypeId) {
        if let Some(symbol) = self.resolve_whole(target.dotted_names()) {
            let Symbol { kind, ty, .. } = &self.model.symbols[symbol];
            match kind {
                SymbolKind::Constant(value) => return (Meaning::Constant(value.clone()), *ty),
                SymbolKind::Type => return (Meaning::Type, *ty),
                SymbolKind::Builtin(Builtin::Pi) => {
                    return (
                        Meaning::Constant(Value::Real(std::f64::consts::PI.into())),
                        TypeId::REAL,
                    );
                }
                _ => self.wrong_kind(symbol, target.span(), "a constant or a type"),
            }
        }
        (Meaning::Unknown, TypeId::ERROR)
    }

    /// Gives a symbol its meaning.
    pub fn define(&mut self, symbol: SymbolId, meaning: &Meaning, ty: TypeId) {
        self.model.symbols[symbol].ty = ty;
        self.model.symbols[symbol].kind = match meaning {
            Meaning::Constant(value) => SymbolKind::Constant(value.clone()),
            Meaning::Type => SymbolKind::Type,
            Meaning::Variable(variable) => SymbolKind::Variable(*variable),
            Meaning::Unknown => SymbolKind::Unknown,
        };
        match meaning {
            Meaning::Variable(_) => self.allocate_local(symbol),
            // A predeclared type keeps its own name.
            Meaning::Type if self.model.types[ty].span.is_some() => {
                self.model.types[ty].name.get_or_insert(symbol);
            }
            _ => {}
        }
    }

    pub fn allocate_local(&mut self, variable: SymbolId) {
        let routine = self.model.owner(variable);
        self.model.routines[routine].locals.push(variable);
        self.allocate(routine, variable, self.model.value_count(self.model.symbols[variable].ty));
    }

    /// Gives a variable or a formal routine its place in a frame, counted in simple values.
    pub fn allocate(&mut self, routine: RoutineId, symbol: SymbolId, values: u32) {
        let start = self.model.routines[routine].frame_values;
        if let SymbolKind::Variable(Variable { offset, .. }) | SymbolKind::Formal { offset, .. } =
            &mut self.model.symbols[symbol].kind
        {
            *offset = start;
        }
        if u64::from(start) + u64::from(values) <= VARIABLE_CELLS {
            self.model.routines[routine].frame_values += values;
            return;
        }
        let Symbol { spelling, span, .. } = &self.model.symbols[symbol];
        let text = format!(
            "with `{spelling}`, the variables of this block hold more than {VARIABLE_CELLS} values"
        );
        self.error(codes::TOO_LARGE, span.unwrap_or_default(), text);
    }
}

pub enum Meaning {
    Constant(Value),
    Type,
    Variable(Variable),
    Unknown,
}
