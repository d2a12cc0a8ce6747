//! Warns of a variable that is certain to be read before it is set, if the read is reached.

use rustc_hash::FxHashSet;

use crate::analysis::{CallGraph, Effects, Location, Summaries, is_accumulation};
use crate::diagnostic::{Diagnostic, codes};
use crate::model::typed::{
    Argument, Call, Expr, ExprKind, Node, Operands, Place, Root, Standard, Statement, StatementKind,
};
use crate::model::{Model, RoutineId, Symbol, SymbolId, Table};
use crate::source::Span;

/// A routine's list of early reads is cut here, which keeps the analysis linear.
const MAX_READS: usize = 32;

/// A read of an outer variable that nothing in the routine can have set before it.
#[derive(Clone, Copy)]
struct EarlyRead {
    variable: SymbolId,
    span: Span,
    is_conditional: bool,
}

pub fn check(model: &Model, summaries: &Summaries) -> Vec<Diagnostic> {
    let mut early_reads: Table<RoutineId, Vec<EarlyRead>> = model.routines.map(|_| Vec::new());
    let mut warnings = Vec::new();
    let components = CallGraph::of(model).components();
    let callees_first = components.into_iter().flat_map(|component| component.routines);

    // With a label, text order is not the order of events.
    for routine in callees_first.filter(|&routine| model.routines[routine].labels.is_empty()) {
        let mut flow = Flow {
            model,
            summaries,
            early_reads: &early_reads,
            so_far: Effects::default(),
            later_in_loops: Vec::new(),
            conditions: 0,
            seen: FxHashSet::default(),
            reads: Vec::new(),
        };
        model.routines[routine].body.iter().for_each(|statement| flow.statement(statement));
        let (own, mut outer): (Vec<_>, Vec<_>) =
            flow.reads.into_iter().partition(|read| model.owner(read.variable) == routine);
        warnings.extend(own.into_iter().map(|read| warning(model, read)));
        // A conditional read may wait for a later call, when anything may have been set.
        outer.retain(|read| !read.is_conditional);
        outer.truncate(MAX_READS);
        early_reads[routine] = outer;
    }
    warnings
}

fn warning(model: &Model, read: EarlyRead) -> Diagnostic {
    let Symbol { spelling, span, .. } = &model.symbols[read.variable];
    let text = format!("`{spelling}` is read here before anything has set it");
    Diagnostic::new(codes::READ_BEFORE_SET, read.span, text)
        .related(span.unwrap_or(read.span), "a variable starts with no value, not with zero")
        .help(format!("give `{spelling}` a value first"))
}

struct Flow<'a> {
    model: &'a Model,
    summaries: &'a Summaries<'a>,
    early_reads: &'a Table<RoutineId, Vec<EarlyRead>>,
    /// What may have been set on some way to this point.
    so_far: Effects,
    /// Loops around this point. A conditional read may happen on a later iteration, after all they set.
    later_in_loops: Vec<&'a Statement>,
    conditions: usize,
    seen: FxHashSet<SymbolId>,
    reads: Vec<EarlyRead>,
}

