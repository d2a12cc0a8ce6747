//! The predeclared routines that a signature does not fully describe.

use crate::check::Checker;
use crate::check::expressions::array_sums::Terms;
use crate::check::expressions::operands::{Operand, Wanted};
use crate::extended::Extended;
use crate::library::Builtin;
use crate::model::typed::{
    Argument, Expr, ExprKind, LibraryCall, Place, Statement, StatementKind, WriteItem,
};
use crate::model::{TypeId, TypeKind};
use crate::source::Span;
use crate::syntax::ast::{self, Operator};

/// A count that is past the end of any string or array.
const ALL: i64 = i64::MAX / 2;

impl<'a> Checker<'a> {
    /// Gives a call its last form, once its arguments have passed one of its signatures.
    pub fn finish_library_call(
        &mut self,
        mut call: LibraryCall,
        mut result: Option<TypeId>,
    ) -> Option<Operand> {
        let span = call.span;
        // These give a short string for one, so a `+` after them is cut at 255.
        if matches!(call.routine, Builtin::Copy | Builtin::UpCase | Builtin::LowerCase)
            && self.dialect.short_strings
            && result == Some(TypeId::STRING)
            && matches!(
                self.model.type_kind(call.parameters[0]),
                TypeKind::ShortString(_) | TypeKind::Char
            )
        {
            result = Some(TypeId::SHORT_STRING);
        }

        match (call.routine, &mut call.arguments[..]) {
            (Builtin::Pi, _) => {
                let kind = ExprKind::Real(result?.rounded(Extended::PI));
                return Some(Operand::Value(Expr { kind, ty: result?, span }));
            }
            (Builtin::Assert, _)
                if self.dialect.optional_assertions
                    && !self.syntax.settings.at(span).assertions =>
            {
                return Some(Operand::Action(StatementKind::Sequence(Vec::new()), span));
            }
            (Builtin::CharInSet, [Argument::Value(member), Argument::Value(set)]) => {
                let test = self.combine(member.clone(), Operator::In, set.clone(), span);
                return Some(Operand::Value(test));
            }
            (
                Builtin::Int | Builtin::Frac | Builtin::Lo | Builtin::Hi,
                [Argument::Value(argument)],
            ) if self.needs_constant() => {
                return self
                    .fold_function(call.routine, argument, result?, span)
                    .map(Operand::Value);
            }
            (Builtin::Copy, given) => {
                for &value in &[0, ALL][given.len() - 1..] {
                    call.push(Argument::Value(Expr::ordinal(value, TypeId::INT64, span)));
                }
            }
            (Builtin::Val | Builtin::ParseNumber, [_, Argument::Reference(number), ..])
                if !self.model.is_numeric(number.ty) && !self.model.is_enumerated(number.ty) =>
            {
                return self.bad_argument(call.routine.name(), "a number", number.ty, number.span);
            }
            // -1 is the usual way to ask for all bits.
            (
                Builtin::FillChar
                | Builtin::FillByte
                | Builtin::FillWord
                | Builtin::FillDWord
                | Builtin::FillQWord,
                [.., Argument::Value(value @ Expr { kind: ExprKind::Ordinal(_), .. })],
            ) => {
                *value = self.wrapped(value.clone(), call.parameters[2]);
            }
            _ => {}
        }

        Some(match result {
            Some(ty) => Operand::Value(Expr { kind: ExprKind::Library(call), ty, span }),
            None => Operand::Action(StatementKind::Library(call), span),
        })
    }

    pub fn assigned(&mut self, written: &'a [ast::Argument], span: Span) -> Option<Expr> {
        self.count_arguments("assigned", 1..=1, written, span)?;
        let value = match &written[0].value.kind {
            ast::ExprKind::Designator(designator) => {
                let resolved = self.resolve_designator(designator)?;
                let operand = self.operand(resolved, Wanted::Value)?;
                self.value_of(operand)?
            }
            _ => self.expression(&written[0].value),
        };
        if !self.model.compatible(value.ty, TypeId::NIL) {
            return self.bad_argument("assigned", "a pointer", value.ty, value.span);
        }
        let nil = Expr::new(ExprKind::Nil, TypeId::NIL, span);
        Some(self.combine(value, Operator::NotEqual, nil, span))
    }

    pub fn concat(&mut self, written: &'a [ast::Argument], span: Span) -> Option<Expr> {
        self.count_arguments("concat", 1..=usize::MAX, written, span)?;
        let all: Vec<_> = written.iter().map(|argument| &argument.value).collect();
        let parts = match self.terms(&all, TypeId::ERROR, span) {
            Terms::Apart(parts) => parts,
            Terms::Joined(sum) => return Some(sum),
        };

        let mut joined = self.text_constant(&[], span);
        for (position, part) in parts.into_iter().enumerate() {
            if !self.model.is_text(part.ty) {
                return self.bad_argument(
                    "concat",
                    "strings, or arrays that grow",
                    part.ty,
                    part.span,
                );
            }
            joined = if position == 0 && written.len() > 1 {
                part
            } else {
                self.combine(joined, Operator::Add, part, span)
            };
        }
        Some(joined)
    }

    /// `writestr`, which becomes a `str` for each value, and a joining of their texts.
    pub fn write_str(&mut self, written: &'a [ast::Argument], span: Span) -> Option<StatementKind> {
        let Some((first, items)) = written.split_first() else {
            return self.count_arguments("writestr", 1..=usize::MAX, written, span).and(None);
        };
        self.refuse_formats(&written[..1]);
        let target = self.changed_argument("writestr", &first.value);

        let (mut statements, mut joined) = (Vec::new(), self.text_constant(&[], span));
        for item in items {
            let value = self.expression(&item.value);
            let piece = self.hidden_variable(TypeId::STRING, span);
            let item = self.text_item("writestr", value, &item.format);
            statements.push(self.call_of_str(item, piece.clone(), span));
            joined = self.combine(joined, Operator::Add, piece.into_value(), span);
        }

        let target = target?;
        if !self.model.is_string(target.ty) {
            return self.bad_argument("writestr", "a string", target.ty, target.span);
        }
        statements.push(StatementKind::Assign(target, joined));
        Some(StatementKind::Sequence(
            statements.into_iter().map(|kind| Statement { kind, span }).collect(),
        ))
    }

    pub fn str(&mut self, written: &'a [ast::Argument], span: Span) -> Option<StatementKind> {
        let [first, second] = written else {
            return self.count_arguments("str", 2..=2, written, span).and(None);
        };
        self.refuse_formats(&written[1..]);
        let value = self.expression(&first.value);
        let item = self.text_item("str", value, &first.format);
        let target = self.changed_argument("str", &second.value)?;
        if self.model.is_text(item.value.ty) {
            return self.bad_argument("str", "a number", item.value.ty, item.value.span);
        }
        if !self.model.is_string(target.ty) {
            return self.bad_argument("str", "a string", target.ty, target.span);
        }
        Some(self.call_of_str(item, target, span))
    }

    fn call_of_str(
        &self,
        WriteItem { value, format }: WriteItem,
        target: Place,
        span: Span,
    ) -> StatementKind {
        let values = [value].into_iter().chain(format).map(Argument::Value);
        let arguments = values.chain([Argument::Reference(target)]);
        self.library_statement(Builtin::Str, arguments.collect(), span)
    }
}
