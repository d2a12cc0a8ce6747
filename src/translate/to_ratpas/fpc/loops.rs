//! In Ratpas a `for` loop counts with a variable of its own body, which has no value afterwards.

use super::Converter;
use crate::analysis::definite_assignment::Symbols;
use crate::library::Builtin;
use crate::model::{Role, RoutineId, SymbolId, SymbolKind, TypeId, TypeKind, Value, typed};
use crate::source::NOWHERE;
use crate::syntax::ast::{
    Block, Designator, Expr, ForIn, ForLoop, Ident, Operator, Routine, Statement, StatementKind,
    SuffixKind,
};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::{Temporaries, build};

pub struct Loops<'l, 'c, 'a> {
    shared: &'l mut Converter<'c, 'a>,
    /// The loop variables of which each routine can have its own, as no value passes between them.
    private: Symbols,
    routine: RoutineId,
    /// Those of `private` that the block in hand has borrowed.
    borrowed: Vec<(SymbolId, Ident)>,
    temporaries: Temporaries,
    depth: usize,
}

impl<'l, 'c, 'a> Loops<'l, 'c, 'a> {
    pub fn new(shared: &'l mut Converter<'c, 'a>) -> Self {
        let (model, usage) = (shared.cx.model, &shared.usage);
        let counters = model.statements().filter_map(|statement| match &statement.kind {
            typed::StatementKind::For(for_loop) => Some(for_loop.variable),
            _ => None,
        });
        let is_private = |variable: &SymbolId| {
            usage.changed_from_inside.contains(variable) && !usage.shared.contains(variable)
        };
        let private =
            counters.filter(is_private).filter(|&variable| !is_loose(shared, variable)).collect();
        let (borrowed, temporaries) = Default::default();
        Loops { shared, private, routine: RoutineId::MAIN, borrowed, temporaries, depth: 0 }
    }

    fn note_use(&mut self, name: &Ident) {
        if let Some(variable) =
            self.shared.cx.symbol(name).filter(|variable| self.private.contains(variable))
            && self.shared.cx.model.owner(variable) != self.routine
            && self.borrowed.iter().all(|&(other, _)| other != variable)
        {
            self.borrowed.push((variable, Ident { span: NOWHERE, ..*name }));
        }
    }

    /// Lets a loop count with a new variable, and sets the old one at the start of each turn.
    fn count_apart(&mut self, for_loop: &mut ForLoop) {
        let Some(variable) = self.shared.cx.symbol(&for_loop.variable) else { return };
        let is_threatened = self.shared.usage.changed_from_inside.contains(&variable)
            && !self.private.contains(&variable);
        let symbol = &self.shared.cx.model.symbols[variable];
        if (is_threatened || is_loose(self.shared, variable))
            && let Some(counter) = self.temporaries.take(
                self.shared.cx,
                &format!("{}_counter", symbol.spelling),
                symbol.ty,
            )
        {
            let old = std::mem::replace(&mut for_loop.variable, counter);
            build::prepend(
                &mut for_loop.body,
                build::assign(
                    build::variable(Ident { span: NOWHERE, ..old }),
                    build::name(counter),
                ),
            );
        }
    }

    /// A string that is only a value cannot be indexed turn by turn.
    fn kept_in_variable(&mut self, collection: &mut Expr) -> Option<Statement> {
        let cx = &mut *self.shared.cx;
        let is_value = collection.as_designator().is_none() || cx.has_call(collection);
        let ty = Some(cx.type_of(collection)).filter(|&ty| is_value && cx.model.is_string(ty))?;
        let characters = self.temporaries.take(cx, "characters", ty)?;
        let keeping = build::assign(build::variable(characters), build::take(collection));
        collection.kind = build::name(characters).kind;
        Some(keeping)
    }

    fn over_collection(
        &mut self,
        ForIn { variable, collection, mut body }: ForIn,
    ) -> Option<ForLoop> {
        let (model, cx) = (self.shared.cx.model, &mut *self.shared.cx);
        let (ty, name) = (cx.type_of(&collection), collection.as_designator().cloned());
        let is_type =
            name.as_ref().is_some_and(|name| matches!(cx.kind(&name.name), Some(SymbolKind::Type)));
        if is_type || model.is_set(ty) {
            let base = model.set_base(ty).unwrap_or(ty);
            let (low, high) =
                if model.is_integer(base) && !is_type { (0, 255) } else { model.bounds(base) };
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
        let counter = self.temporaries.take(
            cx,
            &format!("{}_index", cx.sources.text(variable.span)),
            index,
        )?;
        let element = build::suffixed(
            name.filter(|_| !cx.has_call(&collection))?,
            SuffixKind::Index(vec![build::name(counter)]),
        );
        build::prepend(&mut body, build::assign(build::variable(variable), build::value(element)));
        let [first, last]: [Expr; 2] = match model.is_string(ty) {
            true => [build::integer(1), cx.call(Builtin::Length, [collection])],
            false => [Builtin::Low, Builtin::High].map(|end| cx.call(end, [collection.clone()])),
        };
        Some(ForLoop { variable: counter, first, last, downward: false, body })
    }
}

/// Whether a loop's variable is no plain one, or is read when the loop is over.
fn is_loose(shared: &Converter, symbol: SymbolId) -> bool {
    let model = shared.cx.model;
    !matches!(model.symbols[symbol].kind, SymbolKind::Variable(variable) if variable.role == Role::Local && !variable.is_static)
        || shared.usage.is_read_unset(model, symbol)
}

impl VisitorMut for Loops<'_, '_, '_> {
    fn routine(&mut self, node: &mut Routine) {
        let outer = self.routine;
        self.routine = self.shared.cx.routine(node).unwrap_or(outer);
        walk_mut::routine(self, node);
        self.routine = outer;
    }

    fn block(&mut self, block: &mut Block) {
        walk_mut::block(self, block);
        self.temporaries.declare(block);
        for (variable, name) in std::mem::take(&mut self.borrowed) {
            let (ty, cx) = (self.shared.cx.model.symbols[variable].ty, &mut *self.shared.cx);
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
                None => self.shared.refuse(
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
