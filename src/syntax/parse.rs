//! Parses one file, and reports why if that fails.

use pest::error::{ErrorVariant, InputLocation};

use super::ast::Unit;
use super::build::{self, TooDeep};
use super::grammar::{Grammar, pascal, ratpas};
use super::names::Names;
use crate::diagnostic::{Diagnostic, codes, prose};
use crate::limits;
use crate::source::{Language, SourceFile, Span};

/// The tree of a file, unless it is too damaged to have one.
pub fn parse(
    file: &SourceFile,
    language: Language,
    names: &mut Names,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Unit> {
    match language {
        Language::Ratpas => parse_with::<ratpas::Rule>(file, names, diagnostics),
        Language::Pascal => parse_with::<pascal::Rule>(file, names, diagnostics),
    }
}

fn parse_with<R: Grammar>(
    file: &SourceFile,
    names: &mut Names,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Unit> {
    let failure = match R::parse(&file.text) {
        Ok(pairs) => match build::unit(pairs, &file.text, file.base, names) {
            Ok(unit) => return Some(unit),
            Err(TooDeep(span)) => too_deep(span),
        },
        Err(error) => {
            let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
            let span = file.span(at..at);
            match error.variant {
                ErrorVariant::CustomError { .. } => too_deep(span),
                ErrorVariant::ParsingError { positives, .. } => {
                    let expected: Vec<String> =
                        positives.iter().map(|r| format!("{r:?}")).collect();
                    let text = format!("expected {}", prose::list(&expected, "or"));
                    Diagnostic::new(codes::SYNTAX, span, text)
                }
            }
        }
    };
    diagnostics.push(failure);
    None
}

fn too_deep(span: Span) -> Diagnostic {
    let text = format!("the program nests more than {} levels deep here", limits::NESTING);
    Diagnostic::new(codes::NESTING_TOO_DEEP, span, text)
        .help("give the inner parts names of their own, and use the names here")
}
