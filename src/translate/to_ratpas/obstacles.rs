//! What no Pascal can carry into Ratpas: most jumps.

use rustc_hash::FxHashSet;

use crate::diagnostic::{Diagnostic, codes};
use crate::model::{LabelId, Model, RoutineId, typed};
use crate::source::Sources;

/// The labels at the very end of the program, after which nothing is done.
fn final_labels(statements: &[typed::Statement], labels: &mut FxHashSet<LabelId>) -> bool {
    statements.iter().rev().all(|statement| match &statement.kind {
        typed::StatementKind::Sequence(inner) => final_labels(inner, labels),
        typed::StatementKind::Labelled(label, body) => {
            final_labels(std::slice::from_ref(body), labels) && labels.insert(*label)
        }
        _ => false,
    })
}

pub fn find(model: &Model, sources: &Sources) -> Vec<Diagnostic> {
    let mut at_end = FxHashSet::default();
    final_labels(&model.routines[RoutineId::MAIN].body, &mut at_end);

    let mut found = Vec::new();
    for statement in model.statements() {
        if let typed::StatementKind::Goto(label) = statement.kind
            && !at_end.contains(&label)
        {
            let text = format!(
                "`goto {}` has no form in Ratpas, which jumps only to the end of the program",
                sources.text(model.labels[label].span)
            );
            found.push(Diagnostic::new(codes::NOT_CONVERTIBLE, statement.span, text).help(
                "rewrite it with a loop, a condition or a boolean variable, and convert again",
            ));
        }
    }
    found
}
