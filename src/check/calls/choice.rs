//! Chooses among routines of one name as Free Pascal does: by the fewest conversions of the worst
//! kind, then of the next, and last by how near the numbers' ranges are.

use std::cmp::Ordering;

use crate::check::Checker;
use crate::check::calls::arguments::Actual;
use crate::check::expressions::designators::Resolved;
use crate::check::expressions::operands::Operand;
use crate::diagnostic::{Diagnostic, codes, prose};
use crate::model::typed::{Callee, Expr, ExprKind};
use crate::model::{Role, SymbolId, SymbolKind, TypeId};
use crate::source::Span;
use crate::syntax::ast;

/// How many times worse it is for a real to lose some precision than to gain as much.
const LOSS_OF_PRECISION: f64 = 16.0;
/// A distance beyond that of any two ranges, which can still be added up.
const FARTHEST: f64 = f64::MAX / 1e6;

/// What it takes to pass an argument, from the worst to the best.
#[derive(Clone, Copy)]
enum Conversion {
    Unwelcome,
    IntegerToReal,
    Narrowing,
    Simple,
    Widening,
    Exact,
}

/// The conversions of one call, counted by kind.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub struct Cost {
    counts: [u16; Conversion::Exact as usize + 1],
    distance: f64,
}

impl Cost {
    fn and(mut self, (conversion, distance): (Conversion, f64)) -> Cost {
        self.counts[conversion as usize] = self.counts[conversion as usize].saturating_add(1);
        Cost { distance: self.distance + distance, ..self }
    }
}

/// The first of the candidates that cost least.
pub fn cheapest<T>(candidates: impl Iterator<Item = (T, Cost)>) -> Option<T> {
    candidates
        .min_by(|(_, a), (_, b)| a.partial_cmp(b).unwrap_or(Ordering::Equal))
        .map(|(chosen, _)| chosen)
}

/// A note that lists the headings of a routine's overloads.
pub fn forms(headings: impl Iterator<Item = String>) -> String {
    let headings: Vec<String> = headings.map(|heading| format!("`{heading}`")).collect();
    format!("there is {}", prose::list(&headings, "and"))
}

impl<'a> Checker<'a> {
    pub fn overloaded_call(
        &mut self,
        resolved: Resolved<'a>,
        candidates: &[SymbolId],
        written: &'a [ast::Argument],
    ) -> Option<Operand> {
        let actuals = self.actuals(written)?;
        let own = candidates.iter().filter_map(|&symbol| {
            let signature = self
                .model
                .signature(symbol)
                .filter(|signature| signature.lengths().contains(&actuals.len()))?;
            let model = &self.model;
            let parameters = signature.parameters().map(|parameter| {
                (model.symbols[parameter].ty, model.role(parameter) == Some(Role::VarParameter))
            });
            Some((
                symbol,
                self.cost(&actuals, parameters, |ty, actual| model.can_refer(ty, actual))?,
            ))
        });

        let Some(chosen) = cheapest(own) else {
            let last = candidates[candidates.len() - 1];
            if let SymbolKind::Builtin(routine) = self.model.symbols[last].kind {
                self.rebind(resolved, last);
                return self.library_call_with(routine, actuals, resolved.span);
            }
            let name = self.model.spelling(last);
            let headings = candidates
                .iter()
                .map(|&symbol| format!("{name}{}", self.model.describe_symbol(symbol)));
            self.report(self.no_overload_fits(name, headings, &actuals, resolved.span));
            return None;
        };

        self.rebind(resolved, chosen);
        let signature = self.model.signature(chosen)?.clone();
        let arguments = signature
            .parameters()
            .zip(actuals)
            .map(|(parameter, actual)| self.pass(parameter, actual))
            .collect();
        self.finish_call(Callee::Symbol(chosen), &signature, arguments, resolved.span)
    }

    /// The arguments of a call, unless one has an error.
    pub fn actuals(&mut self, written: &'a [ast::Argument]) -> Option<Vec<Actual>> {
        self.refuse_formats(written);
        let actuals: Vec<Actual> =
            written.iter().map(|argument| self.actual(&argument.value)).collect();
        actuals.iter().all(|actual| actual.ty() != TypeId::ERROR).then_some(actuals)
    }

