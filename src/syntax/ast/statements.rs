//! Statements.

use super::{Designator, Expr, Ident, Label, Link};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    Assign {
        target: Designator,
        value: Expr,
    },
    /// `target += operand` and its kin.
    Update {
        target: Designator,
        change: Box<Link>,
    },
    Call(Designator),
    If {
        arms: Vec<IfArm>,
        otherwise: Option<Box<Otherwise>>,
    },
    Case {
        selector: Expr,
        arms: Vec<CaseArm>,
    },
    While {
        condition: Expr,
        body: Box<Statement>,
    },
    Repeat {
        body: Vec<Statement>,
        condition: Expr,
    },
    For(Box<ForLoop>),
    ForIn(Box<ForIn>),
    With {
        records: Vec<Designator>,
        body: Box<Statement>,
    },
    /// `begin ... end` or `{ ... }`.
    Group(Vec<Statement>),
    Labelled {
        label: Label,
        body: Box<Statement>,
    },
    Goto(Label),
    /// Clang's `RETURN`, which `clang` replaces before the checker sees it.
    Return(Option<Expr>),
    Skip,
    Abort,
    Empty,
    Damaged,
}

#[derive(Clone, Debug)]
pub struct IfArm {
    /// The `if` or `elif`; in Pascal's `else if`, both words.
    pub keyword: Span,
    pub condition: Expr,
    pub body: Statement,
}

#[derive(Clone, Debug)]
pub struct Otherwise {
    /// The `else`.
    pub keyword: Span,
    pub body: Statement,
}

#[derive(Clone, Debug)]
pub struct CaseArm {
    /// The default arm, which is the last, has no labels. Several statements there are one `Group`.
    pub labels: Vec<Expr>,
    pub body: Statement,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct ForLoop {
    pub variable: Ident,
    pub first: Expr,
    pub last: Expr,
    pub downward: bool,
    pub body: Statement,
}

#[derive(Clone, Debug)]
pub struct ForIn {
    pub variable: Ident,
    /// An array, a string, a set, or the name of an ordinal type.
    pub collection: Expr,
    pub body: Statement,
}

impl CaseArm {
    /// Whether the arm is the one after `else` or `otherwise`.
    pub fn is_default(&self) -> bool {
        self.labels.is_empty()
    }
}

impl Statement {
    /// Whether the statement is one of the paper's basic statements, which hold no others.
    pub fn is_basic(&self) -> bool {
        !matches!(self.kind, StatementKind::Group(_) | StatementKind::Repeat { .. })
            && self.children().is_empty()
    }

    /// The variable and the body of either kind of `for` loop.
    pub fn loop_variable_and_body(&self) -> Option<(&Ident, &Statement)> {
        match &self.kind {
            StatementKind::For(for_loop) => Some((&for_loop.variable, &for_loop.body)),
            StatementKind::ForIn(for_in) => Some((&for_in.variable, &for_in.body)),
            _ => None,
        }
    }

    /// The statement that ends this one without a closing word or brace after it.
    pub fn open_end(&self) -> Option<&Statement> {
        match self.kind {
            StatementKind::Group(_) | StatementKind::Repeat { .. } => None,
            _ => self.children().pop(),
        }
    }

    /// Whether, in Pascal, an `else` after this statement would belong to an `if` inside it.
    pub fn ends_in_open_if(&self) -> bool {
        match self.kind {
            StatementKind::If { otherwise: None, .. } => true,
            StatementKind::Case { .. } => false,
            _ => self.open_end().is_some_and(Statement::ends_in_open_if),
        }
    }
}
