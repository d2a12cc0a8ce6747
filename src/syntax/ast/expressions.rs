//! Expressions and their operators.

use super::{Ident, NodeId};
use crate::source::{Language, Span};

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    pub id: NodeId,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// An integer literal, saturated if the digits are too many.
    Integer(i128),
    Real(f64),
    /// The bytes of a character or a string. Pieces such as `'a'#13^J` are joined.
    Text(Box<[u8]>),
    Nil,
    Designator(Designator),
    Set(Vec<SetMember>),
    Parenthesized(Box<Expr>),
    Unary(UnaryOperator, Box<Expr>),
    /// Operators of one level of the source language, applied from left to right.
    Chain(Box<Expr>, Vec<Link>),
    /// `@variable` or `@routine`.
    Address(Designator),
    /// A part of a value that has no name, such as `'abc'[i]` or `(s + t)[1]`.
    Selected(Box<Expr>, Vec<Suffix>),
    /// `first..last`. Only as a label of a case or a variant, or as the index of a slice.
    Range(Box<Expr>, Box<Expr>),
    /// An array's first value, `(1, 2)`. A list of one item reads as `Parenthesized`.
    List(Vec<Expr>),
    /// A record's first value, `(x: 1; y: 2)`.
    Record(Vec<FieldValue>),
    Damaged,
}

#[derive(Clone, Debug)]
pub struct FieldValue {
    pub field: Ident,
    pub value: Expr,
}

#[derive(Clone, Debug)]
pub struct Link {
    pub operator: Operator,
    pub operator_span: Span,
    pub operand: Expr,
}

#[derive(Clone, Debug)]
pub struct SetMember {
    pub first: Expr,
    pub last: Option<Expr>,
}

/// A name and what follows it: a constant, a variable, a call or a cast, as the checker will find.
#[derive(Clone, Debug)]
pub struct Designator {
    pub name: Ident,
    pub suffixes: Vec<Suffix>,
    pub span: Span,
    pub id: NodeId,
}

#[derive(Clone, Debug)]
pub struct Suffix {
    pub kind: SuffixKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum SuffixKind {
    /// A field, or an export of an imported file.
    Field(Ident),
    Index(Vec<Expr>),
    Arrow,
    Arguments(Vec<Argument>),
}

#[derive(Clone, Debug)]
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
    Xor,
    ShiftLeft,
    ShiftRight,
    Power,
    SymmetricDifference,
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
            Operator::Xor => "xor",
            Operator::ShiftLeft => "shl",
            Operator::ShiftRight => "shr",
            Operator::Power => "**",
            Operator::SymmetricDifference => "><",
        }
    }

    pub fn is_comparison(self) -> bool {
        self.precedence(Language::Pascal) == Precedence::Relational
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
            Operator::Add | Operator::Subtract | Operator::Or | Operator::Xor => Precedence::Adding,
            Operator::Multiply
            | Operator::Divide
            | Operator::Div
            | Operator::Mod
            | Operator::And
            | Operator::ShiftLeft
            | Operator::ShiftRight
            | Operator::SymmetricDifference => Precedence::Multiplying,
            Operator::Power => Precedence::Power,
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
    Power,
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

    /// The designator that this is, in parentheses or not.
    pub fn as_designator(&self) -> Option<&Designator> {
        let inner = &self.without_parentheses().kind;
        if let ExprKind::Designator(designator) = inner { Some(designator) } else { None }
    }

    /// Like `as_designator`, but without parentheses, as a variable that is passed must stand.
    pub fn as_place(&mut self) -> Option<&mut Designator> {
        if let ExprKind::Designator(place) = &mut self.kind { Some(place) } else { None }
    }
}

impl From<Designator> for Expr {
    fn from(designator: Designator) -> Expr {
        Expr { span: designator.span, id: designator.id, kind: ExprKind::Designator(designator) }
    }
}

impl Designator {
    /// The first name and the names that follow it after dots.
    pub fn dotted_names(&self) -> impl Iterator<Item = &Ident> {
        [&self.name].into_iter().chain(self.suffixes.iter().map_while(Suffix::field))
    }

    /// The arguments, if this is a call.
    pub fn arguments(&self) -> &[Argument] {
        match self.suffixes.first() {
            Some(Suffix { kind: SuffixKind::Arguments(arguments), .. }) => arguments,
            _ => &[],
        }
    }

    pub fn arguments_mut(&mut self) -> Option<&mut Vec<Argument>> {
        let first = &mut self.suffixes.first_mut()?.kind;
        if let SuffixKind::Arguments(arguments) = first { Some(arguments) } else { None }
    }
}

impl Suffix {
    pub fn field(&self) -> Option<&Ident> {
        if let SuffixKind::Field(name) = &self.kind { Some(name) } else { None }
    }
}
