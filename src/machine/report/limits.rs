//! Messages for a program that is stopped by a limit or from outside.

use super::Reporter;
use crate::diagnostic::{Diagnostic, codes};
use crate::machine::fault::Need;
use crate::source::Span;

/// A stack that fills memory with fewer calls than this is large frames, not recursion.
const DEEP: usize = 1000;

impl Reporter<'_> {
    fn place(&self) -> String {
        match self.state.frames().next().and_then(|frame| self.model.routines[frame.routine].symbol)
        {
            Some(routine) => format!("`{}`", self.model.spelling(routine)),
            None => "the main program".to_owned(),
        }
    }

    pub(super) fn stopped(&self) -> Diagnostic {
        let place = self.place();
        let Some(limit) = self.state.vm.runtime.files.host.interrupt.timeout() else {
            return self.error(codes::STOPPED, format!("the program was interrupted in {place}"));
        };
        let text = format!("the time limit of {} s ran out in {place}", limit.as_secs_f64());
        self.error(codes::STOPPED, text).help("look for a loop that never ends, or for input that never comes; `--timeout` sets the limit")
    }

    pub(super) fn out_of_memory(&self, need: Need) -> Diagnostic {
        let budget = &self.state.values.budget;
        let limit = format!("the memory limit of {} MiB", budget.limit >> 20);
        if self.state.depth() > DEEP
            && budget.stack_bytes() > budget.other_bytes / 4
            && (need == Need::Stack || budget.stack_bytes() > budget.other_bytes)
        {
            let text = format!(
                "endless recursion in {}: the calls nest until they fill {limit}",
                self.place()
            );
            return self
                .error(codes::ENDLESS_RECURSION, text)
                .help("each call must come closer to a case that makes no further call; if it does, raise `--max-memory`");
        }

        let (what, help) = match need {
            Need::Stack if !self.state.has_started() => {
                ("the program's variables do not fit in", "make the arrays smaller")
            }
            Need::Stack => (
                "the variables of this call do not fit in",
                "pass large arrays as `var` parameters, and make local ones smaller",
            ),
            Need::Heap => ("`new` has reached", "dispose of what is no longer needed"),
            Need::RefCounted => {
                ("strings and dynamic arrays have reached", "look for one that grows without end")
            }
            Need::ScratchFile => {
                ("scratch files have reached", "look for a loop that writes without end")
            }
        };
        self.error(codes::OUT_OF_MEMORY, format!("out of memory: {what} {limit}"))
            .help(format!("{help}; `--max-memory` sets the limit"))
    }
}

/// The message for a run that has passed its limit of output.
pub fn too_much_output(limit: u64, at: Span) -> Diagnostic {
    let limit = match limit.trailing_zeros() {
        20.. => format!("{} MiB", limit >> 20),
        10.. => format!("{} KiB", limit >> 10),
        _ => format!("{limit} bytes"),
    };
    let text = format!("the program has written more than the output limit of {limit}");
    Diagnostic::new(codes::OUTPUT_LIMIT, at, text)
        .help("look for a loop that writes without end; `--max-output` sets the limit")
}
