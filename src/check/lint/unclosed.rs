//! Warns of a text file that is written and not closed, whose end Free Pascal loses.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Diagnostic, codes};
use crate::library::Builtin;
use crate::model::typed::{Argument, ExprKind, Node, Place, Standard, StatementKind};
use crate::model::{Model, Role, RoutineId, SymbolId, TypeId};
use crate::source::Span;

#[derive(Clone, Copy, PartialEq)]
enum Action {
    Open,
    Write,
    /// The file goes to a routine, or is copied.
    Share,
    /// `close`, or another routine that sends on what has been written.
    Close,
}

pub fn check(model: &Model) -> Vec<Diagnostic> {
    let own = |file: &Place| {
        file.entire().filter(|&variable| {
            model.role(variable) == Some(Role::Local) && model.symbols[variable].span.is_some()
        })
    };

    // A `close` counts unless its own routine opens the file again after it.
    let mut opened: FxHashMap<(RoutineId, SymbolId), Span> = FxHashMap::default();
    let mut closed: FxHashSet<(RoutineId, SymbolId)> = FxHashSet::default();
    let (mut written, mut shared) = (FxHashSet::default(), FxHashSet::default());
    let mut closes_others = false;
    for routine in model.routines.ids() {
        let all = model.nodes_of(routine).flat_map(actions);
        for (action, file) in all.filter(|(_, file)| file.ty == TypeId::TEXT) {
            match (action, own(file)) {
                (Action::Open, Some(variable)) => {
                    closed.remove(&(routine, variable));
                    opened.insert((routine, variable), file.span);
                }
                (Action::Write, Some(variable)) => _ = written.insert(variable),
                (Action::Share, Some(variable)) => _ = shared.insert(variable),
                (Action::Close, Some(variable)) => _ = closed.insert((routine, variable)),
                (_, None) => closes_others |= action == Action::Close,
            }
        }
    }

    let closed: FxHashSet<SymbolId> = closed.into_iter().map(|(_, variable)| variable).collect();
    let is_left_open = |variable: &SymbolId| {
        !closed.contains(variable)
            && if shared.contains(variable) { !closes_others } else { written.contains(variable) }
    };
    let left_open = opened.into_iter().filter(|((_, variable), _)| is_left_open(variable));
    left_open.map(|((_, variable), span)| warning(model.spelling(variable), span)).collect()
}

fn warning(name: &str, span: Span) -> Diagnostic {
    let text = format!(
        "`{name}` is opened for writing and never closed, so under Free Pascal the end of its text is lost"
    );
    Diagnostic::new(codes::FILE_NOT_CLOSED, span, text)
        .help(format!("write `close({name})` after the last `write`"))
}

/// What a node itself does to variables, if they are files.
fn actions(node: Node<'_>) -> Vec<(Action, &Place)> {
    if let Some(call) = node.call() {
        let passed = call.arguments.iter().filter_map(Argument::reference);
        return passed.map(|file| (Action::Share, file)).collect();
    }
    let found = match node {
        Node::Expr(expr) => match &expr.kind {
            ExprKind::Variable(file) | ExprKind::AddressOf(file) => Some((Action::Share, file)),
            _ => None,
        },
        Node::Statement(statement) => match &statement.kind {
            StatementKind::Library(call) => action_of(call.routine).zip(call.targets().next()),
            _ => match statement.standard() {
                Some(Standard::Write { file, .. }) => Some((Action::Write, file)),
                Some(Standard::File { routine, file, .. }) => action_of(*routine).zip(Some(file)),
                _ => None,
            },
        },
    };
    found.into_iter().collect()
}

fn action_of(routine: Builtin) -> Option<Action> {
    use Builtin as B;
    match routine {
        B::Rewrite | B::Append => Some(Action::Open),
        B::Close | B::CloseFile | B::Flush | B::Reset => Some(Action::Close),
        _ => None,
    }
}
