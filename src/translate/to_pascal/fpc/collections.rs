//! Puts the array of a `for ... in` into a temporary, where Free Pascal would see other elements.
//! It goes through what a variable has at each turn, not what that had at the start, and it takes
//! values in brackets to be all of the first one's type.

use rustc_hash::FxHashSet;

use crate::analysis::{Effects, Summaries};
use crate::model::typed::{self, ExprKind, Node};
use crate::model::{Model, Role};
use crate::source::Span;
use crate::syntax::ast::{Block, Statement, StatementKind};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::{Context, Temporaries, build};

pub struct Collections<'c, 'a> {
    cx: &'c mut Context<'a>,
    /// The loops that need a temporary.
    unsteady: FxHashSet<Span>,
    temporaries: Temporaries,
}

impl<'c, 'a> Collections<'c, 'a> {
    pub fn new(cx: &'c mut Context<'a>) -> Self {
        Collections { unsteady: unsteady_loops(cx.model), cx, temporaries: Temporaries::default() }
    }
}

fn unsteady_loops(model: &Model) -> FxHashSet<Span> {
    let summaries = std::cell::LazyCell::new(|| Summaries::of(model));
    let is_unsteady = |statement: &&typed::Statement| {
        let typed::StatementKind::ForIn(for_in) = &statement.kind else { return false };
        let ExprKind::Variable(array) = &for_in.over.kind else {
            return matches!(for_in.over.kind, ExprKind::Array(_));
        };
        let effects = summaries.of_node(Node::Statement(&for_in.body));
        let is_written = |at| effects.writes.contains(&at);
        let is_alias = |variable| model.variable(variable).role == Role::VarParameter;
        let may_be_aliased = array.root_variable().is_some_and(is_alias)
            || effects.writes.iter().filter_map(|at| at.variable()).any(is_alias);
        model.is_dynamic(array.ty)
            && effects.frees
            && (effects.is_unknown()
                || may_be_aliased
                || summaries.locate(array, &mut Effects::default()).is_some_and(is_written))
    };
    model.statements().filter(is_unsteady).map(|statement| statement.span).collect()
}

impl VisitorMut for Collections<'_, '_> {
    fn block(&mut self, block: &mut Block) {
        walk_mut::block(self, block);
        self.temporaries.declare(block);
        self.temporaries.release();
    }

    fn statement(&mut self, node: &mut Statement) {
        walk_mut::inner_statements(self, node);
        if let StatementKind::ForIn(for_in) = &mut node.kind
            && self.unsteady.contains(&node.span)
            && let ty = self.cx.type_of(&for_in.collection)
            && let Some(values) = self.temporaries.take(self.cx, "values", ty)
        {
            let array = std::mem::replace(&mut for_in.collection, build::name(values));
            build::precede(node, vec![build::set(values, array)]);
        }
    }
}
