//! A small client that talks to `ratpas dap` over its real standard streams.

use std::path::Path;

use serde_json::{Value, json};

use crate::lsp_client::Client;

pub struct Debugger {
    pub client: Client,
    /// The events and requests that have come, and that nobody has waited for yet.
    pub inbox: Vec<Value>,
}

impl Debugger {
    pub fn initialized(abilities: Value) -> Debugger {
        let mut debugger = Debugger { client: Client::of("dap", &[]), inbox: Vec::new() };
        debugger.get("initialize", abilities);
        debugger
    }

    pub fn send(&mut self, command: &str, arguments: Value) {
        self.client.send(
            json!({ "seq": 1, "type": "request", "command": command, "arguments": arguments }),
        );
    }

    /// The first message that is wanted, among those that have come or are to come.
    pub fn take(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        let mut at = self.inbox.iter().position(&is_wanted);
        while at.is_none() {
            self.inbox.push(self.client.receive(|_| true));
            at = is_wanted(self.inbox.last().unwrap()).then(|| self.inbox.len() - 1);
        }
        self.inbox.remove(at.unwrap())
    }

    /// The response's body, or its message.
    pub fn ask(&mut self, command: &str, arguments: Value) -> Result<Value, String> {
        self.send(command, arguments);
        let mut response = self.take(|it| it["type"] == "response" && it["command"] == command);
        match response["success"] == true {
            true => Ok(response["body"].take()),
            false => Err(response["message"].as_str().unwrap().to_owned()),
        }
    }

    pub fn get(&mut self, command: &str, arguments: Value) -> Value {
        self.ask(command, arguments).unwrap()
    }

    pub fn set_breakpoints(&mut self, path: &Path, breakpoints: Value) -> Value {
        let arguments = json!({ "source": { "path": path }, "breakpoints": breakpoints });
        self.get("setBreakpoints", arguments)["breakpoints"].take()
    }

    /// Has the program move, and gives the event of its stop or its end.
    pub fn go(&mut self, command: &str) -> Value {
        self.get(command, json!({ "threadId": 1 }));
        self.halt()
    }

    pub fn halt(&mut self) -> Value {
        self.take(|it| it["event"] == "stopped" || it["event"] == "exited")["body"].take()
    }

    pub fn leave(mut self) {
        self.get("disconnect", json!({}));
        assert!(self.client.server.wait().unwrap().success());
    }
}
