//! Puts Clang's `READ`, `WRITE` and `RETURN` in Pascal's terms.

use super::{Clang, Owner};
use crate::diagnostic::{Diagnostic, codes};
use crate::source::Span;
use crate::syntax::ast::{
    Argument, Block, Declaration, DeclarationKind, Designator, Expr, ExprKind, Ident, Label,
    Statement, StatementKind, Suffix, SuffixKind,
};
use crate::syntax::build::Built;

/// The label at the end of a block, for a `RETURN` that is not the last thing done.
const END: u32 = 1;

/// What a block's statements turn out to need declared.
#[derive(Default)]
struct Needed {
    end_label: bool,
    temporaries: usize,
}

impl Clang<'_, '_> {
    pub(super) fn lower_body(&self, block: &mut Block, owner: Owner) -> Built<()> {
        let mut needed = Needed::default();
        self.lower_all(&mut block.body, owner, true, &mut needed)?;

        if needed.temporaries > 0 {
            let span = Span::point(block.span.start);
            let names =
                (1..=needed.temporaries).map(|number| self.temporary(number, span)).collect();
            block.declarations.push(Declaration {
                kind: DeclarationKind::Variables { names, ty: self.integer(span) },
                span,
            });
        }

        if needed.end_label {
            let span = Span::point(block.span.end - "END".len() as u32);
            let (label, body) = (
                Label { value: END, name: None, span },
                Box::new(Statement { kind: StatementKind::Empty, span }),
            );
            block.labels.push(Label {
                value: END,
                name: None,
                span: Span::point(block.span.start),
            });
            block.body.push(Statement { kind: StatementKind::Labelled { label, body }, span });
        }
        Ok(())
    }

    fn lower_all(
        &self,
        statements: &mut [Statement],
        owner: Owner,
        is_last: bool,
        needed: &mut Needed,
    ) -> Built<()> {
        let count = statements.len();
        let mut numbered = statements.iter_mut().enumerate();
        numbered.try_for_each(|(position, statement)| {
            self.lower(statement, owner, is_last && position + 1 == count, needed)
        })
    }

    /// `is_last` says that nothing in the block runs after this statement.
    fn lower(
        &self,
        statement: &mut Statement,
        owner: Owner,
        is_last: bool,
        needed: &mut Needed,
    ) -> Built<()> {
        let span = statement.span;
        match &mut statement.kind {
            StatementKind::Group(inner) => return self.lower_all(inner, owner, is_last, needed),
            StatementKind::If { arms, otherwise } => {
                let mut bodies = arms
                    .iter_mut()
                    .map(|arm| &mut arm.body)
                    .chain(otherwise.iter_mut().map(|last| &mut last.body));
                return bodies.try_for_each(|body| self.lower(body, owner, is_last, needed));
            }
            StatementKind::While { body, .. } => return self.lower(body, owner, false, needed),
            StatementKind::For(for_loop) => {
                return self.lower(&mut for_loop.body, owner, false, needed);
            }
            StatementKind::Call(call) if self.builder.is_named(&call.name, "read") => {
                call.name = self.builder.implied("read", call.name.span)
            }
            StatementKind::Call(call) if self.builder.is_named(&call.name, "write") => {
                let mut statements = self.work_out_first(call);
                needed.temporaries = needed.temporaries.max(statements.len());
                self.lower_write(call);
                if !statements.is_empty() {
                    statements.push(Statement {
                        kind: std::mem::replace(&mut statement.kind, StatementKind::Empty),
                        span,
                    });
                    statement.kind = StatementKind::Group(statements);
                }
            }
            StatementKind::Return(value) => {
                let result = self.result(value.take(), owner, span)?;
                let goto = StatementKind::Goto(Label { value: END, name: None, span });
                needed.end_label |= !is_last;
                statement.kind = match (result, is_last) {
                    (result, true) => result.unwrap_or(StatementKind::Empty),
                    (None, false) => goto,
                    (Some(result), false) => {
                        let after = Span::point(span.end);
                        StatementKind::Group(vec![
                            Statement { kind: result, span },
                            Statement { kind: goto, span: after },
                        ])
                    }
                };
            }
            _ => {}
        }
        Ok(())
    }

    fn result(
        &self,
        value: Option<Expr>,
        owner: Owner,
        span: Span,
    ) -> Built<Option<StatementKind>> {
        let text = match (value, owner) {
            (None, Owner::Other) => return Ok(None),
            (Some(value), Owner::Function) => {
                let keyword = Span::new(span.start, span.start + "RETURN".len() as u32);
                let result = self.builder.implied(super::super::RESULT, keyword);
                let target = self.builder.designator_node(result, Vec::new(), keyword);
                return Ok(Some(StatementKind::Assign { target, value }));
            }
            (None, Owner::Function) => "in a function, `RETURN` needs the value to return",
            (Some(_), Owner::Other) => "only a function's `RETURN` takes a value",
        };
        Err(Box::new(Diagnostic::new(codes::BAD_RESULT, span, text)))
    }

    fn temporary(&self, number: usize, span: Span) -> Ident {
        self.builder.implied(&format!("item{number}"), span)
    }

    /// `WRITE` works out all its values before it writes any, so an error leaves no half line.
    /// Gives the assignments that do so, unless the values are only names and literals.
    fn work_out_first(&self, call: &mut Designator) -> Vec<Statement> {
        let [Suffix { kind: SuffixKind::Arguments(arguments), .. }] = &mut call.suffixes[..] else {
            return Vec::new();
        };

        let is_literal =
            |value: &Expr| matches!(value.kind, ExprKind::Text(_) | ExprKind::Integer(_));
        let is_plain = |value: &Expr| match &value.kind {
            ExprKind::Designator(name) => {
                name.suffixes.is_empty()
                    && !self.functions.iter().any(|f| self.builder.is_named(&name.name, f))
            }
            _ => is_literal(value),
        };
        if arguments.iter().all(|argument| is_plain(&argument.value)) {
            return Vec::new();
        }

        let values = arguments
            .iter_mut()
            .map(|argument| &mut argument.value)
            .filter(|value| !is_literal(value));
        let assignments = values.zip(1..).map(|(value, number)| {
            let span = value.span;
            let temporary =
                || self.builder.designator_node(self.temporary(number, span), Vec::new(), span);
            let value = std::mem::replace(value, temporary().into());
            Statement { kind: StatementKind::Assign { target: temporary(), value }, span }
        });
        assignments.collect()
    }

    /// Strings are written as they are, each number after one space, and then the line ends.
    fn lower_write(&self, call: &mut Designator) {
        call.name = self.builder.implied("writeln", call.name.span);
        let [Suffix { kind: SuffixKind::Arguments(arguments), .. }] = &mut call.suffixes[..] else {
            return;
        };
        for mut argument in std::mem::take(arguments) {
            if !matches!(argument.value.kind, ExprKind::Text(_)) {
                let Span { start, end } = argument.value.span;
                let space = self.builder.node(ExprKind::Text(Box::new(*b" ")), Span::point(start));
                arguments.push(Argument { value: space, format: Vec::new() });
                argument.format.push(self.builder.node(ExprKind::Integer(1), Span::point(end)));
            }
            arguments.push(argument);
        }
    }
}
