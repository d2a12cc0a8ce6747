//! Warns of a constant field width, or number of places, that stops the run wherever it is reached.

use super::constant;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::Model;
use crate::model::typed::Standard;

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
    }
    warnings
}
