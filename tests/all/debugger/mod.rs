//! `ratpas dap`, over its real standard streams.

mod breakpoints;
mod going_back;
mod life_cycle;
mod values;

use std::ops::{Deref, DerefMut};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::dap_client::Debugger;
use crate::support::folder_with;

/// A program that has been launched, and waits for its breakpoints.
pub struct Session {
    debugger: Debugger,
    folder: TempDir,
    main: &'static str,
}

impl Deref for Session {
    type Target = Debugger;

    fn deref(&self) -> &Debugger {
        &self.debugger
    }
}

impl DerefMut for Session {
    fn deref_mut(&mut self) -> &mut Debugger {
        &mut self.debugger
    }
}

impl Session {
    /// The first file is the program, unless the arguments name one.
    fn launch(files: &[(&'static str, &str)], mut arguments: Value) -> Session {
        let (folder, mut debugger) = (folder_with(files), Debugger::initialized(json!({})));
        arguments["cwd"] = json!(folder.path());
        arguments.as_object_mut().unwrap().entry("program").or_insert(files[0].0.into());
        debugger.get("launch", arguments);
        Session { debugger, folder, main: files[0].0 }
    }

    fn pascal(text: &str) -> Session {
        Session::launch(&[("p.pas", text)], json!({}))
    }

    fn break_at(&mut self, breakpoints: Value) -> Value {
        let path = self.folder.path().join(self.main);
        self.set_breakpoints(&path, breakpoints)
    }

    fn start(&mut self) -> Value {
        self.go("configurationDone")
    }

    fn run_to(mut self, line: usize) -> Session {
        self.break_at(json!([{ "line": line }]));
        assert_eq!(self.start()["reason"], "breakpoint");
        self.break_at(json!([]));
        self
    }

    /// The calls in progress, as in `inner:3 outer:7`.
    fn calls(&mut self) -> String {
        let trace = self.get("stackTrace", json!({ "threadId": 1 }));
        let frames = trace["stackFrames"].as_array().unwrap().iter();
        let shown = frames.map(|it| {
            format!("{}:{}", text(&it["name"]).replace("the main program", "main"), it["line"])
        });
        Vec::from_iter(shown).join(" ")
    }

    fn after(&mut self, command: &str) -> String {
        self.go(command);
        self.calls()
    }

    fn value(&mut self, expression: &str) -> String {
        match self.ask("evaluate", json!({ "expression": expression })) {
            Ok(body) => text(&body["result"]).to_owned(),
            Err(reason) => format!("error: {reason}"),
        }
    }

    /// Stops at changes to one variable, and to no other.
    fn watch(&mut self, name: &str, mut terms: Value) {
        terms["dataId"] = self.get("dataBreakpointInfo", json!({ "name": name }))["dataId"].take();
        let set = self.get("setDataBreakpoints", json!({ "breakpoints": [terms] }));
        assert_eq!(set["breakpoints"][0]["verified"], true);
    }

    fn output(&self, category: &str) -> String {
        let events = self.inbox.iter().filter(|it| it["body"]["category"] == category);
        events.map(|it| text(&it["body"]["output"]).replace("\r\n", "\n")).collect()
    }
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is no text"))
}

const SQUARES: &str = "var i, sum: integer;
function square(n: integer): integer;
begin
  square := n * n
end;
begin
  sum := 0;
  for i := 1 to 5 do
    sum := sum + square(i);
  // the result
  writeln(sum)
end.";
