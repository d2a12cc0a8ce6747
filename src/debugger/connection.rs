//! Carries the protocol's messages to and from the client.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io::{self, BufRead, Write};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use crate::diagnostic::{Message, MessageFormat};
use crate::framing::{self, Frame};
use crate::source::{CodePage, OutputDecoder};

#[derive(Clone, Deserialize, Serialize)]
#[serde(tag = "type", rename = "request")]
pub struct Request {
    pub seq: i64,
    pub command: String,
    #[serde(default)]
    pub arguments: Json,
    /// The request came before there was a program, and has had a provisional response.
    #[serde(default)]
    pub is_answered: bool,
}

/// The body of a response, or why the request has failed.
pub type Answer = Result<Json, String>;

pub enum Incoming {
    Request(Request),
    /// The client has not done what it was asked to.
    Refusal,
    /// A response or an event from the adapter that has taken over, for the client.
    Relayed(Json),
    Nothing,
    Closed,
}

/// Who is at the other end of a stream.
#[derive(Clone, Copy)]
pub enum Peer {
    Client,
    Successor,
}

pub struct Connection {
    /// `None` is the end of a stream.
    arrivals: Receiver<(Peer, Option<String>)>,
    sender: Sender<(Peer, Option<String>)>,
    /// Requests that have been put off. They are received again before any others.
    pub backlog: RefCell<VecDeque<Request>>,
    output: RefCell<Box<dyn Write>>,
    last_seq: Cell<i64>,
    is_closed: Cell<bool>,
}

impl Request {
    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, String> {
        let none = json!({});
        T::deserialize(if self.arguments.is_null() { &none } else { &self.arguments })
            .map_err(|error| format!("the arguments of `{}` are wrong: {error}", self.command))
    }
}

impl Connection {
    pub fn new(input: impl BufRead + Send + 'static, output: Box<dyn Write>) -> Connection {
        let (sender, arrivals) = channel();
        let connection = Connection {
            arrivals,
            sender,
            backlog: RefCell::default(),
            output: output.into(),
            last_seq: Cell::new(0),
            is_closed: Cell::new(false),
        };
        connection.listen(Peer::Client, input);
        connection
    }

    /// A thread reads, so that a request can reach a program that is running.
    pub fn listen(&self, peer: Peer, input: impl BufRead + Send + 'static) {
        let sender = self.sender.clone();
        std::thread::spawn(move || {
            let _ = framing::read_all(input, |frame| match frame {
                Frame::Body(text) => sender.send((peer, Some(text))).ok(),
                Frame::NoLength => sender.send((peer, Some(String::new()))).ok(),
                Frame::Skipped(_) => Some(()),
            });
            sender.send((peer, None))
        });
    }

    pub fn receive(&self, patience: Duration) -> Incoming {
        if let Some(request) = self.backlog.borrow_mut().pop_front() {
            return Incoming::Request(request);
        }
        let arrival = match patience {
            _ if self.is_closed.get() => return Incoming::Closed,
            Duration::ZERO => self.arrivals.try_recv().ok(),
            _ => self.arrivals.recv_timeout(patience).ok(),
        };
        let Some((peer, text)) = arrival else { return Incoming::Nothing };
        let Some(text) = text else {
            self.is_closed.set(matches!(peer, Peer::Client));
            return Incoming::Closed;
        };

        let message: Json = serde_json::from_str(&text).unwrap_or_default();
        match (peer, message["type"].as_str()) {
            (Peer::Successor, Some("response" | "event")) => Incoming::Relayed(message),
            (Peer::Client, Some("response")) if message["success"] == false => Incoming::Refusal,
            (Peer::Client, Some("response")) => Incoming::Nothing,
            (Peer::Client, Some("request")) if let Ok(request) = Request::deserialize(&message) => {
                Incoming::Request(request)
            }
            _ => {
                self.say("console", "ratpas has ignored a message that is no request\n");
                Incoming::Nothing
            }
        }
    }

    /// Numbers a message, which is an object, and sends it.
    pub fn send(&self, mut message: Json) {
        self.last_seq.update(|seq| seq + 1);
        message["seq"] = self.last_seq.get().into();
        if framing::write(&mut *self.output.borrow_mut(), [message.to_string()]).is_err() {
            self.is_closed.set(true);
        }
    }

    pub fn respond(&self, request: &Request, answer: Answer) {
        if request.is_answered {
            return;
        }
        let Request { seq, command, .. } = request;
        let mut response = json!({
            "type": "response", "request_seq": seq, "command": command, "success": answer.is_ok()
        });
        match answer {
            Ok(body) => response["body"] = body,
            Err(reason) => (response["message"], response["body"]) = (reason.into(), json!({})),
        }
        self.send(response);
    }

    pub fn announce(&self, event: &str, body: Json) {
        self.send(json!({ "type": "event", "event": event, "body": body }));
    }

    pub fn show<'m>(&self, messages: impl IntoIterator<Item = &'m Message>) {
        for message in messages {
            self.say("stderr", &(message.render(MessageFormat::Human) + "\n\n"));
        }
    }

    /// Shows text in the client's console.
    pub fn say(&self, category: &str, text: &str) {
        self.announce("output", json!({ "category": category, "output": text }));
    }
}

/// A stream of a program that has no terminal.
pub struct ConsoleStream<'a> {
    connection: &'a Connection,
    category: &'static str,
    decoder: OutputDecoder,
}

impl<'a> ConsoleStream<'a> {
    pub fn new(connection: &'a Connection, category: &'static str, page: CodePage) -> Self {
        ConsoleStream { connection, category, decoder: OutputDecoder::new(page) }
    }

    fn pass_on(&mut self, bytes: &[u8], is_last: bool) {
        let text = self.decoder.decode(bytes, is_last);
        if !text.is_empty() {
            self.connection.say(self.category, &text);
        }
    }
}

impl Write for ConsoleStream<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.pass_on(bytes, false);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Drop for ConsoleStream<'_> {
    fn drop(&mut self) {
        self.pass_on(&[], true);
    }
}
