//! Compiles loops.

use super::Compiler;
use super::places::Location;
use crate::bytecode::Instruction::{Compare, Drop, ForNext, Jump, JumpIf, Peek, Store, Undefine};
use crate::bytecode::{Destination, Keeping, Relation, Subject};
use crate::model::typed::{Expr, ExprKind, ForLoop, Statement};

impl Compiler<'_> {
    pub(super) fn while_loop(&mut self, condition: &Expr, body: &Statement) {
        // With the test at the bottom, each pass takes one jump.
        let (test, done) = (self.out.new_target(), self.out.new_target());
        self.emit(Jump(test));
        let top = self.out.here();
        self.loop_body(body, done);
        self.out.place(test);
        self.test(condition, true, top);
        self.out.place(done);
    }

    pub(super) fn repeat_loop(&mut self, body: &Statement, condition: &Expr) {
        let (top, done) = (self.out.here(), self.out.new_target());
        self.loop_body(body, done);
        self.test(condition, false, top);
        self.out.place(done);
    }

    pub(super) fn for_loop(&mut self, for_loop: &ForLoop) {
        let &ForLoop { variable, ref first, ref last, downward, ref body } = for_loop;
        let (home, ty) = (self.bytecode.homes[variable], self.model.symbols[variable].ty);
        let (header, done) = (first.span.to(last.span), self.out.new_target());
        let (start, end) = (self.out.temporary_cell(), self.out.temporary_cell());
        self.expression(first);
        self.expression(last);
        self.emit_all([Store(end), Store(start)]);
        let is_empty = if downward { Relation::LESS } else { Relation::GREATER };
        match (&first.kind, &last.kind) {
            (&ExprKind::Ordinal(first), &ExprKind::Ordinal(last))
                if !is_empty.holds(first, last) => {}
            _ => self.emit_all([Peek(start), Peek(end), Compare(is_empty), JumpIf(true, done)]),
        }
        // The limits need to fit the variable only if the loop has a pass.
        for (limit, slot) in [(first, start), (last, end)] {
            self.emit(Peek(slot));
            self.check_fit(self.values(limit), header, ty, Destination::Symbol(variable));
            if self.out.last() == Some(Peek(slot)) { self.out.retract() } else { self.emit(Drop) }
        }
        // A variable that is no cell is counted in one, and has each value copied to it and back.
        let is_cell = home.keeping == Keeping::Cell;
        let counter = if is_cell { home.slot } else { start };
        let mut top = self.out.here();
        self.emit(Peek(start));
        let location = self.variable(variable);
        self.store(location, ty);
        if is_cell {
            top = self.out.here();
        }
        self.loop_body(body, done);
        self.at(header, Subject::Plain);
        self.observe();
        if !is_cell {
            let location = self.variable(variable);
            self.load(location, ty);
            self.store(Location::Cell(counter), ty);
        }
        self.emit(ForNext(counter, end, if downward { -1 } else { 1 }, top));
        self.out.place(done);
        if !self.model.dialect.loose_for_variable {
            self.emit(Undefine(home.slot.and_on(1)));
        }
    }
}
