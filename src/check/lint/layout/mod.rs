//! Warnings of text whose layout says something else than the program does.
//! Begin with `check`, which runs them on each file.

mod continuation;
mod controls;
mod slashes;
mod variants;

pub use slashes::slashes_for_div;

use crate::diagnostic::Diagnostic;
use crate::source::{Language, SourceFile, Sources};
use crate::syntax::Syntax;

pub fn check(syntax: &Syntax, sources: &Sources) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for unit in &syntax.units {
        let file = sources.file(unit.block.span);
        warnings.extend(controls::check(unit, file));
        if unit.language == Language::Ratpas {
            warnings.extend(variants::check(unit, file));
            warnings.extend(continuation::check(file));
        }
    }
    warnings
}

/// Whether `inner` starts a line that is indented no further than the line of `outer`.
fn is_flush_with(file: &SourceFile, inner: u32, outer: u32) -> bool {
    file.starts_line(inner) && file.indentation(outer).starts_with(file.indentation(inner))
}
