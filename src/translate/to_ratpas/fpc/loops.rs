//! In Ratpas a `for` loop counts with a variable of its own body, which has no value afterwards.

use crate::analysis::{Symbols, Usage};
use crate::library::Builtin;
use crate::model::{Model, Role, RoutineId, SymbolId, SymbolKind, TypeId, TypeKind, Value, typed};
use crate::source::NOWHERE;
use crate::syntax::ast::{
    Block, Designator, Expr, ForIn, ForLoop, Ident, Operator, Routine, Statement, StatementKind,
};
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
    fn count_apart(&mut self, for_loop: &mut ForLoop) {
        let Some(variable) = self.cx.symbol(&for_loop.variable) else { return };
        let is_threatened =
            self.usage.changed_from_inside.contains(&variable) && !self.private.contains(&variable);
        let symbol = &self.cx.model.symbols[variable];
        let wanted = format!("{}_counter", symbol.spelling);
        if (is_threatened || is_loose(self.cx.model, self.usage, variable))
            && let Some(counter) = self.temporaries.take(self.cx, &wanted, symbol.ty)
        {
            let old = Ident { span: NOWHERE, ..std::mem::replace(&mut for_loop.variable, counter) };
            build::prepend(&mut for_loop.body, build::set(old, build::name(counter)));
        }
    }

    /// A string that is only a value cannot be indexed in each iteration.
    fn kept_in_variable(&mut self, collection: &mut Expr) -> Option<Statement> {
        let cx = &mut *self.cx;
        let is_value = collection.as_designator().is_none() || cx.has_call(collection);
        let ty = Some(cx.type_of(collection)).filter(|&ty| is_value && cx.model.is_string(ty))?;
        let characters = self.temporaries.take(cx, "characters", ty)?;
        let keeping = build::set(characters, build::take(collection));
        collection.kind = build::name(characters).kind;
        Some(keeping)
    }

    fn over_collection(
        &mut self,
        ForIn { variable, collection, mut body }: ForIn,
    ) -> Option<ForLoop> {
        let (model, cx) = (self.cx.model, &mut *self.cx);
        let (ty, name) = (cx.type_of(&collection), collection.as_designator().cloned());
        let is_type = name.as_ref().is_some_and(|name| cx.is_type(&name.name));
        if is_type || model.is_set(ty) {
            let base = model.set_base(ty).unwrap_or(ty);
            let (low, high) = if model.is_integer(base) && !is_type {
                model.bounds(TypeId::BYTE)
            } else {
                model.bounds(base)
            };
            let [first, last] = [low, high].map(|end| cx.literal(&Value::Ordinal(end), base));
            if !is_type {
                let is_member = build::binary(build::name(variable), Operator::In, collection);
                body = build::if_then(is_member, body, None);
            }
            return Some(ForLoop { variable, first, last, downward: false, body });
        }

        let index = match *model.type_kind(ty) {
            TypeKind::Array { index, .. } => index,
            _ => TypeId::LONGINT,
        };
        let wanted = format!("{}_index", cx.sources.text(variable.span));
        let counter = self.temporaries.take(cx, &wanted, index)?;
        let array = name.filter(|_| !cx.has_call(&collection))?;
        build::prepend(
            &mut body,
            build::set(variable, build::element(array, build::name(counter))),
        );

        let [first, last]: [Expr; 2] = match model.is_string(ty) {
            true => [build::integer(1), cx.call(Builtin::Length, [collection])],
            false => [Builtin::Low, Builtin::High].map(|end| cx.call(end, [collection.clone()])),
        };
        Some(ForLoop { variable: counter, first, last, downward: false, body })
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
        if let StatementKind::ForIn(for_in) = &mut node.kind {
            if let Some(keeping) = self.kept_in_variable(&mut for_in.collection) {
                build::precede(node, vec![keeping]);
                return walk_mut::statement(self, node);
            }
            match self.over_collection(*for_in.clone()) {
                Some(for_loop) => node.kind = StatementKind::For(for_loop.into()),
                None => self.cx.lacks(
                    node.span,
                    "`for ... in`, and this collection is in no variable",
                    "put it into one",
                ),
            }
        }

        let StatementKind::For(for_loop) = &mut node.kind else {
            return walk_mut::statement(self, node);
        };
        self.note_use(&for_loop.variable);
        self.count_apart(for_loop);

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
