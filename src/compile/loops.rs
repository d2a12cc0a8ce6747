//! Compiles loops.

use super::Compiler;
use super::places::{Location, Purpose};
use crate::bytecode::Instruction::{
    self, Address, Compare, Drop, FetchCharacter, ForNext, InSet, Jump, JumpIf, Offset, Peek, Push,
    Store, Undefine, Xor,
};
use crate::bytecode::{Destination, Keeping, Members, Relation, RuntimeCall, SavedPlace, Subject};
use crate::limits::SET_VALUES;
use crate::model::typed::{Expr, ExprKind, ForIn, ForLoop, Place, Root, Statement};
use crate::model::{SetWords, TypeId};

impl Compiler<'_> {
    pub(super) fn while_loop(&mut self, condition: &Expr, body: &Statement) {
        // With the test at the bottom, each iteration takes one jump.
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
        let is_unsigned = ty == TypeId::QWORD;
        match (&first.kind, &last.kind) {
            (&ExprKind::Ordinal(first), &ExprKind::Ordinal(last))
                if !is_empty.holds(first, last) && !is_unsigned => {}
            _ if [first.ty, last.ty].contains(&TypeId::QWORD) => {
                self.emit_all([Peek(start), Peek(end)]);
                self.compare_integers_exactly([first.ty, last.ty], is_empty);
                self.emit(JumpIf(true, done));
            }
            _ => self.emit_all([Peek(start), Peek(end), Compare(is_empty), JumpIf(true, done)]),
        }
        // The limits need to fit the variable only if the loop runs at all.
        for (limit, slot) in [(first, start), (last, end)] {
            self.emit(Peek(slot));
            self.check_conversion(
                self.values(limit),
                limit.ty,
                header,
                ty,
                Destination::Symbol(variable),
            );
            if self.out.last() == Some(Peek(slot)) { self.out.retract() } else { self.emit(Drop) }
        }

        // A variable that is no cell is counted in one, and has each value copied to it and back.
        // So is a `qword`, with its sign bit turned over to count as a signed number.
        let flip: &[Instruction] = if is_unsigned { &[Push(i64::MIN), Xor] } else { &[] };
        for slot in [start, end].into_iter().filter(|_| is_unsigned) {
            self.emit_all([&[Peek(slot)], flip, &[Store(slot)]].concat());
        }
        let is_cell = home.keeping == Keeping::Cell && !is_unsigned;
        let counter = if is_cell { home.slot } else { start };
        let mut top = self.out.here();
        self.emit_all([&[Peek(start)], flip].concat());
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
            self.emit_all(flip.iter().copied());
            self.store(Location::Cell(counter), ty);
        }
        self.emit(ForNext(counter, end, if downward { -1 } else { 1 }, top));
        self.out.place(done);
        if !self.model.dialect.loose_for_variable {
            self.emit(Undefine(home.slot.and_on(1)));
        }
    }

    pub(super) fn for_in(&mut self, ForIn { variable, over, body }: &ForIn) {
        let (ty, span) = (self.model.symbols[*variable].ty, over.span);
        let place = Place::whole(Root::Variable(*variable), ty, span);
        if self.model.is_set(over.ty) {
            self.for_members(&place, over, body)
        } else {
            self.for_elements(&place, over, body)
        }
    }

    fn for_elements(&mut self, variable: &Place, over: &Expr, body: &Statement) {
        // A string or a dynamic array is kept as it was when the loop started.
        let ty = if self.model.is_string(over.ty) || self.model.is_scalar(over.ty) {
            TypeId::STRING
        } else {
            over.ty
        };
        let mut pins = 0;
        if ty == TypeId::STRING {
            let copy = self.converted(over, ty, Destination::None);
            self.emit(Address(copy));
        } else if self.model.is_dynamic(ty) {
            self.stand_in(over);
        } else {
            pins = self.structure(over, Purpose::READ.held(true));
        }

        let [address, counter, last] = [(); 3].map(|()| self.out.temporary_cell());
        let count = self.open(ty, Purpose::READ, &mut pins);
        self.emit_all([Store(address), Push(1), Store(counter)].into_iter().chain(count));
        let element = self.model.element(ty).expect("a loop runs over elements");
        let (next, done) = (self.out.new_target(), self.out.new_target());
        self.emit_all([Store(last), Peek(last), JumpIf(false, done)]);
        self.out.place(next);

        self.holding(pins, |compiler| {
            if ty == TypeId::STRING && compiler.model.is_scalar(variable.ty) {
                compiler.emit_all([Peek(address), FetchCharacter]);
                compiler.store_to(variable);
            } else {
                let place = compiler.place_at(SavedPlace::Kept(address), element, over.span);
                let value = Expr { kind: ExprKind::Variable(place), ty: element, span: over.span };
                compiler.assign(variable, &value);
            }
            compiler.loop_body(body, done);
            compiler.at(over.span, Subject::Plain);
            compiler.observe();
            compiler.emit_all([Peek(address), Offset(compiler.size(element)), Store(address)]);
            compiler.emit(ForNext(counter, last, 1, next));
            compiler.out.place(done);
        });
    }

    fn for_members(&mut self, variable: &Place, over: &Expr, body: &Statement) {
        let (low, high) = match self.model.set_base(over.ty).map(|base| self.model.bounds(base)) {
            Some((low, high)) if high.abs_diff(low) < SET_VALUES as u64 => (low, high),
            _ => (0, u8::MAX.into()),
        };
        let words = SetWords::over(low, high);
        let set = self.out.temporary_bytes(words.words.div_ceil(2));
        self.set(over);
        self.emit(Address(set));
        self.at(over.span, Subject::Fit { destination: Destination::None, ty: over.ty });
        self.emit(RuntimeCall::StoreSet(words, Members(low as i32, high as i32)));

        let (member, last) = (self.out.temporary_cell(), self.out.temporary_cell());
        self.emit_all([Push(low), Store(member), Push(high), Store(last)]);
        let (top, next, done) = (self.out.here(), self.out.new_target(), self.out.new_target());
        self.emit_all([
            Peek(member),
            Address(set),
            InSet(words),
            JumpIf(false, next),
            Peek(member),
        ]);

        self.check_fit((low, high).into(), over.span, variable.ty, Destination::None);
        self.store_to(variable);
        self.loop_body(body, done);
        self.at(over.span, Subject::Plain);
        self.observe();

        self.out.place(next);
        self.emit(ForNext(member, last, 1, top));
        self.out.place(done);
    }
}
