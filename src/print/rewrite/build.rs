//! Makes the nodes that a rewrite adds to the tree.

use crate::print::page::NOWHERE;
use crate::source::Span;
use crate::syntax::ast::{
    Argument, Declaration, DeclarationKind, Designator, Expr, ExprKind, Ident, IfArm, Link,
    Operator, Otherwise, Path, Statement, StatementKind, Suffix, SuffixKind, TypeExpr, TypeKind,
    UnaryOperator,
};

pub fn expression(kind: ExprKind) -> Expr {
    Expr { kind, span: NOWHERE }
}

/// Moves an expression out of the tree. Something else is about to take its place.
pub fn take(expr: &mut Expr) -> Expr {
    Expr { kind: std::mem::replace(&mut expr.kind, ExprKind::Damaged), span: expr.span }
}

pub fn unary(operator: UnaryOperator, operand: Expr) -> Expr {
    expression(ExprKind::Unary(operator, Box::new(operand)))
}

pub fn binary(left: Expr, operator: Operator, operand: Expr) -> Expr {
    chain(left, vec![Link { operator, operator_span: NOWHERE, operand }])
}

pub fn chain(first: Expr, links: Vec<Link>) -> Expr {
    if links.is_empty() { first } else { expression(ExprKind::Chain(Box::new(first), links)) }
}

pub fn variable(name: Ident) -> Designator {
    Designator { name, suffixes: Vec::new(), span: NOWHERE }
}

pub fn value(designator: Designator) -> Expr {
    Expr { span: designator.span, kind: ExprKind::Designator(designator) }
}

pub fn name(name: Ident) -> Expr {
    value(variable(name))
}

pub fn suffixed(mut designator: Designator, kind: SuffixKind) -> Designator {
    designator.suffixes.push(Suffix { kind, span: NOWHERE });
    Designator { span: NOWHERE, ..designator }
}

pub fn argument(value: Expr) -> Argument {
    Argument { value, format: Vec::new() }
}

pub fn applied(routine: Ident, arguments: Vec<Argument>) -> Designator {
    match arguments.is_empty() {
        true => variable(routine),
        false => suffixed(variable(routine), SuffixKind::Arguments(arguments)),
    }
}

pub fn call(function: Ident, values: impl IntoIterator<Item = Expr>) -> Expr {
    value(applied(function, values.into_iter().map(argument).collect()))
}

pub fn statement(kind: StatementKind) -> Statement {
    Statement { kind, span: NOWHERE }
}

/// Moves a statement out of the tree. Something else is about to take its place.
pub fn take_statement(from: &mut Statement) -> Statement {
    std::mem::replace(from, statement(StatementKind::Empty))
}

pub fn assign(target: Designator, value: Expr) -> Statement {
    statement(StatementKind::Assign { target, value })
}

pub fn if_then(condition: Expr, body: Statement, otherwise: Option<Statement>) -> Statement {
    statement(StatementKind::If {
        arms: vec![IfArm { keyword: NOWHERE, condition, body }],
        otherwise: otherwise.map(|body| Box::new(Otherwise { keyword: NOWHERE, body })),
    })
}

/// Statements as one. In a sequence they will stand without `begin` and `end`.
pub fn group(statements: Vec<Statement>) -> Statement {
    match <[_; 1]>::try_from(statements) {
        Ok([only]) => only,
        Err(mut statements) => {
            splice(&mut statements);
            statement(StatementKind::Group(statements))
        }
    }
}

/// Opens the groups that rewrites have put into a sequence.
pub fn splice(statements: &mut Vec<Statement>) {
    let opened = std::mem::take(statements).into_iter().flat_map(|inner| match inner.kind {
        StatementKind::Group(statements) if inner.span == NOWHERE => statements,
        _ => vec![inner],
    });
    *statements = opened.collect();
}

/// Puts statements before one, and after the comments that lead up to it.
pub fn precede(target: &mut Statement, mut earlier: Vec<Statement>) {
    if !earlier.is_empty() {
        let start = Span::new(target.span.start, target.span.start);
        earlier.insert(0, Statement { kind: StatementKind::Empty, span: start });
        earlier.push(take_statement(target));
        *target = group(earlier);
    }
}

/// Adds statements to the end of a loop's or an arm's body.
pub fn append(body: &mut Statement, later: Vec<Statement>) {
    match &mut body.kind {
        StatementKind::Group(statements) => statements.extend(later),
        _ => *body = group([take_statement(body)].into_iter().chain(later).collect()),
    }
}

pub fn named_type(name: Ident) -> TypeExpr {
    TypeExpr { kind: TypeKind::Named(Path { qualifiers: Vec::new(), name }), span: NOWHERE }
}

pub fn variables(names: Vec<Ident>, ty: TypeExpr) -> Declaration {
    Declaration { kind: DeclarationKind::Variables { names, ty }, span: NOWHERE }
}
