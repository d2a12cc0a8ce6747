//! The predeclared routines that change the length of a string or an array, or take a part of one.

use super::arguments::Actual;
use crate::check::Checker;
use crate::check::expressions::operands::Operand;
use crate::diagnostic::codes;
use crate::library::Builtin;
use crate::model::typed::{Argument, Expr, Place, StatementKind};
use crate::model::{TypeId, TypeKind};
use crate::source::Span;
use crate::syntax::ast::{self, Operator};

impl<'a> Checker<'a> {
    pub fn set_length(
        &mut self,
        written: &'a [ast::Argument],
        span: Span,
    ) -> Option<StatementKind> {
        self.count_arguments("setlength", 2..=usize::MAX, written, span)?;
        let lengths: Vec<Expr> =
            written[1..].iter().map(|length| self.integer_argument(length, "a length")).collect();
        let place = self.growing_variable("setlength", &written[0].value)?;

        let mut ty = place.ty;
        for length in &lengths {
            let has_length =
                self.model.is_dynamic(ty) || self.model.is_string(ty) && ty == place.ty;
            if !has_length {
                let text = format!(
                    "`{}` has fewer dimensions than there are lengths",
                    self.text(place.span)
                );
                self.error(codes::BAD_ARGUMENT, length.span, text);
                return None;
            }
            ty = self.model.element(ty)?;
        }

        let arguments = [Argument::Reference(place)]
            .into_iter()
            .chain(lengths.into_iter().map(Argument::Value));
        Some(self.library_statement(Builtin::SetLength, arguments.collect(), span))
    }

    pub fn insert(&mut self, written: &'a [ast::Argument], span: Span) -> Option<StatementKind> {
        self.count_arguments("insert", 3..=3, written, span)?;
        let part = self.actual(&written[0].value);
        let index = self.integer_argument(&written[2], "the index");
        let place = self.growing_variable("insert", &written[1].value)?;
        let is_list = matches!(part, Actual::Brackets(..)) || self.model.same(place.ty, part.ty());
        let part = if self.model.is_string(place.ty) || is_list {
            self.value_for(part, place.ty, |_| "what is inserted".to_owned())
        } else {
            let element = self.actual_value(part);
            let span = element.span;
            self.array_value(vec![(element, None)], place.ty, span)
        };
        let arguments =
            vec![Argument::Value(part), Argument::Reference(place), Argument::Value(index)];
        Some(self.library_statement(Builtin::Insert, arguments, span))
    }

    /// `slice(a, count)`, which is `a[first..first + count - 1]`.
    pub fn first_elements(&mut self, written: &'a [ast::Argument], span: Span) -> Option<Operand> {
        self.count_arguments("slice", 2..=2, written, span)?;
        let count = self.integer_argument(&written[1], "the count");
        let mut array = self.variable_argument(&written[0].value, "`slice`")?;
        let low = match *self.model.type_kind(array.place.ty) {
            TypeKind::Array { index, .. } => self.model.bounds(index).0,
            TypeKind::Dynamic(_) | TypeKind::Conformant { is_open: true, .. } => 0,
            _ => return self.bad_argument("slice", "an array", array.place.ty, array.place.span),
        };

        let [first, before] = [low, low - 1].map(|index| Expr::ordinal(index, TypeId::INT64, span));
        let last = self.combine(count, Operator::Add, before, span);
        self.slice(&mut array.place, [first, last], span);
        array.place.span = span;
        Some(Operand::Variable(array))
    }

    pub fn integer_argument(&mut self, written: &'a ast::Argument, role: &str) -> Expr {
        let value = self.expression(&written.value);
        self.require(&value, TypeId::INTEGER, role);
        value
    }

    fn growing_variable(&mut self, name: &str, written: &'a ast::Expr) -> Option<Place> {
        let place = self.changed_argument(name, written)?;
        if self.model.is_dynamic(place.ty) || self.model.is_string(place.ty) {
            return Some(place);
        }
        self.bad_argument(name, "a string or an array with no fixed bounds", place.ty, place.span)
    }
}
