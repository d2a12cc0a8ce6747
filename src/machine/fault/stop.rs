//! Why a program does not go on to its next instruction. Only a `Fault` is an error.

use std::time::Duration;

use super::{Fault, FileFault, Problem};

#[derive(Debug)]
pub enum Stop {
    Fault(Fault),

    // Endings.
    Halt,
    Abort,
    /// Nobody reads the standard output any more.
    OutputClosed,

    // Pauses. When the run is resumed, the instruction starts again.
    /// The input, or the keyboard, has nothing yet.
    NeedsInput,
    Sleep(Duration),

    /// The `Observer` does not pass a statement. When the run is resumed, it goes on after that.
    Observe,
}

impl From<Fault> for Stop {
    #[inline(always)]
    fn from(fault: Fault) -> Stop {
        Stop::Fault(fault)
    }
}

impl From<FileFault> for Stop {
    fn from(fault: FileFault) -> Stop {
        Stop::Fault(fault.into())
    }
}

impl From<Problem> for Stop {
    fn from(problem: Problem) -> Stop {
        Stop::Fault(problem.into())
    }
}

impl Stop {
    pub fn file_fault(&self) -> Option<&FileFault> {
        match self {
            Stop::Fault(Fault::File(fault)) => Some(fault),
            _ => None,
        }
    }
}
