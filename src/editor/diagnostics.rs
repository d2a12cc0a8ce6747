//! Messages as the protocol's diagnostics, and their fixes as quick fixes.

use lsp_types::{
    CodeAction, CodeActionKind, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity,
    DiagnosticTag, NumberOrString, Range, WorkspaceEdit,
};

use super::view::View;
use crate::diagnostic::{Diagnostic as Ours, Level, codes};

/// An editor gains nothing from more, and each costs a look at its line.
const MOST_DIAGNOSTICS: usize = 500;
const MOST_RELATED: usize = 40;

fn own_messages<'a>(view: View<'a>) -> impl Iterator<Item = &'a Ours> {
    let all = view.analysis.messages().iter().map(|message| &*message.diagnostic);
    all.filter(move |message| view.is_here(message.primary.span)).take(MOST_DIAGNOSTICS)
}

pub fn diagnostics(view: View) -> Vec<Diagnostic> {
    let mut all: Vec<Diagnostic> =
        own_messages(view).map(|message| diagnostic(view, message)).collect();
    // An error inside an imported file is shown at the import, in case that file is not open.
    let foreign = view
        .analysis
        .messages()
        .iter()
        .find(|message| message.is_error() && !view.is_here(message.diagnostic.primary.span));
    if let (Some(message), Some(main)) = (foreign, view.analysis.syntax.units.first()) {
        let imports = main.imports();
        let stem = message.location().path.file_stem().unwrap_or_default();
        let import = imports
            .iter()
            .find(|name| stem.eq_ignore_ascii_case(view.analysis.sources.text(name.span)))
            .or(imports.first());
        all.extend(import.map(|import| Diagnostic {
            range: view.range(import.span),
            message: format!("in {}: {}", message.location(), message.text()),
            ..diagnostic(view, &message.diagnostic)
        }));
    }
    all
}

fn diagnostic(view: View, message: &Ours) -> Diagnostic {
    let advice =
        message.notes.iter().chain(&message.help).chain(message.fix.as_ref().map(|fix| &fix.title));
    let related = message.related.iter().take(MOST_RELATED);
    let related = related.filter_map(|label| {
        Some(DiagnosticRelatedInformation {
            location: view.location(label.span)?,
            message: label.text.clone(),
        })
    });
    Diagnostic {
        range: view.range(message.primary.span),
        severity: Some(if message.code.level == Level::Error {
            DiagnosticSeverity::ERROR
        } else {
            DiagnosticSeverity::WARNING
        }),
        code: Some(NumberOrString::String(message.code.name.to_owned())),
        source: Some("ratpas".to_owned()),
        message: [&message.text]
            .into_iter()
            .chain(advice)
            .map(String::as_str)
            .collect::<Vec<_>>()
            .join("\n"),
        related_information: Some(related.collect()),
        tags: (message.code == codes::UNUSED).then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Diagnostic::default()
    }
}

/// The fixes of the messages on the lines of a range.
pub fn quick_fixes(view: View, asked: Range) -> Vec<CodeAction> {
    let actions = own_messages(view).filter_map(|message| {
        let (fix, range) = (message.fix.as_ref()?, view.range(message.primary.span));
        // A breach of the discipline is about the whole text that would move.
        let last_line = fix
            .edits
            .first()
            .filter(|_| message.code == codes::DISCIPLINE)
            .map_or(0, |edit| view.range(edit.span).end.line);
        if asked.end.line < range.start.line || range.end.line.max(last_line) < asked.start.line {
            return None;
        }
        let edits = fix.edits.iter().map(|edit| view.edit(edit.span, &edit.replacement));
        let changes = [(view.document.uri.clone(), edits.collect::<Option<_>>()?)];
        Some(CodeAction {
            title: fix.title.clone(),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![diagnostic(view, message)]),
            edit: Some(WorkspaceEdit::new(changes.into())),
            is_preferred: Some(true),
            ..CodeAction::default()
        })
    });
    actions.collect()
}
