//! The routines that end the program, and the words that it was started with.

use super::Call;
use crate::diagnostic::codes;
use crate::library::Global;
use crate::machine::fault::{Fault, Problem, printable};

/// Notes the code. The instruction `Halt` follows the call.
pub fn halt(call: &mut Call) -> Result<(), Fault> {
    let code = call.integer(0);
    call.state.halt = Some((code, call.site.span));
    call.runtime.values.set_global(Global::ExitCode, code)
}

pub fn run_error(call: &Call) -> Result<(), Problem> {
    let text = format!("the program called `runerror` with the code {}", call.integer(0));
    Err(Problem::new(codes::ASSERTION, text))
}

pub fn assert(call: &Call) -> Result<(), Fault> {
    let text = match call.bytes(1)? {
        _ if call.truth(0) => return Ok(()),
        [] => "an assertion is false".to_owned(),
        message => format!("an assertion is false: {}", printable(message, call.host().code_page)),
    };
    Err(Problem::new(codes::ASSERTION, text).into())
}

/// `paramstr`.
pub fn parameter<'c>(call: &'c Call) -> &'c [u8] {
    match usize::try_from(call.integer(0)) {
        Ok(0) => call.state.program_name.as_bytes(),
        Ok(index) => call.host().arguments.get(index - 1).map_or(&[], Vec::as_slice),
        Err(_) => &[],
    }
}
