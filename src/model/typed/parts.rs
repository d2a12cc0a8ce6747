//! What a statement or an expression is made of, for the passes that walk them.

use super::Expr;
use super::{
    Argument, Call, Callee, ExprKind, Initial, LibraryCall, Place, ProjectionKind, Root, Standard,
    Statement, StatementKind,
};
use crate::library::Effect;
use crate::model::{SymbolId, TypeId};
use crate::source::Span;

impl Place {
    pub fn into_value(self) -> Expr {
        match self.root {
            Root::Value(value) if self.projections.is_empty() => *value,
            _ => Expr { ty: self.ty, span: self.span, kind: ExprKind::Variable(self) },
        }
    }

    /// The variable, if the place is the whole of one.
    pub fn entire(&self) -> Option<SymbolId> {
        match self.root {
            Root::Variable(variable) if self.projections.is_empty() => Some(variable),
            _ => None,
        }
    }

    /// The field that the last step selects.
    pub fn last_field(&self) -> Option<SymbolId> {
        match self.projections.last()?.kind {
            ProjectionKind::Field(field) => Some(field),
            _ => None,
        }
    }

    /// The last variable or field that the place names.
    pub fn holder(&self) -> Option<SymbolId> {
        let field = self.projections.iter().rev().find_map(|step| match step.kind {
            ProjectionKind::Field(field) => Some(field),
            _ => None,
        });
        field.or(if let Root::Variable(variable) = self.root { Some(variable) } else { None })
    }

    pub fn follows_pointer(&self) -> bool {
        self.projections.iter().any(|step| matches!(step.kind, ProjectionKind::Deref))
    }

    /// The expressions that are evaluated to find the place.
    pub fn indices(&self) -> impl Iterator<Item = &Expr> {
        let root = if let Root::Value(value) = &self.root { Some(&**value) } else { None };
        root.into_iter().chain(self.projections.iter().filter_map(|step| match &step.kind {
            ProjectionKind::Index(index) => Some(&**index),
            _ => None,
        }))
    }

    pub fn has_call(&self) -> bool {
        self.indices().any(Expr::has_call)
    }
}

impl Argument {
    fn operands(&self) -> Vec<&Expr> {
        match self {
            Argument::Value(value) => vec![value],
            Argument::Reference(place) => place.indices().collect(),
            Argument::Routine(_) => Vec::new(),
        }
    }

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
        let callee = if let Callee::Value(value) = &self.callee { Some(&**value) } else { None };
        callee.into_iter().chain(self.arguments.iter().flat_map(Argument::operands))
    }

    /// The routine or formal routine, unless a procedural value is called.
    pub fn symbol(&self) -> Option<SymbolId> {
        if let Callee::Symbol(symbol) = self.callee { Some(symbol) } else { None }
    }
}

impl LibraryCall {
    /// Adds an argument that is passed as the type that it has.
    pub fn push(&mut self, argument: Argument) {
        self.parameters.push(argument.type_and_span().map_or(TypeId::ERROR, |(ty, _)| ty));
        self.arguments.push(argument);
    }

    pub fn operands(&self) -> impl Iterator<Item = &Expr> {
        self.arguments.iter().flat_map(Argument::operands)
    }

    /// The variables that the call may change.
    pub fn targets(&self) -> impl Iterator<Item = &Place> {
        self.arguments.iter().filter_map(|argument| match argument {
            Argument::Reference(place) => Some(place),
            _ => None,
        })
    }
}

impl Initial {
    pub fn values(&self) -> Vec<&Expr> {
        match self {
            Initial::Value(value) => vec![value],
            Initial::Elements(elements) => elements.iter().flat_map(Initial::values).collect(),
            Initial::Fields(fields) => fields.iter().flat_map(|(_, part)| part.values()).collect(),
        }
    }
}

impl Expr {
    /// Stands for an expression whose error has been reported.
    pub fn error(span: Span) -> Expr {
        Expr { kind: ExprKind::Error, ty: TypeId::ERROR, span }
    }

    pub fn ordinal(value: i64, ty: TypeId, span: Span) -> Expr {
        Expr { kind: ExprKind::Ordinal(value), ty, span }
    }

    /// The expressions directly inside this one, in order of evaluation.
    pub fn operands(&self) -> Vec<&Expr> {
        match &self.kind {
            ExprKind::Variable(place) | ExprKind::AddressOf(place) => place.indices().collect(),
            ExprKind::Library(call) => call.operands().collect(),
            ExprKind::Array(elements) => elements.iter().collect(),
            ExprKind::Call(call) => call.operands().collect(),
            ExprKind::Function(_, inner)
            | ExprKind::Negate(inner)
            | ExprKind::Not(inner)
            | ExprKind::Cast(inner)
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

    /// Whether evaluating this runs any of the user's routines, or one of the library's that
    /// has an effect.
    pub fn has_call(&self) -> bool {
        let is_call = match &self.kind {
            ExprKind::Library(call) => call.routine.description().effect != Effect::Pure,
            other => matches!(other, ExprKind::Call(_)),
        };
        is_call || self.operands().into_iter().any(Expr::has_call)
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
            StatementKind::Case { arms, otherwise, .. } => {
                arms.iter().map(|(_, body)| body).chain(otherwise.as_deref()).collect()
            }
            StatementKind::ForIn(for_in) => vec![&for_in.body],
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
        if let StatementKind::Library(call) = &self.kind {
            return call.operands().collect();
        }
        let indices = self.targets().into_iter().flat_map(Place::indices);
        let own: Vec<&Expr> = match &self.kind {
            StatementKind::Call(call) => call.operands().collect(),
            StatementKind::If { arms, .. } => arms.iter().map(|(condition, _)| condition).collect(),
            StatementKind::Initialize(_, initial) => initial.values(),
            StatementKind::ForIn(for_in) => vec![&for_in.over],
            StatementKind::Assign(_, value)
            | StatementKind::Discard(value)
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
            StatementKind::Assign(place, _)
            | StatementKind::Initialize(place, _)
            | StatementKind::With(_, place, _) => vec![place],
            StatementKind::Library(call) => call.targets().collect(),
            StatementKind::Standard(standard) => match &**standard {
                Standard::Read { file, targets, .. } => [file].into_iter().chain(targets).collect(),
                Standard::Write { file, .. } | Standard::File { file, .. } => vec![file],
                Standard::New(pointer, _) => vec![pointer],
                Standard::Transfer { packed, to_packed: true, .. } => vec![packed],
                Standard::Transfer { unpacked, .. } => vec![unpacked],
                Standard::Dispose(..) => Vec::new(),
            },
            _ => Vec::new(),
        }
    }
}
