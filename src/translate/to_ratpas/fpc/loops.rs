//! In Ratpas a `for` loop counts with a variable of its own body, which has no value afterwards.

use crate::analysis::{Symbols, Usage};
use crate::model::{Model, Role, RoutineId, SymbolId, SymbolKind, typed};
use crate::source::NOWHERE;
use crate::syntax::ast::{Block, Designator, Ident, Routine, Statement, StatementKind};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::{Context, Temporaries, build};

pub struct Loops<'l, 'a> {
    cx: &'l mut Context<'a>,
    usage: &'l Usage,
    /// The loop variables of which each routine can have its own, as no value passes between them.
    private: Symbols,
    routine: RoutineId,
    /// The variables of `private` that the block in hand has borrowed.
    borrowed: Vec<(SymbolId, Ident)>,
    temporaries: Temporaries,
    depth: usize,
}

impl<'l, 'a> Loops<'l, 'a> {
    pub fn new(cx: &'l mut Context<'a>, usage: &'l Usage) -> Self {
        let model = cx.model;
        let counters = model.statements().filter_map(|statement| match &statement.kind {
            typed::StatementKind::For(for_loop) => Some(for_loop.variable),
            typed::StatementKind::ForIn(for_in) => Some(for_in.variable),
            _ => None,
        });
        let is_private = |variable: &SymbolId| {
            usage.changed_from_inside.contains(variable) && !usage.shared.contains(variable)
        };
        let private = counters
            .filter(is_private)
            .filter(|&variable| !is_loose(model, usage, variable))
            .collect();
        let (borrowed, temporaries) = Default::default();
        Loops { cx, usage, private, routine: RoutineId::MAIN, borrowed, temporaries, depth: 0 }
    }

    fn note_use(&mut self, name: &Ident) {
        if let Some(variable) =
            self.cx.symbol(name).filter(|variable| self.private.contains(variable))
            && self.cx.model.owner(variable) != self.routine
            && self.borrowed.iter().all(|&(other, _)| other != variable)
        {
            self.borrowed.push((variable, Ident { span: NOWHERE, ..*name }));
        }
    }

    /// Lets a loop count with a new variable, and sets the old one at the start of each iteration.
    fn count_apart(&mut self, name: &mut Ident, body: &mut Statement) {
        let Some(variable) = self.cx.symbol(name) else { return };
        let is_threatened =
            self.usage.changed_from_inside.contains(&variable) && !self.private.contains(&variable);
        let symbol = &self.cx.model.symbols[variable];
        let wanted = format!("{}_counter", symbol.spelling);
        if (is_threatened || is_loose(self.cx.model, self.usage, variable))
            && let Some(counter) = self.temporaries.take(self.cx, &wanted, symbol.ty)
        {
            let old = Ident { span: NOWHERE, ..std::mem::replace(name, counter) };
            build::prepend(body, build::set(old, build::name(counter)));
        }
    }
}

/// Whether a loop's variable is no plain one, or is read when the loop is over.
fn is_loose(model: &Model, usage: &Usage, symbol: SymbolId) -> bool {
    !matches!(model.symbols[symbol].kind, SymbolKind::Variable(variable) if variable.role == Role::Local && !variable.is_static)
        || usage.is_read_unset(model, symbol)
}

impl VisitorMut for Loops<'_, '_> {
    fn routine(&mut self, node: &mut Routine) {
        let outer = self.routine;
        self.routine = self.cx.routine(node).unwrap_or(outer);
        walk_mut::routine(self, node);
        self.routine = outer;
    }

    fn block(&mut self, block: &mut Block) {
        walk_mut::block(self, block);
        self.temporaries.declare(block);
        for (variable, name) in std::mem::take(&mut self.borrowed) {
            let (ty, cx) = (self.cx.model.symbols[variable].ty, &mut *self.cx);
            let ty = if cx.model.types[ty].name.is_some() { ty } else { cx.roomy_type(ty) };
            block.declarations.extend(
                cx.type_name(ty).map(|ty| build::variables(vec![name], build::named_type(ty))),
            );
        }
    }

    fn statement(&mut self, node: &mut Statement) {
        let (variable, body) = match &mut node.kind {
            StatementKind::For(for_loop) => (&mut for_loop.variable, &mut for_loop.body),
            StatementKind::ForIn(for_in) => (&mut for_in.variable, &mut for_in.body),
            _ => return walk_mut::statement(self, node),
        };
        self.note_use(variable);
        self.count_apart(variable, body);

        self.depth += 1;
        walk_mut::statement(self, node);
        self.depth -= 1;
        if self.depth == 0 {
            self.temporaries.release();
        }
    }

    fn designator(&mut self, node: &mut Designator) {
        self.note_use(&node.name);
        walk_mut::designator(self, node);
    }
}
