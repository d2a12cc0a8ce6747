//! The predeclared routines, as Free Pascal has them. `crate::library` describes them, and
//! `table.rs` leads from each to its code.

mod answer;
mod bits;
mod calendar;
mod call;
mod conversions;
mod crt;
mod files;
mod format;
mod lists;
mod math;
mod random;
mod strings;
mod system;
mod table;
mod time;
mod variables;

use crate::bytecode::{CELL, Form, LibraryId};
use crate::library::Global;
use crate::machine::fault::Stop;
use crate::machine::files::Runtime;
use crate::machine::values::Values;
use crate::source::Span;
use answer::{Answer, Reply};
use call::Call;

/// What the routines remember from one call to the next.
#[derive(Default)]
pub struct Builtins {
    /// What `paramstr(0)` gives.
    program_name: String,
    generator: random::Generator,
    /// `readkey` has just met the end of the input.
    has_given_enter: bool,
    /// The run has paused in `sleep` or `delay`.
    is_asleep: bool,
    /// The code and the place of the last call of `halt`.
    halt: Option<(i64, Span)>,
}

impl Builtins {
    pub fn new(program_name: String) -> Builtins {
        Builtins { program_name, ..Builtins::default() }
    }

    /// Calls a routine whose arguments start at the address `first`. Gives the cells that the call
    /// leaves: a scalar, a text, or anything if it leaves none.
    pub fn call(
        &mut self,
        runtime: &mut Runtime,
        id: LibraryId,
        first: usize,
    ) -> Result<[i64; 2], Stop> {
        let site = &runtime.values.bytecode.library_sites[id];
        let mut call = Call { runtime, state: self, site, first };
        let answer = table::implementation(site.routine)(&mut call)?;
        let result = call.cells_for(answer)?;

        let values = &mut runtime.values;
        for argument in site.arguments.iter().filter(|argument| argument.form == Form::Text) {
            values.drop_text(values.memory.word(first + argument.cell as usize * CELL));
        }
        Ok(result)
    }

    /// The code that the program has ended with, and the `halt` that gave it, if one did.
    pub fn exit_code(&self, values: &Values) -> (i64, Option<Span>) {
        let code = values.global(Global::ExitCode).or(self.halt.map(|(code, _)| code)).unwrap_or(0);
        (code, self.halt.filter(|&(given, _)| given == code).map(|(_, at)| at))
    }
}
