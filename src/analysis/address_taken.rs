//! Address-taken analysis: which variables something may refer to, and how a reference can go stale.

#![deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

use rustc_hash::FxHashSet;

use crate::model::typed::{
    Argument, Expr, ExprKind, Node, Place, ProjectionKind, Statement, StatementKind,
};
use crate::model::{Model, RoutineId, SymbolId};

#[derive(Default)]
pub struct AddressTaken {
    /// The variables whose address is taken, as for a `var` parameter.
    pub addressed: FxHashSet<SymbolId>,
    /// Where nothing is disposed of, no pointer can dangle.
    pub disposes: bool,
    /// The variables and fields that are named in a call of `dispose`.
    pub disposed_through: FxHashSet<SymbolId>,
    /// The program uses `@` on a variable.
    pub refers: bool,
    /// The functions that are called as statements, and so may return without a result.
    pub discarded: FxHashSet<RoutineId>,
}

impl AddressTaken {
    pub fn of(model: &Model) -> AddressTaken {
        let mut found = AddressTaken::default();
        found.addressed.extend(model.globals.values());
        for node in model.nodes() {
            match node {
                Node::Statement(statement) => found.statement(model, statement),
                Node::Expr(expr) => found.expression(expr),
            }
        }
        found
    }

    fn statement(&mut self, model: &Model, statement: &Statement) {
        use StatementKind as S;
        statement.targets().into_iter().for_each(|target| self.access(target));
        match &statement.kind {
            S::Call(call) => self.pass(&call.arguments),
            S::Library(call) => self.pass(&call.arguments),
            S::With(_, record, _) => self.refer(record),
            S::Discard(value) => {
                self.discarded.extend(Node::Expr(value).call().and_then(|call| model.callee(call)))
            }
            S::Standard(_) => statement.disposes().into_iter().for_each(|p| self.dispose(p)),
            S::Assign(..) | S::Initialize(..) | S::Sequence(_) | S::If { .. } | S::Case { .. } => {}
            S::While(..) | S::Repeat(..) | S::For(_) | S::ForIn(_) | S::Labelled(..) => {}
            S::Goto(_) | S::Exit | S::Break | S::Continue | S::Abort => {}
        }
    }

    fn expression(&mut self, expr: &Expr) {
        use ExprKind as E;
        match &expr.kind {
            E::Variable(place) => self.access(place),
            E::Call(call) => self.pass(&call.arguments),
            E::Library(call) => self.pass(&call.arguments),
            E::AddressOf(place) => {
                self.refers = true;
                self.refer(place);
            }
            E::Function(..) | E::Negate(_) | E::Not(_) | E::ToReal(_) | E::Cast(_) => {}
            E::Set(_) | E::Array(_) | E::Chain(..) => {}
            E::Ordinal(_) | E::Real(_) | E::Text(_) | E::Nil | E::Routine(_) | E::Error => {}
        }
    }

    fn pass(&mut self, arguments: &[Argument]) {
        arguments.iter().filter_map(Argument::reference).for_each(|place| self.refer(place));
    }

    fn refer(&mut self, place: &Place) {
        self.addressed.extend(place.entire());
        self.access(place);
    }

    /// A cast reads a variable's bytes, so even a plain access through one needs the address.
    fn access(&mut self, place: &Place) {
        if place.projections.first().is_some_and(|p| matches!(p.kind, ProjectionKind::Cast)) {
            self.addressed.extend(place.root_variable());
        }
    }

    fn dispose(&mut self, pointer: &Expr) {
        self.disposes = true;
        if let ExprKind::Variable(place) = &pointer.kind {
            self.disposed_through.extend(place.holder());
        }
    }
}