    pub fn no_overload_fits(
        &self,
        name: &str,
        headings: impl Iterator<Item = String>,
        actuals: &[Actual],
        span: Span,
    ) -> Diagnostic {
        let given: Vec<String> =
            actuals.iter().map(|actual| self.a_value_of(actual.ty())).collect();
        let given =
            if given.is_empty() { "no arguments".to_owned() } else { prose::list(&given, "and") };
        Diagnostic::new(codes::BAD_ARGUMENT, span, format!("no form of `{name}` takes {given}"))
            .note(forms(headings))
    }

    /// Each parameter is a type, and whether it is passed by reference.
    pub fn cost(
        &self,
        actuals: &[Actual],
        parameters: impl Iterator<Item = (TypeId, bool)>,
        can_refer: impl Fn(TypeId, TypeId) -> bool,
    ) -> Option<Cost> {
        let mut cost = Cost::default();
        for (actual, (ty, by_reference)) in actuals.iter().zip(parameters) {
            cost = cost.and(match actual {
                Actual::Variable(_) if by_reference && can_refer(ty, actual.ty()) => match ty {
                    TypeId::UNTYPED => (Conversion::Simple, 0.0),
                    _ if ty == actual.ty() => (Conversion::Exact, 0.0),
                    _ => (Conversion::Widening, 0.0),
                },
                _ if by_reference => return None,
                Actual::Brackets(members, _) => {
                    self.conversion_of_list(members.iter().map(|(first, _)| first.ty), ty)?
                }
                Actual::Value(Expr { kind: ExprKind::Text(_), .. })
                    if self.model.is_char_array(ty) =>
                {
                    (Conversion::Narrowing, 0.0)
                }
                _ => self.conversion(actual.ty(), ty)?,
            });
        }
        Some(cost)
    }

    fn conversion_of_list(
        &self,
        members: impl Iterator<Item = TypeId>,
        to: TypeId,
    ) -> Option<(Conversion, f64)> {
        let is_list = self.model.is_dynamic(to) || self.model.is_open_array(to);
        let element = self.model.set_base(to).or(self.model.element(to).filter(|_| is_list))?;
        let mut conversions = members
            .filter(|_| element != TypeId::UNTYPED)
            .map(|member| self.conversion(member, element));
        conversions.try_fold((Conversion::Widening, 0.0), |worst, next| {
            let next = next?;
            Some((if (next.0 as u8) < worst.0 as u8 { next.0 } else { worst.0 }, worst.1 + next.1))
        })
    }

    fn conversion(&self, from: TypeId, to: TypeId) -> Option<(Conversion, f64)> {
        let model = &self.model;
        let precision = |ty| match ty {
            TypeId::SINGLE => 1.0,
            TypeId::EXTENDED => 4.0,
            _ => 2.0_f64,
        };

        Some(match () {
            () if from == to => (Conversion::Exact, 0.0),
            () if model.is_integer(from) && model.is_integer(to) => {
                let ((a, b), (low, high)) = (model.exact_bounds(from), model.exact_bounds(to));
                let distance =
                    ((a - low).abs() + (b - high).abs() + i128::from((a < 0) != (low < 0))) as f64;
                let fits = low <= a && b <= high;
                (if fits { Conversion::Widening } else { Conversion::Narrowing }, distance)
            }
            () if model.is_real(from) && model.is_real(to) => {
                let gain = precision(to) - precision(from);
                (Conversion::Widening, if gain < 0.0 { -LOSS_OF_PRECISION * gain } else { gain })
            }
            // Free Pascal prefers `single` for an integer, which Ratpas need not copy.
            () if model.is_integer(from) && to == TypeId::SINGLE => {
                match self.dialect.sized_arithmetic {
                    true => (Conversion::Narrowing, FARTHEST),
                    false => (Conversion::Unwelcome, 0.0),
                }
            }
            () if model.is_integer(from) && model.is_real(to) => (Conversion::IntegerToReal, 0.0),
            () if model.is_open_array(to) => match model.conforms(to, from) {
                true => (Conversion::Widening, 0.0),
                false => {
                    model.same(model.element(to)?, from).then_some((Conversion::Unwelcome, 0.0))?
                }
            },
            () if model.same(from, to) || model.is_string(from) && model.is_string(to) => {
                (Conversion::Widening, 0.0)
            }
            () if model.is_dynamic(from) && model.element(to) == Some(TypeId::UNTYPED) => {
                (Conversion::Simple, 0.0)
            }
            () => model.assignable(to, from).then_some((Conversion::Simple, 0.0))?,
        })
    }
}
