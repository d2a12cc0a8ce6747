//! Replaces a call of a small routine by its code, with its variables in the caller's frame.
//! Each instruction remembers the call that it came from, so a post-mortem still shows it.

use rustc_hash::FxHashMap;

use super::rewrite::Rewrite;
use crate::bytecode::Instruction::*;
use crate::bytecode::{
    Bytecode, Code, Control, InlineId, InlinedCall, Instruction, Op, Slot, Target,
};
use crate::model::{RoutineId, Table};

/// The most instructions of a routine that is inlined wherever it is called.
const SMALL: usize = 80;
/// The most instructions of a routine that is inlined at its only call.
const SMALL_FOR_ONE_CALL: usize = 600;
/// A caller of this many instructions takes in only what is tiny. Native code is made for a whole
/// routine or loop at a time, and a huge one would have to wait too long for it.
const LARGE: u32 = 2000;
const TINY: usize = 24;
/// Larger frames would make deep recursion in the caller too costly.
const MAX_CELLS: u32 = 48;
/// Inlining may add this many instructions to a program, besides doubling it.
const SPARE_GROWTH: usize = 200_000;

pub struct Inliner {
    calls: Table<RoutineId, usize>,
    is_inlinable: Table<RoutineId, bool>,
    growth_left: usize,
}

impl Inliner {
    pub fn new(bytecode: &Bytecode) -> Inliner {
        let mut calls = bytecode.routines.map(|_| 0);
        let mut growth_left = SPARE_GROWTH;
        for op in bytecode.routines.values().iter().flat_map(|code| &code.ops) {
            growth_left += 1;
            if let Call(callee, _) = op.instruction {
                calls[callee] += 1;
            }
        }
        Inliner { calls, is_inlinable: bytecode.routines.map(|_| false), growth_left }
    }

    /// Decides whether a routine, whose own calls have been expanded, may be inlined.
    pub fn consider(&mut self, routine: RoutineId, bytecode: &Bytecode) {
        let code = &bytecode.routines[routine];
        let calls_itself = |op: &Op| matches!(op.instruction, Call(callee, _) if callee == routine);
        let most = if self.calls[routine] == 1 { SMALL_FOR_ONE_CALL } else { SMALL };
        self.is_inlinable[routine] = code.ops.len() <= most
            && can_move(routine, bytecode)
            && !code.ops.iter().any(calls_itself);
    }

    /// Inlines a small routine in itself, once. Half of its calls, those that return at once, are
    /// then no calls.
    pub fn unroll(&mut self, routine: RoutineId, bytecode: &mut Bytecode) {
        let code = &bytecode.routines[routine];
        let calls = code
            .ops
            .iter()
            .filter(|op| matches!(op.instruction, Call(callee, _) if callee == routine))
            .count();
        if calls >= 2 && calls * code.ops.len() <= SMALL_FOR_ONE_CALL && can_move(routine, bytecode)
        {
            self.is_inlinable[routine] = true;
            self.expand_calls(routine, true, bytecode);
            self.is_inlinable[routine] = false;
        }
    }

    /// The frame of a routine that may call itself grows only a little.
    pub fn expand_calls(
        &mut self,
        routine: RoutineId,
        is_recursive: bool,
        bytecode: &mut Bytecode,
    ) {
        let Bytecode { routines, sites, inlined, .. } = bytecode;
        let code = &routines[routine];
        // Arguments are complete before a body starts, so the calls of one routine share cells.
        let mut bases: FxHashMap<RoutineId, Slot> = FxHashMap::default();
        let (mut end, mut scalars) =
            (Slot { level: code.level, offset: code.frame_cells }, Vec::new());

        let rewrite = Rewrite::of(code, |out, at| {
            let op = code.ops[at];
            match op.instruction {
                Call(callee, _)
                    if self.is_inlinable[callee]
                        && routines[callee].ops.len() <= self.growth_left
                        && (out.position() < LARGE || routines[callee].ops.len() <= TINY)
                        && end.offset < u32::MAX - MAX_CELLS
                        && (bases.contains_key(&callee)
                            || !is_recursive
                            || end.offset - code.frame_cells < MAX_CELLS) =>
                {
                    let body = &routines[callee];
                    self.growth_left -= body.ops.len();
                    let base = *bases.entry(callee).or_insert_with(|| {
                        let base = end;
                        end = base.plus(body.frame_cells);
                        scalars.extend(
                            body.scalars
                                .iter()
                                .map(|&(offset, kind)| (base.plus(offset).offset, kind)),
                        );
                        base
                    });
                    let call = InlinedCall {
                        routine: callee,
                        base: base.offset,
                        call: sites[op.site].span,
                        outer: op.inlined,
                    };
                    Expansion {
                        call: inlined.push(call),
                        base,
                        inlined,
                        copies: FxHashMap::default(),
                    }
                    .emit(op, body, out);
                }
                _ => out.push(op),
            }
            1
        });

        rewrite.apply(&mut routines[routine]);
        routines[routine].frame_cells = end.offset;
        routines[routine].scalars.extend(scalars);
    }
}

/// Whether a routine's variables can lie in another's frame.
fn can_move(routine: RoutineId, bytecode: &Bytecode) -> bool {
    // A nested routine that is still called would look for this frame in the display.
    let needs_frame = |op: &Op| match op.instruction {
        Call(callee, _) | Instruction::Control(Control::MakeClosure(callee)) => {
            bytecode.routines[callee].parent == Some(routine)
        }
        Instruction::Control(
            Control::CopyOpen(..) | Control::SetUnwindPoint | Control::GotoOutward(_),
        ) => true,
        _ => false,
    };
    let code = &bytecode.routines[routine];
    code.frame_cells <= MAX_CELLS && !code.ops.iter().any(needs_frame)
}

/// One call being replaced.
struct Expansion<'a> {
    call: InlineId,
    base: Slot,
    inlined: &'a mut Table<InlineId, InlinedCall>,
    /// For each call that was inlined in the routine, its record for this copy.
    copies: FxHashMap<InlineId, InlineId>,
}

impl Expansion<'_> {
    fn emit(&mut self, call: Op, body: &Code, out: &mut Rewrite) {
        for offset in (0..body.parameter_cells).rev() {
            out.push(Op { instruction: Store(self.base.plus(offset)), ..call });
        }
        let start = out.position();
        for mut op in body.ops.iter().copied() {
            if op.instruction.returns().is_some() {
                op.instruction = Jump(Target(body.ops.len() as u32));
            }
            op.instruction.target_mut().into_iter().for_each(|target| *target += start);
            op.instruction.visit_slots(|slot, _| {
                if { slot.level } == body.level {
                    *slot = self.base.plus(slot.offset);
                }
            });
            op.inlined = Some(self.copy_of(op.inlined));
            out.push_placed(op);
        }
    }

    fn copy_of(&mut self, inner: Option<InlineId>) -> InlineId {
        let Some(inner) = inner else { return self.call };
        if let Some(&copy) = self.copies.get(&inner) {
            return copy;
        }
        let original = self.inlined[inner];
        let outer = Some(self.copy_of(original.outer));
        let copy = self.inlined.push(InlinedCall {
            base: original.base + self.base.offset,
            outer,
            ..original
        });
        self.copies.insert(inner, copy);
        copy
    }
}
