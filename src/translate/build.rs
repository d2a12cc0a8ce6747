//! Makes the nodes that a rewrite adds to the tree.

use crate::source::{NOWHERE, Span};
use crate::syntax::ast::{
    Argument, Declaration, DeclarationKind, Designator, Expr, ExprKind, Ident, IfArm, Initialized,
    Link, NodeId, Operator, Otherwise, ParameterGroup, Passing, Path, Statement, StatementKind,
    Suffix, SuffixKind, TypeExpr, TypeExprKind, UnaryOperator,
};
use crate::syntax::visit::splice;

pub fn expression(kind: ExprKind) -> Expr {
    Expr { kind, span: NOWHERE, id: NodeId::ADDED }
}

/// Moves an expression out of the tree. Something else is about to take its place.
pub fn take(expr: &mut Expr) -> Expr {
    Expr { kind: std::mem::replace(&mut expr.kind, ExprKind::Damaged), ..*expr }
}

pub fn integer(value: impl Into<i128>) -> Expr {
    match value.into() {
        negative @ ..0 => unary(UnaryOperator::Minus, expression(ExprKind::Integer(-negative))),
        value => expression(ExprKind::Integer(value)),
    }
}

pub fn text(bytes: &[u8]) -> Expr {
    expression(ExprKind::Text(bytes.into()))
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

/// Operands with one operator between them all.
pub fn joined(operands: impl IntoIterator<Item = Expr>, operator: Operator) -> Option<Expr> {
    let mut operands = operands.into_iter();
    let first = operands.next()?;
    Some(chain(
        first,
        operands.map(|operand| Link { operator, operator_span: NOWHERE, operand }).collect(),
    ))
}

/// Replaces the operators of a chain that are marked, each by something made of its two operands.
pub fn relink(whole: &mut Expr, marked: &[bool], mut replace: impl FnMut(Expr, Link) -> Expr) {
    if marked.contains(&true)
        && let ExprKind::Chain(first, links) = take(whole).kind
    {
        let (mut left, mut kept) = (*first, Vec::new());
        for (link, &is_marked) in links.into_iter().zip(marked) {
            match is_marked {
                true => left = replace(chain(left, std::mem::take(&mut kept)), link),
                false => kept.push(link),
            }
        }
        whole.kind = chain(left, kept).kind;
    }
}

pub fn variable(name: Ident) -> Designator {
    Designator { name, suffixes: Vec::new(), span: NOWHERE, id: NodeId::ADDED }
}

pub fn name(name: Ident) -> Expr {
    variable(name).into()
}

pub fn suffixed(mut designator: Designator, kind: SuffixKind) -> Designator {
    designator.suffixes.push(Suffix { kind, span: NOWHERE });
    Designator { span: NOWHERE, id: NodeId::ADDED, ..designator }
}

pub fn element(array: Designator, index: Expr) -> Expr {
    suffixed(array, SuffixKind::Index(vec![index])).into()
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
    applied(function, values.into_iter().map(argument).collect()).into()
}

pub fn statement(kind: StatementKind) -> Statement {
    Statement { kind, span: NOWHERE }
}

pub fn call_statement(routine: Ident, values: impl IntoIterator<Item = Expr>) -> Statement {
    statement(StatementKind::Call(applied(routine, values.into_iter().map(argument).collect())))
}

/// Moves a statement out of the tree. Something else is about to take its place.
pub fn take_statement(from: &mut Statement) -> Statement {
    std::mem::replace(from, statement(StatementKind::Empty))
}

pub fn assign(target: Designator, value: Expr) -> Statement {
    statement(StatementKind::Assign { target, value })
}

pub fn set(name: Ident, value: Expr) -> Statement {
    assign(variable(name), value)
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

/// Puts statements before one, and after the comments that lead up to it.
pub fn precede(target: &mut Statement, mut earlier: Vec<Statement>) {
    if !earlier.is_empty() {
        let start = Span::point(target.span.start);
        earlier.insert(0, Statement { kind: StatementKind::Empty, span: start });
        earlier.push(take_statement(target));
        *target = group(earlier);
    }
}

/// Puts several statements in the place of one. The last takes over its comments.
pub fn replace(target: &mut Statement, mut statements: Vec<Statement>) {
    target.kind = statements.pop().map_or(StatementKind::Empty, |last| last.kind);
    precede(target, statements);
}

/// Lets a statement run only if a condition holds.
pub fn guard(target: &mut Statement, condition: Expr) {
    let (span, body) = (target.span, take_statement(target));
    let arms = vec![IfArm { keyword: span, condition, body }];
    *target = Statement { kind: StatementKind::If { arms, otherwise: None }, span };
}

/// Adds a statement to the start of a loop's body.
pub fn prepend(body: &mut Statement, first: Statement) {
    match &mut body.kind {
        StatementKind::Group(statements) => statements.insert(0, first),
        _ => *body = group(vec![first, take_statement(body)]),
    }
}

/// Adds statements to the end of a loop's or an arm's body.
pub fn append(body: &mut Statement, later: Vec<Statement>) {
    match &mut body.kind {
        StatementKind::Group(statements) => statements.extend(later),
        _ => *body = group([take_statement(body)].into_iter().chain(later).collect()),
    }
}

pub fn type_expr(kind: TypeExprKind) -> TypeExpr {
    TypeExpr { kind, span: NOWHERE }
}

pub fn named_type(name: Ident) -> TypeExpr {
    type_expr(TypeExprKind::Named(Path { qualifiers: Vec::new(), name }))
}

/// A constant with a type, such as an array of values.
pub fn table(name: Ident, ty: TypeExpr, value: Expr) -> Declaration {
    let table = Initialized { name, ty, value, is_variable: false };
    declaration(DeclarationKind::Initialized(table.into()))
}

pub fn parameters(names: Vec<Ident>, ty: TypeExpr, span: Span) -> ParameterGroup {
    ParameterGroup::Data { names, passing: Passing::Value, ty, default: None, span }
}

pub fn variables(names: Vec<Ident>, ty: TypeExpr) -> Declaration {
    declaration(DeclarationKind::Variables { names, ty })
}

pub fn declaration(kind: DeclarationKind) -> Declaration {
    Declaration { kind, span: NOWHERE }
}
