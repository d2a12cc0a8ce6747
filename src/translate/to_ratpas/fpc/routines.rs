//! Functions: in Ratpas a result can only be assigned as a whole, and cannot be dropped.

use rustc_hash::FxHashSet;

use super::variables::zeroing;
use crate::analysis::Usage;
use crate::library::{Builtin, Effect};
use crate::model::{Role, RoutineId, SymbolKind, TypeId, typed};
use crate::source::NOWHERE;
use crate::syntax::ast::{
    Block, Designator, Expr, Ident, Routine, RoutineBody, Statement, StatementKind, SuffixKind,
};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::{Added, Context, Temporaries, build};

pub fn adapt(cx: &mut Context, usage: &Usage, main: &mut Block) {
    let model = cx.model;
    let callee = |value: &typed::Expr| match &value.kind {
        typed::ExprKind::Call(call) => model.routine_of(call.symbol()?),
        _ => None,
    };
    let drops: Vec<_> = model
        .statements()
        .filter_map(|statement| match &statement.kind {
            typed::StatementKind::Discard(value) => Some(value),
            _ => None,
        })
        .collect();
    let dropped: FxHashSet<_> = drops.iter().copied().filter_map(callee).collect();
    let dropped_calls: FxHashSet<_> = drops.iter().map(|value| value.span).collect();
    let valued = model
        .expressions()
        .filter(|value| !dropped_calls.contains(&value.span))
        .filter_map(callee)
        .collect();
    let result = cx.fresh("result");
    Routines { cx, usage, dropped, valued, result, temporaries: Temporaries::default() }
        .block(main);
}

struct Routines<'r, 'a> {
    cx: &'r mut Context<'a>,
    usage: &'r Usage,
    /// The functions that are called as statements, and those whose results are used.
    dropped: FxHashSet<RoutineId>,
    valued: FxHashSet<RoutineId>,
    result: Ident,
    temporaries: Temporaries,
}

impl Routines<'_, '_> {
    fn is_procedure(&self, routine: RoutineId) -> bool {
        self.cx.model.routines[routine].result.is_none()
            || self.dropped.contains(&routine) && !self.valued.contains(&routine)
    }

    fn function(&mut self, node: &mut Routine, function: RoutineId) {
        let (model, is_procedure) = (self.cx.model, self.is_procedure(function));
        let (Some(result), Some(written)) =
            (model.routines[function].result, node.heading.result.clone())
        else {
            return;
        };
        if is_procedure {
            (node.heading.is_function, node.heading.result) = (false, None);
        }

        let RoutineBody::Block(block) = &mut node.body else { return };
        let (name, ty) = (Ident { span: NOWHERE, ..node.heading.name }, model.symbols[result].ty);
        let summary = &self.usage.summaries[&function];
        let starts_empty = summary.reads_unset.contains(&result) && ty == TypeId::STRING
            || !is_procedure
                && !summary.sets.contains(&result)
                && (ty == TypeId::STRING
                    || self.dropped.contains(&function)
                    || !summary.changes.contains(&result));

        // One walk finds whether the result is used as a variable, and a second renames those uses.
        let is_nested = model.routines[function].parent != Some(RoutineId::MAIN);
        let cx = &mut *self.cx;
        let mut uses =
            ResultUses { cx, function, name, is_variable: false, ending: None, depth: 0 };
        uses.block(block);
        let needs_variable =
            uses.is_variable || is_procedure && (summary.changes.contains(&result));
        if needs_variable {
            uses.name = if is_nested { uses.cx.fresh("result") } else { self.result };
            block.declarations.push(build::variables(vec![uses.name], written));
        }

        let variable = uses.name;
        uses.ending = Some(match needs_variable {
            _ if is_procedure => Ending::Procedure,
            true => Ending::Variable,
            false => Ending::Plain,
        });
        uses.block(block);
        block.body.splice(..0, starts_empty.then(|| zeroing(cx, variable, ty)).flatten());
        if needs_variable && !is_procedure {
            block.body.push(build::set(name, build::name(variable)));
        }
    }
}

