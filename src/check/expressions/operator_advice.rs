//! Explains an operator that does not fit its operands, or that is easy to misread.

use crate::check::Checker;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::typed::Expr;
use crate::model::{TypeId, TypeKind};
use crate::source::{Language, Span};
use crate::syntax::ast::{self, Operator, Precedence};

impl Checker<'_> {
    /// `1 < n < 5`, or `n > 1 and n < 5`, which Pascal reads as `n > (1 and n) < 5`.
    pub fn chained_comparison(&self, first: &ast::Link, second: &ast::Link) -> Diagnostic {
        let logical = match &first.operand.kind {
            ast::ExprKind::Chain(_, links) => {
                links.iter().find(|link| matches!(link.operator, Operator::And | Operator::Or))
            }
            _ => None,
        };
        let Some(link) = logical else {
            return Diagnostic::new(
                codes::BAD_OPERAND,
                second.operator_span,
                "comparisons do not chain",
            )
            .help("join two of them with `and`, as in `(1 < n) and (n < 5)`");
        };
        let word = link.operator.text();
        let text = format!("each comparison beside `{word}` needs parentheses");
        Diagnostic::new(codes::BAD_OPERAND, link.operator_span, text)
            .note(format!(
                "`{word}` binds tighter than a comparison, so here it is applied to `{}`",
                self.text(first.operand.span)
            ))
            .help(format!("write them as in `(a < b) {word} (c < d)`"))
    }

    /// `n = 1 or 2`, which compares `n` with 3.
    pub fn warn_of_bits_for_conditions(&mut self, comparison: &ast::Link) {
        let ast::ExprKind::Chain(first, links) = &comparison.operand.kind else { return };
        let is_decimal = |number: &ast::Expr| {
            self.sources.text(number.span).bytes().all(|byte| byte.is_ascii_digit())
        };
        let lists_numbers = is_decimal(first)
            && links.iter().all(|link| link.operator == Operator::Or && is_decimal(&link.operand));
        if self.dialect.sized_arithmetic
            && matches!(comparison.operator, Operator::Equal | Operator::NotEqual)
            && lists_numbers
        {
            let text = format!(
                "`{}` joins the bits of these numbers into one number; it does not compare with each",
                self.text(comparison.operand.span)
            );
            self.report(
                Diagnostic::new(codes::BITS_FOR_CONDITIONS, comparison.operand.span, text)
                    .help("to ask for any of several values, write `n in [1, 2]`"),
            );
        }
    }

    pub fn bad_operands(
        &self,
        link: &ast::Link,
        (left, left_span): (TypeId, Span),
        right: &Expr,
    ) -> Diagnostic {
        use Operator::*;
        let model = &self.model;
        let (first, second) = (self.a_value_of(left), self.a_value_of(right.ty));
        let is_comparison = link.operator.is_comparison();
        let text = match link.operator {
            In => format!("`in` cannot look for {first} in {second}"),
            operator if is_comparison => {
                format!("`{}` cannot compare {first} with {second}", operator.text())
            }
            operator => format!("`{}` cannot be used on {first} and {second}", operator.text()),
        };

        let is_text = |ty| model.is_text(ty);
        let is_structure = |ty| {
            matches!(
                model.type_kind(ty),
                TypeKind::Record(_) | TypeKind::Array { .. } | TypeKind::Conformant { .. }
            )
        };
        let help = match link.operator {
            And | Or if self.dialect.language == Language::Ratpas => {
                "each side must be a whole condition, as in `x = 1 or x = 2`"
            }
            And | Or if model.is_integer(left) && model.is_integer(right.ty) => {
                "on integers this is an extension, outside ISO 7185; a condition needs parentheses, as in `(x = 1) or (x = 2)`"
            }
            And | Or => {
                "each side must be a whole condition in parentheses, as in `(x = 1) or (x = 2)`"
            }
            Div | Mod if model.is_numeric(left) && model.is_numeric(right.ty) => {
                "`div` and `mod` work on integers; `/` divides reals"
            }
            Add if is_text(left) && is_text(right.ty) => {
                "joining strings is an extension, outside ISO 7185; `write` takes several, with commas between them"
            }
            Add if self.dialect.strings && is_text(left) != is_text(right.ty) => {
                "only text is joined to text; `inttostr` or `str` makes text of a number"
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

        let diagnostic = Diagnostic::new(self.operand_code(), link.operator_span, text)
            .related(left_span, model.describe(left))
            .related(right.span, model.describe(right.ty));
        if help.is_empty() { diagnostic } else { diagnostic.help(help) }
    }

    pub fn warn_of_mixed_logic(&mut self, first: &ast::Expr, links: &[ast::Link]) {
        if links[0].operator.precedence(self.dialect.language) != Precedence::Logical {
            return;
        }
        let Some(change) = links.windows(2).find(|pair| pair[0].operator != pair[1].operator)
        else {
            return;
        };
        let text = "`and` and `or` are mixed without parentheses, so they apply from left to right";
        let diagnostic = Diagnostic::new(codes::MIXED_AND_OR, change[1].operator_span, text)
            .note("in Ratpas `and` does not bind tighter than `or`, as it does in most languages")
            .parenthesize(
                "if this is what you mean, say so",
                first.span.to(change[0].operand.span),
            );
        self.report(diagnostic);
    }
}
