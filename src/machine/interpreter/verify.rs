//! Proves the facts about bytecode that let the inner loop run without checking them.

use crate::bytecode::{Bytecode, Code, Control, Descriptor, Instruction, Op, Slot};
use crate::model::RoutineId;

/// Why bytecode is not sound.
#[derive(Debug, PartialEq, Eq)]
pub enum Unsound {
    Nesting,
    Slot,
    Call,
    Return,
    Jump,
    Stack,
}

/// Checks one routine, and gives the deepest that its operand stack gets.
pub fn verify(bytecode: &Bytecode, id: RoutineId) -> Result<u32, Unsound> {
    let code = &bytecode.routines[id];
    let around = routines_around(bytecode, id)?;
    for op in &code.ops {
        check_operands(op.instruction, bytecode, &around)?;
    }
    let after = |(op, depth): (&Op, Option<u32>)| {
        let (taken, left) = op.instruction.stack_effect();
        Some((depth? - taken).saturating_add(left))
    };
    Ok(code.ops.iter().zip(stack_depths(code)?).filter_map(after).max().unwrap_or(0))
}

/// The routine at each level of the display while this one runs.
fn routines_around(bytecode: &Bytecode, id: RoutineId) -> Result<Vec<RoutineId>, Unsound> {
    let level = usize::from(bytecode.routines[id].level);
    let chain = std::iter::successors(Some(id), |&inner| bytecode.routines[inner].parent);
    let mut around: Vec<RoutineId> = chain.take(level + 2).collect();
    around.reverse();
    let is_at_its_level =
        |(level, &id): (usize, &RoutineId)| usize::from(bytecode.routines[id].level) == level;
    let code = &bytecode.routines[id];
    let is_sound = around[0] == RoutineId::MAIN
        && around.iter().enumerate().all(is_at_its_level)
        && level < usize::from(Slot::CONSTANTS)
        && code.parameter_cells <= code.frame_cells;
    if is_sound { Ok(around) } else { Err(Unsound::Nesting) }
}

fn check_operands(
    mut instruction: Instruction,
    bytecode: &Bytecode,
    around: &[RoutineId],
) -> Result<(), Unsound> {
    let mut slots_fit = true;
    instruction.visit_slots(|&mut Slot { level, offset }, cells| {
        let size = match around.get(usize::from(level)) {
            Some(&routine) => bytecode.routines[routine].frame_cells as usize,
            None if level == Slot::CONSTANTS => bytecode.constants.cells().len(),
            None => return slots_fit = false,
        };
        slots_fit &= u64::from(offset) + u64::from(cells) <= size as u64;
    });

    let own = &bytecode.routines[around[around.len() - 1]];
    match instruction {
        _ if !slots_fit => Err(Unsound::Slot),
        Instruction::IndexOpen(bounds, _) | Instruction::Control(Control::CopyOpen(_, bounds))
            if bounds.count != Descriptor::CELLS =>
        {
            Err(Unsound::Slot)
        }
        Instruction::Call(callee, entry)
            if (entry.parameter_cells, entry.is_function)
                != (
                    bytecode.routines[callee].parameter_cells,
                    bytecode.routines[callee].is_function,
                ) =>
        {
            Err(Unsound::Call)
        }
        Instruction::Call(callee, _) | Instruction::Control(Control::MakeClosure(callee)) => {
            let parent = bytecode.routines[callee].parent.ok_or(Unsound::Call)?;
            let is_visible =
                around.get(usize::from(bytecode.routines[parent].level)) == Some(&parent);
            if is_visible { Ok(()) } else { Err(Unsound::Call) }
        }
        _ if instruction
            .returns()
            .is_some_and(|kind| own.level == 0 || kind != (own.level, own.is_function)) =>
        {
            Err(Unsound::Return)
        }
        _ => Ok(()),
    }
}

/// The depth of the operand stack before each instruction that can be reached. Every way there
/// must bring the same depth, and none may go below empty.
pub fn stack_depths(code: &Code) -> Result<Vec<Option<u32>>, Unsound> {
    let mut depth_at = vec![None; code.ops.len()];
    let mut work: Vec<(u32, u32)> = code.entry_points().map(|at| (at, 0)).collect();
    while let Some((at, depth)) = work.pop() {
        match depth_at.get_mut(at as usize).ok_or(Unsound::Jump)?.replace(depth) {
            Some(known) if known == depth => continue,
            Some(_) => return Err(Unsound::Stack),
            None => {}
        }
        let op = code.ops[at as usize];
        let (taken, left) = op.instruction.stack_effect();
        let after = depth.checked_sub(taken).ok_or(Unsound::Stack)?.saturating_add(left);
        // These instructions move or record the bottom of the stack.
        if matches!(
            op.instruction,
            Instruction::Control(
                Control::CopyOpen(..) | Control::SetUnwindPoint | Control::OnHalt(_)
            )
        ) && depth != 0
        {
            return Err(Unsound::Stack);
        }
        work.extend(code.successors(at).map(|next| (next, after)));
    }
    Ok(depth_at)
}

#[cfg(test)]
mod tests {
    use super::Instruction::*;
    use super::*;
    use crate::bytecode::{Bounds, Entry, Op, SiteId, Target};

    const HALT: Instruction = Instruction::Control(crate::bytecode::Control::Halt);

    fn verify_main(instructions: &[Instruction]) -> Result<u32, Unsound> {
        let op = |&instruction| Op { instruction, site: SiteId(0), inlined: None };
        let mut bytecode = Bytecode::default();
        bytecode.routines.push(Code {
            ops: instructions.iter().map(op).collect(),
            frame_cells: 2,
            ..Code::default()
        });
        verify(&bytecode, RoutineId::MAIN)
    }

    #[test]
    fn sound_code_gives_its_stack_depth() {
        assert_eq!(
            verify_main(&[Push(1), Push(2), Add, Store(Slot { level: 0, offset: 1 }), HALT]),
            Ok(2)
        );
    }

    #[test]
    fn each_kind_of_unsound_code_is_refused() {
        assert_eq!(verify_main(&[Load(Slot { level: 0, offset: 2 }), HALT]), Err(Unsound::Slot));
        assert_eq!(verify_main(&[Load(Slot { level: 1, offset: 0 }), HALT]), Err(Unsound::Slot));
        let nowhere = Slot { level: 900, offset: 0 }.and_on(0);
        assert_eq!(verify_main(&[Undefine(nowhere), HALT]), Err(Unsound::Slot));
        let everything = Bounds::new(i64::MIN, i64::MAX);
        assert_eq!(verify_main(&[Push(1), Switch(everything), NoCase]), Err(Unsound::Jump));
        assert_eq!(verify_main(&[Push(1), Add, HALT]), Err(Unsound::Stack));
        assert_eq!(verify_main(&[Push(1), Jump(Target(0))]), Err(Unsound::Stack));
        assert_eq!(verify_main(&[Jump(Target(7))]), Err(Unsound::Jump));
        assert_eq!(verify_main(&[Push(1)]), Err(Unsound::Jump));
        assert_eq!(verify_main(&[Return(0)]), Err(Unsound::Return));
        assert_eq!(
            verify_main(&[Call(RoutineId::MAIN, Entry::default()), HALT]),
            Err(Unsound::Call)
        );
    }
}
