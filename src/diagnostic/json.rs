//! A diagnostic as JSON. `docs/command-line.md` lists the fields, which are a promise.

use serde_json::{Value, json};

use super::{CallEntry, Diagnostic};
use crate::source::{Sources, Span};

pub fn render(diagnostic: &Diagnostic, sources: &Sources) -> Value {
    let related = diagnostic.related.iter();
    let related = related.map(|label| placed(label.span, sources, json!({ "label": label.text })));
    let fix = diagnostic.fix.as_ref().map(|fix| {
        let edits = fix.edits.iter();
        let edits = edits.map(|e| placed(e.span, sources, json!({ "replacement": e.replacement })));
        json!({ "title": fix.title, "certain": fix.is_certain, "edits": edits.collect::<Value>() })
    });
    let fields = json!({
        "severity": if diagnostic.is_error() { "error" } else { "warning" },
        "code": diagnostic.code.name,
        "message": diagnostic.text,
        "label": diagnostic.primary.text,
        "related": related.collect::<Value>(),
        "notes": diagnostic.notes,
        "help": diagnostic.help,
        "fix": fix,
        "calls": diagnostic.calls.iter().map(|entry| call(entry, sources)).collect::<Value>(),
    });
    placed(diagnostic.primary.span, sources, fields)
}

fn call(entry: &CallEntry, sources: &Sources) -> Value {
    match entry {
        CallEntry::Call { routine, at, variables } => {
            let variables = variables.iter();
            let variables = variables.map(|(name, value)| json!({ "name": name, "value": value }));
            let fields = json!({ "routine": routine, "variables": variables.collect::<Value>() });
            placed(*at, sources, fields)
        }
        CallEntry::Folded { count, routines } => json!({ "folded": count, "routines": routines }),
    }
}

fn placed(span: Span, sources: &Sources, mut fields: Value) -> Value {
    let file = sources.file(span);
    fields["file"] = file.name().into();
    fields["line"] = file.line(span.start).into();
    fields["column"] = file.column(span.start).into();
    fields["end_line"] = file.line(span.end).into();
    fields["end_column"] = file.column(span.end).into();
    fields
}
