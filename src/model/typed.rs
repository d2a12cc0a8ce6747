//! Statements and expressions after checking: every name is a symbol and every value has a type.

use std::sync::Arc;

use super::{LabelId, StandardFunction, StandardProcedure, SymbolId, TypeId, VariantRef, WithId};
use crate::source::Span;

pub use crate::syntax::ast::Operator;

#[derive(Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum StatementKind {
    Assign(Place, Expr),
    Call(Call),
    Standard(Box<Standard>),
    Sequence(Vec<Statement>),
    If { arms: Vec<(Expr, Statement)>, otherwise: Option<Box<Statement>> },
    Case { selector: Expr, arms: Vec<(Vec<i64>, Statement)> },
    While(Expr, Box<Statement>),
    Repeat(Box<Statement>, Expr),
    For(Box<ForLoop>),
    With(WithId, Place, Box<Statement>),
    Labelled(LabelId, Box<Statement>),
    Goto(LabelId),
    Abort,
}

#[derive(Debug)]
pub struct ForLoop {
    pub variable: SymbolId,
    pub first: Expr,
    pub last: Expr,
    pub downward: bool,
    pub body: Statement,
}

/// A call of a predeclared procedure.
#[derive(Debug)]
pub enum Standard {
    Read {
        file: Place,
        targets: Vec<Place>,
        line: bool,
    },
    Write {
        file: Place,
        items: Vec<WriteItem>,
        line: bool,
    },
    /// `page`, `get`, `put`, `reset` or `rewrite`.
    File(StandardProcedure, Place),
    New(Place, Vec<VariantRef>),
    Dispose(Expr, Vec<VariantRef>),
    Transfer {
        unpacked: Place,
        start: Expr,
        packed: Place,
        to_packed: bool,
    },
}

#[derive(Debug)]
pub struct WriteItem {
    pub value: Expr,
    /// The width and the decimal places, as far as they are given.
    pub format: Vec<Expr>,
}

#[derive(Debug)]
pub struct Call {
    /// A routine or a formal routine.
    pub callee: SymbolId,
    pub arguments: Vec<Argument>,
    pub span: Span,
}

#[derive(Debug)]
pub enum Argument {
    Value(Expr),
    Reference(Place),
    Routine(SymbolId),
}

/// A variable, or a part of one.
#[derive(Debug)]
pub struct Place {
    pub root: Root,
    pub root_span: Span,
    pub steps: Vec<Step>,
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Root {
    Variable(SymbolId),
    With(WithId),
}

#[derive(Debug)]
pub struct Step {
    pub kind: StepKind,
    /// The type before this step.
    pub from: TypeId,
    /// The text from the start of the place to the end of this step.
    pub span: Span,
}

#[derive(Debug)]
pub enum StepKind {
    Field(SymbolId),
    Index(Box<Expr>),
    /// Follows a pointer.
    Target,
    /// The buffer variable of a file.
    Buffer,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    Ordinal(i64),
    Real(f64),
    Text(Arc<str>),
    Nil,
    Variable(Place),
    Call(Call),
    /// For `eof` and `eoln` the argument is the file variable.
    Function(StandardFunction, Box<Expr>),
    Set(Vec<(Expr, Option<Expr>)>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    ToReal(Box<Expr>),
    /// Operators applied from left to right.
    Chain(Box<Expr>, Vec<Link>),
    Error,
}

#[derive(Debug)]
pub struct Link {
    pub operator: Operator,
    pub operands: Operands,
    /// The value so far is an integer that must become a real first.
    pub left_to_real: bool,
    pub operand: Expr,
    /// The text from the start of the chain to the end of this operand.
    pub span: Span,
}

/// What an operator works on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operands {
    Ordinals,
    Reals,
    Booleans,
    Pointers,
    Strings,
    Sets,
    /// A value and a set.
    Member,
}

impl Place {
    /// The variable, if the place is the whole of one.
    pub fn entire(&self) -> Option<SymbolId> {
        match self.root {
            Root::Variable(variable) if self.steps.is_empty() => Some(variable),
            _ => None,
        }
    }

    /// The field that the last step selects.
    pub fn last_field(&self) -> Option<SymbolId> {
        match self.steps.last()?.kind {
            StepKind::Field(field) => Some(field),
            _ => None,
        }
    }

    /// The last variable or field that the place names.
    pub fn holder(&self) -> Option<SymbolId> {
        let field = self.steps.iter().rev().find_map(|step| match step.kind {
            StepKind::Field(field) => Some(field),
            _ => None,
        });
        field.or(if let Root::Variable(variable) = self.root { Some(variable) } else { None })
    }

    pub fn follows_pointer(&self) -> bool {
        self.steps.iter().any(|step| matches!(step.kind, StepKind::Target))
    }

    pub fn indices(&self) -> impl Iterator<Item = &Expr> {
        self.steps.iter().filter_map(|step| match &step.kind {
            StepKind::Index(index) => Some(&**index),
            _ => None,
        })
    }

