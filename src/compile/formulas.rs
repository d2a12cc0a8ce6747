//! Compiles what has extended precision. On the stack such a real is two cells: its significand,
//! then its sign and exponent. The operators between such values are gathered into formulas.

use super::Compiler;
use super::places::Location;
use crate::bytecode::Instruction::{
    Assign, Calculate, Fetch, Peek, Push, Store, ToReal, ToSingle, UnsignedToReal,
};
use crate::bytecode::{CELL, Formula, Output, Relation, SiteId, Subject, Term};
use crate::library::Builtin;
use crate::model::typed::{Expr, ExprKind, Link, Operator};
use crate::model::{Scalar, TypeId};
use crate::source::Span;

/// How the two cells lie in a variable.
const PARTS: [(Scalar, u64); 2] = [(Scalar::Word, 0), (Scalar::U16, CELL as u64)];

type Terms = Vec<(Term, SiteId)>;

/// Whether an expression of the type `extended` is more than one operand of a formula.
pub(super) fn is_formula(expr: &Expr) -> bool {
    use ExprKind::{Cast, Chain, Function, Negate, ToReal};
    expr.ty == TypeId::EXTENDED
        && matches!(
            expr.kind,
            Chain(..)
                | Negate(_)
                | Cast(_)
                | ToReal(_)
                | Function(Builtin::Abs | Builtin::Sqr | Builtin::Sqrt, _)
        )
}

impl<'a> Compiler<'a> {
    /// Works out an extended value, and leaves what the output makes of it. A failure of that last
    /// step is one of the source at `span`.
    pub(super) fn calculate(&mut self, value: &Expr, output: Output, span: Span) {
        let mut terms = Terms::new();
        self.add_terms(value, &mut terms);
        self.at(span, Subject::On(value.span));
        self.emit_formula(terms, output);
    }

    pub(super) fn compare_extended(&mut self, left: &Expr, link: &Link) {
        let mut terms = Terms::new();
        self.add_terms(left, &mut terms);
        self.add_terms(&link.operand, &mut terms);
        self.emit_formula(terms, Output::Truth(Relation::of(link.operator)));
    }

    /// Compares the two integers on top of the stack, whatever their signs. Any is exact as an extended.
    pub(super) fn compare_integers_exactly(&mut self, types: [TypeId; 2], relation: Relation) {
        let terms = types.map(|ty| (self.operand_term(ty), self.out.site));
        self.emit_formula(terms.into(), Output::Truth(relation));
    }

    /// Pushes the operands of an expression, and notes what is to be done with them.
    fn add_terms(&mut self, expr: &Expr, terms: &mut Terms) {
        let (term, operand) = match &expr.kind {
            ExprKind::Real(value) if let Some(double) = value.as_f64() => {
                self.emit(Push(double.to_bits() as i64));
                return terms.push((Term::Double, self.out.site));
            }
            _ if !is_formula(expr) => {
                self.expression(expr);
                return terms.push((self.operand_term(expr.ty), self.out.site));
            }
            ExprKind::Chain(first, links) => return self.add_chain(first, links, terms),
            ExprKind::Negate(operand) => (Term::Negate, operand),
            ExprKind::Function(Builtin::Abs, operand) => (Term::Abs, operand),
            ExprKind::Function(Builtin::Sqr, operand) => (Term::Square, operand),
            ExprKind::Function(_, operand) => (Term::SquareRoot, operand),
            ExprKind::Cast(operand) | ExprKind::ToReal(operand) => {
                return self.add_terms(operand, terms);
            }
            _ => unreachable!("a formula has no other parts"),
        };
        self.add_terms(operand, terms);
        self.at(expr.span, Subject::On(operand.span));
        terms.push((term, self.out.site));
    }

    fn add_chain(&mut self, first: &Expr, links: &[Link], terms: &mut Terms) {
        self.add_terms(first, terms);
        for link in links {
            self.add_terms(&link.operand, terms);
            self.at(link.span, Subject::On(link.operand.span));
            let term = match link.operator {
                Operator::Add => Term::Add,
                Operator::Subtract => Term::Subtract,
                Operator::Multiply => Term::Multiply,
                _ => Term::Divide,
            };
            terms.push((term, self.out.site));
        }
    }

    fn operand_term(&self, ty: TypeId) -> Term {
        match ty {
            TypeId::EXTENDED => Term::Extended,
            TypeId::QWORD => Term::Unsigned,
            _ if self.model.is_real(ty) => Term::Double,
            _ => Term::Integer,
        }
    }

    fn emit_formula(&mut self, terms: Terms, output: Output) {
        let formula = Formula { terms, output };
        let (cells, results) = formula.stack_effect();
        let formula = self.bytecode.formulas.push(formula);
        self.emit(Calculate(formula, cells, results));
    }

    /// Makes the number on top of the stack a real of another type.
    pub(super) fn convert_number(&mut self, from: TypeId, to: TypeId) {
        if from == to || !self.model.is_real(to) {
            return;
        }
        if [from, to].contains(&TypeId::EXTENDED) {
            return self
                .emit_formula(vec![(self.operand_term(from), self.out.site)], output_for(to));
        }
        if !self.model.is_real(from) {
            self.emit(if from == TypeId::QWORD { UnsignedToReal } else { ToReal });
        }
        if to == TypeId::SINGLE {
            self.emit(ToSingle);
        }
    }

    pub(super) fn load_extended(&mut self, location: Location) {
        if self.model.has_old_layout {
            self.load(location, TypeId::REAL);
            return self.convert_number(TypeId::REAL, TypeId::EXTENDED);
        }
        let reach = self.reusable(location);
        for (scalar, offset) in PARTS {
            let start = reach(self);
            self.emit(Fetch(scalar, start + offset));
        }
    }

    pub(super) fn store_extended(&mut self, location: Location) {
        let reach = self.reusable(location);
        if self.model.has_old_layout {
            self.convert_number(TypeId::EXTENDED, TypeId::REAL);
            let start = reach(self);
            return self.emit(Assign(Scalar::Double, start));
        }
        for (scalar, offset) in PARTS.into_iter().rev() {
            let start = reach(self);
            self.emit(Assign(scalar, start + offset));
        }
    }

    /// Gives a way to do `push_base` for a location more than once.
    fn reusable(&mut self, location: Location) -> impl Fn(&mut Self) -> u64 + use<'a> {
        let address = matches!(location, Location::Offset(_)).then(|| self.out.temporary_cell());
        self.emit_all(address.map(Store));
        move |compiler| {
            compiler.emit_all(address.map(Peek));
            compiler.push_base(location)
        }
    }
}

pub(super) fn output_for(real: TypeId) -> Output {
    match real {
        TypeId::EXTENDED => Output::Extended,
        TypeId::SINGLE => Output::Single,
        _ => Output::Double,
    }
}
