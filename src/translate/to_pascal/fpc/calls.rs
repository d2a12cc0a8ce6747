//! Routines and their calls, where the mode `objfpc` differs from ISO 7185.

use rustc_hash::FxHashSet;

use crate::library::Builtin;
use crate::model::{Label, RoutineId, SymbolId, SymbolKind, TypeKind, typed};
use crate::source::NOWHERE;
use crate::syntax::ast::{
    Block, Declaration, DeclarationKind, Designator, Expr, ExprKind, Heading, ParameterGroup,
    Routine, Suffix, SuffixKind, TypeExpr, TypeExprKind,
};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::{Context, build};

const MAX_NESTING: u16 = 31;

pub struct Calls<'c, 'a> {
    cx: &'c mut Context<'a>,
    routine: RoutineId,
    /// The procedural types for the block in hand.
    types: Vec<Declaration>,
}

impl<'c, 'a> Calls<'c, 'a> {
    pub fn new(cx: &'c mut Context<'a>) -> Self {
        refuse_jumps_out(cx);
        Calls { cx, routine: RoutineId::MAIN, types: Vec::new() }
    }

    /// Gives each parameter that is a routine a procedural type.
    fn heading(&mut self, heading: &mut Heading) {
        for group in &mut heading.parameters {
            let ParameterGroup::Routine(formal) = group else { continue };
            self.heading(formal);
            let (names, span, cx) = (vec![formal.name], formal.span, &mut *self.cx);
            let name = cx.fresh(&format!("{}_type", cx.sources.text(formal.name.span)));
            let definition = build::type_expr(TypeExprKind::Routine(formal.clone().into()));
            self.types.push(build::declaration(DeclarationKind::Type { name, definition }));
            *group = build::parameters(names, build::named_type(name), span);
        }
    }

    fn pass_routine(&mut self, argument: &mut Expr) {
        let ExprKind::Designator(name) = &argument.kind else { return };
        let Some(&SymbolKind::Routine(routine)) = self.cx.kind(&name.name) else {
            return;
        };
        let model = self.cx.model;
        if model.routines[routine].parent != Some(RoutineId::MAIN) {
            let text = format!(
                "`{}` is nested in another routine, so Free Pascal cannot pass it",
                model.routine_name(routine)
            );
            self.cx.refuse(argument.span, text, "declare it in the main program");
        }
        argument.kind = ExprKind::Address(name.clone());
    }

    /// Without parentheses, the name would be the result so far, or a procedural value.
    fn needs_parentheses(&self, callee: SymbolId) -> bool {
        let model = self.cx.model;
        match model.symbols[callee].kind {
            SymbolKind::Routine(routine) => {
                model.routine_chain(self.routine).any(|around| around == routine)
            }
            ref other => matches!(other, SymbolKind::Formal { .. }),
        }
    }
}

fn refuse_jumps_out(cx: &mut Context) {
    let model = cx.model;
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
            cx.refuse(statement.span, text, "translate with `--to iso`");
        }
    }
}

impl VisitorMut for Calls<'_, '_> {
    fn block(&mut self, block: &mut Block) {
        let outer = std::mem::take(&mut self.types);
        walk_mut::block(self, block);
        block.declarations.extend(std::mem::replace(&mut self.types, outer));
    }

    fn routine(&mut self, node: &mut Routine) {
        let (model, outer) = (self.cx.model, self.routine);
        self.heading(&mut node.heading);
        self.routine = self.cx.routine(node).unwrap_or(outer);
        if model.routines[self.routine].level == MAX_NESTING + 1 {
            let text = format!("Free Pascal nests routines only {MAX_NESTING} deep");
            self.cx.refuse(node.heading.name.span, text, "declare this one further out");
        }
        walk_mut::routine(self, node);
        self.routine = outer;
    }

    fn type_expr(&mut self, node: &mut TypeExpr) {
        let (model, own) = (self.cx.model, self.cx.type_at(node.span));
        let mut seen = FxHashSet::default();
        let mut targets =
            std::iter::successors(own, |&ty| model.pointer_target(ty).filter(|_| seen.insert(ty)));
        if matches!(node.kind, TypeExprKind::Pointer(_))
            && targets.by_ref().skip(1).any(|target| Some(target) == own)
        {
            let text = "Free Pascal has no pointer type that points to itself";
            let help = "put the pointer into a record";
            self.cx.refuse(node.span, text, help);
        }
        walk_mut::type_expr(self, node);
    }

    fn expression(&mut self, node: &mut Expr) {
        walk_mut::expression(self, node);
        // Free Pascal may leave a cast to a short string out, and with it the cut.
        if let Some(cast) = node.as_designator().filter(|cast| self.cx.is_type(&cast.name))
            && let ([_], [text]) = (&cast.suffixes[..], cast.arguments())
            && let &TypeKind::ShortString(capacity) =
                self.cx.model.type_kind(self.cx.declared_type(&cast.name))
        {
            let operands = [text.value.clone(), build::integer(1), build::integer(capacity)];
            node.kind = self.cx.call(Builtin::Copy, operands).kind;
        }
        if let ExprKind::Designator(call) = &mut node.kind
            && call.arguments().is_empty()
            && self.cx.symbol(&call.name).is_some_and(|callee| self.needs_parentheses(callee))
        {
            call.suffixes
                .insert(0, Suffix { kind: SuffixKind::Arguments(Vec::new()), span: NOWHERE });
        }
    }

    fn designator(&mut self, node: &mut Designator) {
        let model = self.cx.model;
        if self.cx.copies_character(node)
            && let Some(all) = node.arguments_mut()
        {
            self.cx.cast("string", &mut all[0].value);
        }
        // The tags only save room.
        if let Some(Builtin::New | Builtin::Dispose) = self.cx.builtin(node) {
            node.arguments_mut().into_iter().for_each(|all| all.truncate(1));
        }
        let signature = self.cx.signature(node);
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
