//! Compiles `goto`, `exit`, `break` and `continue`. A jump must undo the pins that it leaves.

use rustc_hash::FxHashMap;

use super::Compiler;
use crate::bytecode::Instruction::{self, Jump};
use crate::bytecode::{Control, RuntimeCall, Target};
use crate::model::LabelId;
use crate::model::typed::Statement;

/// Where a jump may go, with the number of pins that are held there.
#[derive(Clone, Copy)]
struct Landing {
    target: Target,
    pins: u32,
}

#[derive(Default)]
pub(super) struct Jumps {
    pins_here: u32,
    targets: FxHashMap<LabelId, Target>,
    pins_at: FxHashMap<LabelId, u32>,
    /// The position of each `Unpin` before a `goto`, its label, and the pins held there.
    unpins: Vec<(u32, LabelId, u32)>,
    exit: Option<Landing>,
    /// For each loop around, the end of an iteration and the end of the loop.
    loops: Vec<[Landing; 2]>,
}

impl Compiler<'_> {
    /// Compiles some code while pins are held, and then undoes them.
    pub(super) fn holding(&mut self, pins: u32, compile: impl FnOnce(&mut Self)) {
        self.jumps.pins_here += pins;
        compile(self);
        self.jumps.pins_here -= pins;
        self.unpin(pins);
    }

    /// Statements that `exit` leaves.
    pub(super) fn body(&mut self, statements: &[Statement]) {
        let target = self.out.new_target();
        self.jumps.exit = Some(Landing { target, pins: 0 });
        statements.iter().for_each(|statement| self.statement(statement));
        self.out.place(target);
    }

    /// A statement that `continue` leaves, and that `break` leaves for `done`.
    pub(super) fn loop_body(&mut self, body: &Statement, done: Target) {
        let (next, pins) = (self.out.new_target(), self.jumps.pins_here);
        self.jumps.loops.push([next, done].map(|target| Landing { target, pins }));
        self.statement(body);
        self.jumps.loops.pop();
        self.out.place(next);
    }

    pub(super) fn exit(&mut self) {
        self.jump_to(self.jumps.exit.expect("a statement is in a body"));
    }

    pub(super) fn end_iteration(&mut self, ends_loop: bool) {
        let landings = self.jumps.loops.last().expect("the checker found a loop");
        self.jump_to(landings[usize::from(ends_loop)]);
    }

    fn jump_to(&mut self, Landing { target, pins }: Landing) {
        self.unpin(self.jumps.pins_here - pins);
        self.emit(Jump(target));
    }

    fn label_target(&mut self, label: LabelId) -> Target {
        *self.jumps.targets.entry(label).or_insert_with(|| self.out.new_target())
    }

    pub(super) fn place_label(&mut self, label: LabelId) {
        let target = self.label_target(label);
        self.out.place(target);
        self.jumps.pins_at.insert(label, self.jumps.pins_here);
    }

    pub(super) fn goto(&mut self, label: LabelId) {
        if self.model.labels[label].routine != self.routine {
            return self.emit(Control::GotoOutward(label));
        }
        if self.jumps.pins_here > 0 {
            self.jumps.unpins.push((self.out.position(), label, self.jumps.pins_here));
            self.emit(RuntimeCall::Unpin(0));
        }
        let target = self.label_target(label);
        self.emit(Jump(target));
    }

    /// Completes the routine's jumps, and gives the labels that nested routines reach.
    pub(super) fn finish_labels(&mut self) -> Vec<(LabelId, u32)> {
        let jumps = std::mem::take(&mut self.jumps);
        for (position, label, pins) in jumps.unpins {
            let left = pins.saturating_sub(jumps.pins_at[&label]);
            self.out.replace(position, Instruction::Runtime(RuntimeCall::Unpin(left)));
        }
        let own = self.model.routines[self.routine].labels.iter();
        let reached = own.filter(|&&label| self.model.labels[label].is_reached_from_inside);
        reached.map(|&label| (label, self.out.position_of(jumps.targets[&label]))).collect()
    }
}