impl VisitorMut for Routines<'_, '_> {
    fn block(&mut self, block: &mut Block) {
        walk_mut::block(self, block);
        self.temporaries.declare(block);
    }

    fn routine(&mut self, node: &mut Routine) {
        if let Some(function) = self.cx.routine(node) {
            self.function(node, function);
        }
        walk_mut::routine(self, node);
    }

    fn statement(&mut self, node: &mut Statement) {
        walk_mut::inner_statements(self, node);
        let (cx, StatementKind::Call(call)) = (&*self.cx, &node.kind) else { return };
        let ty = match cx.kind(&call.name) {
            Some(&SymbolKind::Routine(routine)) if !self.is_procedure(routine) => {
                cx.declared_type(&call.name)
            }
            Some(SymbolKind::Builtin(builtin))
                if builtin.is_function() && builtin.description().effect != Effect::Outside =>
            {
                cx.type_of(&Expr::from(call.clone()))
            }
            _ => return,
        };
        self.temporaries.release();
        if let Some(ignored) = self.temporaries.take(self.cx, "ignored", ty) {
            node.kind = build::set(ignored, Expr::from(call.clone())).kind;
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Ending {
    /// The result is only ever assigned.
    Plain,
    Variable,
    /// Nothing uses the result.
    Procedure,
}

/// Finds how a function uses its result. Given an ending, it also gives those uses a name.
struct ResultUses<'r, 'a> {
    cx: &'r mut Context<'a>,
    function: RoutineId,
    name: Ident,
    is_variable: bool,
    ending: Option<Ending>,
    /// How many routines inside the function are around the statement in hand.
    depth: usize,
}

impl ResultUses<'_, '_> {
    fn is_result(&self, node: &Designator, is_target: bool) -> bool {
        let (model, is_called) = (
            self.cx.model,
            matches!(node.suffixes.first().map(|s| &s.kind), Some(SuffixKind::Arguments(_))),
        );
        match self.cx.symbol(&node.name).map(|symbol| (symbol, &model.symbols[symbol].kind)) {
            Some((symbol, SymbolKind::Variable(variable))) => {
                variable.role == Role::Result && model.owner(symbol) == self.function
            }
            Some((_, &SymbolKind::Routine(routine))) if routine == self.function && !is_called => {
                is_target
                    || model.dialect.function_name_is_variable
                    || !model.routines[routine].signature.groups.is_empty()
            }
            _ => false,
        }
    }

    fn rename(&mut self, node: &mut Designator) {
        if self.ending.is_some() {
            node.name = self.name;
        }
    }
}

impl VisitorMut for ResultUses<'_, '_> {
    fn routine(&mut self, node: &mut Routine) {
        self.depth += 1;
        walk_mut::routine(self, node);
        self.depth -= 1;
    }

    fn statement(&mut self, node: &mut Statement) {
        match &mut node.kind {
            StatementKind::Assign { target, value } if self.is_result(target, true) => {
                self.is_variable |= !target.suffixes.is_empty();
                self.rename(target);
                walk_mut::designator(self, target);
                self.expression(value);
            }
            StatementKind::Call(call) => {
                walk_mut::designator(self, call);
                if self.depth > 0 || self.cx.builtin(call) != Some(Builtin::Exit) {
                    return;
                }
                let exit = self.cx.refer(Added::Builtin(Builtin::Exit));
                match (self.ending, call.arguments()) {
                    (Some(Ending::Variable), []) => {
                        node.kind = build::call_statement(exit, [build::name(self.name)]).kind
                    }
                    (Some(Ending::Procedure), [given]) => {
                        let set = build::set(self.name, given.value.clone());
                        build::replace(node, vec![set, build::call_statement(exit, [])]);
                    }
                    _ => {}
                }
            }
            _ => walk_mut::statement(self, node),
        }
    }

    fn designator(&mut self, node: &mut Designator) {
        if self.is_result(node, false) {
            self.is_variable = true;
            self.rename(node);
        }
        walk_mut::designator(self, node);
    }
}
