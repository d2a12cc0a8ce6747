//! Messages as the protocol's diagnostics, and their fixes as quick fixes.

use std::path::Path;

use lsp_types::{
    CodeAction, CodeActionKind, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity,
    DiagnosticTag, NumberOrString, Range, WorkspaceEdit,
};

use super::view::View;
use crate::diagnostic::{Diagnostic as Ours, Level, codes};
use crate::source::Span;
use crate::syntax::ast::Unit;
use crate::syntax::comments::is_directive;
use crate::syntax::tokens::is_word_character;

/// An editor gains nothing from more, and each costs a look at its line.
const MAX_DIAGNOSTICS: usize = 500;
const MAX_RELATED: usize = 40;

fn own_messages<'a>(view: View<'a>) -> impl Iterator<Item = &'a Ours> {
    let all = view.analysis.messages().iter().map(|message| &*message.diagnostic);
    all.filter(move |message| view.is_here(message.primary.span)).take(MAX_DIAGNOSTICS)
}

pub fn diagnostics(view: View) -> Vec<Diagnostic> {
    // An included file is no program on its own.
    if view.file().path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("inc")) {
        return Vec::new();
    }
    let mut all: Vec<Diagnostic> =
        own_messages(view).map(|message| diagnostic(view, message)).collect();
    // An error in another file is shown where that file is named, in case it is not open.
    let mut errors = view.analysis.messages().iter().filter(|message| message.is_error());
    if let Some(message) = errors.find(|error| !view.is_here(error.diagnostic.primary.span)) {
        all.push(Diagnostic {
            range: view.range(mention_of(view, message.location().path)),
            message: format!("in {}: {}", message.location(), message.text()),
            ..diagnostic(view, &message.diagnostic)
        });
    }
    all
}

/// The `import`, `uses` or `{$I}` that brings in a file, or else the first that there is.
fn mention_of(view: View, path: &Path) -> Span {
    let (main, sources) = (view.analysis.syntax.units.first(), &view.analysis.sources);
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    let names = main.map_or(Vec::new(), Unit::named_files).into_iter().map(|name| name.span);
    let comments = main.into_iter().flat_map(|main| main.comments.iter().copied());
    let directives = comments.filter(|&comment| is_directive(sources.text(comment)));
    let mentions: Vec<Span> = names.chain(directives).filter(|&span| view.is_here(span)).collect();
    let names_it = |&&span: &&Span| {
        sources.text(span).to_lowercase().split(|c| !is_word_character(c)).any(|word| word == stem)
    };
    mentions.iter().find(names_it).or(mentions.first()).copied().unwrap_or_default()
}

fn diagnostic(view: View, message: &Ours) -> Diagnostic {
    let advice =
        message.notes.iter().chain(&message.help).chain(message.fix.as_ref().map(|fix| &fix.title));
    let related = message.related.iter().take(MAX_RELATED);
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
