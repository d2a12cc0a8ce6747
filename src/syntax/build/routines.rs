//! Builds routines, their headings and their parameters.

use pest::iterators::Pair;

use super::{Builder, Built, Parts, collect};
use crate::diagnostic::{Diagnostic, Edit, codes};
use crate::source::Span;
use crate::syntax::Notation;
use crate::syntax::ast::{
    DeclarationKind, Expr, ExprKind, Heading, Ident, Initialized, ParameterGroup, Passing, Routine,
    RoutineBody, TypeExpr, TypeExprKind,
};
use crate::syntax::grammar::{Grammar, Kind, Token};

impl<R: Grammar> Builder<'_, R> {
    pub(super) fn routine(&self, mut parts: Parts<R>) -> Built<DeclarationKind> {
        let mut heading = self.heading(parts.expect())?;
        heading.overloads = parts.at(Token::Overload);
        let body = match parts.next() {
            Some(body) if self.kind(&body) == Kind::Block => RoutineBody::Block(self.block(body)?),
            Some(body) => return Ok(self.function_or_table(heading, self.first_value(body)?)),
            None => RoutineBody::Forward,
        };
        Ok(DeclarationKind::Routine(Box::new(Routine { heading, body })))
    }

    /// In Ratpas a table looks like a function without parameters, up to its `=`.
    fn function_or_table(&self, mut heading: Heading, mut value: Expr) -> DeclarationKind {
        let is_array =
            heading.result.as_ref().is_some_and(|ty| matches!(ty.kind, TypeExprKind::Array { .. }));
        if is_array && matches!(value.kind, ExprKind::Set(_)) {
            self.report(set_for_list(value.span));
            value.kind = ExprKind::Damaged;
        }

        let is_structure = matches!(value.kind, ExprKind::List(_) | ExprKind::Record(_));
        let is_table =
            is_structure || (is_array && matches!(value.kind, ExprKind::Parenthesized(_)));
        if R::NOTATION == Notation::Ratpas
            && heading.parameters.is_empty()
            && let Some(ty) = heading.result.take_if(|_| is_table)
        {
            let table = Initialized { name: heading.name, ty, value, is_variable: false };
            return DeclarationKind::Initialized(Box::new(table));
        }

        if is_structure {
            let text = "a list of values makes a table, and a table has no parameters";
            let help = "in a function, give a local variable its parts one by one, and make that the result";
            self.report(Diagnostic::new(codes::SYNTAX, value.span, text).help(help));
            value.kind = ExprKind::Damaged;
        }

        DeclarationKind::Routine(Box::new(Routine {
            heading,
            body: RoutineBody::Expression(value),
        }))
    }

    fn heading(&self, pair: Pair<R>) -> Built<Heading> {
        let kind = self.kind(&pair);
        let (span, mut parts) = self.open(pair);
        let mut heading = self.signature(
            self.ident(parts.expect()),
            kind != Kind::ProcedureHeading,
            span,
            parts,
        )?;
        heading.is_function &= kind != Kind::FormalRoutine || heading.result.is_some();
        Ok(heading)
    }

    /// A procedural type, which takes its first word for a name.
    pub(super) fn unnamed_heading(&self, span: Span, parts: Parts<R>) -> Built<Heading> {
        let is_function = parts.at(Token::Function);
        let word = if is_function { "function" } else { "procedure" };
        let name = self.implied(word, Span::new(span.start, span.start + word.len() as u32));
        self.signature(name, is_function, span, parts)
    }

    fn signature(
        &self,
        name: Ident,
        is_function: bool,
        span: Span,
        mut parts: Parts<R>,
    ) -> Built<Heading> {
        let groups = parts.next_if(Kind::Parameters).into_iter().flat_map(|list| self.parts(list));
        let parameters = collect(groups.map(|group| self.parameter_group(group)))?;
        let is_damaged = parts.next_if(Kind::DamagedParameters).is_some();
        let result =
            parts.next().filter(|_| is_function).map(|ty| self.type_expr(ty)).transpose()?;
        Ok(Heading { name, is_function, parameters, result, is_damaged, overloads: false, span })
    }

    fn parameter_group(&self, pair: Pair<R>) -> Built<ParameterGroup> {
        if self.kind(&pair) != Kind::ParameterGroup {
            let heading = self.nested(self.span(&pair), || self.heading(pair))?;
            return Ok(ParameterGroup::Routine(heading));
        }
        let (span, mut parts) = self.open(pair);
        // The word stands before the names in Pascal, and after them in Ratpas.
        let before_names = passing(&parts);
        let names = self.idents(parts.expect());
        let passing = before_names.or_else(|| passing(&parts)).unwrap_or(Passing::Value);
        let ty = match parts.next() {
            Some(ty) => self.type_expr(ty)?,
            None => TypeExpr { kind: TypeExprKind::Untyped, span: Span::point(span.end) },
        };
        let default = parts.next().map(|value| self.expression(value)).transpose()?;
        Ok(ParameterGroup::Data { names, passing, ty, default, span })
    }
}

fn set_for_list(set: Span) -> Diagnostic {
    let replace = |start, with: &str| Edit {
        span: Span::new(start, start + 1),
        replacement: with.to_owned(),
    };
    let text = "the values of a table stand between `(` and `)`; square brackets make a set";
    Diagnostic::new(codes::SYNTAX, set, text)
        .fix("use parentheses", vec![replace(set.start, "("), replace(set.end - 1, ")")])
}

fn passing<R: Grammar>(parts: &Parts<R>) -> Option<Passing> {
    const WORDS: [(Token, Passing); 4] = [
        (Token::Var, Passing::Var),
        (Token::Const, Passing::Const),
        (Token::Constref, Passing::Constref),
        (Token::Out, Passing::Out),
    ];
    WORDS.into_iter().find(|&(word, _)| parts.at(word)).map(|(_, passing)| passing)
}
