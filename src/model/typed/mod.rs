//! Statements and expressions after checking: every name is a symbol and every value has a type.
//! Begin with `StatementKind`. `parts` takes each node apart, for every walk.

mod expressions;
mod parts;
mod whole;

use std::ops::RangeInclusive;

use super::{LabelId, SymbolId, VariantRef, WithId};
use crate::library::Builtin;
use crate::source::Span;

pub use crate::syntax::ast::Operator;
pub use expressions::{
    Argument, Call, Callee, Expr, ExprKind, LibraryCall, Link, Operands, Place, Projection,
    ProjectionKind, Root,
};
pub use parts::Node;

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    Assign(Place, Expr),
    /// Gives a variable its first value. What `Initial` leaves out is zero.
    Initialize(Place, Initial),
    Call(Call),
    Library(LibraryCall),
    /// Calls a function and drops its result.
    Discard(Expr),
    Standard(Box<Standard>),
    Sequence(Vec<Statement>),
    If {
        arms: Vec<(Expr, Statement)>,
        otherwise: Option<Box<Statement>>,
    },
    Case {
        selector: Expr,
        arms: Vec<(Vec<RangeInclusive<i64>>, Statement)>,
        otherwise: Option<Box<Statement>>,
    },
    While(Expr, Box<Statement>),
    Repeat(Box<Statement>, Expr),
    For(Box<ForLoop>),
    ForIn(Box<ForIn>),
    /// Finds a place once, for `Root::With`. It is a record unless the checker has made the
    /// statement, as it does for `inc(a[f])`.
    With(WithId, Place, Box<Statement>),
    Labelled(LabelId, Box<Statement>),
    Goto(LabelId),
    /// Leaves the routine, or ends the main program.
    Exit,
    Break,
    Continue,
    Abort,
}

#[derive(Clone, Debug)]
pub enum Initial {
    Value(Expr),
    Elements(Vec<Initial>),
    Fields(Vec<(SymbolId, Initial)>),
}

#[derive(Clone, Debug)]
pub struct ForIn {
    pub variable: SymbolId,
    /// An array of any kind, a string or a set. Each element is assigned to the variable.
    pub over: Expr,
    pub body: Statement,
}

#[derive(Clone, Debug)]
pub struct ForLoop {
    pub variable: SymbolId,
    pub first: Expr,
    pub last: Expr,
    pub downward: bool,
    pub body: Statement,
}

/// A call of one of the procedures of ISO 7185. `checks_io` is false under `{$I-}`.
#[derive(Clone, Debug)]
pub enum Standard {
    Read {
        file: Place,
        targets: Vec<Place>,
        line: bool,
        checks_io: bool,
    },
    Write {
        file: Place,
        items: Vec<WriteItem>,
        line: bool,
        checks_io: bool,
    },
    /// `page`, `get`, `put`, `reset` or `rewrite`.
    File {
        routine: Builtin,
        file: Place,
        checks_io: bool,
    },
    New(Place, Vec<VariantRef>),
    Dispose(Expr, Vec<VariantRef>),
    Transfer {
        unpacked: Place,
        start: Expr,
        packed: Place,
        to_packed: bool,
    },
}

#[derive(Clone, Debug)]
pub struct WriteItem {
    pub value: Expr,
    /// The width and the decimal places, as far as they are given.
    pub format: Vec<Expr>,
}
