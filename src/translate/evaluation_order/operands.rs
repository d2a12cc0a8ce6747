//! Orders the operands of one expression or call.

use super::Orderer;
use super::interference::only_reads;
use crate::analysis::Effects;
use crate::diagnostic::{Diagnostic, codes};
use crate::library::Effect;
use crate::model::{SymbolKind, TypeId};
use crate::source::Span;
use crate::syntax::ast::{
    Designator, Expr, ExprKind, Ident, Link, Operator, Suffix, SuffixKind, UnaryOperator,
};
use crate::syntax::visit::{Visitor, VisitorMut, walk, walk_mut};
use crate::translate::build;

pub enum Operand<'e> {
    Value(&'e mut Expr),
    /// A variable that is only found, as a target or for a `var` parameter.
    Address(&'e mut Designator),
}

/// Which values cannot stay where they are.
#[derive(Clone, Copy)]
enum Unsafe<'a> {
    /// The values that something evaluated later could change, or be changed by.
    Before(&'a Effects),
    IfRepeated,
    All,
}

fn is_short_circuit(links: &[Link]) -> bool {
    matches!(links[0].operator, Operator::And | Operator::Or)
}

impl Orderer<'_, '_> {
    pub(super) fn order_value(&mut self, value: &mut Expr) {
        if only_reads(self.cx, |finder| finder.expression(value)) {
            return;
        }
        match &mut value.kind {
            ExprKind::Designator(designator) => self.designator(designator),
            ExprKind::Chain(_, links) if is_short_circuit(links) => self.short_circuit(value),
            _ => self.in_order(walk_mut::operands(value).into_iter().map(Operand::Value).collect()),
        }
        if self.repeated.contains(&value.id) {
            self.pin_value(value, Unsafe::IfRepeated);
        }
    }

    pub(super) fn order_designator(&mut self, designator: &mut Designator) {
        if only_reads(self.cx, |finder| walk::designator(finder, designator)) {
            return;
        }
        let count = designator.arguments().len();
        let by_reference: Vec<bool> =
            (0..count).map(|at| self.cx.is_reference(designator, at)).collect();
        if let Some(arguments) = designator.arguments_mut() {
            let operands =
                arguments.iter_mut().zip(by_reference).flat_map(|(argument, by_reference)| {
                    let value = Operand::of(&mut argument.value, by_reference);
                    [value].into_iter().chain(argument.format.iter_mut().map(Operand::Value))
                });
            return self.in_order(operands.collect());
        }
        // A pointer is followed before the indices after it are worked out.
        if !self.effects_of_indices(&designator.suffixes).writes.is_empty()
            && let Some(last) = self.last_pointer(designator)
        {
            let rest = designator.suffixes.split_off(last);
            self.order_designator(designator);
            designator.suffixes.extend(rest);
            let later = self.effects_of_indices(&designator.suffixes[last..]);
            self.pin_pointer(designator, last, Unsafe::Before(&later));
        }
        let indices = walk_mut::suffix_operands(&mut designator.suffixes);
        self.in_order(indices.into_iter().map(Operand::Value).collect());
    }

    fn effects_of_indices(&self, suffixes: &[Suffix]) -> Effects {
        self.interference().of_values(self.cx, walk::suffix_operands(suffixes))
    }

    /// An array or a record is copied only once both it and its target have been found.
    pub(super) fn value_or_structure<'e>(&self, value: &'e mut Expr) -> Operand<'e> {
        let (model, ty) = (self.cx.model, self.cx.type_of(value));
        let is_structure = model.array_parts(ty).is_some()
            || matches!(model.type_kind(ty), crate::model::TypeKind::Record(_));
        let is_variable = value.as_designator().is_some_and(|place| {
            matches!(
                self.cx.kind(&place.name),
                Some(SymbolKind::Variable(_) | SymbolKind::Field(_))
            )
        });
        Operand::of(value, is_structure && is_variable)
    }

    /// Leaves operands that Pascal may take in any order so that none disturbs another.
    pub(super) fn in_order(&mut self, operands: Vec<Operand>) {
        let is_harmless = |operand: &Operand| match operand {
            Operand::Value(value) => only_reads(self.cx, |finder| finder.expression(value)),
            Operand::Address(place) => {
                place.suffixes.is_empty() || only_reads(self.cx, |finder| finder.designator(place))
            }
        };
        if operands.iter().all(is_harmless) {
            return;
        }

        // For each operand, the effects of all those after it.
        let mut after = vec![Effects::default(); operands.len()];
        for position in (1..operands.len()).rev() {
            let mut effects = match &operands[position] {
                Operand::Value(value) => self.interference().of_values(self.cx, [&**value]),
                Operand::Address(place) => self.interference().of_address(self.cx, place),
            };
            effects.add(&after[position], Some);
            effects.limit();
            after[position - 1] = effects;
        }

        let count = operands.len();
        for (position, (operand, later)) in operands.into_iter().zip(&after).enumerate() {
            let is_last = position + 1 == count;
            match operand {
                Operand::Value(value) => {
                    self.expression(value);
                    if !is_last {
                        self.pin_value(value, Unsafe::Before(later));
                    }
                }
                Operand::Address(place) => {
                    self.designator(place);
                    self.pin_address(place, Unsafe::Before(later));
                }
            }
        }
    }

    /// The prelude of a right operand runs only if that operand is needed.
    fn short_circuit(&mut self, whole: &mut Expr) {
        let ExprKind::Chain(first, links) = build::take(whole).kind else { return };
        let (mut first, mut kept, mut truth) = (*first, Vec::new(), None);
        self.expression(&mut first);

        for mut link in links {
            let mut guarded = self.prelude_of(&mut link.operand);
            if !guarded.is_empty() && truth.is_none() {
                truth = self.temporary("condition", TypeId::BOOLEAN, whole.span);
            }
            let Some(truth) = truth.filter(|_| !guarded.is_empty()) else {
                kept.push(link);
                continue;
            };

            let so_far = std::mem::replace(&mut first, build::name(truth));
            if !kept.is_empty() || so_far.as_designator().is_none_or(|own| own.name.id != truth.id)
            {
                let so_far = build::chain(so_far, std::mem::take(&mut kept));
                self.prelude.push(build::set(truth, so_far));
            }

            guarded.push(build::set(truth, link.operand));
            let is_needed = match link.operator {
                Operator::And => build::name(truth),
                _ => build::unary(UnaryOperator::Not, build::name(truth)),
            };
            self.prelude.push(build::if_then(is_needed, build::group(guarded), None));
        }
        whole.kind = build::chain(first, kept).kind;
    }

    fn is_unsafe(&self, value: &Expr, which: Unsafe) -> bool {
        let effects = self.interference().of_values(self.cx, [value]);
        // A recursive call that is made twice at each depth would take exponential time.
        let is_repeatable = effects.writes.is_empty() && !effects.recurses;
        match which {
            Unsafe::Before(later) => self.interference().between(&effects, later),
            Unsafe::IfRepeated => !is_repeatable,
            Unsafe::All => !is_repeatable || !effects.reads.is_empty(),
        }
    }

    /// Takes out single calls and variables, as a part of a sum may be too large for a variable.
    fn pin_value(&mut self, value: &mut Expr, which: Unsafe) {
        if !self.is_unsafe(value, which) {
            return;
        }

        let name_of = |place| self.cx.holder(place).map_or("", |s| self.cx.model.spelling(s));
        let wanted = match &value.kind {
            ExprKind::Chain(_, links) if is_short_circuit(links) => Some("condition".to_owned()),
            ExprKind::Designator(place) => {
                match (self.cx.builtin(place), self.cx.kind(&place.name)) {
                    (Some(builtin), _) if builtin.description().effect == Effect::Pure => None,
                    (_, Some(SymbolKind::Variable(_) | SymbolKind::Field(_))) => {
                        let is_changed =
                            matches!(which, Unsafe::Before(_)) && place.suffixes.is_empty();
                        let name = name_of(place);
                        Some(if is_changed {
                            format!("old_{name}")
                        } else {
                            format!("{name}_value")
                        })
                    }
                    (_, Some(SymbolKind::Type)) => None,
                    _ => Some(format!("{}_value", name_of(place))),
                }
            }
            _ => None,
        };

        match wanted {
            Some(wanted) => self.keep_in_temporary(value, &wanted, self.cx.type_of(value)),
            None => {
                walk_mut::operands(value).into_iter().for_each(|inner| self.pin_value(inner, which))
            }
        }
    }

    /// Makes a designator stand for the same variable however often it is written.
    pub(super) fn fix_address(&mut self, variable: &mut Expr) {
        variable.as_place().into_iter().for_each(|place| self.pin_address(place, Unsafe::All));
    }

    fn pin_address(&mut self, place: &mut Designator, which: Unsafe) {
        if let Some(last) = self.last_pointer(place) {
            self.pin_pointer(place, last, which);
        }
        let indices = walk_mut::suffix_operands(&mut place.suffixes);
        indices.into_iter().for_each(|index| self.pin_value(index, which));
    }

    /// The position of the last suffix that follows a pointer.
    fn last_pointer(&self, place: &Designator) -> Option<usize> {
        (0..place.suffixes.len()).rfind(|&at| {
            matches!(place.suffixes[at].kind, SuffixKind::Arrow)
                && self.cx.model.is_pointer(self.cx.type_after(&place.name, &place.suffixes[..at]))
        })
    }

    fn pin_pointer(&mut self, place: &mut Designator, arrow: usize, which: Unsafe) {
        let suffixes = place.suffixes.drain(..arrow).collect();
        let mut pointer = Expr::from(Designator { suffixes, ..build::variable(place.name) });
        self.pin_value(&mut pointer, which);
        if let ExprKind::Designator(start) = pointer.kind {
            place.name = start.name;
            place.suffixes.splice(..0, start.suffixes);
        }
    }

    fn keep_in_temporary(&mut self, value: &mut Expr, wanted: &str, ty: TypeId) {
        if let Some(temporary) = self.temporary(wanted, ty, value.span) {
            self.prelude.push(build::set(temporary, build::take(value)));
            value.kind = build::name(temporary).kind;
        }
    }

    pub(super) fn temporary(&mut self, wanted: &str, ty: TypeId, source: Span) -> Option<Ident> {
        let temporary = self.temporaries.take(self.cx, wanted, ty);
        if temporary.is_none() {
            let text = format!(
                "a Pascal compiler may work out `{}` out of its turn, and print something else",
                self.cx.sources.excerpt(source)
            );
            let warning = Diagnostic::new(codes::TRANSLATION_DIFFERS, source, text)
                .note("a call beside it has an effect, and its type has no name for a temporary");
            self.cx.messages.push(warning.help("make that call in a statement of its own"));
        }
        temporary
    }
}

impl<'e> Operand<'e> {
    fn of(value: &'e mut Expr, by_reference: bool) -> Operand<'e> {
        match by_reference && value.as_place().is_some() {
            true => Operand::Address(value.as_place().expect("it has just been found")),
            false => Operand::Value(value),
        }
    }
}
