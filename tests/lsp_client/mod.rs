//! A small client that talks to `ratpas lsp` over its real standard streams.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, ExitStatus, Stdio};
use std::time::Instant;

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde_json::{Value, json};

pub struct Client {
    pub server: Child,
    answers: BufReader<ChildStdout>,
    /// When the last message had come in whole, before the client took it apart.
    pub last_arrival: Instant,
}

pub fn uri(path: &Path) -> String {
    const ESCAPED: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'#').add(b'%').add(b'?');
    let path = path.to_str().unwrap().replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED))
}

pub fn at(uri: &str, line: u32, character: u32) -> Value {
    json!({ "textDocument": { "uri": uri }, "position": { "line": line, "character": character } })
}

impl Client {
    /// A session of an editor that can do everything but watch files.
    pub fn start() -> Client {
        let kinds = json!({ "valueSet": (1..=25).collect::<Vec<_>>() });
        let literals = json!({ "codeActionKind": { "valueSet": ["quickfix"] } });
        Client::capable_of(json!({ "textDocument": {
            "hover": { "contentFormat": ["markdown", "plaintext"] },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true, "symbolKind": kinds },
            "completion": { "completionItemKind": kinds },
            "codeAction": { "codeActionLiteralSupport": literals },
            "rename": { "prepareSupport": true },
        } }))
    }

    pub fn capable_of(capabilities: Value) -> Client {
        let mut client = Client::uninitialized(&[]);
        client.ask("initialize", json!({ "capabilities": capabilities })).unwrap();
        client.tell("initialized", json!({}));
        client
    }

    pub fn uninitialized(flags: &[&str]) -> Client {
        Client::of("lsp", flags)
    }

    /// `dap` frames its messages in the same way.
    pub fn of(subcommand: &str, flags: &[&str]) -> Client {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ratpas"));
        command
            .arg(subcommand)
            .args(flags)
            .env_remove("RATPAS_RULES")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let answers = BufReader::new(server.stdout.take().unwrap());
        Client { server, answers, last_arrival: Instant::now() }
    }

    pub fn send_unframed(&mut self, text: &str) {
        self.server.stdin.as_mut().unwrap().write_all(text.as_bytes()).unwrap();
    }

    pub fn send(&mut self, body: impl ToString) {
        let body = body.to_string();
        self.send_unframed(&format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    }

    fn receive_bytes(&mut self) -> Vec<u8> {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert!(self.answers.read_line(&mut header).unwrap() > 0, "the server has gone");
        }
        let length = header.trim().strip_prefix("Content-Length: ").unwrap();
        let mut body = vec![0; length.parse().unwrap()];
        self.answers.read_exact(&mut body).unwrap();
        body
    }

    /// The next message that is wanted.
    pub fn receive(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let body = self.receive_bytes();
            self.last_arrival = Instant::now();
            let message = serde_json::from_slice(&body).unwrap();
            if is_wanted(&message) {
                return message;
            }
        }
    }

    pub fn tell(&mut self, method: &str, params: Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    pub fn response(&mut self) -> Value {
        self.receive(|message| message.get("method").is_none())
    }

    /// The result, or the error's code and text.
    pub fn ask(&mut self, method: &str, params: Value) -> Result<Value, String> {
        self.send(json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params }));
        let mut response = self.response();
        match response.get("error") {
            Some(error) => Err(format!("{}: {}", error["code"], error["message"])),
            None => Ok(response["result"].take()),
        }
    }

    /// The next diagnostics that are published for a file.
    pub fn diagnostics(&mut self, uri: &str) -> Vec<Value> {
        let news = self.receive(|message| message["params"]["uri"] == uri);
        news["params"]["diagnostics"].as_array().unwrap().clone()
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        self.tell("textDocument/didOpen", json!({ "textDocument": { "uri": uri, "languageId": "ratpas", "version": 1, "text": text } }));
    }

    /// Replaces part of a line.
    pub fn edit(
        &mut self,
        uri: &str,
        version: i32,
        (line, start, end): (u32, u32, u32),
        text: &str,
    ) {
        let range = json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } });
        let changes = json!([{ "range": range, "text": text }]);
        self.tell("textDocument/didChange", json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": changes }));
    }

    /// Closes both streams without a word.
    pub fn hang_up(self) -> ExitStatus {
        let Client { mut server, answers, .. } = self;
        drop(answers);
        server.wait().unwrap()
    }

    pub fn stop(mut self) {
        self.ask("shutdown", Value::Null).unwrap();
        self.tell("exit", Value::Null);
        assert!(self.server.wait().unwrap().success());
    }
}
