//! Compiles `if` and `case`.

use super::*;

/// A jump table may have this many entries for each label in it, and this many to spare.
const ENTRIES_PER_LABEL: i64 = 4;
const SPARE_ENTRIES: i64 = 32;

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
        arms: &[(Vec<std::ops::RangeInclusive<i64>>, Statement)],
    ) {
        let targets: Vec<Target> = arms.iter().map(|_| self.out.new_target()).collect();
        let labelled = arms.iter().zip(&targets);
        let mut labels: Vec<(i64, Target)> = labelled
            .flat_map(|((values, _), &arm)| values.iter().cloned().flatten().map(move |v| (v, arm)))
            .collect();
        labels.sort_unstable_by_key(|&(value, _)| value);
        self.fitted(selector, self.model.host(selector.ty), Destination::None);
        self.at(selector.span, Subject::Value(selector.ty));
        if is_dense(&labels) {
            self.jump_table(&labels);
        } else {
            let value = self.out.temporary(1);
            self.emit(Store(value));
            self.search(value, &labels);
        }
        let done = self.out.new_target();
        for ((_, body), arm) in arms.iter().zip(targets) {
            self.out.place(arm);
            self.statement(body);
            self.emit(Jump(done));
        }
        self.out.place(done);
    }

    /// Halves scattered labels until each part is dense enough for a table.
    fn search(&mut self, value: Slot, labels: &[(i64, Target)]) {
        self.emit(Load(value));
        if is_dense(labels) {
            return self.jump_table(labels);
        }
        let (lower, upper) = labels.split_at(labels.len() / 2);
        let in_upper = self.out.new_target();
        self.emit(Push(upper[0].0));
        self.emit(Compare(Relation::LESS));
        self.emit(JumpIf(false, in_upper));
        self.search(value, lower);
        self.out.place(in_upper);
        self.search(value, upper);
    }

    fn jump_table(&mut self, labels: &[(i64, Target)]) {
        let low = labels[0].0;
        self.emit(Switch(Bounds::new(low, labels[labels.len() - 1].0)));
        let mut next = low;
        for &(value, arm) in labels {
            (next..value).for_each(|_| self.emit(NoCase));
            self.emit(Case(arm));
            next = value + 1;
        }
    }
}

fn is_dense(labels: &[(i64, Target)]) -> bool {
    labels[labels.len() - 1].0 - labels[0].0
        <= labels.len() as i64 * ENTRIES_PER_LABEL + SPARE_ENTRIES
}
