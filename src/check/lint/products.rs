//! Warns of a product that starts from the zero of a global variable, and so stays zero.

use crate::analysis::{Effects, Location, Summaries};
use crate::diagnostic::{Diagnostic, codes};
use crate::model::typed::{Argument, Expr, ExprKind, Node, Operator, Place, StatementKind};
use crate::model::{Model, RoutineId, Symbol, SymbolId};

pub fn check(model: &Model, summaries: &Summaries) -> Vec<Diagnostic> {
    let main = &model.routines[RoutineId::MAIN];
    let others = model.routines.ids().filter(|&routine| routine != RoutineId::MAIN);
    let elsewhere: Vec<Node> = others.flat_map(|routine| model.nodes_of(routine)).collect();

    // A routine may run at any time, and after a `goto` so may any statement.
    let mut set = Effects::default();
    let ordered = if main.labels.is_empty() { &main.body[..] } else { &[] };
    let at_any_time = model.initialization.iter().chain(&main.body[ordered.len()..]);
    for node in at_any_time.flat_map(|statement| statement.walk()).chain(elsewhere.clone()) {
        add_changes(node, summaries, &mut set);
    }

    let mut warnings = Vec::new();
    let parts = ordered.iter().map(|statement| statement.walk().collect()).chain([elsewhere]);
    for part in parts {
        part.iter().for_each(|&node| add_changes(node, summaries, &mut set));
        for (variable, place) in part.into_iter().filter_map(product) {
            let symbol = &model.symbols[variable];
            let is_global = Some(symbol.scope) == main.scope && model.is_numeric(symbol.ty);
            // Marking the variable as set leaves one warning for it.
            if is_global && set.writes.insert(Location::Variable(variable)) {
                warnings.push(warning(symbol, place));
            }
        }
    }
    warnings
}

fn warning(Symbol { spelling, span, .. }: &Symbol, place: &Place) -> Diagnostic {
    let text = format!("`{spelling}` is still 0 here, so this product stays 0");
    Diagnostic::new(codes::PRODUCT_FROM_ZERO, place.span, text)
        .related(span.unwrap_or(place.span), "a global variable starts at 0")
        .help(format!("a product starts from 1: write `{spelling} := 1` first"))
}

/// Adds the variables that a node itself may move away from zero.
fn add_changes(node: Node, summaries: &Summaries, set: &mut Effects) {
    if let Some(call) = node.call() {
        let passed = call.arguments.iter().filter_map(Argument::reference);
        set.writes.extend(passed.filter_map(Place::root_variable).map(Location::Variable));
    } else if product(node).is_none() {
        summaries.add_node(node, set);
    }
}

/// The variable of a statement such as `p := p * i`.
fn product(node: Node<'_>) -> Option<(SymbolId, &Place)> {
    let StatementKind::Assign(place, value) = &node.statement()?.kind else { return None };
    let variable = place.entire()?;
    let multiplies = |node: Node| {
        matches!(node.expr(), Some(Expr { kind: ExprKind::Chain(_, links), .. })
            if links.iter().any(|link| link.operator == Operator::Multiply))
    };
    (has_factor(value, variable) && Node::Expr(value).walk().any(multiplies))
        .then_some((variable, place))
}

/// Whether a value is zero whenever the variable is.
fn has_factor(value: &Expr, variable: SymbolId) -> bool {
    match &value.kind {
        ExprKind::Variable(place) => place.entire() == Some(variable),
        ExprKind::Cast(inner) | ExprKind::ToReal(inner) | ExprKind::Negate(inner) => {
            has_factor(inner, variable)
        }
        ExprKind::Chain(first, links) => {
            links.iter().fold(has_factor(first, variable), |so_far, link| match link.operator {
                Operator::Multiply => so_far || has_factor(&link.operand, variable),
                Operator::Divide | Operator::Div | Operator::Mod => so_far,
                _ => false,
            })
        }
        _ => false,
    }
}
