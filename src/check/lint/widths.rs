//! Warns of a constant field width, or number of places, that stops the run or cuts a constant text.

use super::constant;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::Model;
use crate::model::typed::{ExprKind, Standard, WriteItem};

const ROLES: [(&str, &str); 2] = [
    ("a field width", "a width of 1 takes just the room that a number needs"),
    ("the number of decimal places", "to write no decimals, write `round` of the value"),
];

pub fn check(model: &Model) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for statement in model.statements() {
        let Some(Standard::Write { items, .. }) = statement.standard() else { continue };
        for (number, (role, help)) in items.iter().flat_map(|item| item.format.iter().zip(ROLES)) {
            if let Some(value @ ..=0) = constant(number) {
                let text = format!("{role} must be at least 1, so this {value} will stop the run");
                warnings.push(Diagnostic::new(codes::CONSTANT_WIDTH, number.span, text).help(help));
            }
        }
        warnings.extend(items.iter().filter_map(cut_text));
    }
    warnings
}

fn cut_text(WriteItem { value, format }: &WriteItem) -> Option<Diagnostic> {
    let (ExprKind::Text(bytes), [width]) = (&value.kind, &format[..]) else { return None };
    let (room, length) = (usize::try_from(constant(width)?).ok()?, bytes.len());
    // Cutting a row of spaces or dashes is a way to choose its length.
    let is_row = bytes.iter().all(|byte| *byte == bytes[0]);
    ((1..length).contains(&room) && !is_row).then(|| {
        let text = format!("this text takes {length} bytes, so a width of {room} cuts its end off");
        Diagnostic::new(codes::TEXT_IS_CUT, value.span.to(width.span), text)
            .help(format!("leave the width out, or make it at least {length}"))
    })
}
