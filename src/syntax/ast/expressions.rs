//! Expressions and their operators.

use super::*;

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    /// Saturated if the digits are too many.
    Integer(i64),
    Real(f64),
    /// A character or a string, without its quotes.
    Text(Box<str>),
    Nil,
    Designator(Designator),
    Set(Vec<SetMember>),
    Parenthesized(Box<Expr>),
    Unary(UnaryOperator, Box<Expr>),
    /// Operators of one level of the source language, applied from left to right.
    Chain(Box<Expr>, Vec<Link>),
    Damaged,
}

#[derive(Debug)]
pub struct Link {
    pub operator: Operator,
    pub operator_span: Span,
    pub operand: Expr,
}

#[derive(Debug)]
pub struct SetMember {
    pub first: Expr,
    pub last: Option<Expr>,
}

/// A name and what follows it: a constant, a variable or a call, as the checker will find.
#[derive(Debug)]
pub struct Designator {
    pub name: Ident,
    pub suffixes: Vec<Suffix>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Suffix {
    pub kind: SuffixKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum SuffixKind {
    /// A field, or an export of an imported file.
    Field(Ident),
    Index(Vec<Expr>),
    Arrow,
    Arguments(Vec<Argument>),
}

#[derive(Debug)]
pub struct Argument {
    pub value: Expr,
    /// The width and the decimal places, as far as they are given.
    pub format: Vec<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOperator {
    Plus,
    Minus,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Div,
    Mod,
    And,
    Or,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    In,
}

impl UnaryOperator {
    pub fn text(self) -> &'static str {
        match self {
            UnaryOperator::Plus => "+",
            UnaryOperator::Minus => "-",
            UnaryOperator::Not => "not",
        }
    }
}

impl Operator {
    pub fn text(self) -> &'static str {
        match self {
            Operator::Add => "+",
            Operator::Subtract => "-",
            Operator::Multiply => "*",
            Operator::Divide => "/",
            Operator::Div => "div",
            Operator::Mod => "mod",
            Operator::And => "and",
            Operator::Or => "or",
            Operator::Equal => "=",
            Operator::NotEqual => "<>",
            Operator::Less => "<",
            Operator::LessEqual => "<=",
            Operator::Greater => ">",
            Operator::GreaterEqual => ">=",
            Operator::In => "in",
        }
    }

    /// Whether a comparison is true of operands in this order.
    pub fn accepts(self, order: std::cmp::Ordering) -> bool {
        match self {
            Operator::Equal => order.is_eq(),
            Operator::NotEqual => order.is_ne(),
            Operator::Less => order.is_lt(),
            Operator::LessEqual => order.is_le(),
            Operator::Greater => order.is_gt(),
            Operator::GreaterEqual => order.is_ge(),
            _ => false,
        }
    }

    pub fn precedence(self, language: Language) -> Precedence {
        match self {
            Operator::And | Operator::Or if language == Language::Ratpas => Precedence::Logical,
            Operator::Add | Operator::Subtract | Operator::Or => Precedence::Adding,
            Operator::Multiply
            | Operator::Divide
            | Operator::Div
            | Operator::Mod
            | Operator::And => Precedence::Multiplying,
            _ => Precedence::Relational,
        }
    }
}

/// How tightly an operator binds, loosest first. The first two levels are Ratpas's alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Logical,
    Negation,
    Relational,
    Adding,
    Multiplying,
    Factor,
}

impl Expr {
    pub fn without_parentheses(&self) -> &Expr {
        let mut inner = self;
        while let ExprKind::Parenthesized(next) = &inner.kind {
            inner = next;
        }
        inner
    }
}
