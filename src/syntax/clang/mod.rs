//! Clang, on the shared tree. Its declarations and its `READ`, `WRITE` and `RETURN` are put in
//! Pascal's terms here, so the checker, the machine and the printer need know nothing of it.
//! Declarations are built here, and `statements` lowers the rest.

mod statements;

use pest::iterators::Pair;

use super::ast::{
    Block, Bounds, Declaration, DeclarationKind, ExprKind, Heading, ParameterGroup, Passing, Path,
    Routine, RoutineBody, TypeExpr, TypeExprKind,
};
use super::build::{Builder, Built};
use super::grammar::{Kind, Token, grammar};
use crate::source::Span;

grammar!(parser, Clang, ["src/syntax/clang/grammar.pest"], super::main_block);

pub use parser::Rule;

#[rustfmt::skip]
pub const RESERVED_WORDS: &[&str] = &[
    "begin", "const", "do", "end", "function", "if", "procedure", "program", "read", "return",
    "then", "var", "while", "write",
];

/// What a block is the body of.
#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Function,
    Other,
}

struct Clang<'b, 'a> {
    builder: &'b Builder<'a, Rule>,
    /// In lower case, the name of every function in the file.
    functions: Vec<String>,
}

fn main_block(builder: &Builder<Rule>, pair: Pair<Rule>) -> Built<Block> {
    let headings = pair
        .clone()
        .into_inner()
        .flatten()
        .filter(|inner| builder.kind(inner) == Kind::FunctionHeading);
    let functions =
        headings.map(|heading| builder.open(heading).1.expect().as_str().to_lowercase()).collect();
    Clang { builder, functions }.block(pair, Owner::Other)
}

impl Clang<'_, '_> {
    fn block(&self, pair: Pair<Rule>, owner: Owner) -> Built<Block> {
        let (span, parts) = self.builder.open(pair);
        let mut block = Block { span, ..Block::default() };
        for part in parts {
            match self.builder.kind(&part) {
                Kind::Statements => block.body = self.builder.statements(part)?,
                Kind::Routine => {
                    block.declarations.push(self.builder.nested(span, || self.routine(part))?)
                }
                Kind::Variables => block.declarations.push(self.variable(part)?),
                _ => block.declarations.push(self.builder.declaration(part)?),
            }
        }
        self.lower_body(&mut block, owner)?;
        Ok(block)
    }

    fn integer_path(&self, span: Span) -> Path {
        Path { qualifiers: Vec::new(), name: self.builder.implied("integer", span) }
    }

    fn integer(&self, span: Span) -> TypeExpr {
        TypeExpr { kind: TypeExprKind::Named(self.integer_path(span)), span }
    }

    /// `A[3]` is an array with the indices 0 to 3.
    fn variable(&self, pair: Pair<Rule>) -> Built<Declaration> {
        let (span, mut parts) = self.builder.open(pair);
        let name = self.builder.ident(parts.expect());
        let mut ty = self.integer(Span::point(span.end));
        if let Some(last) = parts.next() {
            let last = self.builder.expression(last)?;
            let first = self.builder.node(ExprKind::Integer(0), Span::point(last.span.start));
            let index = TypeExpr {
                span: last.span,
                kind: TypeExprKind::Subrange(Box::new(first), Box::new(last)),
            };
            ty = TypeExpr {
                kind: TypeExprKind::Array {
                    packed: false,
                    indices: vec![index],
                    element: Box::new(ty),
                },
                span,
            };
        }
        Ok(Declaration { kind: DeclarationKind::Variables { names: vec![name], ty }, span })
    }

    fn routine(&self, pair: Pair<Rule>) -> Built<Declaration> {
        let (span, mut parts) = self.builder.open(pair);
        let heading = parts.expect();
        let is_function = self.builder.kind(&heading) == Kind::FunctionHeading;
        let (heading_span, mut heading) = self.builder.open(heading);
        let name = self.builder.ident(heading.expect());

        let groups = heading.next().into_iter().flat_map(|list| self.builder.open(list).1);
        let parameters = groups.map(|group| self.parameter(group)).collect();
        let result = is_function.then(|| self.integer(Span::point(heading_span.end)));
        let heading = Heading {
            name,
            is_function,
            parameters,
            result,
            is_damaged: false,
            overloads: false,
            span: heading_span,
        };

        let body = RoutineBody::Block(
            self.block(parts.expect(), if is_function { Owner::Function } else { Owner::Other })?,
        );
        Ok(Declaration {
            kind: DeclarationKind::Routine(Box::new(Routine { heading, body })),
            span,
        })
    }

    /// An open array is a conformant array, passed by reference.
    fn parameter(&self, pair: Pair<Rule>) -> ParameterGroup {
        let (span, mut parts) = self.builder.open(pair);
        let is_var = parts.at(Token::Var);
        let name = parts.expect();
        let end = Span::point(span.end);
        let (mut ty, is_open) = (self.integer(end), parts.next().is_some());
        if is_open {
            let [low, high] = ["low", "high"]
                .map(|bound| self.builder.implied(&format!("{}_{bound}", name.as_str()), end));
            let bounds = vec![Bounds { low, high, index: self.integer_path(end) }];
            ty = TypeExpr {
                kind: TypeExprKind::Conformant { packed: false, bounds, element: Box::new(ty) },
                span,
            };
        }
        ParameterGroup::Data {
            names: vec![self.builder.ident(name)],
            passing: if is_var || is_open { Passing::Var } else { Passing::Value },
            ty,
            default: None,
            span,
        }
    }
}
