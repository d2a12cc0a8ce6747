//! Run-time errors, as plain data. `report` joins one to its instruction's site to make a message.

mod allowances;
mod files;
mod problem;
mod stop;

pub use allowances::{Allowance, Allowances};
pub use files::{BadNumber, FileFault, NumberProblem};
pub use problem::{Problem, printable, quote};
pub use stop::Stop;

use crate::bytecode::Bounds;
use crate::library::Builtin;
use crate::model::{PartId, TypeId};

#[derive(Debug)]
pub enum Fault {
    Interrupted,
    OutOfMemory(Need),
    /// These bytes have no value.
    Undefined {
        address: usize,
        length: u32,
    },
    /// Which of the operands has no value at which position, counted from 0.
    UndefinedPart {
        operand: u8,
        position: u32,
        address: usize,
        length: u32,
    },
    OutOfRange(i64, Bounds),
    Overflow,
    UnsignedOverflow,
    RealOverflow,
    DivisionByZero,
    NegativeModulus(i64),
    BadArgument(Builtin, f64),
    NoCase(i64),
    Nil,
    Dangling,
    /// The variable that `@` pointed to no longer exists.
    Gone,
    /// A variable of one type would be used as another.
    WrongTarget {
        actual: TypeId,
        wanted: TypeId,
    },
    /// `dispose` is given a pointer that `new` did not make.
    NotFromNew,
    DisposedInUse,
    NegativeLength(i64),
    /// An operation on bytes is given more of them than its variable has.
    PastVariable {
        count: usize,
        room: usize,
    },
    /// The record's address, and the part whose active variant is another.
    InactiveVariant(usize, PartId),
    VariantInUse,
    FixedVariant,
    /// `dispose` has other tags than `new` had.
    WrongTags,
    /// A variable from `new` with tags is used whole.
    PartialRecord,
    SetTooWide,
    /// The transfer would need this index.
    TransferOutOfRange(i64, Bounds),
    /// A field width, or a number of decimal places if `true`, is not positive.
    BadFormat(i64, bool),
    File(Box<FileFault>),
    Library(Box<Problem>),
    /// An address is outside memory, which sound bytecode never causes.
    BadAddress,
}

/// What there was no memory for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    Stack,
    Heap,
    /// A long string or a dynamic array.
    RefCounted,
    ScratchFile,
}
