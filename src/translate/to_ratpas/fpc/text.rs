//! Reading and writing text: Free Pascal has no default widths, and goes on at the end of a file.

use crate::library::Builtin;
use crate::limits::MAXINT;
use crate::model::{TypeId, TypeKind};
use crate::syntax::ast::{Argument, Block, Designator, Expr, Statement, StatementKind};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::{Context, Temporaries, build};

/// Gives the statement that must come before all others, if the program reads.
pub fn adapt(cx: &mut Context, main: &mut Block) -> Option<Statement> {
    let (temporaries, prelude, reads) = Default::default();
    let mut text = Text { cx, temporaries, prelude, reads };
    text.block(main);
    text.reads.then(|| cx.statement(Builtin::ReadLikeFpc, []))
}

struct Text<'t, 'a> {
    cx: &'t mut Context<'a>,
    temporaries: Temporaries,
    prelude: Vec<Statement>,
    /// Whether the program reads any text.
    reads: bool,
}

impl VisitorMut for Text<'_, '_> {
    fn block(&mut self, block: &mut Block) {
        walk_mut::block(self, block);
        self.temporaries.declare(block);
    }

    fn statement(&mut self, node: &mut Statement) {
        walk_mut::statement(self, node);
        let StatementKind::Call(call) = &mut node.kind else { return };
        let cx = &*self.cx;
        let first = usize::from(cx.file_argument(call).is_some());
        match cx.builtin(call).filter(|_| cx.is_on_text(call)) {
            Some(Builtin::Read | Builtin::Write) if call.arguments().len() == first => {
                node.kind = StatementKind::Skip
            }
            Some(Builtin::Write | Builtin::Writeln) => {
                self.temporaries.release();
                call.arguments_mut()
                    .into_iter()
                    .flatten()
                    .skip(first)
                    .for_each(|item| self.write(item));
                build::precede(node, std::mem::take(&mut self.prelude));
            }

            Some(Builtin::Str) => {
                call.arguments_mut().into_iter().for_each(|all| self.widen(&mut all[0].value))
            }
            _ => {}
        }
    }

    fn designator(&mut self, node: &mut Designator) {
        walk_mut::designator(self, node);
        use Builtin::{Eof, Eoln, Read, Readln, SeekEof, SeekEoln};
        self.reads |=
            matches!(self.cx.builtin(node), Some(Read | Readln | Eof | Eoln | SeekEof | SeekEoln))
                && self.cx.is_on_text(node);
    }
}

impl Text<'_, '_> {
    /// Ratpas would stop at an `integer` past `maxint`.
    fn widen(&mut self, value: &mut Expr) {
        let cx = &mut *self.cx;
        if cx.range(value).is_some_and(|range| range.magnitude() > MAXINT + 1)
            && !cx.has_wide_operand(value)
            && cx.type_of(value) != TypeId::QWORD
        {
            cx.cast("int64", value);
        }
    }

    fn write(&mut self, Argument { value, format }: &mut Argument) {
        let model = self.cx.model;
        let ty = self.cx.host_type(value);
        let length = match model.type_kind(ty) {
            TypeKind::Integer => {
                self.widen(value);
                format.extend(format.is_empty().then(|| build::integer(1)));
                return self.keep_positive(format);
            }
            TypeKind::Char => return self.keep_positive(format),
            TypeKind::Real => return self.write_real(value, format, ty),
            TypeKind::Enumeration(_) if ty == TypeId::BOOLEAN => {
                let operands = [build::take(value), build::text(b"TRUE"), build::text(b"FALSE")];
                *value = self.cx.call(Builtin::BoolToStr, operands);
                Some("FALSE".len() as i128)
            }
            TypeKind::Enumeration(_) => return self.write_name(value, format),
            _ => self.cx.literal_length(value).or(match model.type_kind(ty) {
                TypeKind::ShortString(capacity) => Some((*capacity).into()),
                _ => None,
            }),
        };

        let Some(width) = format.pop() else { return };
        match (self.cx.ordinal(&width), length) {
            (Some(columns), Some(length)) if length.max(1) <= columns => format.push(width),
            (Some(..=0), _) => {}
            (Some(_), _) if self.cx.literal_length(value).is_some() => {}
            _ => *value = self.cx.call(Builtin::PadLeft, [build::take(value), width]),
        }
    }

    fn keep_positive(&mut self, format: &mut [Expr]) {
        let Some(width) = format.first_mut() else { return };
        match self.cx.ordinal(width) {
            Some(1..) => {}
            Some(_) => width.kind = build::integer(1).kind,
            None => *width = self.cx.helper("at_least_one", [build::take(width)]),
        }
    }

    fn write_real(&mut self, value: &mut Expr, format: &mut Vec<Expr>, ty: TypeId) {
        let (fixed, floating, default_width) = match ty {
            TypeId::SINGLE => ("fixed_single", "floating_single", 16),
            // The value is a double by now, and more digits would only show its noise.
            TypeId::EXTENDED => ("fixed", "floating", 29),
            _ => ("fixed", "floating", 24),
        };

        format.extend(format.is_empty().then(|| build::integer(default_width)));
        let name = if format.len() == 2 { fixed } else { floating };
        *value = self.cx.helper(name, [build::take(value)].into_iter().chain(format.drain(..)));
    }

    /// Free Pascal pads the name of an enumerated value on the right.
    fn write_name(&mut self, value: &mut Expr, format: &mut Vec<Expr>) {
        if !format.is_empty()
            && let Some(name) = self.temporaries.take(self.cx, "padded_name", TypeId::STRING)
        {
            let item = Argument {
                value: std::mem::replace(value, build::name(name)),
                format: std::mem::take(format),
            };
            let call =
                self.cx.builtin_call(Builtin::Str, vec![item, build::argument(build::name(name))]);
            self.prelude.push(build::statement(StatementKind::Call(call)));
        }
    }
}
