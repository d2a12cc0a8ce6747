//! Checks operators (ISO 6.7.2).

use crate::check::Checker;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::typed::{Expr, ExprKind, Link, Operands};
use crate::model::{Shape, TypeId};
use crate::source::{Language, Span};
use crate::syntax::ast::{self, Operator, Precedence, UnaryOperator};

impl<'a> Checker<'a> {
    pub fn unary(
        &mut self,
        operator: UnaryOperator,
        written: &'a ast::Expr,
    ) -> Option<(ExprKind, TypeId)> {
        let operand = self.expression(written);
        let ty = self.model.host(operand.ty);
        let (fits, needed) = match operator {
            UnaryOperator::Not => (ty == TypeId::BOOLEAN, "a boolean"),
            _ => (self.model.is_numeric(ty), "a number"),
        };
        if !fits {
            if ty != TypeId::ERROR {
                let (text, found) = (self.text(operand.span), self.a_value_of(operand.ty));
                let text = format!("`{}` needs {needed}, but `{text}` is {found}", operator.text());
                let mut diagnostic = Diagnostic::new(codes::BAD_OPERAND, operand.span, text);
                if operator == UnaryOperator::Not && self.dialect.language == Language::Pascal {
                    diagnostic = diagnostic.help("`not` binds tightest in Pascal, so a comparison needs parentheses: `not (a = b)`");
                }
                self.report(diagnostic);
            }
            return None;
        }
        let kind = match (operator, &operand.kind) {
            (UnaryOperator::Plus, _) => operand.kind,
            (UnaryOperator::Not, _) => ExprKind::Not(Box::new(operand)),
            (UnaryOperator::Minus, ExprKind::Ordinal(value)) => ExprKind::Ordinal(-value),
            (UnaryOperator::Minus, ExprKind::Real(value)) => ExprKind::Real(-value),
            (UnaryOperator::Minus, _) => ExprKind::Negate(Box::new(operand)),
        };
        Some((kind, ty))
    }

    pub fn chain(
        &mut self,
        written: &'a ast::Expr,
        written_links: &'a [ast::Link],
    ) -> Option<(ExprKind, TypeId)> {
        self.warn_of_mixed_logic(written, written_links);
        let first = self.expression(written);
        let (mut ty, mut span) = (first.ty, written.span);
        let mut links = Vec::with_capacity(written_links.len());
        for link in written_links {
            let mut operand = self.expression(&link.operand);
            let left = (ty, span);
            span = span.to(link.operand.span);
            if ty == TypeId::ERROR || operand.ty == TypeId::ERROR {
                ty = TypeId::ERROR;
                continue;
            }
            let Some((operands, result)) = self.operation(link.operator, ty, operand.ty) else {
                self.report(self.bad_operands(link, left, &operand));
                ty = TypeId::ERROR;
                continue;
            };
            let left_to_real = operands == Operands::Reals && ty != TypeId::REAL;
            if operands == Operands::Reals {
                operand = self.as_real(operand);
            }
            links.push(Link {
                operator: link.operator,
                operands,
                left_to_real,
                operand,
                ty: result,
                wraps: false,
                span,
            });
            ty = result;
        }
        (ty != TypeId::ERROR).then(|| (ExprKind::Chain(Box::new(first), links), ty))
    }

    /// What an operator works on and what it gives, if it applies to these types at all.
    fn operation(
        &mut self,
        operator: Operator,
        left: TypeId,
        right: TypeId,
    ) -> Option<(Operands, TypeId)> {
        use Operator::*;
        let model = &self.model;
        let both = |ty| model.host(left) == ty && model.host(right) == ty;
        let numbers = model.is_numeric(left) && model.is_numeric(right);
        let compatible = model.compatible(left, right);
        let operands = match operator {
            And | Or => {
                return both(TypeId::BOOLEAN).then_some((Operands::Booleans, TypeId::BOOLEAN));
            }
            Add | Subtract | Multiply | Div | Mod if both(TypeId::INTEGER) => {
                return Some((Operands::Ordinals, TypeId::INTEGER));
            }
            Add | Subtract | Multiply | Divide if numbers => {
                return Some((Operands::Reals, TypeId::REAL));
            }
            Add | Subtract | Multiply => match (model.shape(left), model.shape(right)) {
                (&Shape::Set { packed, base }, &Shape::Set { packed: p, base: b })
                    if compatible =>
                {
                    return Some((Operands::Sets, self.set_value_type(packed.or(p), base.or(b))));
                }
                _ => return None,
            },
            Divide | Div | Mod => return None,
            In => {
                let fits = model.set_base(right).is_none_or(|base| model.compatible(base, left));
                (model.is_ordinal(left) && model.is_set(right) && fits)
                    .then_some(Operands::Member)?
            }
            _ if compatible && model.is_ordinal(left) => Operands::Ordinals,
            _ if numbers => Operands::Reals,
            _ if compatible && model.string_length(left).is_some() => Operands::Strings,
            Equal | NotEqual if compatible && model.is_pointer(left) => Operands::Pointers,
            Equal | NotEqual | LessEqual | GreaterEqual if compatible && model.is_set(left) => {
                Operands::Sets
            }
            _ => return None,
        };
        Some((operands, TypeId::BOOLEAN))
    }

