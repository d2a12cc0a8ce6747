//! Warnings. Each one stays silent wherever it cannot be sure.
//! Begin with `warn`, which runs them all. A file holds one warning, and `layout/` those
//! about how the source is laid out.

mod characters;
mod empty_loops;
mod evaluation_order;
mod hiding;
mod layout;
mod products;
mod program_name;
mod ranges;
mod results;
mod unclosed;
mod unset;
mod unused;
mod widths;

use rustc_hash::FxHashSet;

use crate::analysis::Summaries;
use crate::diagnostic::Diagnostic;
use crate::model::typed::{Expr, ExprKind, Operands, Operator};
use crate::model::{Model, TypeId};
use crate::source::{Sources, Span};
use crate::syntax::Syntax;

pub fn warn(syntax: &Syntax, model: &Model, sources: &Sources, diagnostics: &mut Vec<Diagnostic>) {
    // After an error, statements are missing from the model, and most warnings could be wrong.
    let has_errors = diagnostics.iter().any(Diagnostic::is_error);
    diagnostics.extend(layout::slashes_for_div(syntax, model, sources));
    if has_errors {
        return;
    }
    diagnostics.extend(layout::check(syntax, sources));
    let mut unused = unused::check(syntax, model);
    if model.dialect.declarations_in_any_order {
        let hiding = hiding::check(syntax, model, sources);
        let places: FxHashSet<Span> = hiding.iter().map(|warning| warning.primary.span).collect();
        unused.retain(|warning| !places.contains(&warning.primary.span));
        diagnostics.extend(hiding);
    }
    diagnostics.extend(unused);
    if !model.dialect.zero_widths {
        diagnostics.extend(widths::check(model));
    }
    diagnostics.extend(empty_loops::check(model, sources));
    diagnostics.extend(characters::check(model, sources));
    diagnostics.extend(ranges::check(model, sources));
    if model.dialect.units_and_modes {
        diagnostics.extend(program_name::check(syntax, model));
    }
    // A unit's files may be closed by the program that uses it.
    if model.dialect.fpc_files && syntax.units.first().is_some_and(|main| !main.is_module) {
        diagnostics.extend(unclosed::check(model));
    }
    let summaries = Summaries::of(model);
    diagnostics.extend(unset::check(model, &summaries));
    if model.dialect.zeroed_globals {
        diagnostics.extend(products::check(model, &summaries));
    }
    diagnostics.extend(results::check(model, sources, &summaries));
    diagnostics.extend(evaluation_order::check(model, &summaries));
}

/// The value of an ordinal constant. Not every dialect has worked out its signs and sums.
fn constant(number: &Expr) -> Option<i64> {
    match &number.kind {
        ExprKind::Ordinal(value) => Some(*value).filter(|&n| n >= 0 || number.ty != TypeId::QWORD),
        ExprKind::Negate(inner) => constant(inner)?.checked_neg(),
        ExprKind::Chain(first, links) => links.iter().try_fold(constant(first)?, |left, link| {
            let right = constant(&link.operand).filter(|_| link.operands == Operands::Ordinals)?;
            match link.operator {
                Operator::Add => left.checked_add(right),
                Operator::Subtract => left.checked_sub(right),
                Operator::Multiply => left.checked_mul(right),
                _ => None,
            }
        }),
        _ => None,
    }
}
