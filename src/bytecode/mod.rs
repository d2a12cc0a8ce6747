//! The typed bytecode of the stack machine, and what ties it to the source.
//! `docs/architecture.md` has the table of instructions.

mod instruction;
mod operands;
mod service;
mod table;

use rustc_hash::FxHashMap;

pub use instruction::Instruction;
pub use operands::*;
pub use service::Service;
pub use table::Flow;

use crate::model::{LabelId, RoutineId, StandardFunction, SymbolId, Table, TypeId, ids};
use crate::source::Span;

ids!(SiteId, InlineId);

/// What a cell holds when it has no value. It is no integer, and as a real it is not a number.
pub const UNDEFINED: i64 = i32::MIN as i64;
pub const NIL: i64 = 0;

#[derive(Debug, Default)]
pub struct Bytecode {
    pub routines: Table<RoutineId, Code>,
    pub constants: Constants,
    pub sites: Table<SiteId, Site>,
    pub inlined: Table<InlineId, InlinedCall>,
    /// Whether the machine may fuse its instructions.
    pub is_optimized: bool,
}

/// The code of one routine. A jump's target is a position in `ops`.
#[derive(Clone, Debug, Default)]
pub struct Code {
    pub ops: Vec<Op>,
    /// The labels that nested routines jump to.
    pub landings: Vec<(LabelId, u32)>,
    pub parent: Option<RoutineId>,
    pub level: u16,
    pub parameter_cells: u32,
    /// Parameters, variables and temporaries. The operand stack lies above them.
    pub frame_cells: u32,
    pub is_function: bool,
}

impl Code {
    /// The positions that may run after the one at `at`.
    pub fn successors(&self, at: u32) -> impl Iterator<Item = u32> + use<> {
        let instruction = self.ops[at as usize].instruction;
        let following = match instruction.flow() {
            Flow::Next => 1,
            Flow::Stop => 0,
            // A table that passes the end gives a position there, which the verifier refuses.
            Flow::Table(entries) => entries.min(self.ops.len() as u64) as u32,
        };
        (at + 1..=at + following).chain(instruction.target())
    }
}

/// An instruction with its origin.
#[derive(Clone, Copy, Debug)]
pub struct Op {
    pub instruction: Instruction,
    pub site: SiteId,
    /// The innermost inlined call that the instruction came from.
    pub inlined: Option<InlineId>,
}

/// What an instruction does for the source, so that an error can speak of that.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub span: Span,
    pub subject: Subject,
}

#[derive(Clone, Copy, Debug)]
pub enum Subject {
    /// The text of the span says all.
    Plain,
    /// The span is a value of this type.
    Value(TypeId),
    /// The span is an index of this type into an array.
    Index { array: Span, ty: TypeId },
    /// The span is a value that must fit the type of a destination.
    Fit { destination: Destination, ty: TypeId },
    /// The span is an operation on this operand, such as a divisor or a pointer.
    On(Span),
    /// The span selects this field.
    Field(SymbolId),
    /// The span is the end of a function.
    Result,
    /// The span is a call of `succ`, `pred` or `chr`, whose result has this type.
    Step(StandardFunction, TypeId),
    /// The span compares these two strings.
    Pair(Span, Span),
    /// The span disposes of this pointer.
    Disposal(Span),
    /// The span is an operation on a file.
    File(FileName),
    /// The span is a value with its format, written to a file.
    Item { file: FileName, value: Span },
    /// The span is a call of `pack` or `unpack`.
    Transfer { unpacked: Span, source: Span, index: TypeId },
}

#[derive(Clone, Copy, Debug)]
pub enum FileName {
    /// A whole variable, which for `input` and `output` the source may leave unsaid.
    Variable(SymbolId),
    Written(Span),
}

#[derive(Clone, Copy, Debug)]
pub enum Destination {
    Variable(Span),
    Symbol(SymbolId),
    /// The next component of this file.
    Component(FileName),
    /// The value is used as it is, so it only has to be an integer.
    None,
}

/// A call whose routine's variables live in the caller's frame.
#[derive(Clone, Copy, Debug)]
pub struct InlinedCall {
    pub routine: RoutineId,
    /// Where its variables start in the frame.
    pub base: u32,
    pub call: Span,
    pub outer: Option<InlineId>,
}

/// Strings, sets and numbers that instructions read as slots.
#[derive(Debug, Default)]
pub struct Constants {
    cells: Vec<i64>,
    starts: Vec<u32>,
    known: FxHashMap<Vec<i64>, u32>,
}

impl Constants {
    pub fn add(&mut self, cells: &[i64]) -> Slot {
        let offset = self.known.get(cells).copied().unwrap_or_else(|| {
            let offset = self.cells.len() as u32;
            self.starts.push(offset);
            self.cells.extend(cells);
            self.known.insert(cells.to_vec(), offset);
            offset
        });
        Slot { level: Slot::CONSTANTS, offset }
    }

    /// The cells of the constant that starts at an offset.
    pub fn at(&self, offset: u32) -> &[i64] {
        let next = self.starts.get(self.starts.partition_point(|&start| start <= offset));
        &self.cells[offset as usize..next.map_or(self.cells.len(), |&next| next as usize)]
    }

    pub fn cells(&self) -> &[i64] {
        &self.cells
    }
}

#[cfg(test)]
mod tests {
    use strum::VariantNames;

    use super::{Instruction, Service};

    #[test]
    fn the_manual_lists_every_instruction() {
        let manual = include_str!("../../docs/architecture.md");
        let names = Instruction::VARIANTS.iter().chain(Service::VARIANTS);
        let missing: Vec<_> = names.filter(|name| !manual.contains(&format!("`{name}`"))).collect();
        assert_eq!(missing, [&"service"]);
    }
}
