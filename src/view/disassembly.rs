//! Bytecode under its source lines, with the user's names.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use crate::bytecode::Instruction::*;
use crate::bytecode::{
    Bounds, Bytecode, Cells, Control, Dimension, FileOperation, Instruction, Keeping, Op,
    RuntimeCall, Slot, Target,
};
use crate::model::{Model, RoutineId, SymbolId, SymbolKind, Table, quote};
use crate::source::Sources;

const MAX_LINE_LENGTH: usize = 100;

struct Listing<'a> {
    bytecode: &'a Bytecode,
    model: &'a Model,
    sources: &'a Sources,
    /// What lies in each routine's frame, by offset.
    frames: Table<RoutineId, Vec<(u32, SymbolId)>>,
    constants: FxHashMap<u32, &'a [u8]>,
}

pub fn disassemble(bytecode: &Bytecode, model: &Model, sources: &Sources) -> String {
    let mut frames = model.routines.map(|_| Vec::new());
    for (id, symbol) in model.symbols.iter() {
        let routine = model.owner(id);
        let is_in_frame = Some(symbol.scope) == model.routines[routine].signature.scope
            || model.scopes[symbol.scope].kind != crate::model::ScopeKind::Parameters;
        if is_in_frame && matches!(symbol.kind, SymbolKind::Variable(_) | SymbolKind::Formal { .. })
        {
            frames[routine].push((bytecode.homes[id].slot.offset, id));
        }
    }
    frames.ids().for_each(|routine| frames[routine].sort_unstable());
    let listing =
        Listing { bytecode, model, sources, frames, constants: bytecode.constants.all().collect() };
    model.routines.ids().map(|routine| listing.routine(routine)).collect::<Vec<_>>().join("\n")
}

fn range(bounds: Bounds) -> String {
    format!("{}..{}", bounds.low, bounds.high())
}

fn dimension(dimension: Dimension) -> String {
    let (bounds, stride) = (dimension.bounds(), dimension.stride);
    if stride == 1 { range(bounds) } else { format!("{} by {stride}", range(bounds)) }
}

