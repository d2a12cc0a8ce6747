//! The life of a debug adapter around its one session: `initialize`, `launch` and `disconnect`.

use std::io::{BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::connection::{Connection, Incoming, Peer, Request};
use super::session::{self, Client, Settings};
use crate::api::{Outcome, Program, RunOptions};
use crate::diagnostic::Message;
use crate::framing;
use crate::limits::with_deep_stack;

/// Most clients launch at once, and are then told which breakpoints hold. After this time one that
/// waits to be asked for its breakpoints is asked.
const WAIT_FOR_LAUNCH: Duration = Duration::from_millis(250);
const POLL: Duration = Duration::from_millis(10);
/// How often to look whether the command in the terminal has started, for 20 seconds in all.
const POLLS_FOR_TERMINAL: usize = 2000;

/// Serves one client of the Debug Adapter Protocol. The caller turns the [`Launch`] into a program.
pub struct DebugAdapter {
    connection: Connection,
    client: Client,
    /// What has been answered before `launch`, for a session to take up.
    early: Vec<Request>,
    launch: Option<Request>,
    is_configuring: bool,
}

/// The arguments of the `launch` request, as the client gave them.
#[derive(Clone, Debug, Deserialize)]
#[non_exhaustive]
#[serde(expecting = "an object")]
pub struct Launch {
    /// The main source file.
    pub program: PathBuf,
    /// A file for the standard input.
    pub input: Option<PathBuf>,
    /// The words that `paramstr` gives.
    pub args: Option<Vec<String>>,
    /// The folder that the program runs in.
    pub cwd: Option<PathBuf>,
    /// A value of `--rules`.
    pub rules: Option<String>,
    /// A value of `--lang`.
    pub lang: Option<String>,
    /// Values of `--allow`.
    pub allow: Option<Vec<String>>,
    console: Option<Console>,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
enum Console {
    #[serde(rename = "internalConsole")]
    Internal,
    #[serde(rename = "integratedTerminal")]
    Integrated,
    #[serde(rename = "externalTerminal")]
    External,
}

impl DebugAdapter {
    /// An adapter on a pair of streams. A thread reads the input until it ends.
    pub fn new(input: impl Read + Send + 'static, output: impl Write + 'static) -> DebugAdapter {
        DebugAdapter {
            connection: Connection::new(BufReader::new(input), Box::new(output)),
            client: Client::default(),
            early: Vec::new(),
            launch: None,
            is_configuring: false,
        }
    }

    /// Answers the client until it asks for a launch, or leaves. Then call [`refuse`](Self::refuse),
    /// [`debug`](Self::debug) or [`hand_over`](Self::hand_over).
    pub fn next_launch(&mut self) -> Option<Launch> {
        loop {
            let request = match self.connection.receive(WAIT_FOR_LAUNCH) {
                Incoming::Request(request) => request,
                Incoming::Closed => return None,
                _ if self.early.is_empty() => continue,
                _ => {
                    self.ask_for_configuration();
                    continue;
                }
            };

            let answer = match &*request.command {
                "launch" => match request.parse::<Settings>().and(request.parse()) {
                    Ok(launch) => {
                        self.launch = Some(request);
                        return Some(launch);
                    }
                    Err(reason) => Err(reason),
                },
                "disconnect" => {
                    self.connection.respond(&request, Ok(json!({})));
                    return None;
                }
                _ => self.answer_early(&request),
            };
            self.early
                .extend(answer.is_ok().then(|| Request { is_answered: true, ..request.clone() }));
            self.connection.respond(&request, answer);
        }
    }

    fn answer_early(&mut self, request: &Request) -> Result<Json, String> {
        match &*request.command {
            "initialize" => {
                (self.client, self.is_configuring) = (request.parse()?, request.is_answered);
                Ok(session::capabilities())
            }
            "setBreakpoints" => {
                let count = |request: &Request| {
                    request.arguments["breakpoints"].as_array().map_or(0, Vec::len)
                };
                let first = 1 + self.early.iter().map(count).sum::<usize>();
                let pending = |id| json!({ "id": id, "verified": false, "reason": "pending" });
                Ok(
                    json!({ "breakpoints": Vec::from_iter((first..).take(count(request)).map(pending)) }),
                )
            }
            "configurationDone" | "setExceptionBreakpoints" => Ok(json!({})),
            "threads" => Ok(session::threads()),
            "attach" => Err("ratpas cannot attach to a program; launch it".to_owned()),
            command => Err(format!("`{command}` needs a program, and none has been launched")),
        }
    }

    fn ask_for_configuration(&mut self) {
        if !std::mem::replace(&mut self.is_configuring, true) {
            self.connection.announce("initialized", json!({}));
        }
    }

    /// Fails the launch for a reason, and shows some messages in the client's console.
    pub fn refuse(&mut self, reason: &str, messages: &[Message]) {
        self.connection.show(messages);
        if let Some(launch) = self.launch.take() {
            self.connection.respond(&launch, Err(reason.to_owned()));
        }
    }

    /// Debugs a program until it ends, which gives its outcome, or until the client ends it.
    ///
    /// The input may answer [`WouldBlock`](std::io::ErrorKind::WouldBlock). Without an output, the
    /// client's console is both that and the error output. `is_same_file` compares the client's
    /// paths with the program's. The options' files and time limit do not apply.
    pub fn debug(
        &mut self,
        program: &Program,
        input: &mut dyn Read,
        output: Option<&mut dyn Write>,
        options: &RunOptions,
        is_same_file: &dyn Fn(&Path, &Path) -> bool,
    ) -> Option<Outcome> {
        let launch = self.launch.take()?;
        self.connection.respond(&launch, Ok(json!({})));
        self.ask_for_configuration();
        let early = self.early.drain(..).filter(|request| request.command != "initialize");
        early.rev().for_each(|request| self.connection.backlog.borrow_mut().push_front(request));

        let setup = session::Setup {
            connection: &self.connection,
            client: self.client,
            settings: launch.parse().ok()?,
            program,
            is_same_file,
        };
        with_deep_stack(|| session::run(setup, input, output, options))
    }

    /// Answers the client after the program has ended, until it leaves.
    pub fn wait_for_disconnect(&mut self) {
        loop {
            match self.connection.receive(Duration::MAX) {
                Incoming::Request(request) => {
                    self.connection.respond(
                        &request,
                        match &*request.command {
                            "disconnect" | "terminate" | "configurationDone" => Ok(json!({})),
                            "threads" => Ok(json!({ "threads": [] })),
                            _ => Err("the program has ended".to_owned()),
                        },
                    );
                    if request.command == "disconnect" {
                        return;
                    }
                }
                Incoming::Closed => return,
                _ => {}
            }
        }
    }

    /// Has the client run a command in a terminal and a folder, if it can and the launch calls for one. That
    /// command is another adapter, which takes over, and `accept` gives the streams to it once it
    /// is there. This one passes the messages on until either side leaves.
    ///
    /// Gives `false` if nothing has taken over, and the launch is still to be answered.
    pub fn hand_over<R: Read + Send + 'static, W: Write>(
        &mut self,
        launch: &Launch,
        command: &[String],
        folder: &Path,
        mut accept: impl FnMut() -> Option<(R, W)>,
    ) -> bool {
        let usual = if launch.input.is_some() { Console::Internal } else { Console::Integrated };
        let kind = match launch.console.unwrap_or(usual) {
            _ if !self.client.supports_run_in_terminal_request => return false,
            Console::Internal => return false,
            Console::Integrated => "integrated",
            Console::External => "external",
        };
        let cwd = folder.to_string_lossy();
        let arguments = json!({ "kind": kind, "title": "Ratpas", "cwd": cwd, "args": command });
        self.connection
            .send(json!({ "type": "request", "command": "runInTerminal", "arguments": arguments }));

        let mut put_off = Vec::new();
        for _ in 0..POLLS_FOR_TERMINAL {
            if let Some((input, mut output)) = accept() {
                self.ask_for_configuration();
                self.connection.listen(Peer::Successor, BufReader::new(input));
                let requests = self.early.drain(..).chain(self.launch.take()).chain(put_off);
                self.connection.backlog.borrow_mut().extend(requests);
                self.relay(&mut output);
                return true;
            }
            match self.connection.receive(POLL) {
                Incoming::Request(request) if request.command == "disconnect" => {
                    self.refuse("the launch has been given up", &[]);
                    self.connection.backlog.borrow_mut().push_back(request);
                    return true;
                }
                Incoming::Request(request) => put_off.push(request),
                Incoming::Closed => return true,
                Incoming::Refusal => break,
                Incoming::Nothing | Incoming::Relayed(_) => {}
            }
        }
        self.connection
            .say("console", "No terminal has opened, so the program runs without one.\n");
        self.connection.backlog.borrow_mut().extend(put_off);
        false
    }

    /// The successor is never sent `disconnect`: it ends when its stream does.
    fn relay(&self, successor: &mut dyn Write) {
        let mut has_ended = false;
        loop {
            match self.connection.receive(Duration::MAX) {
                Incoming::Request(request) if request.command == "disconnect" => {
                    self.connection.backlog.borrow_mut().push_back(request);
                    break;
                }
                Incoming::Request(request) => {
                    _ = framing::write(successor, [json!(request).to_string()])
                }
                Incoming::Relayed(message) => {
                    has_ended |= message["event"] == "terminated";
                    self.connection.send(message);
                }
                Incoming::Closed => break,
                Incoming::Refusal | Incoming::Nothing => {}
            }
        }
        if !has_ended {
            self.connection.announce("terminated", json!({}));
        }
    }
}
