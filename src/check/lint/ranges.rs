//! Warns of a constant that cannot fit the variable or parameter that it is given to.

use super::constant;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::typed::{Argument, Expr, ExprKind, Initial, StatementKind};
use crate::model::{Model, TypeId, TypeKind};
use crate::source::Sources;

pub fn check(model: &Model, sources: &Sources) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let mut give = |value: &Expr, ty: TypeId, name: &dyn Fn() -> String| {
        warnings
            .extend(out_of_range(value, ty, name, model).or_else(|| cut(value, ty, name, model)));
    };

    for statement in model.statements() {
        match &statement.kind {
            StatementKind::Assign(place, value)
            | StatementKind::Initialize(place, Initial::Value(value)) => {
                give(value, place.ty, &|| sources.excerpt(place.span))
            }
            StatementKind::For(for_loop) => {
                // The ends of a loop that does not run need not fit.
                let ends = constant(&for_loop.first).zip(constant(&for_loop.last));
                if ends.is_some_and(|(from, to)| from == to || (from > to) == for_loop.downward) {
                    let variable = &model.symbols[for_loop.variable];
                    for end in [&for_loop.first, &for_loop.last] {
                        give(end, variable.ty, &|| variable.spelling.to_string());
                    }
                }
            }
            _ => {}
        }
    }
    for (parameter, argument) in model.arguments() {
        if let Argument::Value(value) = argument {
            give(value, model.symbols[parameter].ty, &|| model.spelling(parameter).to_owned());
        }
    }
    warnings
}

/// Under `{$R-}` the checker has already wrapped the constant round, so it fits.
fn out_of_range(
    value: &Expr,
    ty: TypeId,
    name: &dyn Fn() -> String,
    model: &Model,
) -> Option<Diagnostic> {
    let (range, number) = (model.range(ty)?, constant(value)?);
    (!range.contains(&number) && ty != TypeId::QWORD).then(|| {
        let shown = model.describe_ordinal(value.ty, number);
        let range = model.describe_range(ty, *range.start(), *range.end());
        let text = format!(
            "{shown} is outside the range {range} of `{}`, so it will stop the run",
            name()
        );
        let help = match model.dialect.small_integer && model.describe(ty) == "integer" {
            true => "`integer` has only 16 bits here; use `longint`, which has 32, or `int64`",
            false => "choose a type that has this value, or a value that the type has",
        };
        Diagnostic::new(codes::CONSTANT_RANGE, value.span, text).help(help)
    })
}

fn cut(value: &Expr, ty: TypeId, name: &dyn Fn() -> String, model: &Model) -> Option<Diagnostic> {
    let (ExprKind::Text(bytes), &TypeKind::ShortString(room)) = (&value.kind, model.type_kind(ty))
    else {
        return None;
    };
    let length = bytes.len();
    (length > usize::from(room)).then(|| {
        let text = format!(
            "this text takes {length} bytes, but `{}` holds {room}, so its end is cut off",
            name()
        );
        Diagnostic::new(codes::TEXT_IS_CUT, value.span, text).help("declare a longer string")
    })
}