impl Listing<'_> {
    fn routine(&self, routine: RoutineId) -> String {
        let code = &self.bytecode.routines[routine];
        let title =
            self.model.routines[routine].symbol.map_or("main program".to_owned(), |symbol| {
                format!("{} {}", self.model.noun(symbol), self.model.spelling(symbol))
            });
        let mut text =
            format!("{title}: level {}, {} cells in its frame\n", code.level, code.frame_cells);

        let mut shown_line = None;
        for (position, op) in code.ops.iter().enumerate() {
            let span = self.bytecode.sites[op.site].span;
            let (file, line) = (self.sources.file(span), self.sources.line(span));
            if shown_line.replace((file.base, line)) != Some((file.base, line)) {
                let source = file.text[file.line_range(line)].trim();
                let source = source[..source.floor_char_boundary(MAX_LINE_LENGTH)]
                    .replace(char::is_control, " ");
                let from = op.inlined.map_or(String::new(), |call| {
                    format!(
                        "   (inlined from {})",
                        self.model.routine_name(self.bytecode.inlined[call].routine)
                    )
                });
                let _ = writeln!(text, "{line:>5} | {source}{from}");
            }
            let row = self.instruction(routine, op);
            let _ = writeln!(text, "      {position:>6}  {row}");
        }
        text
    }

    fn instruction(&self, routine: RoutineId, op: &Op) -> String {
        let name: &str = match op.instruction {
            Runtime(call) => call.into(),
            File(operation) => operation.into(),
            Instruction::Control(control) => control.into(),
            other => other.into(),
        };
        format!("{name:<20} {}", self.operands(routine, op)).trim_end().to_owned()
    }

    fn operands(&self, routine: RoutineId, op: &Op) -> String {
        let slot = |slot| self.slot(routine, op, slot);
        match op.instruction {
            Push(value) if i32::try_from(value).is_err() => {
                format!("{:?}", f64::from_bits(value as u64))
            }
            Push(value) => value.to_string(),
            Load(a) | Peek(a) | Store(a) | Address(a) | InRange(a) => slot(a),
            IndexOpen(cells, _) | Undefine(cells @ Cells { count: 1, .. }) => slot(cells.first),
            Undefine(Cells { first, count: cells }) => {
                format!("{} and on, {cells} cells", slot(first))
            }
            Offset(bytes) | FetchHandle(bytes @ 1..) => format!("+{bytes}"),
            Fetch(scalar, 0) | FetchKnown(scalar, 0) | Assign(scalar, 0) | Truncate(scalar) => {
                format!("{scalar:?}").to_lowercase()
            }
            Fetch(scalar, bytes) | FetchKnown(scalar, bytes) | Assign(scalar, bytes) => {
                format!("{scalar:?} +{bytes}").to_lowercase()
            }
            Unsigned(operator) | Wrapping(operator) => format!("{operator:?}").to_lowercase(),
            Index(bounds) => dimension(bounds),
            Copy(size) | New(size, _) => format!("{size} bytes"),
            Check(bounds) | Switch(bounds) => range(bounds),
            CheckVariant(_, variant, ..) => format!("number {}", variant + 1),
            Compare(relation) | CompareReal(relation) => relation.text().to_owned(),
            Jump(Target(target))
            | Case(Target(target))
            | Instruction::Control(Control::OnHalt(Target(target))) => format!("-> {target}"),
            JumpIf(truth, Target(target)) => format!("{truth} -> {target}"),
            ForNext(variable, _, _, Target(target)) => {
                format!("{} -> {target}", slot(variable))
            }
            Call(callee, _) | Instruction::Control(Control::MakeClosure(callee)) => {
                self.model.routine_name(callee).to_owned()
            }
            Runtime(
                RuntimeCall::RealFunction(function) | RuntimeCall::ExtendedFunction(function),
            ) => function.name().to_owned(),
            Calculate(formula, ..) => {
                let terms = self.bytecode.formulas[formula].terms.iter();
                terms.map(|(term, _)| term.into()).collect::<Vec<&str>>().join(" ")
            }
            Runtime(
                RuntimeCall::CompareStrings(relation, _) | RuntimeCall::CompareSets(relation),
            ) => relation.text().to_owned(),
            File(FileOperation::WriteString(count))
            | Runtime(RuntimeCall::Unpin(count))
            | Instruction::Control(Control::DropClosures(count)) => count.to_string(),
            Instruction::Control(Control::CopyOpen(parameter, _)) => slot(parameter),
            Instruction::Control(Control::GotoOutward(label)) => {
                format!("to label {}", self.model.labels[label].value)
            }
            _ => String::new(),
        }
    }

    fn slot(&self, routine: RoutineId, op: &Op, Slot { level, offset }: Slot) -> String {
        if level == Slot::CONSTANTS {
            return self.constant(offset);
        }

        let is_at_level = |&around: &RoutineId| self.model.routines[around].level == level;
        let owner = self.model.routine_chain(routine).find(is_at_level).unwrap_or(routine);
        let mut calls =
            std::iter::successors(op.inlined, |&call| self.bytecode.inlined[call].outer)
                .map(|call| self.bytecode.inlined[call]);
        let (owner, offset) = match calls.find(|call| {
            owner == routine
                && (call.base..call.base + self.bytecode.routines[call.routine].frame_cells)
                    .contains(&offset)
        }) {
            Some(call) => (call.routine, offset - call.base),
            None => (owner, offset),
        };

        let frame = &self.frames[owner];
        match frame[..frame.partition_point(|&(start, _)| start <= offset)].last() {
            Some(&(start, symbol)) if u64::from(offset - start) * 8 < self.extent(symbol) => {
                match offset - start {
                    0 => self.model.spelling(symbol).to_owned(),
                    inside => format!("{}+{inside}", self.model.spelling(symbol)),
                }
            }
            _ => format!("%{offset}"),
        }
    }

    /// A string in quotes, or else just its place among the constants.
    fn constant(&self, offset: u32) -> String {
        let text =
            self.constants.get(&offset).filter(|bytes| bytes.iter().all(|&byte| byte >= b' '));
        text.map_or(format!("constant {offset}"), |bytes| {
            quote(&self.model.code_page.decode(bytes))
        })
    }

    /// The bytes of its frame that a variable takes.
    fn extent(&self, variable: SymbolId) -> u64 {
        match self.bytecode.homes[variable].keeping {
            Keeping::Bytes => self.model.layout(self.model.symbols[variable].ty).size,
            _ => 1,
        }
    }
}
