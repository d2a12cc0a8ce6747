//! In the mode `objfpc` a packed array has the layout of any other, so `pack` and `unpack` are `move`.

use crate::library::Builtin;
use crate::syntax::ast::{Statement, StatementKind};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::{Context, build};

pub struct Packing<'p, 'a>(pub &'p mut Context<'a>);

impl VisitorMut for Packing<'_, '_> {
    fn statement(&mut self, node: &mut Statement) {
        let StatementKind::Call(call) = &node.kind else {
            return walk_mut::inner_statements(self, node);
        };
        let (unpacked, start, packed, packs) = match (self.0.builtin(call), call.arguments()) {
            (Some(Builtin::Pack), [unpacked, start, packed]) => (unpacked, start, packed, true),
            (Some(Builtin::Unpack), [packed, unpacked, start]) => (unpacked, start, packed, false),
            _ => return,
        };
        let Some(unpacked) = unpacked.value.as_designator().cloned() else { return };
        let first = build::element(unpacked, start.value.clone());
        let size = self.0.call(Builtin::SizeOf, [packed.value.clone()]);
        let operands = if packs {
            [first, packed.value.clone(), size]
        } else {
            [packed.value.clone(), first, size]
        };
        node.kind = self.0.statement(Builtin::Move, operands).kind;
    }
}
