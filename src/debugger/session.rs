//! Answers a client's requests from `launch` to the end of the program, and runs that in between.

use std::cell::RefCell;
use std::io::{Read, Write};
use std::path::Path;
use std::time::Duration;

use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::connection::{Answer, Connection, ConsoleStream, Incoming, Request};
use super::expressions::{Expressions, compile_for_debugging};
use super::journal::{Journal, MAX_JOURNAL_BYTES};
use super::lines::Lines;
use super::motion::{Driver, Halt, Motion, Status};
use super::recorded::Recorded;
use super::timeline::Timeline;
use super::variables::Variables;
use crate::api::{Ending, Outcome, Program, RunOptions};
use crate::diagnostic::Message;
use crate::machine::host::{Interrupt, PATIENCE};
use crate::machine::inspect::Watched;

/// A program has one thread.
const THREAD: i64 = 1;
/// How long a program that has no input yet waits before it looks again.
const INPUT_POLL: Duration = Duration::from_millis(5);

/// What `initialize` has said of the client.
#[derive(Clone, Copy, Deserialize)]
#[serde(default, rename_all = "camelCase", expecting = "an object")]
pub struct Client {
    pub lines_start_at1: bool,
    pub columns_start_at1: bool,
    pub supports_run_in_terminal_request: bool,
}

/// The arguments of `launch` that concern the session.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", expecting = "an object")]
pub struct Settings {
    stop_on_entry: bool,
    pub no_debug: bool,
}

pub struct Setup<'a> {
    pub connection: &'a Connection,
    pub client: Client,
    pub settings: Settings,
    pub program: &'a Program,
    pub is_same_file: &'a dyn Fn(&Path, &Path) -> bool,
}

pub struct Session<'a> {
    pub setup: Setup<'a>,
    pub driver: Driver<'a>,
    pub lines: Lines,
    pub variables: Variables,
    /// The variables that the client has asked to be able to watch. A `dataId` is a position here.
    pub watchable: Vec<(String, Watched)>,
    pub last_breakpoint_id: usize,
    journal: &'a Journal,
    options: &'a RunOptions<'a>,
    phase: Phase,
    has_shown_error: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Configuring,
    Moving,
    /// The program sleeps, or waits for input, until this time of the platform's.
    Waiting(Duration),
    Stopped,
    Over,
}

impl Default for Client {
    fn default() -> Client {
        Client {
            lines_start_at1: true,
            columns_start_at1: true,
            supports_run_in_terminal_request: false,
        }
    }
}

pub fn capabilities() -> Json {
    json!({
        "supportsConfigurationDoneRequest": true,
        "supportsConditionalBreakpoints": true,
        "supportsHitConditionalBreakpoints": true,
        "supportsLogPoints": true,
        "supportsDataBreakpoints": true,
        "supportsEvaluateForHovers": true,
        "supportsExceptionInfoRequest": true,
        "supportsDelayedStackTraceLoading": true,
        "supportsStepBack": true,
        "supportsTerminateRequest": true,
    })
}

pub fn threads() -> Json {
    json!({ "threads": [{ "id": THREAD, "name": "program" }] })
}

/// Gives the outcome if the program has ended by itself.
pub fn run(
    setup: Setup,
    input: &mut dyn Read,
    output: Option<&mut dyn Write>,
    options: &RunOptions,
) -> Option<Outcome> {
    let Setup { connection, program, .. } = setup;
    let console = |category| ConsoleStream::new(connection, category, program.code_page());
    let errors = RefCell::new(console("stderr"));
    let error_output = |bytes: &[u8]| drop(errors.borrow_mut().write_all(bytes));
    let mut options = options.clone();
    let output: Box<dyn Write> = match output {
        Some(output) => Box::new(output),
        None => {
            options.error_output = Some(&error_output);
            Box::new(console("stdout"))
        }
    };

    let (bytecode, journal) = (compile_for_debugging(&program.analysis.model), Journal::default());
    let worlds =
        [journal.recording(), journal.playback()].map(|tape| Recorded { tape, real: &options });
    let mut session = Session {
        setup,
        driver: Driver {
            timeline: Timeline::new(program, &bytecode, worlds.each_ref(), input, output),
            expressions: Expressions::new(&program.analysis, &bytecode),
            breakpoints: Vec::new(),
            watchpoints: Vec::new(),
            motion: None,
            connection,
        },
        lines: Lines::of(&bytecode, &program.analysis.sources),
        variables: Variables::default(),
        watchable: Vec::new(),
        last_breakpoint_id: 0,
        journal: &journal,
        options: &options,
        phase: Phase::Configuring,
        has_shown_error: false,
    };
    connection.show(program.warnings().iter().filter(|warning| !warning.is_advice()));
    session.serve();

    let outcome = session.finish();
    if let Some(outcome) = &outcome {
        connection.announce("exited", json!({ "exitCode": exit_status(&outcome.ending) }));
    }
    connection.announce("terminated", json!({}));
    outcome
}

