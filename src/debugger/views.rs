//! Answers the requests that look at a program at rest.

use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::connection::Answer;
use super::expressions::Value;
use super::session::Session;
use crate::diagnostic::MessageFormat;
use crate::source::Span;

/// A client that asks for more calls at once gets this many.
const MAX_FRAMES: usize = 10_000;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct StackRange {
    start_frame: Option<usize>,
    levels: Option<usize>,
}

/// A frame's id is its number of calls in progress. Without one, the innermost is meant.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct InFrame {
    pub frame_id: Option<usize>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Page {
    variables_reference: usize,
    filter: Option<String>,
    start: Option<usize>,
    count: Option<usize>,
}

#[derive(Deserialize)]
pub struct Evaluate {
    expression: String,
    #[serde(flatten)]
    frame: InFrame,
}

/// The protocol takes a count of 0 for all.
fn or_all(count: Option<usize>) -> usize {
    count.filter(|&count| count > 0).unwrap_or(usize::MAX)
}

impl Session<'_> {
    pub fn stack_trace(&mut self, StackRange { start_frame, levels }: StackRange) -> Answer {
        let state = self.driver.timeline.machine().state();
        let (model, total) = (&self.setup.program.analysis.model, state.depth());
        let depths =
            (0..total).rev().skip(start_frame.unwrap_or(0)).take(or_all(levels).min(MAX_FRAMES));
        let frames: Vec<_> = depths.map(|depth| (depth, state.frame(depth))).collect();

        let frames = frames.into_iter().map(|(depth, frame)| {
            let mut fields = self.location(frame.at);
            (fields["id"], fields["name"]) =
                ((depth + 1).into(), model.routine_name(frame.routine).into());
            fields
        });
        Ok(json!({ "stackFrames": Vec::from_iter(frames), "totalFrames": total }))
    }

    /// The source, line and column at which a span starts.
    pub fn location(&self, span: Span) -> Json {
        let (file, client) = (self.setup.program.analysis.sources.file(span), self.setup.client);
        let name = file.path.file_name().unwrap_or_default().to_string_lossy();
        json!({
            "source": { "name": name, "path": file.name() },
            "line": file.line(span.start) - usize::from(!client.lines_start_at1),
            "column": self.column(span),
        })
    }

    pub fn column(&self, span: Span) -> usize {
        let before = self.setup.program.analysis.sources.file(span).text_before(span.start);
        before.encode_utf16().count() + usize::from(self.setup.client.columns_start_at1)
    }

    fn depth_of(&mut self, InFrame { frame_id }: InFrame) -> Result<usize, String> {
        let calls = self.driver.timeline.machine().state().depth();
        match frame_id.unwrap_or(calls) {
            id if (1..=calls).contains(&id) => Ok(id - 1),
            _ => Err("there is no such call now".into()),
        }
    }

    pub fn scopes(&mut self, frame: InFrame) -> Answer {
        let depth = self.depth_of(frame)?;
        Ok(
            json!({ "scopes": self.variables.scopes(&self.driver.timeline.machine().state(), depth) }),
        )
    }

    pub fn parts(&mut self, Page { variables_reference, filter, start, count }: Page) -> Answer {
        let (machine, start) = (self.driver.timeline.machine(), start.unwrap_or(0));
        let wanted = start..start.saturating_add(or_all(count));
        let (mut parts, are_elements) =
            self.variables.parts(variables_reference, wanted, &machine.state())?;
        if filter.is_some_and(|filter| (filter == "indexed") != are_elements) {
            parts.clear();
        }

        let variables = parts.into_iter().map(|(label, variable)| {
            let (mut fields, value) = self.variables.describe(&variable, machine.state());
            (fields["name"], fields["value"]) = (label.into(), value.into());
            if let Some(name) = variable.name {
                fields["evaluateName"] = name.into();
            }
            fields
        });
        Ok(json!({ "variables": Vec::from_iter(variables) }))
    }

    pub fn value_of(&mut self, text: &str, frame: InFrame) -> Result<Value, String> {
        let depth = self.depth_of(frame)?;
        let (machine, expressions) = (self.driver.timeline.machine(), &self.driver.expressions);
        let frame = machine.state().frame(depth);
        expressions.value(
            &mut expressions.prepare(text, (frame.routine, frame.at), false)?,
            machine,
            depth,
        )
    }

    pub fn evaluate(&mut self, Evaluate { expression, frame }: Evaluate) -> Answer {
        let (mut fields, value) = match self.value_of(&expression, frame)? {
            Value::Variable(variable) => {
                self.variables.describe(&variable, self.driver.timeline.machine().state())
            }
            Value::Spelt(value, ty) => (json!({ "type": ty, "variablesReference": 0 }), value),
        };
        fields["result"] = value.into();
        Ok(fields)
    }

    pub fn exception_info(&self) -> Answer {
        let error = self.error().ok_or("the program has not stopped at an error")?;
        Ok(json!({
            "exceptionId": error.code(),
            "description": error.text(),
            "breakMode": "unhandled",
            "details": { "message": error.text(), "stackTrace": error.render(MessageFormat::Human) },
        }))
    }
}
