//! The process's standard streams, its terminal and Ctrl-C, as one run uses them.

use std::cell::RefCell;
use std::io::{self, IsTerminal, Stderr, Write};
use std::time::Duration;

use ratpas::{CodePage, Ending, Interrupt, Outcome, Program, RunOptions};

use super::standard_input::StandardInput;
use super::terminal::Terminal;
use super::{Legible, watchdog};
use crate::reporter::Reporter;
use crate::{CommandResult, Status};

pub struct Streams {
    interrupt: Interrupt,
    terminal: Terminal,
    errors: RefCell<Legible<Stderr>>,
    code_page: CodePage,
}

impl Streams {
    pub fn new(program: &Program, timeout: Option<Duration>) -> Streams {
        let (interrupt, code_page) = (Interrupt::default(), program.code_page());
        watchdog::start(interrupt.clone(), timeout);
        let errors = RefCell::new(Legible::new(io::stderr(), code_page));
        Streams { terminal: Terminal::new(interrupt.clone()), interrupt, errors, code_page }
    }

    pub fn input(&self) -> StandardInput {
        StandardInput::new(self.interrupt.clone(), self.code_page)
    }

    pub fn write_error(&self, bytes: &[u8]) {
        let _ = self.errors.borrow_mut().write_all(bytes);
    }

    /// `error_output` is to call `write_error`.
    pub fn lend<'a>(&'a self, options: &mut RunOptions<'a>, error_output: &'a dyn Fn(&[u8])) {
        options.interrupt = Some(self.interrupt.clone());
        options.flush_lines = io::stdout().is_terminal();
        options.error_output = Some(error_output);
        options.screen = io::stdout().is_terminal().then_some(&self.terminal);
        options.keyboard = io::stdin().is_terminal().then_some(&self.terminal);
    }

    /// Turns an outcome into messages and a status.
    pub fn conclude(self, outcome: Outcome, reporter: &Reporter) -> CommandResult {
        let has_failed = matches!(outcome.ending, Ending::Failed(_) | Ending::FileFailed(_));
        if has_failed || !outcome.warnings.is_empty() {
            self.terminal.make_room_for_messages();
        }
        reporter.show(&outcome.warnings);
        let (message, status) = match outcome.ending {
            Ending::Aborted => return Err(Status::Aborted),
            Ending::Failed(message) => (message, Status::RunTimeError),
            Ending::FileFailed(message) => (message, Status::Usage),
            _ => return Ok(()),
        };
        reporter.show([&message]);
        Err(status)
    }
}