/// The status that `ratpas run` would end with.
fn exit_status(ending: &Ending) -> u8 {
    match ending {
        Ending::Finished | Ending::OutputClosed => 0,
        Ending::FileFailed(_) => 2,
        Ending::Failed(_) => 3,
        Ending::Aborted => 4,
    }
}

impl Session<'_> {
    fn serve(&mut self) {
        let connection = self.setup.connection;
        while self.phase != Phase::Over && !self.is_interrupted() {
            let patience = match self.phase {
                Phase::Moving => Duration::ZERO,
                Phase::Waiting(until) => {
                    until.saturating_sub(self.options.platform.now()).min(PATIENCE)
                }
                _ => PATIENCE,
            };
            match connection.receive(patience) {
                Incoming::Request(request) if request.command == "disconnect" => {
                    return connection.backlog.borrow_mut().push_front(request);
                }
                Incoming::Request(request) => self.handle(&request),
                Incoming::Closed => return,
                _ if patience.is_zero() => self.advance(),
                _ => {}
            }
        }
    }

    fn is_interrupted(&self) -> bool {
        self.options.interrupt.as_ref().is_some_and(Interrupt::is_raised)
    }

    fn finish(self) -> Option<Outcome> {
        let outcome = self.driver.timeline.into_outcome()?;
        self.setup.connection.show(&outcome.warnings);
        Some(outcome)
    }

    fn handle(&mut self, request: &Request) {
        let (before, answer) = (self.phase, self.answer(request));
        // The breakpoints that came before the program have yet to be told where they are.
        if let (true, Ok(body)) = (request.is_answered, &answer) {
            for breakpoint in body["breakpoints"].as_array().into_iter().flatten() {
                let body = json!({ "reason": "changed", "breakpoint": breakpoint });
                self.setup.connection.announce("breakpoint", body);
            }
        }
        self.setup.connection.respond(request, answer);

        // Helix takes no notice of a stop in a thread that it has not been told of.
        if before == Phase::Configuring && self.phase == Phase::Moving {
            self.setup
                .connection
                .announce("thread", json!({ "reason": "started", "threadId": THREAD }));
        }
        if request.command == "pause" && matches!(before, Phase::Waiting(_)) {
            self.stop(Halt::plain("pause"));
        }
    }

    fn answer(&mut self, request: &Request) -> Answer {
        match &*request.command {
            "threads" => return Ok(threads()),
            "setBreakpoints" => return self.set_breakpoints(request.parse()?),
            "setDataBreakpoints" => return self.set_watchpoints(request.parse()?),
            "setExceptionBreakpoints" => {}
            "configurationDone" if self.phase == Phase::Configuring => {
                let Settings { stop_on_entry, no_debug } = self.setup.settings;
                self.forward(if stop_on_entry && !no_debug { usize::MAX } else { 0 }, "entry");
            }
            "configurationDone" => {}
            "pause" => self.driver.pause(),
            "terminate" => self.phase = Phase::Over,
            "initialize" | "launch" | "attach" => {
                return Err("a program has been launched already".into());
            }
            _ => return self.answer_at_rest(request),
        }
        Ok(json!({}))
    }

    fn answer_at_rest(&mut self, request: &Request) -> Answer {
        let work: fn(&mut Self, &Request) -> Answer = match &*request.command {
            "continue" | "next" | "stepIn" | "stepOut" => |it, request| it.step(&request.command),
            "stepBack" | "reverseContinue" => |it, request| it.go_back(&request.command),
            "stackTrace" => |it, request| it.stack_trace(request.parse()?),
            "scopes" => |it, request| it.scopes(request.parse()?),
            "variables" => |it, request| it.parts(request.parse()?),
            "evaluate" => |it, request| it.evaluate(request.parse()?),
            "dataBreakpointInfo" => |it, request| it.watchpoint_info(request.parse()?),
            "exceptionInfo" => |it, _| it.exception_info(),
            command => return Err(format!("ratpas does not support `{command}`")),
        };
        if self.phase == Phase::Stopped { work(self, request) } else { Err("notStopped".into()) }
    }

    fn step(&mut self, command: &str) -> Answer {
        let calls = self.driver.timeline.machine().state().depth();
        match command {
            _ if self.driver.timeline.outcome().is_some() => self.phase = Phase::Over,
            "next" => self.forward(calls, "step"),
            "stepIn" => self.forward(usize::MAX, "step"),
            "stepOut" => self.forward(calls - 1, "step"),
            _ => self.forward(0, "step"),
        }
        Ok(if command == "continue" { json!({ "allThreadsContinued": true }) } else { json!({}) })
    }

    fn forward(&mut self, depth: usize, reason: &'static str) {
        self.driver.go(Motion::Forward { depth, reason });
        self.phase = Phase::Moving;
    }

    fn go_back(&mut self, command: &str) -> Answer {
        if self.journal.is_full() {
            let most = MAX_JOURNAL_BYTES >> 20;
            return Err(format!(
                "the program has read more than the {most} MiB that are kept for going back"
            ));
        }
        if command == "stepBack" {
            self.driver.step_back()
        } else {
            self.driver.reverse_continue()
        }
        self.phase = Phase::Moving;
        Ok(json!({}))
    }

    fn advance(&mut self) {
        match self.driver.advance() {
            Status::Moving => self.phase = Phase::Moving,
            Status::Waits(time) => self.phase = Phase::Waiting(self.options.platform.now() + time),
            Status::NeedsInput => {
                // An event of our own lets an editor put the cursor into the terminal.
                if self.phase == Phase::Moving {
                    self.setup.connection.announce("ratpasNeedsInput", json!({}));
                }
                self.phase = Phase::Waiting(self.options.platform.now() + INPUT_POLL);
            }
            Status::Stopped(halt) => self.stop(halt),
            Status::Ended => self.end(),
        }
    }

    /// An error stops the program where it is, if it has got anywhere.
    fn end(&mut self) {
        self.phase = Phase::Over;
        let Some(error) = self.error().cloned() else { return };
        if !std::mem::replace(&mut self.has_shown_error, true) {
            self.setup.connection.show([&error]);
        }
        let has_started = self.driver.timeline.machine().state().has_started();
        if has_started && !self.setup.settings.no_debug && !self.is_interrupted() {
            self.stop(Halt {
                description: Some(error.text().to_owned()),
                ..Halt::plain("exception")
            });
        }
    }

    /// The error that the program rests at.
    pub fn error(&self) -> Option<&Message> {
        match &self.driver.timeline.outcome()?.ending {
            Ending::Failed(error) | Ending::FileFailed(error) => Some(error),
            _ => None,
        }
    }

    fn stop(&mut self, Halt { reason, description, breakpoints }: Halt) {
        (self.phase, self.driver.motion) = (Phase::Stopped, None);
        self.variables.expire();
        let mut body = json!({ "reason": reason, "threadId": THREAD, "allThreadsStopped": true });
        if let Some(description) = description {
            (body["description"], body["text"]) = (description.clone().into(), description.into());
        }
        if !breakpoints.is_empty() {
            body["hitBreakpointIds"] = breakpoints.into();
        }
        self.setup.connection.announce("stopped", body);
    }
}
