//! Warns of a character that is compared with a text which no character can equal.

use crate::diagnostic::{Diagnostic, codes};
use crate::model::typed::{Expr, ExprKind, Operator};
use crate::model::{Model, TypeId};
use crate::source::Sources;

pub fn check(model: &Model, sources: &Sources) -> Vec<Diagnostic> {
    let warnings = model.expressions().filter_map(|comparison| {
        let ExprKind::Chain(left, links) = &comparison.kind else { return None };
        let link = links.first().filter(|link| link.ty == TypeId::BOOLEAN)?;
        let sides = [(&**left, &link.operand), (&link.operand, &**left)];
        let (character, text) = sides.into_iter().find(|(character, _)| {
            model.host(character.ty) == TypeId::CHAR && character.constant().is_none()
        })?;
        warning(character, link.operator, text, sources)
    });
    warnings.collect()
}

fn warning(
    character: &Expr,
    operator: Operator,
    text: &Expr,
    sources: &Sources,
) -> Option<Diagnostic> {
    let ExprKind::Text(bytes) = &text.kind else { return None };
    let is_one_letter = str::from_utf8(bytes).is_ok_and(|text| text.chars().count() == 1);
    let (name, shown, length) =
        (sources.excerpt(character.span), sources.excerpt(text.span), bytes.len());
    let (reason, help) = match operator {
        _ if length == 1 => return None,
        _ if is_one_letter => (
            format!("the letter {shown} takes {length} bytes"),
            "keep such a letter in a string; `pos` finds it in a longer one",
        ),
        Operator::Equal | Operator::NotEqual => {
            (format!("{shown} has {length}"), "compare it with one character, or make it a string")
        }
        _ => return None,
    };
    let message =
        format!("`{name}` is a character of one byte, but {reason}, so they are never equal");
    Some(Diagnostic::new(codes::NEVER_EQUAL, text.span, message).help(help))
}
