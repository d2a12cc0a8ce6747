//! Checks a debugger's expression, and makes it a routine inside the one where the program rests.

use super::{Checker, checked};
use crate::diagnostic::Diagnostic;
use crate::limits::SET_VALUES;
use crate::model::typed::{Expr, ExprKind, ProjectionKind, Statement, StatementKind};
use crate::model::{Model, Routine, RoutineId, ScopeId, ScopeKind, SymbolId, TypeId, TypeKind};
use crate::source::Sources;
use crate::syntax::{Syntax, ast};

/// A larger value is not copied. It can still be shown where it is.
const MAX_RESULT_BYTES: u64 = 1 << 16;

pub struct Question<'a> {
    pub expression: &'a ast::Expr,
    pub scope: ScopeId,
    pub is_condition: bool,
}

/// A routine that works an expression out into its variables, and then aborts.
pub struct Probe {
    pub routine: RoutineId,
    pub expression: Expr,
    /// If the expression is a place, the variables that get its indices.
    pub indices: Vec<SymbolId>,
    pub result: Option<SymbolId>,
}

/// The program's model once more, with the same ids and the probe added, or else the first error.
pub fn check_probe(
    syntax: &Syntax,
    sources: &Sources,
    program: &Model,
    question: Question,
) -> Result<(Model, Probe), Box<Diagnostic>> {
    let mut diagnostics = Vec::new();
    let mut checker =
        checked(syntax, sources, program.dialect, program.has_old_layout, &mut diagnostics);
    let (probe, model) = (checker.probe(question), checker.model);
    match diagnostics.into_iter().find(Diagnostic::is_error) {
        Some(error) => Err(Box::new(error)),
        None => Ok((model, probe)),
    }
}

impl<'a> Checker<'a> {
    fn probe(&mut self, Question { expression, scope, is_condition }: Question<'a>) -> Probe {
        let (parent, span) = (self.model.scopes[scope].routine, expression.span);
        let level = self.model.routines[parent].level + 1;
        let routine =
            Routine { parent: Some(parent), level, span, end: span, ..Routine::default() };
        let routine = self.model.routines.push(routine);
        self.scope = self.new_scope(ScopeKind::Block, scope, routine, span);
        self.model.routines[routine].scope = Some(self.scope);
        if self.dialect.units_and_modes {
            self.dialect = self.syntax.settings.at(span).mode.dialect();
        }

        let expression = self.expression(expression);
        if is_condition {
            self.require(&expression, TypeId::BOOLEAN, "a condition");
        }

        let mut indices = Vec::new();
        if let ExprKind::Variable(place) = &expression.kind {
            for projection in &place.projections {
                if let ProjectionKind::Index(index) = &projection.kind {
                    indices.extend(self.keep(index));
                }
            }
        }
        let result = self.keep(&expression);
        self.add_to_probe(StatementKind::Abort);
        Probe { routine, expression, indices, result }
    }

    /// Works a value out, and gives the variable that then has it, if one can.
    fn keep(&mut self, value: &Expr) -> Option<SymbolId> {
        let (ty, model) = (self.type_to_keep(value.ty), &self.model);
        if [TypeId::ERROR, TypeId::UNTYPED].contains(&ty)
            || model.is_conformant(ty)
            || model.has_file(ty)
            || model.layout(ty).size > MAX_RESULT_BYTES
        {
            self.add_to_probe(StatementKind::Discard(value.clone()));
            return None;
        }
        let place = self.hidden_variable(ty, value.span);
        let variable = place.entire();
        self.add_to_probe(StatementKind::Assign(place, value.clone()));
        variable
    }

    /// No variable has the type of a set of any integers, nor of the empty set.
    fn type_to_keep(&mut self, ty: TypeId) -> TypeId {
        let is_small = |base| {
            let (low, high) = self.model.bounds(base);
            high.abs_diff(low) < SET_VALUES as u64
        };
        if !self.model.is_set(ty) || self.model.set_base(ty).is_some_and(is_small) {
            return ty;
        }
        let (low, high) = (-SET_VALUES / 2, SET_VALUES / 2 - 1);
        let base = self.new_type(TypeKind::Subrange { host: TypeId::INTEGER, low, high }, None);
        self.new_type(TypeKind::Set { packed: Some(false), base: Some(base) }, None)
    }

    fn add_to_probe(&mut self, kind: StatementKind) {
        let routine = self.routine();
        let routine = &mut self.model.routines[routine];
        routine.body.push(Statement { kind, span: routine.span });
    }
}
