//! A diagnostic for people: the source lines, with labels, notes, help and the post-mortem.

use std::fmt::Write;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Patch, Renderer, Snippet};

use super::{CallEntry, Diagnostic, Fix, Label, prose};
use crate::source::{SourceFile, Sources, Span};

/// More labels than this would bury the message.
const MAX_LABELS: usize = 40;
/// A fix on lines longer than this is described but not drawn.
const MAX_DRAWN_LINE_LENGTH: usize = 500;

pub fn render(
    diagnostic: &Diagnostic,
    notes: &[String],
    sources: &Sources,
    colored: bool,
) -> String {
    let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
    let mut main =
        Group::with_title(level.primary_title(&diagnostic.text).id(diagnostic.code.name));
    let mut labels = vec![&diagnostic.primary];
    labels.extend(diagnostic.related.iter().take(MAX_LABELS));
    while let Some(first) = labels.first() {
        let file = sources.file(first.span);
        let (here, elsewhere): (Vec<&Label>, _) =
            labels.iter().partition(|label| sources.file(label.span).base == file.base);
        let excerpt = Excerpt::around(file, here.iter().map(|label| label.span));
        main = main.element(excerpt.snippet().annotations(here.iter().map(|&label| {
            let is_primary = std::ptr::eq(label, &diagnostic.primary);
            let kind = if is_primary { AnnotationKind::Primary } else { AnnotationKind::Context };
            let text = (!label.text.is_empty()).then_some(label.text.as_str());
            kind.span(excerpt.range(label.span)).label(text)
        })));
        labels = elsewhere;
    }
    if let Some(hidden @ 1..) = diagnostic.related.len().checked_sub(MAX_LABELS) {
        let text = format!("{} not shown", prose::count(hidden, "more place"));
        main = main.element(Level::NOTE.message(text));
    }
    main = main.elements(notes.iter().map(|note| Level::NOTE.message(printable(note))));
    main = main.elements(diagnostic.help.iter().map(|help| Level::HELP.message(printable(help))));

    let mut report = vec![main];
    report.extend(diagnostic.fix.as_ref().map(|fix| draw_fix(fix, sources)));
    let renderer = if colored { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&report) + &post_mortem(&diagnostic.calls, sources)
}

fn draw_fix<'a>(fix: &'a Fix, sources: &'a Sources) -> Group<'a> {
    let group = Group::with_title(Level::HELP.secondary_title(printable(&fix.title)));
    let edits = &fix.edits[..fix.edits.len().min(MAX_LABELS)];
    let Some(first) = edits.first() else { return group };
    let excerpt = Excerpt::around(sources.file(first.span), edits.iter().map(|edit| edit.span));
    if excerpt.text().lines().any(|line| line.len() > MAX_DRAWN_LINE_LENGTH) {
        return group;
    }
    let patches = edits.iter().map(|edit| Patch::new(excerpt.range(edit.span), &edit.replacement));
    group.element(excerpt.snippet().patches(patches))
}

fn post_mortem(calls: &[CallEntry], sources: &Sources) -> String {
    let mut text = String::new();
    if !calls.is_empty() {
        text.push_str("\n\nWhere the program was, innermost call first:");
    }
    for entry in calls {
        let _ = match entry {
            CallEntry::Call { routine, at, variables } => {
                let place = format!("{}:{}", sources.file(*at).name(), sources.line(*at));
                let lines =
                    variables.iter().map(|(name, value)| format!("\n      {name} = {value}"));
                write!(text, "\n  in {routine}, at {place}{}", lines.collect::<String>())
            }
            CallEntry::Folded { count, routines } => {
                let calls = prose::count(*count, "more call");
                write!(text, "\n  ... {calls} of {} ...", prose::list(routines, "and"))
            }
        };
    }
    printable(&text)
}

/// Quoted source and data must not be able to drive the terminal.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n' && c != '\t', "\u{fffd}")
}

/// The whole lines that hold some spans. The renderer reads all that it is given.
struct Excerpt<'a> {
    file: &'a SourceFile,
    first_line: usize,
    bytes: Range<usize>,
}

impl<'a> Excerpt<'a> {
    fn around(file: &'a SourceFile, spans: impl Iterator<Item = Span> + Clone) -> Self {
        let first_line = spans.clone().map(|span| file.line(span.start)).min().unwrap_or(1);
        let last_line = spans.map(|span| file.line(span.end)).max().unwrap_or(1);
        let bytes = file.line_range(first_line).start..file.line_range(last_line).end;
        Excerpt { file, first_line, bytes }
    }

    fn text(&self) -> &'a str {
        &self.file.text[self.bytes.clone()]
    }

    fn snippet<T: Clone>(&self) -> Snippet<'a, T> {
        Snippet::source(self.text()).line_start(self.first_line).path(self.file.name())
    }

    fn range(&self, span: Span) -> Range<usize> {
        let range = self.file.range(span);
        range.start - self.bytes.start..range.end - self.bytes.start
    }
}
