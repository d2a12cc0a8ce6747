//! `sort` and `exchange`. They take any type, so each call becomes plain statements on its own.

use super::arguments::Actual;
use crate::check::Checker;
use crate::check::expressions::designators::{Access, extend};
use crate::diagnostic::{Diagnostic, codes};
use crate::library::Builtin;
use crate::model::typed::{
    Argument, Call, Callee, Expr, ExprKind, ForLoop, Place, ProjectionKind, Statement,
    StatementKind,
};
use crate::model::{Role, SymbolId, TypeId, TypeKind};
use crate::source::Span;
use crate::syntax::ast::{self, Operator};

impl<'a> Checker<'a> {
    pub fn exchange(&mut self, written: &'a [ast::Argument], span: Span) -> Option<StatementKind> {
        self.count_arguments("exchange", 2..=2, written, span)?;
        let [left, right] =
            [0, 1].map(|side| self.changed_argument("exchange", &written[side].value));
        let (left, right) = (left?, right?);
        if !self.model.same(left.ty, right.ty) {
            let found =
                [&left, &right].map(|place| self.what_it_is(place.span, place.ty)).join(" and ");
            self.error(
                codes::TYPE_MISMATCH,
                span,
                format!("`exchange` needs two variables of one type, but {found}"),
            );
            return None;
        }
        for place in [&left, &right] {
            let is_tag =
                place.last_field().is_some_and(|field| self.model.field(field).tag_of.is_some());
            if is_tag || self.model.has_file(place.ty) || self.model.is_conformant(place.ty) {
                let needed = "a variable that is no file, no tag and no conformant array";
                return self.bad_argument("exchange", needed, place.ty, place.span);
            }
        }

        let spare = self.hidden_variable(left.ty, left.span);
        Some(self.finding_once(left, span, |checker, left| {
            checker.finding_once(right, span, |_, right| {
                let moves = [(&spare, &left), (&left, &right), (&right, &spare)];
                sequence(moves.map(|(to, from)| assign(to, value(from))), span)
            })
        }))
    }

    pub fn sort(&mut self, written: &'a [ast::Argument], span: Span) -> Option<StatementKind> {
        self.count_arguments("sort", 1..=2, written, span)?;
        let array = self.changed_argument("sort", &written[0].value);
        let order =
            written.get(1).map(|given| self.named_routine(&given.value, "`sort`", "function"));
        let (array, order) = (array?, order.map_or(Some(None), |found| found.map(Some))?);

        let is_movable =
            |&element: &TypeId| !self.model.has_file(element) && !self.model.is_conformant(element);
        let Some(element) = self
            .model
            .element(array.ty)
            .filter(is_movable)
            .filter(|_| !self.model.is_string(array.ty))
        else {
            return self.bad_argument("sort", "an array", array.ty, array.span);
        };
        let function = order.map(|symbol| (symbol, written[1].value.span));
        self.require_order(element, array.span, function)?;
        Some(self.finding_once(array, span, |checker, array| {
            checker.merge_sort(&array, element, function, span)
        }))
    }

    fn require_order(
        &mut self,
        element: TypeId,
        array: Span,
        function: Option<(SymbolId, Span)>,
    ) -> Option<()> {
        let model = &self.model;
        let (span, text) = match function {
            None if model.is_ordinal(element)
                || model.is_real(element)
                || model.is_text(element) =>
            {
                return Some(());
            }
            None => (
                array,
                format!(
                    "`<` does not compare the elements of `{}`, so `sort` needs a function that does",
                    self.text(array)
                ),
            ),
            Some((function, span)) => {
                let signature = model.signature(function)?;
                let takes_element = |parameter| {
                    let ty = model.symbols[parameter].ty;
                    model.role(parameter) == Some(Role::ValueParameter)
                        && model.assignable(ty, element)
                        || model.role(parameter) == Some(Role::VarParameter)
                            && model.same(ty, element)
                };
                let fits = signature.parameters().count() == 2
                    && signature.parameters().all(takes_element);
                if signature.is_damaged || fits && signature.result == Some(TypeId::BOOLEAN) {
                    return (!signature.is_damaged).then_some(());
                }
                (
                    span,
                    format!(
                        "`{}` must take two elements of `{}`, and give a boolean",
                        self.text(span),
                        self.text(array)
                    ),
                )
            }
        };
        let heading = format!("is_before (a, b = val {}) : boolean", model.describe(element));
        let help =
            format!("write `sort ({}, is_before)`, and declare `{heading}`", self.text(array));
        self.report(Diagnostic::new(codes::BAD_ARGUMENT, span, text).help(help));
        None
    }