    pub fn has_call(&self) -> bool {
        self.indices().any(Expr::has_call)
    }
}

impl Argument {
    /// The type and the text of a value or a variable.
    pub fn type_and_span(&self) -> Option<(TypeId, Span)> {
        match self {
            Argument::Value(Expr { ty, span, .. })
            | Argument::Reference(Place { ty, span, .. }) => Some((*ty, *span)),
            Argument::Routine(_) => None,
        }
    }
}

impl Call {
    /// The expressions that are evaluated to make the call.
    pub fn operands(&self) -> impl Iterator<Item = &Expr> {
        self.arguments.iter().flat_map(|argument| match argument {
            Argument::Value(value) => vec![value],
            Argument::Reference(place) => place.indices().collect(),
            Argument::Routine(_) => Vec::new(),
        })
    }
}

impl Expr {
    /// The expressions directly inside this one, in order of evaluation.
    pub fn operands(&self) -> Vec<&Expr> {
        match &self.kind {
            ExprKind::Variable(place) => place.indices().collect(),
            ExprKind::Call(call) => call.operands().collect(),
            ExprKind::Function(_, inner)
            | ExprKind::Negate(inner)
            | ExprKind::Not(inner)
            | ExprKind::ToReal(inner) => vec![inner],
            ExprKind::Set(members) => {
                members.iter().flat_map(|(first, last)| [first].into_iter().chain(last)).collect()
            }
            ExprKind::Chain(first, links) => {
                [&**first].into_iter().chain(links.iter().map(|link| &link.operand)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Whether evaluating this runs any of the user's routines.
    pub fn has_call(&self) -> bool {
        matches!(self.kind, ExprKind::Call(_)) || self.operands().into_iter().any(Expr::has_call)
    }
}

impl Statement {
    /// The pointer, if this is a call of `dispose`.
    pub fn disposes(&self) -> Option<&Expr> {
        match &self.kind {
            StatementKind::Standard(call) if let Standard::Dispose(pointer, _) = &**call => {
                Some(pointer)
            }
            _ => None,
        }
    }

    /// The statements directly inside this one.
    pub fn children(&self) -> Vec<&Statement> {
        match &self.kind {
            StatementKind::Sequence(statements) => statements.iter().collect(),
            StatementKind::If { arms, otherwise } => {
                arms.iter().map(|(_, body)| body).chain(otherwise.as_deref()).collect()
            }
            StatementKind::Case { arms, .. } => arms.iter().map(|(_, body)| body).collect(),
            StatementKind::For(for_loop) => vec![&for_loop.body],
            StatementKind::While(_, body)
            | StatementKind::Repeat(body, _)
            | StatementKind::With(_, _, body)
            | StatementKind::Labelled(_, body) => vec![body],
            _ => Vec::new(),
        }
    }

    /// The expressions that this statement evaluates itself, not those of its children.
    pub fn operands(&self) -> Vec<&Expr> {
        let indices = self.targets().into_iter().flat_map(Place::indices);
        let own: Vec<&Expr> = match &self.kind {
            StatementKind::Call(call) => call.operands().collect(),
            StatementKind::If { arms, .. } => arms.iter().map(|(condition, _)| condition).collect(),
            StatementKind::Assign(_, value)
            | StatementKind::Case { selector: value, .. }
            | StatementKind::While(value, _)
            | StatementKind::Repeat(_, value) => vec![value],
            StatementKind::For(for_loop) => vec![&for_loop.first, &for_loop.last],
            StatementKind::Standard(standard) => match &**standard {
                Standard::Write { items, .. } => {
                    items.iter().flat_map(|i| [&i.value].into_iter().chain(&i.format)).collect()
                }
                Standard::Dispose(value, _) => vec![value],
                Standard::Transfer { unpacked, start, packed, to_packed } => {
                    let source = if *to_packed { unpacked } else { packed };
                    source.indices().chain([start]).collect()
                }
                _ => Vec::new(),
            },
            _ => Vec::new(),
        };
        own.into_iter().chain(indices).collect()
    }

    /// The places that this statement may change itself, other than through a call.
    pub fn targets(&self) -> Vec<&Place> {
        match &self.kind {
            StatementKind::Assign(place, _) | StatementKind::With(_, place, _) => vec![place],
            StatementKind::Standard(standard) => match &**standard {
                Standard::Read { file, targets, .. } => [file].into_iter().chain(targets).collect(),
                Standard::Write { file, .. } | Standard::File(_, file) => vec![file],
                Standard::New(pointer, _) => vec![pointer],
                Standard::Transfer { packed, to_packed: true, .. } => vec![packed],
                Standard::Transfer { unpacked, .. } => vec![unpacked],
                Standard::Dispose(..) => Vec::new(),
            },
            _ => Vec::new(),
        }
    }
}
