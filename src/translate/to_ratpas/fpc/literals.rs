//! Ratpas has no `#13` in a string, and no parentheses after a routine that takes nothing.

use crate::library::Builtin;
use crate::syntax::ast::{
    Block, Declaration, DeclarationKind, Designator, Expr, ExprKind, Operator, SuffixKind,
};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::{Context, build};

pub fn adapt(cx: &mut Context, main: &mut Block) {
    let mut literals = Literals { cx, named: Vec::new() };
    literals.block(main);
    main.declarations.extend(literals.named);
}

struct Literals<'l, 'a> {
    cx: &'l mut Context<'a>,

    /// The constants for literals that fill an array, which takes no sum of strings.
    named: Vec<Declaration>,
}

impl VisitorMut for Literals<'_, '_> {
    fn constant(&mut self, node: &mut Expr) {
        self.expression(node);
    }

    fn expression(&mut self, node: &mut Expr) {
        let ExprKind::Text(text) = &node.kind else { return walk_mut::expression(self, node) };
        let mut pieces = Vec::new();
        for chunk in text.utf8_chunks() {
            let mut codes = chunk
                .valid()
                .bytes()
                .filter(u8::is_ascii_control)
                .chain(chunk.invalid().iter().copied());
            let mut code = |count| {
                Vec::from_iter(
                    codes
                        .by_ref()
                        .take(count)
                        .map(|code| self.cx.call(Builtin::Chr, [build::integer(code)])),
                )
            };

            for (position, run) in chunk.valid().split(|c: char| c.is_ascii_control()).enumerate() {
                pieces.extend(code(position.min(1)));
                pieces.extend((!run.is_empty()).then(|| build::text(run.as_bytes())));
            }
            pieces.extend(code(usize::MAX));
        }

        let Some(value) = build::joined(pieces, Operator::Add) else { return };
        let fills_array = self.cx.model.fitted_literals.contains_key(&node.span);
        node.kind = if fills_array && matches!(value.kind, ExprKind::Chain(..)) {
            let name = self.cx.fresh("padded");
            self.named.push(build::declaration(DeclarationKind::Constant { name, value }));
            build::name(name).kind
        } else {
            value.kind
        };
    }

    fn designator(&mut self, node: &mut Designator) {
        node.suffixes.retain(
            |suffix| !matches!(&suffix.kind, SuffixKind::Arguments(given) if given.is_empty()),
        );
        walk_mut::designator(self, node);
    }
}
