//! Ending the program, its words, and the rest of the unit `system`.

use super::{Answer, Call, Problem, Reply};
use crate::diagnostic::codes;
use crate::library::{Builtin, Global};
use crate::machine::Runtime;
use crate::machine::fault::Fault;

pub fn run(call: &mut Call) -> Reply {
    let arguments = call.host().arguments;
    Ok(match call.routine() {
        Builtin::Halt => {
            call.state().halt_code = Some(call.integer(0));
            return Err(Fault::Halt);
        }
        Builtin::RunError => {
            let text = format!("the program called `runerror` with the code {}", call.integer(0));
            return Err(Problem::new(codes::ASSERTION, text).into());
        }
        Builtin::Assert if !call.truth(0) => {
            let text = match call.bytes(1)? {
                [] => "an assertion is false".to_owned(),
                message => format!(
                    "an assertion is false: {}",
                    crate::machine::fault::problem::printable(message)
                ),
            };
            return Err(Problem::new(codes::ASSERTION, text).into());
        }
        Builtin::ParamCount => (arguments.len() as i64).into(),
        Builtin::ParamStr if call.integer(0) == 0 => {
            call.state().program_name.as_bytes().to_vec().into()
        }
        Builtin::ParamStr => {
            let index = usize::try_from(call.integer(0) - 1).ok();
            index.and_then(|index| arguments.get(index)).cloned().unwrap_or_default().into()
        }
        Builtin::IoResult => std::mem::take(&mut call.runtime.files.io_result).into(),
        Builtin::Int => call.real(0).trunc().into(),
        Builtin::Frac => (call.real(0) - call.real(0).trunc()).into(),
        _ => Answer::None,
    })
}

impl Runtime<'_> {
    pub(in crate::machine) fn start_library(
        &mut self,
        main_frame: usize,
        program_name: String,
    ) -> Result<(), Fault> {
        (self.library.main_frame, self.library.program_name) = (main_frame, program_name);
        self.start_screen()
    }

    /// The code that a program has ended with.
    pub(in crate::machine) fn exit_code(&self) -> i64 {
        self.library.halt_code.or(self.values.global(Global::ExitCode)).unwrap_or(0)
    }
}