    fn bad_operands(
        &self,
        link: &ast::Link,
        (left, left_span): (TypeId, Span),
        right: &Expr,
    ) -> Diagnostic {
        use Operator::*;
        let model = &self.model;
        let (first, second) = (self.a_value_of(left), self.a_value_of(right.ty));
        let is_comparison =
            link.operator.precedence(self.dialect.language) == Precedence::Relational;
        let text = match link.operator {
            In => format!("`in` cannot look for {first} in {second}"),
            operator if is_comparison => {
                format!("`{}` cannot compare {first} with {second}", operator.text())
            }
            operator => format!("`{}` cannot be used on {first} and {second}", operator.text()),
        };
        let is_text = |ty| model.host(ty) == TypeId::CHAR || model.string_length(ty).is_some();
        let is_structure = |ty| {
            matches!(
                model.shape(ty),
                Shape::Record(_) | Shape::Array { .. } | Shape::Conformant { .. }
            )
        };
        let help = match link.operator {
            And | Or if self.dialect.language == Language::Ratpas => {
                "each side must be a whole condition, as in `x = 1 or x = 2`"
            }
            And | Or => {
                "each side must be a whole condition in parentheses, as in `(x = 1) or (x = 2)`"
            }
            Div | Mod if model.is_numeric(left) && model.is_numeric(right.ty) => {
                "`div` and `mod` work on integers; `/` divides reals"
            }
            Add if is_text(left) && is_text(right.ty) => {
                "strings cannot be joined; `write` takes several, with commas between them"
            }
            In if !model.is_set(right.ty) => {
                "a set is written in square brackets, as in `x in [1, 2, 5..9]`"
            }
            In => "the value must be ordinal, and of the type of the set's members",
            _ if is_comparison && is_text(left) && is_text(right.ty) => {
                "strings are compared only if their lengths are equal; pad the shorter with spaces"
            }
            Less | Greater if model.is_set(left) => "sets are compared by `=`, `<>`, `<=` and `>=`",
            Equal | NotEqual if model.is_pointer(left) && model.is_pointer(right.ty) => {
                return self.mismatch(text, left, right.ty, link.operator_span);
            }
            _ if is_comparison && model.is_pointer(left) => {
                "a pointer is compared with another by `=` or `<>`; `^` gives what it points to"
            }
            _ if is_comparison && is_structure(left) && !is_text(left) => {
                "arrays and records are compared one part at a time"
            }
            _ if model.is_set(left) && model.is_ordinal(right.ty) => {
                "put the member in brackets to make a set of it"
            }
            _ if !is_comparison && model.is_ordinal(left) && !model.is_numeric(left) => {
                "`succ` and `pred` step through such values, and `ord` gives their number"
            }
            _ => "",
        };
        let diagnostic = Diagnostic::new(codes::BAD_OPERAND, link.operator_span, text)
            .related(left_span, model.describe(left))
            .related(right.span, model.describe(right.ty));
        if help.is_empty() { diagnostic } else { diagnostic.help(help) }
    }

    fn warn_of_mixed_logic(&mut self, first: &ast::Expr, links: &[ast::Link]) {
        if links[0].operator.precedence(self.dialect.language) != Precedence::Logical {
            return;
        }
        let Some(change) = links.windows(2).find(|pair| pair[0].operator != pair[1].operator)
        else {
            return;
        };
        let (start, end) = (first.span.start, change[0].operand.span.end);
        let insert = |at, text: &str| crate::diagnostic::Edit {
            span: Span::new(at, at),
            replacement: text.to_owned(),
        };
        let text = "`and` and `or` are mixed without parentheses, so they apply from left to right";
        let diagnostic = Diagnostic::new(codes::MIXED_AND_OR, change[1].operator_span, text)
            .note("in Ratpas `and` does not bind tighter than `or`, as it does in most languages")
            .fix("if this is what you mean, say so", vec![insert(start, "("), insert(end, ")")]);
        self.report(diagnostic);
    }
}
