//! Parses an expression that stands alone, such as a debugger's watch.

use pest::error::InputLocation;

use super::ast::Expr;
use super::build;
use super::grammar::{Grammar, fpc, iso, ratpas};
use super::names::Names;
use super::notation::Notation;
use super::patched::PatchedSource;
use super::text::Text;
use crate::source::SourceFile;

/// The expression that is the whole of a file, or what is wrong with it.
pub fn parse_expression(
    file: &SourceFile,
    notation: Notation,
    names: &mut Names,
) -> Result<Expr, String> {
    let mut text = Text::of(file);
    if notation == Notation::Fpc {
        text = Text::default();
        text.continue_in(file, 0);
        text.characters = file.text.as_str().into();
    }
    match notation {
        Notation::Ratpas => parse_with::<ratpas::Rule>(&text, names),
        Notation::Fpc => parse_with::<fpc::Rule>(&text, names),
        Notation::Iso => parse_with::<iso::Rule>(&text, names),
        Notation::Clang => parse_with::<super::clang::Rule>(&text, names),
    }
}

fn parse_with<R: Grammar>(text: &Text, names: &mut Names) -> Result<Expr, String> {
    let (patched, mut reached) = (PatchedSource::new(text), 0);
    // In Clang a comparison is no expression.
    let is_start = |rule: &&R| ["expression", "condition"].contains(&&*format!("{rule:?}"));
    for &rule in R::rules().iter().filter(is_start) {
        match R::parse_rule(rule, patched.text()).map(|mut pairs| pairs.next()) {
            Ok(Some(pair)) if pair.as_span().end() == patched.text().len() => {
                return build::expression(pair, &patched, names).map_err(|error| error.text);
            }
            Ok(pair) => reached = reached.max(pair.map_or(0, |pair| pair.as_span().end())),
            Err(error) => {
                let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
                reached = reached.max(at);
            }
        }
    }

    let language = R::LANGUAGE.name();
    Err(match patched.text()[reached..].trim() {
        "" => format!("this is no complete expression in {language}"),
        rest => format!("`{rest}` does not fit into an expression in {language}"),
    })
}
