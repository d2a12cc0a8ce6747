//! Compiles `if` and `case`.

use std::ops::RangeInclusive;

use super::Compiler;
use crate::bytecode::Instruction::{
    Case, Compare, Jump, JumpIf, NoCase, Peek, Push, Store, Switch,
};
use crate::bytecode::{Bounds, Relation, Slot, Subject, Target};
use crate::model::typed::{Expr, Statement};

/// A jump table may have this many entries for each label in it, and this many to spare.
const ENTRIES_PER_LABEL: u64 = 4;
const SPARE_ENTRIES: u64 = 128;

/// The values from `low` to `high`, which choose one arm.
#[derive(Clone, Copy)]
struct Label {
    low: i64,
    high: i64,
    arm: Target,
}

impl Compiler<'_> {
    pub(super) fn if_statement(
        &mut self,
        arms: &[(Expr, Statement)],
        otherwise: Option<&Statement>,
    ) {
        let done = self.out.new_target();
        for (position, (condition, body)) in arms.iter().enumerate() {
            let next = self.out.new_target();
            self.test(condition, false, next);
            self.statement(body);
            if position + 1 < arms.len() || otherwise.is_some() {
                self.emit(Jump(done));
            }
            self.out.place(next);
        }
        otherwise.into_iter().for_each(|body| self.statement(body));
        self.out.place(done);
    }

    pub(super) fn case_statement(
        &mut self,
        selector: &Expr,
        arms: &[(Vec<RangeInclusive<i64>>, Statement)],
        otherwise: Option<&Statement>,
    ) {
        let targets: Vec<Target> = arms.iter().map(|_| self.out.new_target()).collect();
        let mut labels = Vec::new();
        for ((ranges, _), &arm) in arms.iter().zip(&targets) {
            let ranges = ranges.iter().filter(|range| !range.is_empty());
            labels.extend(ranges.map(|range| Label {
                low: *range.start(),
                high: *range.end(),
                arm,
            }));
        }
        labels.sort_unstable_by_key(|label| label.low);
        let (rest, done) = (self.out.new_target(), self.out.new_target());
        let has_rest = otherwise.is_some() || self.model.dialect.case_may_have_no_arm;

        self.finished(selector);
        self.at(selector.span, Subject::Value(selector.ty));
        if !has_rest && is_dense(&labels) {
            self.jump_table(&labels, None);
        } else {
            let value = self.out.temporary_cell();
            self.emit(Store(value));
            self.search(value, &labels, rest);
            if !has_rest {
                self.out.place(rest);
                self.emit_all([Peek(value), Switch(Bounds::new(0, 0)), NoCase]);
            }
        }
        for ((_, body), arm) in arms.iter().zip(targets) {
            self.out.place(arm);
            self.statement(body);
            self.emit(Jump(done));
        }
        if has_rest {
            self.out.place(rest);
            otherwise.into_iter().for_each(|body| self.statement(body));
        }
        self.out.place(done);
    }

    /// Halves scattered labels until each part is one label, or is dense enough for a table.
    fn search(&mut self, value: Slot, labels: &[Label], rest: Target) {
        let mut jump = |relation, number, target| {
            self.emit_all([Peek(value), Push(number), Compare(relation), JumpIf(true, target)]);
        };
        match *labels {
            [] => self.emit(Jump(rest)),
            [Label { low, high, arm }] => {
                jump(Relation::LESS, low, rest);
                jump(Relation::LESS_EQUAL, high, arm);
                self.emit(Jump(rest));
            }
            [first, .., last] if is_dense(labels) => {
                jump(Relation::LESS, first.low, rest);
                jump(Relation::GREATER, last.high, rest);
                self.emit(Peek(value));
                self.jump_table(labels, Some(rest));
            }
            _ => {
                let (lower, upper) = labels.split_at(labels.len() / 2);
                let in_upper = self.out.new_target();
                let is_upper = Compare(Relation::GREATER_EQUAL);
                self.emit_all([Peek(value), Push(upper[0].low), is_upper, JumpIf(true, in_upper)]);
                self.search(value, lower, rest);
                self.out.place(in_upper);
                self.search(value, upper, rest);
            }
        }
    }

    fn jump_table(&mut self, labels: &[Label], rest: Option<Target>) {
        let mut next = labels[0].low;
        self.emit(Switch(Bounds::new(next, labels[labels.len() - 1].high)));
        for &Label { low, high, arm } in labels {
            self.emit_all((next..low).map(|_| rest.map_or(NoCase, Case)));
            self.emit_all((low..=high).map(|_| Case(arm)));
            next = high.wrapping_add(1);
        }
    }
}

fn is_dense(labels: &[Label]) -> bool {
    labels.first().zip(labels.last()).is_some_and(|(first, last)| {
        last.high.abs_diff(first.low) <= labels.len() as u64 * ENTRIES_PER_LABEL + SPARE_ENTRIES
    })
}
