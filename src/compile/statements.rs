//! Compiles statements.

use super::places::Purpose;
use super::*;

/// The labels of the routine being compiled. A jump must undo the pins of each `with` it leaves.
#[derive(Default)]
pub(super) struct Labels {
    targets: FxHashMap<LabelId, Target>,
    pins_here: u32,
    pins_at: FxHashMap<LabelId, u32>,
    /// The position of each `Unpin` before a `goto`, its label, and the pins held there.
    unpins: Vec<(u32, LabelId, u32)>,
}

impl Compiler<'_> {
    pub(super) fn statement(&mut self, statement: &Statement) {
        let mark = self.out.temporaries();
        self.at(statement.span, Subject::Plain);
        let tests_itself = matches!(
            statement.kind,
            StatementKind::Sequence(_)
                | StatementKind::If { .. }
                | StatementKind::While(..)
                | StatementKind::Repeat(..)
                | StatementKind::Labelled(..)
        );
        if !tests_itself {
            self.observe();
        }
        match &statement.kind {
            StatementKind::Assign(place, value) => self.assign(place, value),
            StatementKind::Call(call) => self.call(call),
            StatementKind::Standard(standard) => self.standard_procedure(standard, statement.span),
            StatementKind::Sequence(statements) => {
                statements.iter().for_each(|s| self.statement(s))
            }
            StatementKind::If { arms, otherwise } => self.if_statement(arms, otherwise.as_deref()),
            StatementKind::Case { selector, arms, .. } => self.case_statement(selector, arms),
            StatementKind::While(condition, body) => {
                // With the test at the bottom, each pass takes one jump.
                let test = self.out.new_target();
                self.emit(Jump(test));
                let top = self.out.here();
                self.statement(body);
                self.out.place(test);
                self.test(condition, true, top);
            }
            StatementKind::Repeat(body, condition) => {
                let top = self.out.here();
                self.statement(body);
                self.test(condition, false, top);
            }
            StatementKind::For(for_loop) => self.for_loop(for_loop),
            StatementKind::With(with, record, body) => self.with(*with, record, body),
            StatementKind::Labelled(label, body) => {
                let target = self.label_target(*label);
                self.out.place(target);
                self.labels.pins_at.insert(*label, self.labels.pins_here);
                self.statement(body);
            }
            StatementKind::Goto(label) => self.goto(*label),
            _ => self.service(Service::Abort),
        }
        self.out.release(mark);
    }

    /// The condition of a statement, which an observer sees as a step.
    pub(super) fn test(&mut self, condition: &Expr, truth: bool, target: Target) {
        self.at(condition.span, Subject::Plain);
        self.observe();
        self.branch(condition, truth, target);
    }

    fn assign(&mut self, place: &Place, value: &Expr) {
        if self.model.is_scalar(place.ty) {
            let destination =
                match place.entire().filter(|&v| self.model.variable(v).role == Role::Result) {
                    Some(result) => Destination::Symbol(result),
                    None => Destination::Variable(place.span),
                };
            self.fitted(value, place.ty, destination);
            self.store_to(place);
        } else if self.model.is_set(place.ty) {
            self.assign_set(place, value);
        } else {
            // Finding the destination may run code or change a variant, with the source in hand.
            let is_in_variant = |step: &Step| matches!(step.kind, StepKind::Field(f) if self.model.field(f).variant.is_some());
            let pins = if self.may_displace(place, value) {
                self.stand_in(value)
            } else {
                self.structure(value, place.has_call() || place.steps.iter().any(is_in_variant))
            };
            self.whole_address(place, Purpose::WRITE);
            self.copy(place.ty, place.span);
            self.unpin(pins);
        }
    }

    /// Whether assigning may end the variant that holds the value, as in `v.new := v.old`.
    fn may_displace(&self, target: &Place, value: &Expr) -> bool {
        let model = self.model;
        let untagged_variants = |place: &Place| -> Vec<VariantRef> {
            let fields = place.steps.iter().filter_map(|step| match step.kind {
                StepKind::Field(field) => Some(field),
                _ => None,
            });
            let variants = fields.flat_map(|field| model.variants_around(field));
            variants.filter(|variant| model.parts[variant.part].tag.is_none()).collect()
        };
        let ExprKind::Variable(source) = &value.kind else { return false };
        let (read, activated) = (untagged_variants(source), untagged_variants(target));
        read.iter().any(|a| activated.iter().any(|b| a.part == b.part && a.variant != b.variant))
    }

    /// Pushes the address of a copy of an array or record, which needs no pins.
    fn stand_in(&mut self, value: &Expr) -> u32 {
        let cells = self.model.cells(value.ty);
        let copy = self.out.temporary(cells);
        self.structure(value, false);
        self.emit(Address(copy));
        self.emit(Copy(cells));
        self.emit(Address(copy));
        0
    }

    /// Copies an array or record, given the addresses of the source and the destination.
    pub(super) fn copy(&mut self, ty: TypeId, destination: Span) {
        self.at(destination, Subject::Plain);
        if self.model.types[ty].has_variants || self.model.is_conformant(ty) {
            self.push_size(ty);
            self.service(Service::CopyGuarded);
        } else {
            self.emit(Copy(self.model.cells(ty)));
        }
    }

    fn for_loop(&mut self, ForLoop { variable: symbol, first, last, downward, body }: &ForLoop) {
        let (variable, ty) = (self.slot(*symbol), self.model.symbols[*symbol].ty);
        let header = first.span.to(last.span);
        let (start, end, done) =
            (self.out.temporary(1), self.out.temporary(1), self.out.new_target());
        self.expression(first);
        self.expression(last);
        let is_empty = if *downward { Relation::LESS } else { Relation::GREATER };
        [Store(end), Store(start), Load(start), Load(end), Compare(is_empty), JumpIf(true, done)]
            .into_iter()
            .for_each(|instruction| self.emit(instruction));
        // The limits need to fit the variable only if the loop has a pass.
        for (limit, slot) in [(first, start), (last, end)] {
            self.emit(Load(slot));
            self.check_fit(self.values(limit), header, ty, Destination::Symbol(*symbol));
            self.emit(Drop);
        }
        self.emit(Load(start));
        self.emit(Store(variable));
        let top = self.out.here();
        self.statement(body);
        self.at(header, Subject::Plain);
        self.observe();
        self.emit(ForNext(variable, end, if *downward { -1 } else { 1 }, top));
        self.out.place(done);
        self.emit(Undefine(variable.and_on(1)));
    }

    fn with(&mut self, with: WithId, record: &Place, body: &Statement) {
        let purpose =
            Purpose { may_change: true, pins_parts: true, pins_target: may_dispose(body) };
        let (handle, pins) = self.keep(record, purpose);
        self.withs.insert(with, handle);
        self.labels.pins_here += pins;
        self.statement(body);
        self.labels.pins_here -= pins;
        self.unpin(pins);
    }

    fn label_target(&mut self, label: LabelId) -> Target {
        *self.labels.targets.entry(label).or_insert_with(|| self.out.new_target())
    }

    fn goto(&mut self, label: LabelId) {
        if self.model.labels[label].routine != self.routine {
            return self.service(Service::Leave(label));
        }
        if self.labels.pins_here > 0 {
            self.labels.unpins.push((self.out.position(), label, self.labels.pins_here));
            self.service(Service::Unpin(0));
        }
        let target = self.label_target(label);
        self.emit(Jump(target));
    }

    /// Completes the routine's jumps, and gives the labels that nested routines reach.
    pub(super) fn finish_labels(&mut self) -> Vec<(LabelId, u32)> {
        let labels = std::mem::take(&mut self.labels);
        for (position, label, pins) in labels.unpins {
            self.out.replace(
                position,
                Instruction::Service(Service::Unpin(pins - labels.pins_at[&label])),
            );
        }
        let own = self.model.routines[self.routine].labels.iter();
        let reached = own.filter(|&&label| self.model.labels[label].is_reached_from_inside);
        reached.map(|&label| (label, self.out.position_of(labels.targets[&label]))).collect()
    }
}

fn may_dispose(statement: &Statement) -> bool {
    matches!(statement.kind, StatementKind::Call(_))
        || statement.disposes().is_some()
        || statement.operands().into_iter().any(Expr::has_call)
        || statement.children().into_iter().any(may_dispose)
}
