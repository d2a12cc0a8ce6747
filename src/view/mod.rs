//! Pictures of a program for a teacher: its graph, its symbols, its bytecode, and a recorded run.

mod disassembly;
mod graph;
mod symbols;
mod trace;

pub use disassembly::disassemble;
pub use graph::{GraphFormat, GraphPart, graph};
pub use symbols::{SymbolsFormat, symbols};
pub use trace::{Kept, Recorder};

use crate::model::{Model, ScopeId, ScopeKind};
use crate::source::Sources;

/// What a block, module or imported file is called in a view.
fn scope_title(scope: ScopeId, model: &Model, sources: &Sources) -> String {
    let scope = &model.scopes[scope];
    match (scope.kind, model.routines[scope.routine].symbol) {
        (ScopeKind::Module, _) => format!("module on line {}", sources.line(scope.span)),
        (ScopeKind::File, _) => format!("file {}", file_name(scope.span, sources)),
        (_, Some(routine)) => format!("{} {}", model.noun(routine), model.spelling(routine)),
        (_, None) => "main program".to_owned(),
    }
}

/// Without its folder, which a picture that is handed out should not show.
fn file_name(span: crate::source::Span, sources: &Sources) -> String {
    sources
        .file(span)
        .path
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .replace(char::is_control, "?")
}

/// Text that is to stay text inside HTML or SVG.
fn escape_markup(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
