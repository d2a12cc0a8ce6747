//! The typed bytecode of the stack machine, and what ties it to the source.
//! `docs/machine.md` has the table of instructions.

mod control;
mod file_operation;
mod formula;
mod frame;
pub mod header;
mod instruction;
mod library;
mod operands;
mod runtime_call;
mod table;

use rustc_hash::FxHashMap;

pub use control::Control;
pub use file_operation::FileOperation;
pub use formula::{Formula, Output, Term, cells_of};
pub use frame::{CopiedArray, Descriptor, Home, Keeping, Owners, SavedPlace};
pub use instruction::Instruction;
pub use library::{Form, LibrarySite, Passed};
pub use operands::*;
pub use runtime_call::RuntimeCall;
pub use table::Flow;

use crate::library::Builtin;
use crate::model::{LabelId, RoutineId, Scalar, SymbolId, Table, TypeId, WithId, ids};
use crate::source::Span;

ids!(SiteId, InlineId, LibraryId, FormulaId);

/// The bytes in a cell of a frame or of the stack.
pub const CELL: usize = 8;
/// What fills a variable that has no value. It is rare in text and as a number of any size.
pub const POISON: u8 = 0x9D;
pub const POISON_WORD: i64 = i64::from_ne_bytes([POISON; 8]);
pub const NIL: i64 = 0;
/// Where the buffer variable lies in a file variable.
pub const BUFFER: usize = CELL;
/// The field width of a value that is written without one.
pub const NO_WIDTH: i64 = i32::MIN as i64;
/// The address of a table of every character, which follows the empty string's header.
pub const CHARACTERS: usize = header::ELEMENTS;
/// The address of the first constant that is the program's own.
pub const FIRST_CONSTANT: usize = CHARACTERS + 256;

/// Set in a selector whose variant was fixed by `new` with tags.
pub const FIXED_VARIANT: u32 = 1 << 31;

/// What a selector holds while a variant is active. Zeroed memory has none active.
#[inline(always)]
pub fn selector_for(variant: u32) -> u32 {
    variant + 1
}

#[derive(Debug, Default)]
pub struct Bytecode {
    pub routines: Table<RoutineId, Code>,
    pub constants: Constants,
    /// Where each variable and formal routine is kept.
    pub homes: Table<SymbolId, Home>,
    /// Where the record of each `with` is.
    pub withs: FxHashMap<WithId, SavedPlace>,
    /// The type of variable that each class of `New` makes.
    pub heap_classes: Vec<TypeId>,
    pub library_sites: Table<LibraryId, LibrarySite>,
    pub formulas: Table<FormulaId, Formula>,
    pub sites: Table<SiteId, Site>,
    pub inlined: Table<InlineId, InlinedCall>,
    /// Whether the machine may use superinstructions.
    pub is_optimized: bool,
}

impl Bytecode {
    /// The address of one of the main program's variables, whose frame follows the constants.
    pub fn address_of_global(&self, variable: SymbolId) -> usize {
        self.homes[variable].address_in(size_of_val(self.constants.cells()))
    }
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
    /// The cells that hold one scalar each, with its kind. No address ever leads to one of them.
    pub scalars: Vec<(u32, Scalar)>,
    pub owners: Owners,
    /// Whether it leaves a result on the stack.
    pub is_function: bool,
}

impl Code {
    /// Where the code may be entered, with an empty operand stack.
    pub fn entry_points(&self) -> impl Iterator<Item = u32> {
        self.landings.iter().map(|&(_, at)| at).chain([0])
    }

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
    /// The same for a `qword`.
    FitUnsigned { destination: Destination, ty: TypeId },
    /// The span is an operation on this operand, such as a divisor or a pointer.
    On(Span),
    /// The span selects this field.
    Field(SymbolId),
    /// The span is the end of this function, or a call of it.
    Result(RoutineId),
    /// The span is a call of `succ`, `pred` or `chr`, whose result has this type.
    OrdinalFunction(Builtin, TypeId),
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

/// Strings and sets that instructions find by their addresses. They are the start of memory.
#[derive(Debug)]
pub struct Constants {
    cells: Vec<i64>,
    known: FxHashMap<Box<[u8]>, u32>,
}

impl Default for Constants {
    /// Where `nil` leads, there is a generation that no pointer has, and then a length of zero.
    fn default() -> Constants {
        let characters: [u8; 256] = std::array::from_fn(|character| character as u8);
        let table = characters.as_chunks().0.iter().copied().map(i64::from_ne_bytes);
        Constants {
            cells: [-1, 0, 0].into_iter().chain(table).collect(),
            known: FxHashMap::default(),
        }
    }
}

impl Constants {
    pub fn add(&mut self, bytes: &[u8]) -> Slot {
        let offset = self.known.get(bytes).copied().unwrap_or_else(|| {
            let offset = self.cells.len();
            self.cells.resize(offset + bytes.len().div_ceil(CELL).max(1), 0);
            bytemuck::cast_slice_mut(&mut self.cells[offset..])[..bytes.len()]
                .copy_from_slice(bytes);
            self.known.insert(bytes.into(), offset as u32);
            offset as u32
        });
        Slot { level: Slot::CONSTANTS, offset }
    }

    /// A long string, with so many handles that it is never freed or changed.
    pub fn add_string(&mut self, text: &[u8]) -> Slot {
        let mut block = vec![0; header::ELEMENTS];
        block[header::HANDLES..][..4].copy_from_slice(&(1u32 << 30).to_ne_bytes());
        block[header::LENGTH..][..CELL].copy_from_slice(&(text.len() as u64).to_ne_bytes());
        block.extend(text);
        self.add(&block)
    }

    /// Adds empty cells until there are so many.
    pub fn pad_to(&mut self, cells: usize) {
        self.cells.resize(cells.max(self.cells.len()), 0);
    }

    /// Each constant, by its offset.
    pub fn all(&self) -> impl Iterator<Item = (u32, &[u8])> {
        self.known.iter().map(|(bytes, &offset)| (offset, &**bytes))
    }

    pub fn cells(&self) -> &[i64] {
        &self.cells
    }
}

#[cfg(test)]
mod tests {
    use strum::VariantNames;

    use super::{Control, FileOperation, Instruction, RuntimeCall};

    #[test]
    fn the_manual_lists_every_instruction() {
        let manual = include_str!("../../docs/machine.md");
        let sets = [
            Instruction::VARIANTS,
            RuntimeCall::VARIANTS,
            FileOperation::VARIANTS,
            Control::VARIANTS,
        ];
        let missing: Vec<_> = sets
            .into_iter()
            .flatten()
            .filter(|name| !manual.contains(&format!("`{name}`")))
            .collect();
        assert_eq!(missing, [&"runtime", &"file", &"control"]);
    }
}
