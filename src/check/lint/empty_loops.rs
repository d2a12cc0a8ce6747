//! Warns of a `for` loop that counts away from its last value, and so never runs.

use super::constant;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::Model;
use crate::model::typed::{Expr, ForLoop, StatementKind};
use crate::source::Sources;

pub fn check(model: &Model, sources: &Sources) -> Vec<Diagnostic> {
    let warnings = model.statements().filter_map(|statement| match &statement.kind {
        StatementKind::For(for_loop) => warning(for_loop, model, sources),
        _ => None,
    });
    warnings.collect()
}

fn warning(for_loop: &ForLoop, model: &Model, sources: &Sources) -> Option<Diagnostic> {
    let ForLoop { first, last, downward, .. } = for_loop;
    let (from, to) = (constant(first)?, constant(last)?);
    // `1 to count` is rightly empty when the constant `count` is 0.
    let has_name = |end: &Expr| sources.text(end.span).starts_with(char::is_alphabetic);
    let may_be_meant = from.abs_diff(to) == 1 && (has_name(first) || has_name(last));
    if from == to || (from > to) == *downward || may_be_meant {
        return None;
    }

    let (written, way, other, other_way) =
        if *downward { ("downto", "down", "to", "up") } else { ("to", "up", "downto", "down") };
    let [from, to] = [from, to].map(|end| model.describe_ordinal(first.ty, end));
    let text = format!(
        "this loop never runs: `{written}` counts {way}, and from {from} to {to} needs `{other}`"
    );
    let warning = Diagnostic::new(codes::LOOP_NEVER_RUNS, first.span.to(last.span), text);
    Some(warning.help(format!("write `{other}` to count {other_way}, or exchange the two values")))
}
