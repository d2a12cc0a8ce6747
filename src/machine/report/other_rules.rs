//! The errors of ISO Pascal that are none under Free Pascal's rules.

use crate::bytecode::FileOperation::{BufferToRead, Get, ReadReal};
use crate::bytecode::{Instruction, Subject};
use crate::machine::fault::{Fault, FileFault};
use crate::machine::inspect::State;
use crate::model::{RoutineId, SymbolId};

/// What Free Pascal does in place of an error, if it goes on.
pub fn what_fpc_does(fault: &Fault, state: &State) -> Option<&'static str> {
    let may_read_at_end =
        !matches!(state.instruction(), Instruction::File(BufferToRead | Get | ReadReal(_)));
    Some(match fault {
        &(Fault::Undefined { address, .. } | Fault::UndefinedPart { address, .. })
            if is_global(address, state) =>
        {
            "a global variable always has a value, and starts at zero"
        }
        Fault::NoCase(_) => "a `case` with no arm for the value does nothing",
        Fault::NegativeModulus(_) => "`mod` takes a negative number",
        Fault::BadFormat(..) => "a width, or a number of places, may be 0",
        Fault::InactiveVariant(..) => "the variants of a record are views of the same bytes",
        Fault::Nil if matches!(state.site().subject, Subject::Disposal(_)) => {
            "`dispose` of nil does nothing"
        }
        Fault::File(fault)
            if may_read_at_end && matches!(**fault, FileFault::PastEnd | FileFault::EolnAtEnd) =>
        {
            "reading at the end of the input is no error"
        }
        _ => return None,
    })
}

fn is_global(address: usize, state: &State) -> bool {
    let (model, bytecode) = (state.program.model, state.program.bytecode);
    let holds = |&variable: &SymbolId| {
        let start = bytecode.address_of_global(variable);
        (start..start + model.stride(model.symbols[variable].ty)).contains(&address)
    };
    model.routines[RoutineId::MAIN].locals.iter().any(holds)
}
