//! Ratpas is written in UTF-8, so the literals of a program in a code page get their letters' bytes.

use crate::model::TypeId;
use crate::model::typed::Operands;
use crate::syntax::ast::{
    Argument, Block, Designator, Expr, ExprKind, Operator, Statement, StatementKind,
};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::{Context, build};

pub fn adapt(cx: &mut Context, main: &mut Block) {
    if cx.model.code_page.has_one_byte_letters() {
        Letters { cx, has_warned: false }.block(main);
    }
}

struct Letters<'l, 'a> {
    cx: &'l mut Context<'a>,
    has_warned: bool,
}

impl Letters<'_, '_> {
    /// Recodes a literal that is used as a string, and gives the number of bytes that it gains.
    fn recode(&mut self, value: &mut Expr) -> usize {
        let (model, ExprKind::Text(bytes)) = (self.cx.model, &value.kind) else {
            self.expression(value);
            return 0;
        };
        if bytes.is_ascii() {
            return 0;
        }
        if !std::mem::replace(&mut self.has_warned, true) {
            let text = format!(
                "a letter is one byte in {} and several in Ratpas, which counts a string's length and indices in bytes",
                model.code_page
            );
            self.cx.warn(
                value.span,
                text,
                "save the program's data as UTF-8, and give its short strings more room",
            );
        }
        let letters = model.code_page.decode(bytes);
        let gained = letters.len() - bytes.len();
        *value = Expr { span: value.span, ..build::text(letters.as_bytes()) };
        gained
    }

    fn write(&mut self, Argument { value, format }: &mut Argument) {
        let gained = self.recode(value) as i128;
        if let Some(width) = format.first_mut().filter(|_| gained > 0)
            && let Some(columns) = self.cx.ordinal(width)
        {
            *width = build::integer(columns + gained);
        }
    }
}

impl VisitorMut for Letters<'_, '_> {
    fn statement(&mut self, node: &mut Statement) {
        match &mut node.kind {
            StatementKind::Assign { target, value }
                if self.cx.model.is_string(self.cx.type_of_place(target)) =>
            {
                self.designator(target);
                self.recode(value);
            }
            _ => walk_mut::statement(self, node),
        }
    }

    fn designator(&mut self, call: &mut Designator) {
        if self.cx.writes_text(call) {
            call.arguments_mut().into_iter().flatten().for_each(|item| self.write(item));
        } else {
            walk_mut::designator(self, call);
        }
    }

    fn constant(&mut self, node: &mut Expr) {
        self.expression(node);
    }

    fn expression(&mut self, node: &mut Expr) {
        let cx = &*self.cx;
        let is_on_texts =
            |link| cx.operation(link).is_some_and(|it| it.operands == Operands::Texts);
        let has_fixed_size =
            cx.type_of(node) == TypeId::CHAR || cx.model.fitted_literals.contains_key(&node.span);
        match &node.kind {
            ExprKind::Text(bytes) if has_fixed_size && !bytes.is_ascii() => {
                let text = "a `char` in Ratpas is one byte of UTF-8, so this keeps its number and is no letter";
                self.cx.warn(node.span, text, "keep the letter in a string");
            }
            ExprKind::Text(_) => _ = self.recode(node),
            ExprKind::Chain(_, links)
                if links.iter().any(is_on_texts) || links[0].operator == Operator::Add =>
            {
                walk_mut::operands(node).into_iter().for_each(|operand| _ = self.recode(operand))
            }
            _ => walk_mut::expression(self, node),
        }
    }
}
