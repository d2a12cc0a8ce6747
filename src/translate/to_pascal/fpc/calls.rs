//! Routines and their calls, where the mode `objfpc` differs from ISO 7185.

use rustc_hash::FxHashSet;

use super::Adapter;
use crate::library::Builtin;
use crate::model::{Label, RoutineId, SymbolId, SymbolKind, typed};
use crate::source::NOWHERE;
use crate::syntax::ast::{
    Block, Declaration, DeclarationKind, Designator, Expr, ExprKind, Heading, ParameterGroup,
    Passing, Routine, Suffix, SuffixKind, TypeExpr, TypeExprKind,
};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::build;

const MAX_NESTING: u16 = 31;

pub struct Calls<'c, 'd, 'a> {
    shared: &'c mut Adapter<'d, 'a>,
    routine: RoutineId,
    /// The procedural types for the block in hand.
    types: Vec<Declaration>,
}

impl<'c, 'd, 'a> Calls<'c, 'd, 'a> {
    pub fn new(shared: &'c mut Adapter<'d, 'a>) -> Self {
        refuse_jumps_out(shared);
        Calls { shared, routine: RoutineId::MAIN, types: Vec::new() }
    }

    /// Gives each parameter that is a routine a procedural type.
    fn heading(&mut self, heading: &mut Heading) {
        for group in &mut heading.parameters {
            let ParameterGroup::Routine(formal) = group else { continue };
            self.heading(formal);
            let (names, span, cx) = (vec![formal.name], formal.span, &mut *self.shared.cx);
            let name = cx.fresh(&format!("{}_type", cx.sources.text(formal.name.span)));
            let definition =
                TypeExpr { kind: TypeExprKind::Routine(formal.clone().into()), span: NOWHERE };
            self.types.push(build::declaration(DeclarationKind::Type { name, definition }));
            *group = ParameterGroup::Data {
                names,
                passing: Passing::Value,
                ty: build::named_type(name),
                default: None,
                span,
            };
        }
    }

    fn pass_routine(&mut self, argument: &mut Expr) {
        let ExprKind::Designator(name) = &argument.kind else { return };
        let Some(&SymbolKind::Routine(routine)) = self.shared.cx.kind(&name.name) else {
            return;
        };
        let model = self.shared.cx.model;
        if model.routines[routine].parent != Some(RoutineId::MAIN) {
            let text = format!(
                "`{}` is nested in another routine, so Free Pascal cannot pass it",
                model.routine_name(routine)
            );
            self.shared.refuse(argument.span, text, "declare it in the main program");
        }
        argument.kind = ExprKind::Address(name.clone());
    }

    /// Without parentheses, the name would be the result so far, or a procedural value.
    fn needs_parentheses(&self, callee: SymbolId) -> bool {
        let model = self.shared.cx.model;
        match model.symbols[callee].kind {
            SymbolKind::Routine(routine) => {
                model.routine_chain(self.routine).any(|around| around == routine)
            }
            ref other => matches!(other, SymbolKind::Formal { .. }),
        }
    }
}

fn refuse_jumps_out(shared: &mut Adapter) {
    let model = shared.cx.model;
    let leaves_routine = |label, goto| {
        let Label { routine, is_reached_from_inside, .. } = model.labels[label];
        let mut inner =
            model.routines.values().iter().filter(|other| other.parent == Some(routine));
        is_reached_from_inside && inner.any(|other| other.span.contains(goto))
    };
    for statement in model.statements() {
        if matches!(statement.kind, typed::StatementKind::Goto(label) if leaves_routine(label, statement.span))
        {
            let text = "Free Pascal has no `goto` out of a routine";
            shared.refuse(statement.span, text, "use `--to iso`, and compile with `fpc -Miso`");
        }
    }
}

impl VisitorMut for Calls<'_, '_, '_> {
    fn block(&mut self, block: &mut Block) {
        let outer = std::mem::take(&mut self.types);
        walk_mut::block(self, block);
        block.declarations.extend(std::mem::replace(&mut self.types, outer));
    }

    fn routine(&mut self, node: &mut Routine) {
        let (model, outer) = (self.shared.cx.model, self.routine);
        self.heading(&mut node.heading);
        self.routine = self.shared.cx.routine(node).unwrap_or(outer);
        if model.routines[self.routine].level == MAX_NESTING + 1 {
            let text = format!("Free Pascal nests routines only {MAX_NESTING} deep");
            self.shared.refuse(node.heading.name.span, text, "declare this one further out");
        }
        walk_mut::routine(self, node);
        self.routine = outer;
    }

    fn type_expr(&mut self, node: &mut TypeExpr) {
        let (model, own) = (self.shared.cx.model, self.shared.cx.type_at(node.span));
        let mut seen = FxHashSet::default();
        let mut targets =
            std::iter::successors(own, |&ty| model.pointer_target(ty).filter(|_| seen.insert(ty)));
        if matches!(node.kind, TypeExprKind::Pointer(_))
            && targets.by_ref().skip(1).any(|target| Some(target) == own)
        {
            self.shared.refuse(
                node.span,
                "Free Pascal has no pointer type that points to itself",
                "put the pointer into a record",
            );
        }
        walk_mut::type_expr(self, node);
    }

    fn expression(&mut self, node: &mut Expr) {
        walk_mut::expression(self, node);
        if let ExprKind::Designator(call) = &mut node.kind
            && call.arguments().is_empty()
            && self
                .shared
                .cx
                .symbol(&call.name)
                .is_some_and(|callee| self.needs_parentheses(callee))
        {
            call.suffixes
                .insert(0, Suffix { kind: SuffixKind::Arguments(Vec::new()), span: NOWHERE });
        }
    }

    fn designator(&mut self, node: &mut Designator) {
        let model = self.shared.cx.model;
        // The tags only save room.
        if let Some(Builtin::New | Builtin::Dispose) = self.shared.cx.builtin(node) {
            node.arguments_mut().into_iter().for_each(|all| all.truncate(1));
        }
        let signature =
            self.shared.cx.symbol(&node.name).and_then(|callee| model.signature(callee));
        let mut is_routine =
            signature.into_iter().flat_map(|signature| &signature.groups).flat_map(|group| {
                let first = &model.symbols[group[0]];
                let count = group.len() + if model.is_conformant(first.ty) { 2 } else { 0 };
                std::iter::repeat_n(matches!(first.kind, SymbolKind::Formal { .. }), count)
            });
        for operand in walk_mut::suffix_operands(&mut node.suffixes) {
            if is_routine.next() == Some(true) {
                self.pass_routine(operand)
            } else {
                self.expression(operand)
            }
        }
    }
}