    /// Merges runs of doubling width between two copies of the array. The translation's helper
    /// compares in the same order, which shows if the function has an effect or contradicts itself.
    fn merge_sort(
        &mut self,
        array: &Place,
        element: TypeId,
        function: Option<(SymbolId, Span)>,
        span: Span,
    ) -> StatementKind {
        use Operator::{Add, And, Equal, Less, Or, Subtract};
        let list = self.dynamic_type(element);
        let [items, merged, spare] = [(); 3].map(|()| self.hidden_variable(list, array.span));
        let [count, width, at, left, middle, right, stop] =
            [(); 7].map(|()| self.hidden_variable(TypeId::INT64, span));
        let number = |number| Expr::ordinal(number, TypeId::INT64, span);
        let statement = |kind| Statement { kind, span };
        let item = |array: &Place, index: Expr| {
            let mut item = array.clone();
            extend(&mut item, ProjectionKind::Index(index.into()), element, array.span);
            item
        };

        let first = match *self.model.type_kind(array.ty) {
            TypeKind::Array { index, .. } => number(self.model.bounds(index).0),
            TypeKind::Conformant { low, .. } => {
                self.wrapped(value(&self.entire_variable(low, span)), TypeId::INT64)
            }
            _ => number(0),
        };
        let length = self.length(array.ty, Some(value(array)), span).unwrap_or(number(0));
        let next = [&right, &left].map(|side| item(&items, value(side)));
        let overtakes = self.is_before(next, function, span);
        let mut apply =
            |left: Expr, operator, right: Expr| self.combine(left, operator, right, span);
        let (in_array, last) =
            (item(array, apply(first, Add, value(&at))), apply(value(&count), Subtract, number(1)));
        let for_each = |body| {
            let variable = at.entire().expect("it is a whole variable");
            let (first, last, body) = (number(0), last.clone(), statement(body));
            StatementKind::For(ForLoop { variable, first, last, downward: false, body }.into())
        };
        let if_else = |condition, then, otherwise: Option<_>| StatementKind::If {
            arms: vec![(condition, statement(then))],
            otherwise: otherwise.map(|kind| statement(kind).into()),
        };

        // The two runs are `left..middle` and `right..stop`.
        let [set_middle, set_stop] = [(&middle, &at), (&stop, &middle)].map(|(end, start)| {
            let set = assign(end, apply(value(start), Add, value(&width)));
            sequence(
                [
                    set,
                    if_else(
                        apply(value(&count), Less, value(end)),
                        assign(end, value(&count)),
                        None,
                    ),
                ],
                span,
            )
        });
        let start_runs =
            [assign(&left, value(&at)), set_middle, assign(&right, value(&middle)), set_stop];
        let [take_right, take_left] = [&right, &left].map(|side| {
            let take = assign(&item(&merged, value(&at)), value(&item(&items, value(side))));
            sequence([take, assign(side, apply(value(side), Add, number(1)))], span)
        });
        let (has_right, lacks_left) =
            (apply(value(&right), Less, value(&stop)), apply(value(&left), Equal, value(&middle)));
        let is_right_first = apply(has_right, And, overtakes);
        let merge_one = [
            if_else(apply(value(&at), Equal, value(&stop)), sequence(start_runs, span), None),
            if_else(apply(lacks_left, Or, is_right_first), take_right, Some(take_left)),
        ];
        let pass = [
            assign(&stop, number(0)),
            for_each(sequence(merge_one, span)),
            assign(&spare, value(&items)),
            assign(&items, value(&merged)),
            assign(&merged, value(&spare)),
            assign(&width, apply(value(&width), Add, value(&width))),
        ];
        let passes = StatementKind::While(
            apply(value(&width), Less, value(&count)),
            statement(sequence(pass, span)).into(),
        );

        let resize = |list: &Place, length| {
            let arguments = vec![Argument::Reference(list.clone()), Argument::Value(length)];
            self.library_statement(Builtin::SetLength, arguments, span)
        };
        let mut all = vec![assign(&count, length), assign(&width, number(1))];
        all.extend([&items, &merged].map(|list| resize(list, value(&count))));
        all.extend([
            for_each(assign(&item(&items, value(&at)), value(&in_array))),
            passes,
            for_each(assign(&in_array, value(&item(&items, value(&at))))),
        ]);
        all.extend([&items, &merged, &spare].map(|list| resize(list, number(0))));
        sequence(all, span)
    }

    fn is_before(
        &mut self,
        [one, other]: [Place; 2],
        function: Option<(SymbolId, Span)>,
        span: Span,
    ) -> Expr {
        let Some((function, span)) = function else {
            return self.combine(value(&one), Operator::Less, value(&other), span);
        };
        let parameters: Vec<SymbolId> =
            self.model.signature(function).into_iter().flat_map(|own| own.parameters()).collect();
        let arguments =
            parameters.into_iter().zip([one, other]).filter_map(|(parameter, place)| {
                self.pass(parameter, Actual::Variable(Access { place, read_only: None }))
            });
        let call = Call { callee: Callee::Symbol(function), arguments: arguments.collect(), span };
        Expr::new(ExprKind::Call(call), TypeId::BOOLEAN, span)
    }
}

fn value(place: &Place) -> Expr {
    place.clone().into_value()
}

fn assign(target: &Place, value: Expr) -> StatementKind {
    StatementKind::Assign(target.clone(), value)
}

fn sequence(kinds: impl IntoIterator<Item = StatementKind>, span: Span) -> StatementKind {
    StatementKind::Sequence(kinds.into_iter().map(|kind| Statement { kind, span }).collect())
}
