//! Free Pascal cuts joined short strings at 255 bytes, and ends an array of characters that is
//! indexed from 0 at its first zero.

use crate::library::Builtin;
use crate::model::{TypeId, TypeKind};
use crate::syntax::ast::{Designator, Expr, ExprKind, Link, NodeId, Statement, StatementKind};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::{Context, build};

const MAX_SHORT_LENGTH: i128 = 255;

pub struct Strings<'s, 'a> {
    cx: &'s mut Context<'a>,
    /// A value that is cut anyway, by the short string that it is assigned to.
    assigned: NodeId,
}

impl VisitorMut for Strings<'_, '_> {
    fn statement(&mut self, node: &mut Statement) {
        if let StatementKind::Assign { target, value } = &mut node.kind {
            let ty = self.cx.type_of_place(target);
            if self.is_short(ty) {
                self.assigned = value.id;
            }
            if self.cx.model.is_string(ty) {
                self.end_at_zero(value);
            }
        }
        walk_mut::statement(self, node);
    }

    fn designator(&mut self, node: &mut Designator) {
        walk_mut::designator(self, node);
        let takes_text: Vec<bool> =
            (0..node.arguments().len()).map(|at| self.takes_text(node, at)).collect();
        for (argument, takes_text) in node.arguments_mut().into_iter().flatten().zip(takes_text) {
            if takes_text {
                self.end_at_zero(&mut argument.value);
            }
        }
        if self.cx.copies_character(node) {
            node.name = self.cx.helper_name("copy_character");
        }
    }

    fn expression(&mut self, node: &mut Expr) {
        let ExprKind::Chain(first, links) = &node.kind else {
            let is_cut = node.id != self.assigned
                && self.is_short(self.cx.type_of(node))
                && node
                    .as_designator()
                    .is_some_and(|call| self.cx.builtin(call) == Some(Builtin::Concat));
            walk_mut::expression(self, node);
            if is_cut {
                node.kind = self.cut(build::take(node)).kind;
            }
            return;
        };
        let cuts = self.cuts(first, links, node.id == self.assigned);
        let has_literal =
            self.cx.literal_length(first).or(self.cx.literal_length(&links[0].operand)).is_some();

        walk_mut::expression(self, node);
        for operand in walk_mut::operands(node) {
            // Beside an array, Ratpas would pad the literal.
            if !self.end_at_zero(operand) && has_literal && self.is_array_variable(operand) {
                self.cx.cast("string", operand);
            }
        }
        build::relink(node, &cuts, |left, link| self.cut(build::chain(left, vec![link])));
    }
}

impl<'s, 'a> Strings<'s, 'a> {
    pub fn new(cx: &'s mut Context<'a>) -> Self {
        Strings { cx, assigned: NodeId::ADDED }
    }

    fn cut(&mut self, text: Expr) -> Expr {
        self.cx.call(Builtin::Copy, [text, build::integer(1), build::integer(MAX_SHORT_LENGTH)])
    }

    fn is_short(&self, ty: TypeId) -> bool {
        matches!(self.cx.model.type_kind(ty), TypeKind::ShortString(_))
    }

    fn is_array_variable(&self, value: &Expr) -> bool {
        self.cx.model.is_char_array(self.cx.type_of(value))
            && self.cx.literal_length(value).is_none()
    }

    fn takes_text(&self, call: &Designator, at: usize) -> bool {
        let model = self.cx.model;
        match self.cx.builtin(call) {
            Some(Builtin::Write | Builtin::Writeln) => self.cx.is_on_text(call),
            Some(Builtin::Length) => false,
            Some(builtin) => builtin.overloads().any(|overload| {
                overload
                    .parameters
                    .get(at)
                    .is_some_and(|own| (own.ty, own.passing) == ("string", ""))
            }),
            None => (self.cx.signature(call).and_then(|own| own.parameters().nth(at)))
                .is_some_and(|parameter| model.is_string(model.symbols[parameter].ty)),
        }
    }

    /// Says whether the value is such an array.
    fn end_at_zero(&mut self, value: &mut Expr) -> bool {
        let model = self.cx.model;
        let ends = self.is_array_variable(value)
            && model
                .array_parts(self.cx.type_of(value))
                .is_some_and(|(index, _)| model.bounds(index).0 == 0);
        if ends {
            *value = self.cx.helper("before_zero", [build::take(value)]);
        }
        ends
    }

    /// Marks the last operator that gives a short string, if the text may be too long by then.
    fn cuts(&self, first: &Expr, links: &[Link], is_assigned: bool) -> Vec<bool> {
        let is_short =
            |link: &&Link| self.cx.operation(link).is_some_and(|it| self.is_short(it.ty));
        let count = links.iter().take_while(is_short).count();
        let operands = [first].into_iter().chain(links[..count].iter().map(|link| &link.operand));
        let is_cut = operands.map(|operand| self.longest(operand)).sum::<i128>() > MAX_SHORT_LENGTH
            && !(is_assigned && count == links.len());
        (1..=links.len()).map(|position| is_cut && position == count).collect()
    }

    fn longest(&self, text: &Expr) -> i128 {
        self.cx.literal_length(text).unwrap_or(
            match self.cx.model.type_kind(self.cx.host_type(text)) {
                TypeKind::Char => 1,
                &TypeKind::ShortString(capacity) => capacity.into(),
                _ => MAX_SHORT_LENGTH,
            },
        )
    }
}