impl<'a> Flow<'a> {
    fn statement(&mut self, statement: &'a Statement) {
        use StatementKind as S;
        match &statement.kind {
            S::If { arms, .. } => {
                self.expression(&arms[0].0);
                self.conditionally(|flow| {
                    arms[1..].iter().for_each(|(condition, _)| flow.expression(condition));
                    statement.children().into_iter().for_each(|child| flow.statement(child));
                });
            }
            S::Case { selector, .. } => {
                self.expression(selector);
                self.conditionally(|flow| {
                    statement.children().into_iter().for_each(|arm| flow.statement(arm))
                });
            }
            // What follows may not be reached.
            S::Exit | S::Break | S::Continue => self.conditions += 1,
            S::While(..) | S::For(_) | S::ForIn(_) => {
                statement.operands().into_iter().for_each(|operand| self.expression(operand));
                self.summaries.add_node(Node::Statement(statement), &mut self.so_far);
                self.conditionally(|flow| {
                    flow.first_iteration(statement, |flow| flow.statement(statement.children()[0]))
                });
            }
            S::Repeat(body, condition) => self.first_iteration(statement, |flow| {
                flow.statement(body);
                flow.expression(condition);
            }),
            S::Assign(..)
            | S::Initialize(..)
            | S::Call(_)
            | S::Library(_)
            | S::Discard(_)
            | S::Standard(_)
            | S::Sequence(_)
            | S::With(..)
            | S::Labelled(..)
            | S::Goto(_)
            | S::Abort => {
                // `read (n, a [n])` sets its targets one at a time.
                if let Some(Standard::Read { .. }) = statement.standard() {
                    self.assume_run(statement);
                }
                statement.operands().into_iter().for_each(|operand| self.expression(operand));
                if let S::Call(call) = &statement.kind {
                    self.call(call);
                }
                for place in statement.targets() {
                    self.follow_pointer(place);
                    self.assume_set(place);
                }
                statement.children().into_iter().for_each(|child| self.statement(child));
            }
        }
    }

    fn assume_set(&mut self, place: &Place) {
        self.so_far.writes.extend(place.enclosing_variable().map(Location::Variable));
    }

    /// Adds all that a statement may set. `n := n + 1` cannot give `n` its first value.
    fn assume_run(&mut self, statement: &Statement) {
        let nodes = statement.walk().filter(|node| !node.statement().is_some_and(is_accumulation));
        nodes.for_each(|node| self.summaries.add_node(node, &mut self.so_far));
    }

    fn first_iteration(&mut self, whole_loop: &'a Statement, iteration: impl FnOnce(&mut Self)) {
        self.later_in_loops.push(whole_loop);
        iteration(self);
        self.later_in_loops.pop();
    }

    fn conditionally(&mut self, part: impl FnOnce(&mut Self)) {
        // The outermost loop holds the others.
        if let Some(outermost) = std::mem::take(&mut self.later_in_loops).first() {
            self.assume_run(outermost);
        }
        self.conditions += 1;
        part(self);
        self.conditions -= 1;
    }

    fn expression(&mut self, expr: &'a Expr) {
        if let ExprKind::Chain(first, links) = &expr.kind
            && links.iter().any(|link| link.operands == Operands::Booleans)
        {
            self.expression(first);
            return self.conditionally(|flow| {
                links.iter().for_each(|link| flow.expression(&link.operand))
            });
        }
        expr.operands().into_iter().for_each(|operand| self.expression(operand));
        match &expr.kind {
            ExprKind::Call(call) => self.call(call),
            // Copying a whole array or record that has no value is no error.
            ExprKind::Variable(place)
                if self.model.is_scalar(place.ty) || self.model.is_set(place.ty) =>
            {
                self.read_root(place)
            }
            ExprKind::Variable(place) => self.follow_pointer(place),
            _ => self.summaries.add_node(Node::Expr(expr), &mut self.so_far),
        }
    }

    fn follow_pointer(&mut self, place: &Place) {
        if place.follows_pointer() {
            self.read_root(place);
        }
    }

    fn read_root(&mut self, place: &Place) {
        if let Root::Variable(variable) = place.root
            && !self.model.has_file(self.model.symbols[variable].ty)
        {
            self.read(variable, place.root_span);
        }
    }

    fn read(&mut self, variable: SymbolId, span: Span) {
        if self.model.starts_with_no_value(variable)
            && !self.so_far.is_unknown()
            && !self.so_far.may_change(variable)
            && self.seen.insert(variable)
        {
            self.reads.push(EarlyRead { variable, span, is_conditional: self.conditions > 0 });
        }
    }

    fn call(&mut self, call: &'a Call) {
        // The routine may set a variable under the name of a parameter, and then read it.
        call.arguments.iter().filter_map(Argument::reference).for_each(|p| self.assume_set(p));
        let reads = self.model.callee(call).map_or(&[][..], |callee| &self.early_reads[callee]);
        reads.iter().for_each(|read| self.read(read.variable, read.span));
        self.summaries.add_call(call, &mut self.so_far);
    }
}
