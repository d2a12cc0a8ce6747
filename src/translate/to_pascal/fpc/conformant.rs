//! A conformant array becomes an open array, which is indexed from 0, with parameters for its bounds.

use crate::library::Builtin;
use crate::model::{SymbolId, TypeId, TypeKind, Value};
use crate::source::NOWHERE;
use crate::syntax::ast::{
    Designator, Expr, ExprKind, Heading, Operator, ParameterGroup, Routine, Statement,
    StatementKind, SuffixKind, TypeExpr, TypeExprKind,
};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::{Context, build};

pub struct Conformant<'c, 'a>(pub &'c mut Context<'a>);

impl Conformant<'_, '_> {
    fn heading(&mut self, heading: &mut Heading) {
        for mut group in std::mem::take(&mut heading.parameters) {
            let mut bounds_group = None;
            match &mut group {
                ParameterGroup::Routine(formal) => self.heading(formal),
                ParameterGroup::Data { ty, .. } => bounds_group = self.open(ty),
            }
            heading.parameters.extend([group].into_iter().chain(bounds_group));
        }
    }

    /// Gives the parameters for the bounds. An open array is a conformant one that lists none.
    fn open(&mut self, ty: &mut TypeExpr) -> Option<ParameterGroup> {
        let TypeExprKind::Conformant { bounds, element, .. } = &mut ty.kind else { return None };
        if bounds.len() > 1 || matches!(element.kind, TypeExprKind::Conformant { .. }) {
            let text =
                "Free Pascal has no parameter for arrays that vary in more than one dimension";
            self.0.refuse(ty.span, text, "use `array of array of`, or a named array type");
            return None;
        }
        let bounds = bounds.pop()?;
        let ty = build::type_expr(TypeExprKind::Named(bounds.index));
        Some(build::parameters(vec![bounds.low, bounds.high], ty, NOWHERE))
    }

    fn bounds(&mut self, array: TypeId) -> [Expr; 2] {
        let (model, cx) = (self.0.model, &mut *self.0);
        if let TypeKind::Conformant { low, high, .. } = *model.type_kind(array) {
            return [low, high].map(|bound| cx.name_of(bound));
        }
        let index = model.array_parts(array).map_or(TypeId::INTEGER, |(index, _)| index);
        <[i64; 2]>::from(model.bounds(index)).map(|bound| cx.literal(&Value::Ordinal(bound), index))
    }

    /// Each place at which a call needs two more arguments, and the array whose bounds they are.
    fn passed_arrays(&self, call: &Designator, callee: SymbolId) -> Vec<(usize, TypeId)> {
        let (model, mut end) = (self.0.model, 0);
        let groups = model.signature(callee).into_iter().flat_map(|signature| &signature.groups);
        let arrays = groups.filter_map(|group| {
            end += group.len();
            let last = call
                .arguments()
                .get(end - 1)
                .filter(|_| model.is_conformant(model.symbols[group[0]].ty))?;
            Some((end, self.0.type_of(&last.value)))
        });
        arrays.collect()
    }

    fn shift(&mut self, index: &mut Expr, array: TypeId) {
        let [low, _] = self.bounds(array);
        let cx = &mut *self.0;
        let is_integer = cx.model.array_parts(array).is_some_and(|(ty, _)| cx.model.is_integer(ty));
        let [from, low] = [build::take(index), low]
            .map(|v| if is_integer { v } else { cx.call(Builtin::Ord, [v]) });
        *index = build::binary(from, Operator::Subtract, low);
    }
}

impl VisitorMut for Conformant<'_, '_> {
    fn routine(&mut self, node: &mut Routine) {
        self.heading(&mut node.heading);
        walk_mut::routine(self, node);
    }

    fn statement(&mut self, node: &mut Statement) {
        if let StatementKind::Assign { target, .. } = &node.kind
            && self.0.model.is_conformant(self.0.type_of_place(target))
        {
            let text =
                "Free Pascal cannot assign to the whole of an array parameter with open bounds";
            self.0.refuse(node.span, text, "copy the elements in a loop");
        }
        walk_mut::statement(self, node);
    }

    fn expression(&mut self, node: &mut Expr) {
        let model = self.0.model;
        if let ExprKind::Designator(call) = &node.kind
            && let (Some(end @ (Builtin::Low | Builtin::High)), [array]) =
                (self.0.builtin(call), call.arguments())
            && let ty = self.0.type_of(&array.value)
            && model.is_conformant(ty)
        {
            let [low, high] = self.bounds(ty);
            return node.kind = if end == Builtin::Low { low.kind } else { high.kind };
        }
        walk_mut::expression(self, node);
        if let ExprKind::Chain(..) = node.kind {
            for operand in walk_mut::operands(node) {
                if model.is_conformant(self.0.type_of(operand)) {
                    *operand = self.0.helper("AsString", [build::take(operand)]);
                }
            }
        }
    }

    fn designator(&mut self, node: &mut Designator) {
        let model = self.0.model;
        let passed = self.0.symbol(&node.name).map(|callee| self.passed_arrays(node, callee));
        walk_mut::designator(self, node);
        for (at, array) in passed.into_iter().flatten().rev() {
            let bounds = self.bounds(array).map(build::argument);
            if let Some(arguments) = node.arguments_mut() {
                arguments.splice(at..at, bounds);
            }
        }
        let whole = self.0.declared_type(&node.name);
        if model.is_conformant(whole)
            && let Some(SuffixKind::Index(indices)) =
                node.suffixes.first_mut().map(|first| &mut first.kind)
        {
            self.shift(&mut indices[0], whole);
        }
    }
}
