//! What hover and completion say about a symbol.

use strum::VariantArray;

use super::view::View;
use crate::library::{Global, Unit};
use crate::model::{SymbolId, SymbolKind};
use crate::source::Span;
use crate::syntax::Notation;
use crate::syntax::comments::{content, is_directive};

/// What kind of thing a symbol is, in the terms of the file's language.
pub fn noun(view: View, symbol: SymbolId) -> &'static str {
    match view.analysis.model.noun(symbol) {
        "module" if view.notation() == Notation::Fpc => "unit",
        "table" if view.notation() == Notation::Fpc => "constant",
        noun => noun,
    }
}

/// A symbol's kind, name and type. A predeclared routine has a line for each way to call it.
pub fn heading(view: View, symbol: SymbolId, spelling: &str) -> String {
    let (model, noun) = (&view.analysis.model, noun(view, symbol));
    if let SymbolKind::Builtin(routine) = model.symbols[symbol].kind {
        let noun = noun.trim_start_matches("predeclared ");
        return routine
            .headings()
            .map(|heading| format!("{noun} {heading}"))
            .collect::<Vec<_>>()
            .join("\n");
    }
    let described = model.describe_symbol(symbol);
    let separator = match noun {
        _ if described.is_empty() => "",
        _ if described.starts_with('(') && model.signature(symbol).is_some() => " ",
        "type" => " = ",
        _ => ": ",
    };
    format!("{noun} {spelling}{separator}{described}")
}

/// The library's line of help for a predeclared routine or variable.
pub fn help(view: View, symbol: SymbolId) -> Option<String> {
    let symbol =
        Some(&view.analysis.model.symbols[symbol]).filter(|symbol| symbol.span.is_none())?;
    let (help, unit) = match symbol.kind {
        SymbolKind::Builtin(routine) => {
            (routine.description().help, routine.description().units[0])
        }
        SymbolKind::Variable(_) => {
            let global =
                Global::VARIANTS.iter().find(|global| global.name() == &*symbol.spelling)?;
            (global.description().help, global.description().unit)
        }
        _ => return None,
    };
    let is_from_unit =
        view.notation() == Notation::Fpc && !matches!(unit, Unit::Standard | Unit::System);
    Some(if is_from_unit {
        format!("{help} From the unit `{}`.", unit.name())
    } else {
        help.to_owned()
    })
}

/// The comments on the lines just above a symbol's declaration, or else the one on its own line.
pub fn comment(view: View, symbol: SymbolId) -> String {
    let analysis = view.analysis;
    let (sources, symbol) = (&analysis.sources, &analysis.model.symbols[symbol]);
    let Some(name) = symbol.span else { return String::new() };
    let file = sources.file(name);

    let unit =
        analysis.syntax.units.iter().find(|unit| sources.file(unit.block.span).base == file.base);
    let comments = unit.into_iter().flat_map(|unit| unit.comments.iter().copied());
    let is_prose = |&comment: &Span| {
        sources.file(comment).base == file.base && !is_directive(sources.text(comment))
    };
    let comments: Vec<Span> = comments.filter(is_prose).collect();

    let (above, below) = comments
        .split_at(comments.partition_point(|comment| comment.start < symbol.declaration.start));
    let mut start = symbol.declaration.start;
    let is_adjacent = |comment: &&Span| {
        let gap =
            sources.text(Span::new(comment.end, std::mem::replace(&mut start, comment.start)));
        file.starts_line(comment.start) && gap.trim().is_empty() && gap.matches('\n').count() <= 1
    };
    let mut found: Vec<&Span> = above.iter().rev().take_while(is_adjacent).collect();
    found.reverse();

    if found.is_empty() {
        found.extend(
            below
                .iter()
                .find(|comment| comment.start > name.start)
                .filter(|comment| file.line(comment.start) == file.line(name.start)),
        );
    }

    let lines =
        found.into_iter().flat_map(|&comment| content(sources.text(comment)).trim().lines());
    lines.map(str::trim).collect::<Vec<_>>().join("\n")
}
