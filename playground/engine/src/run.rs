//! A run, in slices that are short enough for the page to answer between them.

use js_sys::Date;
use ratpas::{Ending, Interrupt, OutputDecoder, Program, Progress};
use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::browser::Browser;
use crate::files::Tab;
use crate::folder::{Changes, MemoryFolder};
use crate::program::{Report, compile, reports, reports_of};
use crate::terminal::Terminal;
use crate::{Answer, answer, leak};

/// A slice ends after so long, or after so much output as the page can draw in about that time.
const SLICE_MILLISECONDS: f64 = 25.0;
const SLICE_BYTES: usize = 32 << 10;
const STEPS_PER_LOOK: u64 = 1 << 14;

/// What the user has done since the last slice.
#[derive(Default, Deserialize, Tsify)]
#[serde(default, rename_all = "camelCase")]
pub struct Request {
    /// Lines that the page has echoed.
    lines: String,
    /// A tab that stands for the rest of the input.
    file: Option<Tab>,
    ends_input: bool,
    /// As `Keyboard::key` gives them.
    keys: Vec<Vec<u8>>,
    stops: bool,
}

#[derive(Serialize, Tsify)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum State {
    Running,
    NeedsInput,
    Sleeps {
        milliseconds: f64,
    },
    /// The program has errors, and has not started.
    Refused,
    Finished,
    Aborted,
    Failed,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Slice {
    state: State,
    #[serde(with = "serde_bytes")]
    #[tsify(type = "Uint8Array")]
    output: Vec<u8>,
    uses_crt: bool,
    /// In the last slice, why the program was refused or has failed, and the run's warnings.
    reports: Vec<Report>,
    changes: Changes,
}

#[wasm_bindgen]
pub struct Run {
    started: Option<(&'static Program, ratpas::Run<'static>)>,
    reports: Vec<Report>,
    folder: &'static MemoryFolder,
    terminal: &'static Terminal,
    interrupt: Interrupt,
}

#[wasm_bindgen]
impl Run {
    /// With no terminal, the output is what a pipe would get.
    pub fn start(
        tabs: Vec<Ts<Tab>>,
        candidates: Vec<String>,
        has_terminal: bool,
    ) -> Result<Run, JsError> {
        let (folder, terminal) = (leak(MemoryFolder::new(tabs)?), leak(Terminal::default()));
        let mut run = Run {
            started: None,
            reports: Vec::new(),
            folder,
            terminal,
            interrupt: Interrupt::default(),
        };
        let program = match compile(folder, &candidates).1 {
            Ok(program) => leak(program),
            Err(messages) => return Ok(Run { reports: reports(&messages), ..run }),
        };

        let mut options = leak(Browser::live()).options();
        options.folder = Some(folder);
        options.interrupt = Some(run.interrupt.clone());
        if has_terminal {
            options.screen = Some(terminal);
            options.keyboard = Some(terminal);
            options.error_output = Some(leak(|bytes: &[u8]| {
                terminal
                    .print(OutputDecoder::new(program.code_page()).decode(bytes, true).as_bytes())
            }));
        }
        run.started = Some((program, program.start(terminal, terminal, &options)));
        Ok(run)
    }

    pub fn resume(&mut self, request: Ts<Request>) -> Answer<Slice> {
        self.receive(request.to_rust()?);
        let state = self.run_slice();
        answer(Slice {
            changes: self
                .folder
                .take_changes(matches!(state, State::Running | State::Sleeps { .. })),
            state,
            output: self.terminal.take_output(),
            uses_crt: self.terminal.is_taken_over.get(),
            reports: std::mem::take(&mut self.reports),
        })
    }

    fn receive(&mut self, Request { lines, file, ends_input, keys, stops }: Request) {
        let (Some((program, _)), terminal) = (&self.started, self.terminal) else { return };
        terminal.echo(&lines);
        terminal.has_input_ended.update(|has_ended| has_ended || ends_input || file.is_some());
        terminal.input.borrow_mut().extend(program.code_page().encode(&lines));
        terminal.input.borrow_mut().extend(file.into_iter().flat_map(Tab::into_bytes));
        terminal.keys.borrow_mut().extend(keys.into_iter().filter(|key| !key.is_empty()));
        if stops {
            self.interrupt.raise();
        }
    }

    fn run_slice(&mut self) -> State {
        let Some((_, run)) = &mut self.started else { return State::Refused };
        let deadline = Date::now() + SLICE_MILLISECONDS;
        loop {
            match run.resume(STEPS_PER_LOOK) {
                Progress::NeedsInput => return State::NeedsInput,
                Progress::Sleeps(time) => {
                    return State::Sleeps { milliseconds: time.as_secs_f64() * 1e3 };
                }
                Progress::Ended(outcome) => {
                    self.reports.extend(reports_of(&outcome));
                    return match outcome.ending {
                        Ending::Finished => State::Finished,
                        Ending::Aborted => State::Aborted,
                        _ => State::Failed,
                    };
                }
                _ if Date::now() < deadline && self.terminal.new_bytes.get() < SLICE_BYTES => {}
                _ => return State::Running,
            }
        }
    }
}
